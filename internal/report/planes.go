package report

import (
	"slices"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

// planeSection gives the results of the runs that share axes. It draws them too, unless the standings have.
func (c Comparison) planeSection(p *compare.Plane) present.Section {
	s := present.Section{Heading: "Each run's own results", Text: p.Notes, Tables: []present.Table{c.resultsTable(p)}}
	if len(c.Planes) > 1 {
		s.Heading = "Results of " + c.names().list(p.Runs...)
	}

	first := p.Entries[0].Run
	if p.EmissionUnit == "" || c.Standings.Obstacle(first) == "" {
		return s
	}

	f := plane(first.Case, "Emission against cost for "+c.names().list(p.Runs...)+".")
	f.Title = "Fronts"

	for k, e := range p.Entries {
		style := styleOf(k, c.names().short(e.ID))
		f.Series = append(f.Series, frontSeries(e.Run, style)...)
	}

	s.Figures = []present.Figure{f}

	return s
}

// results is a table with a column for each run of a plane.
type results struct {
	present.Table
	plane *compare.Plane
}

// addRow adds a row, unless no run has anything for it.
func (t *results) addRow(name string, cell func(*compare.Entry) present.Cell) {
	var cells []present.Cell
	for _, e := range t.plane.Entries {
		cells = append(cells, cell(e))
	}

	if slices.ContainsFunc(cells, func(c present.Cell) bool { return c.Text != "" }) {
		t.Add(append([]present.Cell{present.Text(name)}, cells...)...)
	}
}

// addPlan adds the cost and the emission of one kind of plan, for the runs that have one.
func (t *results) addPlan(name string, planOf func(*run.Run) *pareto.Point) {
	cells := objectiveCells(t.plane.Entries[0].Run)

	cellsOf := func(e *compare.Entry) (cost, emission present.Cell) {
		if p := planOf(e.Run); p != nil {
			return cells(p.Objectives)
		}

		return cost, emission
	}

	t.addRow(present.Heading(name+": cost", t.plane.CostUnit), func(e *compare.Entry) present.Cell {
		cost, _ := cellsOf(e)
		return cost
	})

	t.addRow(present.Heading(name+": emission", t.plane.EmissionUnit), func(e *compare.Entry) present.Cell {
		_, emission := cellsOf(e)
		return emission
	})
}

func (c Comparison) resultsTable(p *compare.Plane) present.Table {
	t := &results{Table: present.Table{Title: "Results", Columns: []string{"Figure"}}, plane: p}

	var withBaseline, fronts []*run.Run

	for _, e := range p.Entries {
		t.Columns = append(t.Columns, c.names().short(e.ID))

		if e.Run.Baseline != nil {
			withBaseline = append(withBaseline, e.Run)
		}

		if len(e.Front) > 1 {
			fronts = append(fronts, e.Run)
		}
	}

	t.addPlan(evidence.Cheapest(withBaseline...), func(r *run.Run) *pareto.Point { return r.Baseline })
	t.addPlan("Compromise", func(r *run.Run) *pareto.Point { return pointIf(len(r.Points) > 1, r, r.Compromise) })
	t.addPlan(evidence.Cleanest(fronts...), func(r *run.Run) *pareto.Point {
		return pointIf(len(r.Points) > 1, r, len(r.Points)-1)
	})

	t.addQuestions()
	t.addPlan("Decided", decidedPlan)

	if c.HasLevel() || c.Standings.Level == nil && len(fronts) == len(p.Entries) {
		t.addLevel()
	}

	t.addRow("Points", func(e *compare.Entry) present.Cell { return present.Count(len(e.Front)) })
	t.addRow("Largest gap", func(e *compare.Entry) present.Cell { return evidence.Of(e.Run).WorstCell() })
	t.addRow("Method", func(e *compare.Entry) present.Cell { return present.Text(e.Run.Options.Method()) })
	t.addRow("Time (s)", func(e *compare.Entry) present.Cell { return present.Number(e.Seconds, 2) })

	return t.Table
}

func pointIf(applies bool, r *run.Run, point int) *pareto.Point {
	if !applies {
		return nil
	}

	return &r.Points[point]
}

func decidedPlan(r *run.Run) *pareto.Point {
	if r.Decided() == nil {
		return nil
	}

	return tradeoff.Usual(r).Plan()
}

func (t *results) addQuestions() {
	t.addRow("Question", func(e *compare.Entry) present.Cell {
		if !e.Run.AsksBeyondBaseline() {
			return present.Cell{}
		}

		return present.Text(planLabel(tradeoff.At(e.Run, 0)))
	})

	t.addPlan("Its answer", func(r *run.Run) *pareto.Point { return pointIf(r.AsksBeyondBaseline(), r, 0) })
}

// addLevel reads each front's cost at the plane's emission level.
func (t *results) addLevel() {
	p := t.plane
	if p.Level == nil {
		return
	}

	costDecimals, _ := decimals(p.Entries[0].Run)
	level := present.Readable(*p.Level) + " " + p.EmissionUnit

	t.Note = sentences(t.Note, "Unless one was asked for, the emission at which costs are read is midway across "+
		"what the fronts share.")

	reached := func(cost *float64) present.Cell {
		if cost == nil {
			return present.Text("not reached")
		}

		return present.Number(*cost, costDecimals)
	}

	t.addRow(present.Heading("Cost at "+level+", between points", p.CostUnit), func(e *compare.Entry) present.Cell {
		if len(e.Front) == 1 {
			return present.Cell{}
		}

		return reached(e.CostAt)
	})

	t.addRow(present.Heading("Cheapest found within "+level, p.CostUnit), func(e *compare.Entry) present.Cell {
		return reached(e.CostWithin)
	})
}
