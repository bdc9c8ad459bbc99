// Package compare sets saved runs side by side.
package compare

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// MaxRuns is the most runs in one comparison.
const MaxRuns = 8

// Comparison is runs and what can fairly be said of them together.
type Comparison struct {
	Differences []Difference `json:"differences"`
	Runs        []*Entry     `json:"runs"`
	// Planes are the groups of runs whose figures can share axes.
	Planes []*Plane `json:"planes"`
	// Contests are the groups of two or more fronts of the same problem.
	Contests []Contest `json:"contests"`
	Outputs  []Output  `json:"outputs"`
	// Standings state the runs against one baseline.
	Standings *Standings `json:"standings,omitempty"`

	// level is the emission that was asked for, in the first run's unit.
	level *float64
}

// Entry is one run. Its figures are in the units of its plane.
type Entry struct {
	Run          *run.Run            `json:"-"`
	ID           int64               `json:"id"`
	CostUnit     string              `json:"cost_unit"`
	EmissionUnit string              `json:"emission_unit"`
	Front        []pareto.Objectives `json:"front"`
	Compromise   int                 `json:"compromise"`
	// Chosen is the point that was decided on, or else the compromise.
	Chosen int `json:"chosen"`
	// ChosenAs says what that point is: "decision", "compromise", or in a run of one point "answer".
	ChosenAs string   `json:"chosen_as"`
	Gap      *float64 `json:"gap,omitempty"`
	Seconds  float64  `json:"seconds"`
	// CostWithin is the cost of the cheapest point within the plane's emission
	// level, and CostAt the cost at that level on the line between two points.
	// Both are nil if the run does not reach it.
	CostWithin *float64 `json:"cost_within_level,omitempty"`
	CostAt     *float64 `json:"cost_at_level,omitempty"`
}

// Contest ranks runs of one problem. Its lists are in the order of its runs.
type Contest struct {
	Runs []int64 `json:"runs"`
	// Best and Worst are the figures that the scale maps to 0 and 1.
	Best        pareto.Objectives `json:"best"`
	Worst       pareto.Objectives `json:"worst"`
	Hypervolume []float64         `json:"hypervolume"`
	IGDPlus     []float64         `json:"igd_plus"`
	Spacing     []float64         `json:"spacing"`
	// Coverage[a][b] is the share of b's points that a equals or dominates.
	Coverage [][]float64 `json:"coverage"`
}

// Output is a unit's output at each run's chosen point, in MW, or over a day
// plan in MWh. It is nil in a run that lacks the unit.
type Output struct {
	Unit   string     `json:"unit"`
	Values []*float64 `json:"values"`
}

// CheckIDs returns an input error unless the runs can make a comparison.
func CheckIDs(ids []int64) error {
	if len(ids) < 2 || len(ids) > MaxRuns {
		return dispatch.Invalid("runs", "choose 2 to %d runs to compare, not %d", MaxRuns, len(ids))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(ids)))) < len(ids) {
		return dispatch.Invalid("runs", "a run is listed twice; choose different runs")
	}
	return nil
}

// New compares runs that have points. The level, if it is not nil, is the
// emission at which to compare costs, in the first run's unit.
func New(runs []*run.Run, level *float64) (*Comparison, error) {
	for _, r := range runs {
		if len(r.Points) == 0 {
			return nil, dispatch.Invalid("runs", "run %d has no points to compare: it is %s", r.ID, r.Status)
		}
	}

	c := &Comparison{Differences: differences(runs), level: level}
	c.measure(runs)

	return c, nil
}

// measure sets the runs' points side by side.
func (c *Comparison) measure(runs []*run.Run) {
	for _, r := range runs {
		e := &Entry{
			Run:        r,
			ID:         r.ID,
			Front:      r.Places(),
			Compromise: r.Compromise,
			Chosen:     r.Chosen(),
			ChosenAs:   chosenAs(r),
			Gap:        r.WorstGap(),
			Seconds:    r.Seconds,
		}

		c.Runs = append(c.Runs, e)
		c.place(e)
	}

	c.Planes[0].setLevel(c.level)

	for _, plane := range c.Planes[1:] {
		plane.setLevel(nil)
	}

	c.Contests = []Contest{}
	c.findContests()
	c.listOutputs()
}

func chosenAs(r *run.Run) string {
	switch {
	case r.Decision != nil:
		return "decision"
	case len(r.Points) > 1:
		return "compromise"
	}

	return "answer"
}

// InTonnes returns the comparison as people read it.
func (c *Comparison) InTonnes() *Comparison {
	shown := &Comparison{Standings: c.Standings}

	if c.level != nil {
		_, factor := run.LabelInTonnes(c.Runs[0].Run.Case.EmissionUnit)
		shown.level = new(*c.level * factor)
	}

	var runs []*run.Run
	for _, e := range c.Runs {
		runs = append(runs, e.Run.InTonnes())
	}

	shown.Differences = inTonnes(c.Differences, runs)
	shown.measure(runs)

	return shown
}

// HasLevel reports whether an emission was given at which to compare costs.
func (c *Comparison) HasLevel() bool { return c.level != nil }

// SameProblem reports whether all the runs solved one problem.
func (c *Comparison) SameProblem() bool {
	return sameProblem(c.Differences)
}

func (c *Comparison) findContests() {
	var groups [][]*Entry
	for _, e := range c.Runs {
		// One point is no front, and an area would rank the question that it answers.
		if len(e.Front) < 2 {
			continue
		}

		k := slices.IndexFunc(groups, func(g []*Entry) bool {
			return sameProblem(caseDifferences([]*run.Run{g[0].Run.AsSolved(), e.Run.AsSolved()}))
		})
		if k < 0 {
			k = len(groups)
			groups = append(groups, nil)
		}

		groups[k] = append(groups[k], e)
	}

	for _, group := range groups {
		var fronts [][]pareto.Objectives
		for _, e := range group {
			fronts = append(fronts, e.Front)
		}
		yardstick, ok := pareto.NewYardstick(fronts...)
		if !ok || len(group) < 2 {
			continue
		}
		var contest Contest
		contest.Best, contest.Worst = yardstick.Ends()

		for _, e := range group {
			var covers []float64
			for _, other := range fronts {
				covers = append(covers, pareto.Coverage(e.Front, other))
			}

			contest.Runs = append(contest.Runs, e.ID)
			contest.Coverage = append(contest.Coverage, covers)
			contest.Hypervolume = append(contest.Hypervolume, yardstick.Hypervolume(e.Front))
			contest.IGDPlus = append(contest.IGDPlus, yardstick.IGDPlus(e.Front))
			contest.Spacing = append(contest.Spacing, yardstick.Spacing(e.Front))
		}

		c.Contests = append(c.Contests, contest)
	}
}

func (c *Comparison) listOutputs() {
	runs := make([]*run.Run, len(c.Runs))
	for k, e := range c.Runs {
		runs[k] = e.Run
	}

	for _, match := range matchUnits(runs) {
		row := Output{Unit: match.name, Values: make([]*float64, len(runs))}
		for k, i := range match.index {
			if i >= 0 {
				row.Values[k] = new(runs[k].Points[c.Runs[k].Chosen].Output.Energy(i))
			}
		}

		c.Outputs = append(c.Outputs, row)
	}
}

// setLevel picks the emission level, midway across what the fronts share, and prices it in each run.
func (p *Plane) setLevel(asked *float64) {
	if p.EmissionUnit == "" || len(p.Entries) < 2 {
		return
	}

	low, high := math.Inf(-1), math.Inf(1)
	for _, e := range p.Entries {
		low = max(low, e.Front[len(e.Front)-1].Emission)
		high = min(high, e.Front[0].Emission)
	}

	p.Level = asked
	if asked == nil {
		p.Level = new(max(low, (low+high)/2))
	}

	for _, e := range p.Entries {
		k := slices.IndexFunc(e.Front, func(o pareto.Objectives) bool { return o.Emission <= *p.Level })
		if k < 0 {
			continue
		}

		within := e.Front[k]
		e.CostWithin = &within.Cost

		switch {
		case k > 0:
			over := e.Front[k-1]
			e.CostAt = new(within.Cost + (over.Cost-within.Cost)*(*p.Level-within.Emission)/(over.Emission-within.Emission))

		// A plan under a tighter cap does not say what the level would cost.
		case !e.Run.AsksBeyondBaseline() || within.Emission == *p.Level:
			e.CostAt = &within.Cost
		}
	}
}
