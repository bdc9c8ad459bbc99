package report

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// RunDocument is the trade-off report of a run that has points. A system's has the margins of its chosen point.
func RunDocument(r *run.Run, chosen *margins.Point) present.Document {
	d := present.Document{
		Title: Title(r),
		Subtitle: fmt.Sprintf("Trade-off report · run %d · %s · %s",
			r.ID, r.Options.Method(), r.Created.Format("2 January 2006")),
		Finding: Finding(r),
	}

	plan := PlanOf(r, r.Chosen())
	m := MarginsOf(r, chosen, "")

	d.Sections = findings(plan, m)
	d.Sections = append(d.Sections, present.Section{Heading: "Assumptions", Bullets: Assumptions(r)}, repeatSection(r))

	if len(r.Points) > 1 {
		d.Sections = append(d.Sections, present.Section{Heading: "Every point", Tables: []present.Table{FrontTable(r)}})
	}

	d.Sections = append(d.Sections, caseSections(r.Case)...)

	data := slices.Concat(plan.data(), m.data(), []present.Table{PointsData(r)})
	d.Sections = append(d.Sections, present.Section{Tables: data, DataOnly: true})

	return d
}

// caseSections describe a case. The tables of a system, or of a large fleet, are kept to the workbook.
func caseSections(c *dispatch.Case) []present.Section {
	about := present.Section{Heading: "The case", Text: caseText(c)}

	if IsSystem(c) || len(c.Units) > wholeFleet {
		about.Text = append(about.Text, "The workbook has the case's tables, and the JSON export the whole of it.")

		return []present.Section{about, {Tables: casefile.Tables(c), DataOnly: true}}
	}

	about.Tables = []present.Table{casefile.UnitTable(c)}
	sections := []present.Section{about}

	if loss, ok := LossTable(c); ok {
		sections = append(sections, present.Section{Tables: []present.Table{loss}, DataOnly: len(c.Units) > 15})
	}

	return sections
}

func texts(all ...string) (kept []string) {
	for _, text := range all {
		if text != "" {
			kept = append(kept, text)
		}
	}
	return kept
}

// findings are the sections of a run's report that say what it found.
func findings(chosen *Plan, m Margins) []present.Section {
	r := chosen.run
	proven := evidence.Of(r)
	sections := []present.Section{{Text: slices.Concat([]string{proven.Summary()}, proven.Notes(), texts(r.Notes))}}
	if len(r.Points) > 1 {
		sections[0].Figures = []present.Figure{FrontFigure(r)}
		sections = append(sections, present.Section{Heading: "What each further cut costs", Tables: []present.Table{CutTable(r)}})
	}

	plan := chosen.sections(m)
	plan[0].Heading = "The chosen dispatch"
	plan[0].Text = []string{ChoiceText(r)}

	return append(sections, plan...)
}

// ChoiceText says which plan is chosen and why.
func ChoiceText(r *run.Run) string {
	figures := figuresText(r.Case, r.Points[r.Chosen()].Objectives)
	proof := evidence.Of(r).Point(r.Chosen())

	switch d := r.Decision; {
	case d != nil:
		return fmt.Sprintf("Decided on %s: point %d, at %s (%s). Reason: %s", d.Made.Format("2 January 2006"), d.Point, figures, proof, d.Reason)
	case len(r.Points) > 1:
		return fmt.Sprintf("No decision is recorded, so this is the best compromise: point %d, at %s (%s).", r.Compromise, figures, proof)
	}
	return fmt.Sprintf("This is the run's one plan, at %s.", figures)
}

// CutTable walks from the cheapest plan to the cleanest in about ten even cuts.
func CutTable(r *run.Run) present.Table {
	costUnit, emissionUnit := run.Units(r.Case)
	t := present.Table{
		Title: "Cuts",
		Note: "Each row is a plan on the front. The last two columns price each unit of emission saved: " +
			"since the row above, and since " + evidence.Of(r).CheapestPlan() + ".",
		Columns: []string{
			"Point", present.Heading("Emission", emissionUnit), "Cut (%)", present.Heading("Extra cost", costUnit), "Extra cost (%)",
			present.Heading("This cut", run.PriceUnit(r.Case)), present.Heading("Average", run.PriceUnit(r.Case)),
		},
	}
	costDecimals, emissionDecimals := decimals(r)
	cheapest, before := r.Points[0], r.Points[0]
	priceDecimals := present.Decimals((r.Points[len(r.Points)-1].Cost-cheapest.Cost)/(cheapest.Emission-r.Points[len(r.Points)-1].Emission), 2)
	share := func(part, whole float64) present.Cell {
		if whole <= 0 {
			return present.Cell{}
		}
		return present.Number(100*part/whole, 2)
	}
	for k, p := range r.Points {
		if k == 0 || before.ECPI-p.ECPI < 8 && k != len(r.Points)-1 && k != r.Chosen() {
			continue
		}
		saved, extra := cheapest.Emission-p.Emission, p.Cost-cheapest.Cost
		row := []present.Cell{
			pointCell(r, k), present.Number(p.Emission, emissionDecimals), share(saved, cheapest.Emission), present.Number(extra, costDecimals), share(extra, cheapest.Cost),
			present.Number((p.Cost-before.Cost)/(before.Emission-p.Emission), priceDecimals+1), present.Number(extra/saved, priceDecimals+1),
		}
		if before = p; k == r.Chosen() {
			strong(row...)
		}
		t.Add(row...)
	}
	return t.Compact()
}

func caseText(c *dispatch.Case) []string {
	source := ""
	if c.Source != "" {
		source = "Source: " + present.Sentence(c.Source)
	}
	return texts(CaseFacts(c), source, c.Notes)
}

func repeatSection(r *run.Run) present.Section {
	body, _ := json.Marshal(r.Case) // a valid case holds only finite numbers
	lines := []string{
		fmt.Sprintf("Case: %s, with SHA-256 %.8x as solved.", caseName(r.Case), sha256.Sum256(body)),
		"Options: " + strings.Join(flags(r.Options), " "),
		"Version: Wattfront " + r.Version + ".",
	}
	builtIn, ok := cases.Named(r.Case.Name)
	if ok && !r.Case.IsDayPlan() {
		builtIn.Demand = r.Case.Demand
	}
	if !ok || !reflect.DeepEqual(builtIn, r.Case) {
		return present.Section{Heading: "To repeat this run", Bullets: append(lines, "Its JSON export holds the whole case: import that file, then repeat the run.")}
	}
	command := "Command: wattfront solve " + r.Case.Name
	if !r.Case.IsDayPlan() {
		command += " --demand " + present.Exact(r.Case.Demand.MW)
	}
	lines[1] = command + " " + strings.Join(flags(r.Options), " ")
	return present.Section{Heading: "To repeat this run", Bullets: lines}
}

// flags writes options as the solve command takes them.
func flags(o run.Options) (words []string) {
	for _, s := range o.Settings() {
		switch s.Value {
		case "", "false", string(pareto.Normalised), string(run.Both):
		case "true":
			words = append(words, "--"+s.Flag)
		default:
			words = append(words, "--"+s.Flag, s.Value)
		}
	}
	for _, p := range o.Params {
		words = append(words, "--param", p.Name+"="+present.Exact(p.Value))
	}
	return words
}
