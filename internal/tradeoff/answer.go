// Package tradeoff states a plan against a baseline: what it costs more, what it saves,
// the price of a tonne, and what moves.
package tradeoff

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// Answer is one plan of a run. Its runs are as people read them, in tonnes.
type Answer struct {
	Run *run.Run
	// Holder has the plan among its points. It is Run, or an answer to Run under a cap.
	Holder *run.Run
	Point  int
	// isUsual says that the plan was not asked for.
	isUsual bool
}

// At returns one of a run's own points.
func At(r *run.Run, point int) Answer {
	r = r.InTonnes()

	return Answer{Run: r, Holder: r, Point: point}
}

// Under returns the plan of an answer to a run.
func Under(r, answer *run.Run) Answer { return Answer{Run: r.InTonnes(), Holder: answer.InTonnes()} }

// Usual returns the plan that was decided on, or else the compromise.
func Usual(r *run.Run) Answer {
	r = r.InTonnes()

	a := At(r, r.Chosen())
	if r.DecidedAnswer != nil {
		a = Under(r, r.DecidedAnswer)
	}

	a.isUsual = true

	return a
}

// Data returns the run to give to a program, in its case's own unit.
// That is the whole run, unless a plan was asked for that it does not hold.
func (a Answer) Data() *run.Run {
	if a.isUsual {
		return a.Run.AsSolved()
	}

	return a.Holder.AsSolved()
}

// IsOwn reports whether the plan is one of the run's points.
func (a Answer) IsOwn() bool { return a.Holder.ID == a.Run.ID }

// Plan returns the plan and its figures.
func (a Answer) Plan() *pareto.Point { return &a.Holder.Points[a.Point] }

// Decision returns the decision for this very plan, or nil.
func (a Answer) Decision() *run.Decision {
	if d := a.Holder.Decision; d != nil && d.Point == a.Point {
		return d
	}

	return nil
}

// Baseline returns the run's cheapest plan, or nil if an earlier release did not solve for it.
func (a Answer) Baseline() *pareto.Point { return a.BaselineRun().Baseline }

// BaselineRun returns the run that found the baseline.
func (a Answer) BaselineRun() *run.Run {
	if a.Run.Baseline == nil {
		return a.Holder
	}

	return a.Run
}

// Indices returns the plan's FCPI and ECPI. It reports false if the run has no front to give their scale.
func (a Answer) Indices() (fcpi, ecpi float64, ok bool) {
	points := a.Run.Points
	if len(points) < 2 {
		return 0, 0, false
	}

	cheapest := points[0]
	cleanest := points[len(points)-1]
	p := a.Plan()

	fcpi = 100 * (p.Cost - cheapest.Cost) / (cleanest.Cost - cheapest.Cost)
	ecpi = 100 * (p.Emission - cleanest.Emission) / (cheapest.Emission - cleanest.Emission)

	return fcpi, ecpi, true
}

// Nearest returns the run's own point whose emission is nearest to the plan's.
func (a Answer) Nearest() int {
	if a.IsOwn() {
		return a.Point
	}

	return NearestPoint(a.Run, a.Plan().Emission)
}

// NearestPoint returns the point of a run whose emission is nearest to a figure.
func NearestPoint(r *run.Run, emission float64) (nearest int) {
	for k, p := range r.Points {
		if math.Abs(p.Emission-emission) < math.Abs(r.Points[nearest].Emission-emission) {
			nearest = k
		}
	}

	return nearest
}

// Marginal is what one more tonne saved would cost.
type Marginal struct {
	Price float64
	// Until ends the stretch of the hull over which the price is a mean.
	Until pareto.Objectives
	// AtLeast says that the price is a carbon price, below which every cut has been made.
	AtLeast bool
}

// Marginal returns the cost of the next tonne. It reports false if no cleaner plan is known.
func (a Answer) Marginal() (Marginal, bool) {
	plans := slices.Concat(a.Run.Places(), a.Holder.Nearby, []pareto.Objectives{a.Plan().Objectives})

	return a.MarginalOn(HullOf(plans))
}

// OwnHull returns the hull that prices every one of a run's own points.
func OwnHull(r *run.Run) Hull {
	r = r.InTonnes()

	return HullOf(slices.Concat(r.Places(), r.Nearby))
}

// MarginalOn is [Answer.Marginal] for a caller that already has the plan's hull.
func (a Answer) MarginalOn(hull Hull) (Marginal, bool) {
	if price := a.Holder.Options.CarbonPrice; price != nil {
		return Marginal{Price: *price, AtLeast: true}, true
	}

	// An answer with no plans around it has a hull that says nothing of its own slope.
	if len(a.Run.Points) == 1 && a.Holder.Nearby == nil {
		return Marginal{}, false
	}

	return hull.Beyond(a.Plan().Emission)
}
