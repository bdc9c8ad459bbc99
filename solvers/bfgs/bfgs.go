// Package bfgs is the quasi-Newton baseline of the real-coded GA, on gonum. Its
// study only names it. Here it minimises the same penalised score for a rising
// penalty, with each output written as a sine so that it keeps to its limits.
package bfgs

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// The default budget, and the least that is worth giving to one weighted solve, in evaluations.
const (
	budget      = 20_000
	leastBudget = 1000
)

// The penalty rises in stages. Each tolerates an imbalance, as a share of the fleet's range, that
// is imbalanceFall times less than the last. The repair removes what the final stage leaves.
const (
	firstImbalance = 1e-1
	leastImbalance = 1e-7
	imbalanceFall  = 30
)

// A stage ends when so many iterations gain less than this share of the score, the fast curves' own error.
const (
	stallIterations = 8
	stallGain       = 1e-13
)

// inset shrinks the first angles. The slope of a sine is zero at its ends, so a start on a limit would never leave it.
const inset = 0.98

// Solver is BFGS. A gradient comes with the evaluation at the same place.
type Solver struct{}

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "bfgs",
		Title:    "Quasi-Newton (BFGS)",
		Summary:  "Follows the gradient from one start, with a penalty for imbalance. It finds a local optimum.",
		Supports: append(search.ConvexFeatures(), dispatch.FeatureConcaveCurves),
	}
}

// Accepts takes smooth curves.
func (s Solver) Accepts(c *dispatch.Case) error { return s.Info().CheckFeatures(c) }

// Prepare returns the descent on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	return search.Method{Published: budget, WeightedOnly: leastBudget, Run: descend}.Prepare(c, s)
}

// descend is the exterior penalty method: each stage starts where the last one ended.
func descend(p *search.Problem) {
	penalty := p.NewExteriorPenalty()

	angles := anglesOf(p.Fleet, p.Seeds(1)[0])
	p.Offer(outputsOf(p.Fleet, angles))

	for share := firstImbalance; share > leastImbalance && !p.Done(); share /= imbalanceFall {
		s := stage{Problem: p, penalty: penalty, parameter: penalty.Parameter(share)}

		angles = s.minimise(angles)
		p.Offer(outputsOf(p.Fleet, angles))
	}
}

// outputsOf returns the dispatch for the search's variables:
//
//	P = low + (high - low) · (1 + sin angle)/2
func outputsOf(f *dispatch.Fleet, angles []float64) []float64 {
	output := make([]float64, len(angles))
	for i, angle := range angles {
		output[i] = f.Low[i] + (f.High[i]-f.Low[i])*(1+math.Sin(angle))/2
	}

	return output
}

// anglesOf is the inverse of outputsOf, but for the inset.
func anglesOf(f *dispatch.Fleet, output []float64) []float64 {
	angles := make([]float64, len(output))
	for i, x := range output {
		if f.High[i] > f.Low[i] {
			sine := 2*(x-f.Low[i])/(f.High[i]-f.Low[i]) - 1
			angles[i] = inset * math.Asin(min(max(sine, -1), 1))
		}
	}

	return angles
}

// stage is the minimisation at one penalty parameter.
type stage struct {
	*search.Problem
	penalty   *search.ExteriorPenalty
	parameter float64

	// The place last evaluated, so that its value and its gradient cost one evaluation together.
	lastAngles []float64
	last       search.Raw
}

// minimise returns the best angles that BFGS finds from a start.
func (s *stage) minimise(start []float64) []float64 {
	problem := optimize.Problem{Func: s.value, Grad: s.gradient, Status: s.status}
	settings := &optimize.Settings{
		Converger: &optimize.FunctionConverge{Relative: stallGain, Iterations: stallIterations},
	}

	// A line search that stalls at rounding still leaves its best place, which is all that is wanted.
	result, _ := optimize.Minimize(problem, start, settings, &optimize.BFGS{})
	if result == nil || math.IsInf(result.F, 0) {
		return start
	}

	return result.X
}

// canEvaluate keeps one evaluation back, for the repair of the result.
func (s *stage) canEvaluate() bool { return s.Remaining() > 1 }

func (s *stage) evaluate(angles []float64) {
	if slices.Equal(angles, s.lastAngles) || !s.canEvaluate() {
		return
	}

	s.last = s.penalty.Evaluate(outputsOf(s.Fleet, angles))
	s.lastAngles = append(s.lastAngles[:0], angles...)
}

func (s *stage) value(angles []float64) float64 {
	s.evaluate(angles)

	return s.last.Penalised(s.parameter)
}

// gradient applies the chain rule to the slopes in each output:
//
//	dP/dangle = (high - low) · cos(angle)/2
func (s *stage) gradient(slopes, angles []float64) {
	s.evaluate(angles)
	s.penalty.Gradient(slopes, s.parameter)

	for i, angle := range angles {
		slopes[i] *= (s.Fleet.High[i] - s.Fleet.Low[i]) * math.Cos(angle) / 2
	}
}

func (s *stage) status() (optimize.Status, error) {
	if s.Done() || !s.canEvaluate() {
		return optimize.FunctionEvaluationLimit, nil
	}

	return optimize.NotTerminated, nil
}
