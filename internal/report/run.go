package report

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// RunDocument is the trade-off report on one plan of a run. A system's has that plan's margins.
// The standings, which may be nil, hold its session's baseline and target.
func RunDocument(a tradeoff.Answer, session *compare.Standings, found *margins.Point) present.Document {
	r := a.Run

	d := present.Document{
		Title: Title(r),
		Subtitle: fmt.Sprintf("Trade-off report · run %d · %s · %s",
			r.ID, r.Options.Method(), r.Created.Format("2 January 2006")),
		Finding: HeadlineIn(a, session),
	}

	plan := PlanOf(a.Holder, a.Point)
	m := MarginsOf(a.Holder, found, "")

	planSections := plan.sections(m)
	planSections[0].Heading = "The dispatch"

	d.Sections = slices.Concat(answerSections(a, session), cutSections(a), planSections, []present.Section{
		{Heading: "Assumptions", Bullets: Assumptions(r)},
		repeatSection(r.AsSolved()),
	})

	if len(r.Points) > 1 {
		d.Sections = append(d.Sections,
			present.Section{Heading: "Every point", Text: []string{IndicesHelp}, Tables: []present.Table{FrontTable(r)}})
	}

	d.Sections = append(d.Sections, caseSections(r.AsSolved().Case)...)

	data := slices.Concat(plan.data(), m.data(), []present.Table{PointsData(r)})
	if IsTradeOff(a) {
		data = append(data, everyMove(answerColumns(a), OutputUnit(r))...)
	}

	d.Sections = append(d.Sections, present.Section{Tables: data, DataOnly: true})

	return d
}

// answerSections are a report's first page: the plan against its baseline, the decision, the front and what moves.
func answerSections(a tradeoff.Answer, session *compare.Standings) []present.Section {
	opening := present.Section{
		Text: texts(InSession(a, session), Grounds(a), proofText(a), DecisionText(a.Run, session), a.Run.Notes),
	}

	if t, ok := againstTable(a); ok {
		opening.Tables = []present.Table{t}
	}

	var figures []present.Figure

	if f, ok := AnswerFigure(a); ok {
		if len(a.Run.Points) > 1 {
			f.Series = append(f.Series, SelectionSeries(a))
		}

		figures = append(figures, f)
	}

	if f, ok := movesFigure(a); ok {
		figures = append(figures, f)
	}

	return []present.Section{opening, {Figures: figures, FillsPage: len(figures) > 1}}
}

// Brief says what a plan costs and what is proven of it, for a terminal.
func Brief(a tradeoff.Answer, session *compare.Standings) []string {
	title := Title(a.Run) + ", solved by " + a.Run.Options.Method()

	return texts(
		title,
		HeadlineIn(a, session),
		InSession(a, session),
		sentences(Grounds(a), proofText(a)),
		DecisionText(a.Run, session),
	)
}

// BriefTables follow [Brief]: the plan against its baseline, the front, and the plan's dispatch.
func BriefTables(a tradeoff.Answer) (tables []present.Table) {
	against, differs := againstTable(a)
	if differs {
		tables = append([]present.Table{against}, MovesTables(a)...)
	}

	plan := PlanOf(a.Holder, a.Point)
	units := plan.Dispatch()

	if a.IsOwn() && (len(a.Run.Points) > 1 || !differs) {
		units.Title = fmt.Sprintf("Dispatch at point %d", a.Point)
		tables = append(tables, FrontTable(a.Run))
	}

	return slices.Concat(tables, []present.Table{units}, plan.brief())
}

// proofText says what is proven of a run, and of a plan that was solved apart from it.
func proofText(a tradeoff.Answer) string {
	proven := evidence.Of(a.Run)

	switch {
	case a.IsOwn():
		return sentences(append([]string{proven.Summary()}, proven.Notes()...)...)
	case len(a.Run.Points) == 1:
		return apartText(a)
	}

	return sentences(append([]string{apartText(a), proven.Summary()}, proven.Notes()...)...)
}

// apartText says how a plan that is not among its run's points was found.
func apartText(a tradeoff.Answer) string {
	return fmt.Sprintf("This plan was solved on its own, by the %s solver, and is %s.",
		a.Holder.Options.Method(), evidence.Of(a.Holder).Point(a.Point))
}

func cutSections(a tradeoff.Answer) (sections []present.Section) {
	if tables := MovesTables(a); tables != nil {
		sections = append(sections, present.Section{Heading: "Changes from the baseline", Tables: tables})
	}

	if r := a.Run; len(r.Points) > 1 {
		sections = append(sections, present.Section{
			Heading: "Along the front",
			Figures: []present.Figure{MixFigure(r), CutFigure(r)},
			Tables:  []present.Table{CutTable(r)},
		})
	}

	return sections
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

func caseText(c *dispatch.Case) []string {
	source := ""
	if c.Source != "" {
		source = "Source: " + present.Sentence(c.Source)
	}
	return texts(CaseFacts(c), source, c.Notes)
}
