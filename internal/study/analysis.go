package study

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// Analysis is what a study's finished runs show.
type Analysis struct {
	Study
	// Reference is the prover's run, and Runs each variant's runs that are done.
	Reference *run.Run     `json:"-"`
	Runs      [][]*run.Run `json:"-"`
	// Measures has the one that the runs are judged by first.
	Measures []Measure `json:"measures"`
	// Polish is nil unless a polish ran, and every run has a value from before it.
	Polish *Polish `json:"polish,omitempty"`
}

// Measure is one figure of merit across the variants.
type Measure struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
	// Higher is true if more is better.
	Higher bool `json:"higher_is_better"`
	// Optimum is the reference's value, and Proven says whether it is proven optimal.
	Optimum *float64  `json:"optimum,omitempty"`
	Proven  bool      `json:"proven"`
	Samples []Sample  `json:"samples"`
	Pairs   []Pairing `json:"tests"`
}

// Sample is one variant's values over its seeds.
type Sample struct {
	Variant string    `json:"variant"`
	Runs    []int64   `json:"runs"`
	Values  []float64 `json:"values"`
	Best    float64   `json:"best"`
	Mean    float64   `json:"mean"`
	Worst   float64   `json:"worst"`
	// Deviation is the sample standard deviation, and Quartiles the three cuts.
	Deviation float64    `json:"deviation"`
	Quartiles [3]float64 `json:"quartiles"`
	// Seconds and Evaluations are means for a run.
	Seconds     float64 `json:"seconds"`
	Evaluations float64 `json:"evaluations"`
	// Hits counts the values within a millionth of a proven optimum. Distance is
	// the mean's fraction away from the reference.
	Hits     *int     `json:"hits,omitempty"`
	Distance *float64 `json:"distance,omitempty"`
}

// Pairing tests two variants against each other. Its p-values carry Holm's correction.
type Pairing struct {
	A       string   `json:"a"`
	B       string   `json:"b"`
	T       *float64 `json:"welch_t,omitempty"`
	Freedom *float64 `json:"welch_df,omitempty"`
	WelchP  *float64 `json:"welch_p,omitempty"`
	U       float64  `json:"rank_sum_u"`
	RankP   float64  `json:"rank_sum_p"`
	// Better names the variant that the rank-sum test prefers at the 5% level, if either.
	Better string `json:"better,omitempty"`
}

// Analyse measures a study's runs, given in the order that [Plan] made them.
func Analyse(s Study, runs []*run.Run) *Analysis {
	a := &Analysis{Study: s, Reference: runs[0]}
	for seeds := range slices.Chunk(runs[1:], s.Seeds) {
		done := slices.DeleteFunc(slices.Clone(seeds), func(r *run.Run) bool { return r.Status != run.Done })
		a.Runs = append(a.Runs, done)
	}

	reference := a.Reference
	if yardstick, ok := pareto.NewYardstick(reference.Places()); ok && reference.Status == run.Done {
		whole := yardstick.Hypervolume(reference.Places())
		share := func(r *run.Run) float64 { return 100 * yardstick.Hypervolume(r.Places()) / whole }
		hypervolume := Measure{Name: "Hypervolume", Unit: "% of the reference front's", Higher: true}
		hypervolume.Optimum = new(share(reference))
		a.Measures = append(a.Measures, a.measure(hypervolume, a.Runs, share))
	}

	m := goalMeasure(reference)
	if reference.Status == run.Done {
		m.Optimum = new(goalValue(reference))
		m.Proven = evidence.Of(reference).GoalProven()
	}

	a.Measures = append(a.Measures, a.measure(m, a.Runs, goalValue))
	a.Polish = a.polish(m)

	return a
}

// goalMeasure names what a run's first point minimises.
func goalMeasure(r *run.Run) Measure {
	costUnit, emissionUnit := run.Units(r.Case)

	switch goal := r.Goal(); {
	case goal.CostWeight == 0:
		return Measure{Name: "Least emission", Unit: emissionUnit}
	case goal.EmissionWeight != 0:
		return Measure{Name: "Cost with emission priced", Unit: costUnit}
	}

	return Measure{Name: "Least cost", Unit: costUnit}
}

func goalValue(r *run.Run) float64 { return r.Goal().Value(r.Points[0].Cost, r.Points[0].Emission) }

// measure fills in a measure from the value of each variant's runs.
func (a *Analysis) measure(m Measure, byVariant [][]*run.Run, value func(*run.Run) float64) Measure {
	m.Samples = []Sample{}
	m.Pairs = []Pairing{}

	for k, runs := range byVariant {
		if len(runs) > 0 {
			m.Samples = append(m.Samples, m.sample(a.Variants[k], runs, value))
		}
	}

	m.test()

	return m
}

func (m *Measure) sample(variant string, runs []*run.Run, value func(*run.Run) float64) Sample {
	s := Sample{Variant: variant, Runs: run.IDs(runs)}

	count := float64(len(runs))
	for _, r := range runs {
		s.Values = append(s.Values, value(r))
		s.Seconds += r.Seconds / count
		s.Evaluations += float64(r.Evaluations) / count
	}

	s.Best = slices.Min(s.Values)
	s.Mean = stat.Mean(s.Values, nil)
	s.Worst = slices.Max(s.Values)

	if m.Higher {
		s.Best, s.Worst = s.Worst, s.Best
	}

	if len(runs) > 1 {
		s.Deviation = stat.StdDev(s.Values, nil)
	}

	s.Quartiles = [3]float64{quantile(s.Values, 0.25), quantile(s.Values, 0.5), quantile(s.Values, 0.75)}

	if m.Optimum != nil && *m.Optimum != 0 {
		s.Distance = new(math.Abs((s.Mean - *m.Optimum) / *m.Optimum))
	}

	if m.Proven {
		worstHit := *m.Optimum + pareto.ProvenGap*math.Abs(*m.Optimum)
		misses := floats.Count(func(v float64) bool { return v > worstHit }, s.Values)
		s.Hits = new(len(s.Values) - misses)
	}

	return s
}

// Rounded returns a value to nine digits, so that no test or chart finds a difference in mere rounding.
func Rounded(v float64) float64 { return present.Significant(v, 9) }

func tested(values []float64) (rounded []float64) {
	for _, v := range values {
		rounded = append(rounded, Rounded(v))
	}
	return rounded
}

func (m *Measure) test() {
	var aheads []string
	for i, a := range m.Samples {
		for _, b := range m.Samples[i+1:] {
			x := tested(a.Values)
			y := tested(b.Values)
			pair := Pairing{A: a.Variant, B: b.Variant}

			if t, freedom, p, ok := welch(x, y); ok {
				pair.T = &t
				pair.Freedom = &freedom
				pair.WelchP = &p
			}

			pair.U, pair.RankP = rankSum(x, y)

			ahead := a.Variant
			if (2*pair.U > float64(len(x)*len(y))) != m.Higher {
				ahead = b.Variant
			}

			m.Pairs = append(m.Pairs, pair)
			aheads = append(aheads, ahead)
		}
	}

	var byMeans, byRanks []*float64
	for k := range m.Pairs {
		byRanks = append(byRanks, &m.Pairs[k].RankP)
		if m.Pairs[k].WelchP != nil {
			byMeans = append(byMeans, m.Pairs[k].WelchP)
		}
	}

	holm(byMeans)
	holm(byRanks)

	for k := range m.Pairs {
		if m.Pairs[k].RankP < 0.05 {
			m.Pairs[k].Better = aheads[k]
		}
	}
}

// Band is the spread of the best value over the seeds, after so many evaluations.
type Band struct{ Evaluations, Best, Median, Worst float64 }

// Convergence follows a variant's search for the last measure, from when every seed has a value.
func (a *Analysis) Convergence(variant int) (bands []Band) {
	var histories [][]solvers.Step
	from, to := 1, 1

	for _, r := range a.Runs[variant] {
		history := decisive(r).History
		if len(history) == 0 {
			return nil
		}

		histories = append(histories, history)
		from = max(from, history[0].Evaluations)
		to = max(to, history[len(history)-1].Evaluations)
	}

	const steps = 40

	for k := 0; k <= steps && histories != nil; k++ {
		at := math.Round(float64(from) * math.Pow(float64(to)/float64(from), float64(k)/steps))

		var values []float64
		for _, history := range histories {
			next := sort.Search(len(history), func(i int) bool { return float64(history[i].Evaluations) > at })
			values = append(values, history[next-1].Best)
		}

		bands = append(bands, Band{at, slices.Min(values), quantile(values, 0.5), slices.Max(values)})
	}

	return bands
}
