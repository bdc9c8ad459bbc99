// Package pareto turns a solver into a cost-emission front: it sweeps the
// weight, fills the holes, proves the gaps and picks the best compromise.
package pareto

import (
	"bytes"
	"encoding/json"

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
	// Nearby holds the best of the plans that were met on the way to one answer, cheapest first. They need not
	// be optimal. One of them cuts a little further than the answer, if any plan can.
	Nearby []Objectives `json:"nearby,omitempty"`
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
	// These have a value for each store, and Links one for each link. They are empty if the case has none.
	Charge    Output `json:"charge_mw,omitzero"`
	Discharge Output `json:"discharge_mw,omitzero"`
	Stored    Output `json:"stored_mwh,omitzero"`
	Links     Output `json:"link_mw,omitzero"`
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
func (p *Point) Plan() dispatch.Plan {
	return dispatch.Plan{
		Output:    p.Output.Rows,
		On:        p.On,
		Charge:    p.Charge.Rows,
		Discharge: p.Discharge.Rows,
		Stored:    p.Stored.Rows,
		Links:     p.Links.Rows,
	}
}

// Origin is the step of the sweep that found a point.
type Origin string

// The origins of points.
const (
	FromWeight     Origin = "weight"
	FromFilling    Origin = "filling"
	FromPopulation Origin = "population"
	FromQuestion   Origin = "question"
)

// Output has a value for each unit, store or link: in JSON a list, or in a day plan a list for each hour.
type Output struct {
	Rows   [][]float64
	Hourly bool
}

// IsZero reports whether there are no values.
func (o Output) IsZero() bool { return o.Rows == nil }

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
	isNested := bytes.Count(data, []byte("[")) > 1
	if isNested {
		*o = Output{Hourly: true}
		return json.Unmarshal(data, &o.Rows)
	}

	*o = Output{Rows: make([][]float64, 1)}

	return json.Unmarshal(data, &o.Rows[0])
}

// Trial is one weight's own result and how the search came to it. Its history
// is in cost at w = 1, in emission at w = 0, and in the weighted objective between.
type Trial struct {
	Point
	Evaluations int            `json:"evaluations"`
	Stop        solvers.Stop   `json:"stop"`
	History     []solvers.Step `json:"history"`
}

// ended reports whether the solve came to a result.
func (t *Trial) ended() bool { return t.Output.Rows != nil }

// Places returns the cost and emission of each point.
func (f *Front) Places() []Objectives { return placesOf(f.Points) }

func placesOf(points []Point) []Objectives {
	places := make([]Objectives, len(points))
	for k, p := range points {
		places[k] = p.Objectives
	}

	return places
}

// index sets every FCPI and ECPI from the front's ends, and picks the compromise.
func (f *Front) index() {
	if len(f.Points) == 0 {
		return
	}

	ends := scaleOf(f.Points)
	for k := range f.Points {
		ends.index(&f.Points[k])
	}
	for k := range f.Sweep {
		ends.index(&f.Sweep[k].Point)
	}

	places := f.Places()
	f.Compromise = Balanced.Pick(places)

	if len(places) > 2 {
		f.Alternatives = &Alternatives{Fuzzy: Fuzzy.Pick(places), TOPSIS: TOPSIS.Pick(places), Knee: Knee.Pick(places)}
	}
}
