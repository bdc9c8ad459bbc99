package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// ComparePath returns the address of a comparison.
func ComparePath(ids []int64) string { return "/compare?runs=" + joinIDs(ids, ",") }

func joinIDs(ids []int64, separator string) string {
	return strings.Join(strings.Fields(strings.Trim(fmt.Sprint(ids), "[]")), separator)
}

func runLabel(ids ...int64) string {
	if len(ids) == 1 {
		return fmt.Sprintf("Run %d", ids[0])
	}
	return "Runs " + joinIDs(ids, ", ")
}

// ComparisonDocument is the report of a comparison.
func ComparisonDocument(c *compare.Comparison) present.Document {
	var ids []int64
	var runs []*run.Run
	for _, e := range c.Runs {
		ids, runs = append(ids, e.ID), append(runs, e.Run)
	}
	d := present.Document{Title: "Comparison of runs " + joinIDs(ids, ", "), Finding: comparisonFinding(c)}
	d.Sections = []present.Section{differenceSection(c)}
	d.Sections = append(d.Sections, daySections(c)...)
	for _, plane := range c.Planes {
		d.Sections = append(d.Sections, planeSection(c, plane))
	}
	d.Sections = append(d.Sections, contestSection(c))
	d.Sections = append(d.Sections, outputSections(c)...)
	d.Sections = append(d.Sections, sharedAssumptions(runs), repeatTable(runs),
		present.Section{Tables: []present.Table{FrontsData(runs)}, DataOnly: true})
	return d
}

func comparisonFinding(c *compare.Comparison) string {
	if c.SameProblem() && len(c.Contests) == 1 && slices.ContainsFunc(c.Runs, func(e *compare.Entry) bool { return len(e.Front) > 1 }) {
		contest := c.Contests[0]
		best, worst := slices.Max(contest.Hypervolume), slices.Min(contest.Hypervolume)
		if best-worst < 5e-5 {
			return "These runs solve the same problem, and their fronts are equally good by hypervolume."
		}
		return fmt.Sprintf("These runs solve the same problem. Run %d has the best front: run %d's hypervolume is %s lower.",
			contest.Runs[slices.Index(contest.Hypervolume, best)], contest.Runs[slices.Index(contest.Hypervolume, worst)], present.Percent((best-worst)/best))
	}
	entries := c.Planes[0].Entries
	if len(entries) < 2 {
		return "These runs solve different problems, in units that cannot be set against the first."
	}
	first := entries[0]
	base := first.Front[first.Chosen]
	far := slices.MaxFunc(entries[1:], func(a, b *compare.Entry) int {
		return cmp.Compare(math.Abs(a.Front[a.Chosen].Cost-base.Cost), math.Abs(b.Front[b.Chosen].Cost-base.Cost))
	})
	other := far.Front[far.Chosen]
	finding := fmt.Sprintf("Run %d's chosen plan costs %s", far.ID, moreOrLess(other.Cost, base.Cost, first.CostUnit))
	if first.EmissionUnit != "" {
		finding += " and emits " + moreOrLess(other.Emission, base.Emission, first.EmissionUnit)
	}
	return fmt.Sprintf("%s than run %d's.", finding, first.ID)
}

func moreOrLess(value, base float64, unit string) string {
	switch {
	case math.Abs(value-base) <= 1e-9*math.Abs(base):
		return "no more"
	case value < base:
		return change(base-value, base, unit) + " less"
	}
	return change(value-base, base, unit) + " more"
}

func differenceSection(c *compare.Comparison) present.Section {
	const most = 400
	t := present.Table{Title: "Inputs that differ", Columns: []string{"Input"}}
	names := []present.Cell{present.Text("Open")}
	for _, e := range c.Runs {
		t.Columns, names = append(t.Columns, runLabel(e.ID)), append(names, present.Link(Title(e.Run), RunPath(e.ID)))
	}
	t.Add(names...)
	for _, d := range c.Differences[:min(len(c.Differences), most)] {
		row := []present.Cell{present.Text(d.Input)}
		for _, v := range d.Values {
			row = append(row, present.Text(v))
		}
		t.Add(row...)
	}
	if more := len(c.Differences) - most; more > 0 {
		t.Note = fmt.Sprintf("%s more differ; the JSON export lists them all.", present.Fixed(float64(more), 0))
	} else if len(c.Differences) == 0 {
		t.Note = "No input differs."
	}
	return present.Section{Heading: "Inputs that differ", Tables: []present.Table{t}}
}

// overlay draws the fronts of one plane, each in its run's colour.
func overlay(all []*compare.Entry, p *compare.Plane) present.Figure {
	f := present.Figure{
		Title: "Fronts", Summary: "Emission against cost for runs " + joinIDs(p.Runs, ", ") + ". A diamond marks each compromise.",
		X: present.Axis{Label: present.Heading("Cost", p.CostUnit)}, Y: present.Axis{Label: present.Heading("Emission", p.EmissionUnit)},
	}
	var diamonds []present.Series
	for _, e := range p.Entries {
		k, marks := slices.Index(all, e), marksIn(p.CostUnit, p.EmissionUnit, e.Front)
		name := fmt.Sprintf("%d: %s", e.ID, present.Shorten(cmp.Or(e.Run.Name, Title(e.Run)+", "+e.Run.Options.Method()), 42))
		f.Series = append(f.Series,
			present.Series{Name: name, Shape: present.Shape(k % 4), Tone: present.Palette(k), Size: 6, Marks: marks},
			present.Series{Name: name, Kind: present.Line, Tone: present.Palette(k), Size: 1.2, Marks: marks})
		diamonds = append(diamonds, present.Series{Name: name, Shape: present.Diamond, Tone: present.Palette(k), Size: 17, Marks: marks[e.Compromise : e.Compromise+1]})
	}
	f.Series = append(f.Series, diamonds...)
	return f
}

func planeSection(c *compare.Comparison, p *compare.Plane) present.Section {
	s := present.Section{Heading: "Fronts", Text: p.Notes}
	if len(c.Planes) > 1 {
		s.Heading = "Results of " + strings.ToLower(runLabel(p.Runs...))
	}
	if p.EmissionUnit != "" {
		s.Text, s.Figures = append(slices.Clone(p.Notes), "A diamond marks each run's compromise."), []present.Figure{overlay(c.Runs, p)}
	}
	t := present.Table{Title: "Results", Columns: []string{"Figure"}}
	var runs []*run.Run
	for _, e := range p.Entries {
		t.Columns = append(t.Columns, runLabel(e.ID))
		runs = append(runs, e.Run)
	}
	add := func(name string, cell func(*compare.Entry) present.Cell) {
		row := []present.Cell{present.Text(name)}
		for _, e := range p.Entries {
			row = append(row, cell(e))
		}
		t.Add(row...)
	}
	costDecimals, emissionDecimals := present.Decimals(p.Entries[0].Front[0].Cost, 7), present.Decimals(p.Entries[0].Front[0].Emission, 6)
	addPoint := func(name string, pick func(*compare.Entry) int) {
		add(present.Heading(name+": cost", p.CostUnit), func(e *compare.Entry) present.Cell { return present.Number(e.Front[pick(e)].Cost, costDecimals) })
		if p.EmissionUnit != "" {
			add(present.Heading(name+": emission", p.EmissionUnit), func(e *compare.Entry) present.Cell {
				return present.Number(e.Front[pick(e)].Emission, emissionDecimals)
			})
		}
	}
	addPoint(evidence.Cheapest(runs...), func(*compare.Entry) int { return 0 })
	if p.EmissionUnit != "" {
		addPoint("Compromise", func(e *compare.Entry) int { return e.Compromise })
		addPoint(evidence.Cleanest(runs...), func(e *compare.Entry) int { return len(e.Front) - 1 })
	}
	if slices.ContainsFunc(p.Entries, func(e *compare.Entry) bool { return e.Run.Decision != nil }) {
		addPoint("Chosen", func(e *compare.Entry) int { return e.Chosen })
	}
	if p.Level != nil {
		reached := func(v *float64) present.Cell {
			if v == nil {
				return present.Text("not reached")
			}
			return present.Number(*v, costDecimals)
		}
		level := present.Readable(*p.Level) + " " + p.EmissionUnit
		add(present.Heading("Cost at "+level+", between points", p.CostUnit), func(e *compare.Entry) present.Cell { return reached(e.CostAt) })
		add(present.Heading("Cheapest found within "+level, p.CostUnit), func(e *compare.Entry) present.Cell { return reached(e.CostWithin) })
	}
	add("Points", func(e *compare.Entry) present.Cell { return present.Count(len(e.Front)) })
	add("Largest gap", func(e *compare.Entry) present.Cell { return evidence.Of(e.Run).WorstCell() })
	add("Method", func(e *compare.Entry) present.Cell { return present.Text(e.Run.Options.Method()) })
	add("Time (s)", func(e *compare.Entry) present.Cell { return present.Number(e.Seconds, 2) })
	s.Tables = []present.Table{t}
	return s
}

func contestSection(c *compare.Comparison) present.Section {
	s := present.Section{Heading: "Quality of the fronts"}
	if !c.SameProblem() {
		s.Text = []string{"Runs of different problems are not ranked: a front that lies further out shows a harder problem, not a worse solver."}
	} else if len(c.Contests) == 0 {
		s.Text = []string{"Together these runs give one best point, so there is no front to measure. Their costs and gaps are above."}
	}
	for _, contest := range c.Contests {
		t := present.Table{Title: "Indicators for runs " + joinIDs(contest.Runs, ", "), Columns: []string{"Run", "Hypervolume", "IGD+", "Spacing"}}
		t.Note = fmt.Sprintf("One scale for all: cost from %s (0) to %s (1) and emission from %s (0) to %s (1), the ends of these runs' joint front. "+
			"Hypervolume is the area dominated up to (1.1, 1.1); more is better. IGD+ is the mean shortfall from the joint front, and spacing is how unevenly the points lie; less is better. "+
			"Coverage is the share of the other run's points that this run equals or beats.",
			present.Readable(contest.Best.Cost), present.Readable(contest.Worst.Cost), present.Readable(contest.Best.Emission), present.Readable(contest.Worst.Emission))
		for k, id := range contest.Runs {
			t.Columns = append(t.Columns, fmt.Sprintf("Covers run %d (%%)", id))
			row := []present.Cell{present.Link(runLabel(id), RunPath(id)), present.Number(contest.Hypervolume[k], 4), present.Number(contest.IGDPlus[k], 4), present.Number(contest.Spacing[k], 4)}
			for _, share := range contest.Coverage[k] {
				row = append(row, present.Number(100*share, 0))
			}
			row[4+k] = present.Cell{}
			t.Add(row...)
		}
		s.Tables = append(s.Tables, t)
	}
	return s
}

// sharedAssumptions lists the runs' assumptions, and names the runs that one holds for unless it holds for all.
func sharedAssumptions(runs []*run.Run) present.Section {
	var lines []string
	var holds [][]int64
	for _, r := range runs {
		for _, line := range Assumptions(r) {
			if !slices.Contains(lines, line) {
				lines, holds = append(lines, line), append(holds, nil)
			}
			k := slices.Index(lines, line)
			holds[k] = append(holds[k], r.ID)
		}
	}
	for k := range lines {
		if len(holds[k]) < len(runs) {
			lines[k] = runLabel(holds[k]...) + ": " + lines[k]
		}
	}
	return present.Section{Heading: "Assumptions", Bullets: lines}
}

func repeatTable(runs []*run.Run) present.Section {
	s := present.Section{Heading: "To repeat these runs"}
	for _, r := range runs {
		s.Bullets = append(s.Bullets, runLabel(r.ID)+". "+strings.Join(repeatSection(r).Bullets, " · "))
	}
	return s
}

// FrontsData lists the points of several runs under plain keys, each in its own run's units.
func FrontsData(runs []*run.Run) present.Table {
	t := present.Table{Title: "Points", Columns: []string{"run", "name", "point", "cost", "cost_unit", "emission", "emission_unit", "fcpi", "ecpi", "gap", "compromise", "chosen"}}
	for _, r := range runs {
		costUnit, emissionUnit := run.Units(r.Case)
		for k, p := range r.Points {
			t.Add(present.Count(int(r.ID)), present.Text(Title(r)), present.Count(k), present.Optional(&p.Cost), present.Text(costUnit),
				present.Optional(&p.Emission), present.Text(emissionUnit), present.Number(p.FCPI, 2), present.Number(p.ECPI, 2), present.Optional(p.Gap),
				present.Text(strconv.FormatBool(k == r.Compromise)), present.Text(strconv.FormatBool(k == r.Chosen())))
		}
	}
	return t
}
