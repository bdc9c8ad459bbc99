// Package pareto turns a solver into a cost-emission front: it sweeps the
// weight, fills the holes, proves the gaps and picks the best compromise.
package pareto

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// Front is the result of a sweep.
type Front struct {
	// Points are distinct and non-dominated, cheapest first.
	Points []Point `json:"points"`
	// Compromise is the index of the point with the least |FCPI - ECPI|.
	Compromise int `json:"compromise"`
	// Alternatives is nil on a front of fewer than three points.
	Alternatives *Alternatives `json:"alternatives,omitempty"`
	// Sweep is each weight's own result, dominated or not, by rising weight.
	Sweep []Trial `json:"sweep,omitempty"`
	// Proven holds the optimum at each point's emission, where a prover found it.
	Proven []Objectives `json:"proven_front,omitempty"`
	// Proof is nil on a front from release 1.0.0. There, unless the first point minimises
	// emission, its gap covers only the plans that emit no more than it does.
	Proof *Proof `json:"proof,omitempty"`
	// Evaluations is the solver's work; proofs by another method are not counted.
	Evaluations int64 `json:"evaluations"`
	// PenaltyFactor is h, if the weights were those of [PricePenalty].
	PenaltyFactor float64 `json:"penalty_factor,omitempty"`
	// Note says why there is one point where a front was asked for.
	Note string `json:"note,omitempty"`
}

// Objectives is a place in the plane of cost and emission.
type Objectives struct {
	Cost     float64 `json:"cost"`
	Emission float64 `json:"emission"`
}

// Point is a plan that has passed [dispatch.Check], with its figures.
type Point struct {
	Objectives
	Loss   float64  `json:"loss_mw"`
	Output Output   `json:"output_mw"`
	On     [][]bool `json:"on,omitempty"`
	// FCPI and ECPI are the percent of the way from the front's best cost and
	// emission to its worst.
	FCPI float64 `json:"fcpi"`
	ECPI float64 `json:"ecpi"`
	// Gap, if it is not nil, is proven: no plan that emits no more is cheaper by
	// more than this fraction. On the cleanest point of a front, none emits less by
	// more. On the cheapest point it covers every plan, whatever it emits, and on
	// the answer to a question it also covers that question.
	Gap    *float64 `json:"gap,omitempty"`
	Origin Origin   `json:"origin,omitempty"`
	// Weight is the w that gave the point, if a weight did.
	Weight *float64 `json:"weight,omitempty"`
	// Lambda, from a method that finds it, is the cost of one more MWh, with
	// emission priced as it was for this point.
	Lambda *float64 `json:"lambda,omitempty"`
	// BeforePolish is what the point's solve had found when its polish began, if it had one.
	BeforePolish *solvers.Unpolished `json:"before_polish,omitempty"`
}

// Plan returns the point's plan. It shares memory with the point.
func (p *Point) Plan() dispatch.Plan { return dispatch.Plan{Output: p.Output.Rows, On: p.On} }

// Origin is the step of the sweep that found a point.
type Origin string

// The origins of points.
const (
	FromWeight     Origin = "weight"
	FromFilling    Origin = "filling"
	FromPopulation Origin = "population"
	FromQuestion   Origin = "question"
)

// Output is each unit's output: in JSON a list, or in a day plan a list for each hour.
type Output struct {
	Rows   [][]float64
	Hourly bool
}

// Energy returns a unit's output summed over the hours.
func (o Output) Energy(unit int) (sum float64) {
	for _, row := range o.Rows {
		sum += row[unit]
	}
	return sum
}

// MarshalJSON writes one list, or one for each hour.
func (o Output) MarshalJSON() ([]byte, error) {
	if o.Hourly || len(o.Rows) != 1 {
		return json.Marshal(o.Rows)
	}
	return json.Marshal(o.Rows[0])
}

// UnmarshalJSON reads one list, or one for each hour.
func (o *Output) UnmarshalJSON(data []byte) error {
	var row []float64
	if json.Unmarshal(data, &row) == nil {
		*o = Output{Rows: [][]float64{row}}
		return nil
	}
	*o = Output{Hourly: true}
	return json.Unmarshal(data, &o.Rows)
}

// Trial is one weight's own result and how the search came to it. Its history
// is in cost at w = 1, in emission at w = 0, and in the weighted objective between.
type Trial struct {
	Point
	Evaluations int            `json:"evaluations"`
	Stop        solvers.Stop   `json:"stop"`
	History     []solvers.Step `json:"history"`
}

// Places returns the cost and emission of each point.
func (f *Front) Places() []Objectives {
	places := make([]Objectives, len(f.Points))
	for k, p := range f.Points {
		places[k] = p.Objectives
	}
	return places
}

// sameness is the relative difference below which two figures count as equal.
const sameness = 1e-9

func below(a, b float64) bool { return a < b-sameness*math.Abs(b) }

// covers reports whether p is no worse than q in either objective.
func (p Objectives) covers(q Objectives) bool {
	return !below(q.Cost, p.Cost) && !below(q.Emission, p.Emission)
}

// nonDominated returns the distinct, non-dominated points, cheapest first. Of
// two that are the same, the earlier stays.
func nonDominated(pool []Point) []Point {
	var distinct []Point
	for _, p := range pool {
		if !slices.ContainsFunc(distinct, func(q Point) bool { return q.covers(p.Objectives) }) {
			distinct = append(distinct, p)
		}
	}
	slices.SortStableFunc(distinct, func(a, b Point) int { return cmp.Compare(a.Cost, b.Cost) })
	front := []Point{}
	for _, p := range distinct {
		if n := len(front); n > 0 && !below(p.Emission, front[n-1].Emission) {
			continue
		}
		for n := len(front); n > 0 && !below(front[n-1].Cost, p.Cost); n-- {
			front = front[:n-1]
		}
		front = append(front, p)
	}
	return front
}

// scale maps cost and emission to 0 at their best end and 1 at their worst.
type scale struct{ best, span Objectives }

func scaleBetween(cheapest, cleanest Objectives) scale {
	return scale{
		best: Objectives{cheapest.Cost, cleanest.Emission},
		span: Objectives{cleanest.Cost - cheapest.Cost, cheapest.Emission - cleanest.Emission},
	}
}

func scaleOf(front []Point) scale {
	return scaleBetween(front[0].Objectives, front[len(front)-1].Objectives)
}

func (s scale) place(p Objectives) (cost, emission float64) {
	if s.span.Cost <= 0 || s.span.Emission <= 0 {
		return 0, 0
	}
	return (p.Cost - s.best.Cost) / s.span.Cost, (p.Emission - s.best.Emission) / s.span.Emission
}

func (s scale) index(p *Point) {
	cost, emission := s.place(p.Objectives)
	p.FCPI, p.ECPI = 100*cost, 100*emission
}

// index sets every FCPI and ECPI from the front's ends, and picks the compromise.
func (f *Front) index() {
	if len(f.Points) == 0 {
		return
	}
	s := scaleOf(f.Points)
	for k := range f.Points {
		s.index(&f.Points[k])
	}
	for k := range f.Sweep {
		s.index(&f.Sweep[k].Point)
	}
	places := f.Places()
	if f.Compromise = Balanced.Pick(places); len(places) > 2 {
		f.Alternatives = &Alternatives{Fuzzy.Pick(places), TOPSIS.Pick(places), Knee.Pick(places)}
	}
}
