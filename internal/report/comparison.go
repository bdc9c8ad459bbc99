package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// ComparePath returns the address of a comparison.
func ComparePath(ids []int64) string { return "/compare?runs=" + joinIDs(ids, ",") }

func joinIDs(ids []int64, separator string) string {
	var words []string
	for _, id := range ids {
		words = append(words, strconv.FormatInt(id, 10))
	}

	return strings.Join(words, separator)
}

// Comparison is a comparison in tonnes, with its standings and the names that its runs go by.
type Comparison struct {
	*compare.Comparison
	Standings Standings
}

// ComparisonOf prepares a comparison for showing.
func ComparisonOf(c *compare.Comparison) Comparison {
	return Comparison{Comparison: c.InTonnes(), Standings: StandingsOf(c.Standings)}
}

func (c Comparison) names() Names { return c.Standings.Names }

// Title names the comparison.
func (c Comparison) Title() string { return "Comparison of " + present.Plural(len(c.Runs), "run") }

// Document is the report of a comparison.
func (c Comparison) Document() present.Document {
	s := c.Standings
	d := present.Document{Title: c.Title(), Finding: c.Finding()}

	if s.From != nil {
		table := s.Table()
		table.Note = sentences(append(s.Notes(), table.Note)...)
		figures := s.Figures()

		d.Sections = []present.Section{
			{
				Heading: "The scenarios",
				Text:    []string{sentences(s.Question(), s.BaselineText())},
				Tables:  []present.Table{table},
			},
			{Figures: figures, FillsPage: len(figures) > 1},
		}
	}

	d.Sections = append(d.Sections, c.Detail()...)

	return d
}

// Detail follows the standings' table and figures.
func (c Comparison) Detail() (sections []present.Section) {
	s := c.Standings

	if s.From != nil {
		sections = append(s.Detail(), s.daySections()...)
	}

	sections = append(sections, c.differenceSection())

	for _, plane := range c.Planes {
		sections = append(sections, c.planeSection(plane))
	}

	return append(sections, c.contestSection(), sharedAssumptions(s.Runs(), s.Names), repeatTable(s.Runs(), s.Names),
		present.Section{Tables: []present.Table{FrontsData(s.Runs())}, DataOnly: true})
}

// Finding ranks fronts of one problem by hypervolume, and leaves any others to the standings.
func (c Comparison) Finding() string {
	const least = 5e-5 // below what the table shows

	isOneContest := len(c.Contests) == 1 && len(c.Contests[0].Runs) == len(c.Runs)
	if !isOneContest || c.Standings.Level != nil {
		return c.Standings.Finding()
	}

	areas := c.Contests[0].Hypervolume
	ids := c.Contests[0].Runs
	best, worst := slices.Max(areas), slices.Min(areas)

	if best-worst < least {
		return "These runs solve the same problem, and their fronts are equally good by hypervolume."
	}

	return fmt.Sprintf("These runs solve the same problem. %s has the best front: the hypervolume of %s is %s lower.",
		c.names().quoted(ids[slices.Index(areas, best)]), c.names().quoted(ids[slices.Index(areas, worst)]),
		present.Percent((best-worst)/best))
}

func (c Comparison) differenceSection() present.Section {
	const most = 400

	s := present.Section{Heading: "Inputs that differ"}
	if len(c.Differences) == 0 {
		s.Text = []string{"No input differs."}
		return s
	}

	t := present.Table{Title: s.Heading, Columns: []string{"Input"}}
	for _, e := range c.Runs {
		t.Columns = append(t.Columns, c.names().short(e.ID))
	}

	for _, d := range c.Differences[:min(len(c.Differences), most)] {
		t.Add(present.TextCells(append([]string{d.Input}, d.Values...))...)
	}

	if more := len(c.Differences) - most; more > 0 {
		t.Note = fmt.Sprintf("%s more differ; the JSON export lists them all.", present.Fixed(float64(more), 0))
	}

	s.Tables = []present.Table{t}

	return s
}

func (c Comparison) contestSection() present.Section {
	s := present.Section{Heading: "Quality of the fronts"}

	switch {
	case !c.SameProblem():
		s.Text = []string{"Fronts of different problems are not ranked by their shape: " +
			"one that lies further out shows a harder problem, not a worse solver."}
	case len(c.Contests) == 0:
		s.Text = []string{"It takes two whole fronts to measure one against the other. A single plan has its gap, above."}
	}

	for _, contest := range c.Contests {
		s.Tables = append(s.Tables, c.contestTable(contest))
	}

	return s
}

func (c Comparison) contestTable(contest compare.Contest) present.Table {
	t := present.Table{
		Title:   "Indicators for runs " + joinIDs(contest.Runs, ", "),
		Columns: []string{"Run", "Hypervolume", "IGD+", "Spacing"},
		Note: fmt.Sprintf("One scale for all: cost from %s (0) to %s (1) and emission from %s (0) to %s (1), "+
			"the ends of these runs' joint front. Hypervolume is the area dominated up to (1.1, 1.1); more is better. "+
			"IGD+ is the mean shortfall from the joint front, and spacing is how unevenly the points lie; less is better. "+
			"Coverage is the share of the other run's points that this run equals or beats.",
			present.Readable(contest.Best.Cost), present.Readable(contest.Worst.Cost),
			present.Readable(contest.Best.Emission), present.Readable(contest.Worst.Emission)),
	}

	for k, id := range contest.Runs {
		t.Columns = append(t.Columns, "Covers "+c.names().short(id)+" (%)")

		row := []present.Cell{
			present.Link(c.names()[id], RunPath(id)),
			present.Number(contest.Hypervolume[k], 4),
			present.Number(contest.IGDPlus[k], 4),
			present.Number(contest.Spacing[k], 4),
		}

		for other, share := range contest.Coverage[k] {
			row = append(row, numberIf(other != k, 100*share, 0))
		}

		t.Add(row...)
	}

	return t
}

// sharedAssumptions lists the runs' assumptions, and names the runs that one holds for unless it holds for all.
func sharedAssumptions(runs []*run.Run, names Names) present.Section {
	var (
		lines []string
		holds [][]int64
	)

	for _, r := range runs {
		for _, line := range Assumptions(r) {
			if !slices.Contains(lines, line) {
				lines = append(lines, line)
				holds = append(holds, nil)
			}

			k := slices.Index(lines, line)
			holds[k] = append(holds[k], r.ID)
		}
	}

	var shared, own []string

	for k, line := range lines {
		switch {
		case len(holds[k]) == len(runs):
			shared = append(shared, line)
		case !strings.EqualFold(line, whatIfLine(names[holds[k][0]])): // the name may say it all
			own = append(own, names.list(holds[k]...)+": "+line)
		}
	}

	return present.Section{Heading: "Assumptions", Bullets: append(shared, own...)}
}

// FrontsData lists the points of several runs under plain keys, each in its own case's units.
func FrontsData(runs []*run.Run) present.Table {
	t := present.Table{Title: "Points", Columns: []string{
		"run", "name", "point", "cost", "cost_unit", "emission", "emission_unit",
		"fcpi", "ecpi", "gap", "compromise", "chosen", "decided",
	}}

	trueFalse := func(b bool) present.Cell { return present.Text(strconv.FormatBool(b)) }

	for _, r := range runs {
		r = r.AsSolved()
		costUnit, emissionUnit := run.Units(r.Case)

		for k, p := range r.Points {
			t.Add(present.Count(int(r.ID)), present.Text(Title(r)), present.Count(k),
				present.Optional(&p.Cost), present.Text(costUnit),
				present.Optional(&p.Emission), present.Text(emissionUnit),
				present.Number(p.FCPI, 2), present.Number(p.ECPI, 2), present.Optional(p.Gap),
				trueFalse(k == r.Compromise), trueFalse(k == r.Chosen()),
				trueFalse(r.Decision != nil && k == r.Decision.Point))
		}
	}

	return t
}
