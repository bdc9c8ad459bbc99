package study

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// Polish sets the methods' own results beside what the polish made of them. It covers
// only the variants that have a polish, since the others had spent more by their end.
type Polish struct {
	// Before is the study's last measure, taken when each run's polish began, and After is the same at the end.
	Before Measure `json:"before"`
	After  Measure `json:"-"`
	// Hides is true if the variants differ before the polish in a way that they do not after it.
	Hides bool `json:"hides_differences"`
	// Undone, if it is not nil, is a pair that the rank-sum test sets apart before the polish, and not so after it.
	Undone *Pairing `json:"-"`
	// Levelled is true if the polish takes away nine tenths of the spread between the variants' means.
	Levelled bool `json:"-"`
}

// decisive returns the trial that a run's first point is judged by: that of w = 1, or of the one question.
// It is empty for a method that has no trials.
func decisive(r *run.Run) pareto.Trial {
	if len(r.Sweep) == 0 {
		return pareto.Trial{}
	}

	return r.Sweep[len(r.Sweep)-1]
}

// hasValueBeforePolish reports whether a run kept its plan's figures from before the polish,
// and that plan keeps its limit.
func hasValueBeforePolish(r *run.Run) bool {
	before := decisive(r).BeforePolish

	return before != nil && r.Goal().Excess(before.Cost, before.Emission) == 0
}

func valueBeforePolish(r *run.Run) float64 {
	before := decisive(r).BeforePolish

	return r.Goal().Value(before.Cost, before.Emission)
}

// polishedRuns returns each variant's runs, or none for a variant that has no polish.
func (a *Analysis) polishedRuns() [][]*run.Run {
	polished := make([][]*run.Run, len(a.Runs))
	for k, runs := range a.Runs {
		if len(runs) > 0 && runs[0].Options.Polished() {
			polished[k] = runs
		}
	}

	return polished
}

// Polished reports whether a polish ran in any of the study's runs that are done.
func (a *Analysis) Polished() bool { return len(slices.Concat(a.polishedRuns()...)) > 0 }

// polish takes a measure again before the polish. It returns nil if there was none, or a value is missing.
func (a *Analysis) polish(m Measure) *Polish {
	runs := a.polishedRuns()
	lacksValue := func(r *run.Run) bool { return !hasValueBeforePolish(r) }
	if !a.Polished() || slices.ContainsFunc(slices.Concat(runs...), lacksValue) {
		return nil
	}

	p := &Polish{Before: a.measure(m, runs, valueBeforePolish), After: a.measure(m, runs, goalValue)}
	p.Before.Name += " before the polish"
	p.Undone = undone(p.Before, p.After)
	p.Levelled = levelled(p.Before, p.After)
	p.Hides = p.Undone != nil || p.Levelled

	return p
}

func undone(before, after Measure) *Pairing {
	for k, pair := range before.Pairs {
		if pair.Better != "" && after.Pairs[k].Better != pair.Better {
			return &pair
		}
	}

	return nil
}

func levelled(before, after Measure) bool {
	differed := before.Spread() > pareto.ProvenGap*math.Abs(before.Samples[0].Mean)

	return differed && after.Spread() < before.Spread()/10
}

// Spread returns how far apart the variants' means lie.
func (m Measure) Spread() float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range m.Samples {
		low = min(low, s.Mean)
		high = max(high, s.Mean)
	}

	return high - low
}

// PolishStart returns the median, over a variant's seeds, of the evaluations before the polish.
// It reports false if there was none.
func (a *Analysis) PolishStart(variant int) (float64, bool) {
	var starts []float64
	for _, r := range a.Runs[variant] {
		if before := decisive(r).BeforePolish; before != nil {
			starts = append(starts, float64(before.Evaluations))
		}
	}

	if starts == nil {
		return 0, false
	}

	return quantile(starts, 0.5), true
}
