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
	"github.com/wattfront/wattfront/solvers/internal/coordination"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// Solver is BFGS. A gradient comes with the evaluation at the same place.
type Solver struct{}

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:    "bfgs",
		Title:   "Quasi-Newton (BFGS)",
		Summary: "Follows the gradient from one start, with a penalty for imbalance. It finds a local optimum.",
	}
}

// Accepts takes smooth curves.
func (Solver) Accepts(c *dispatch.Case) error { return coordination.Smooth(c) }

// Prepare returns the descent on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	return search.Method{Published: 20_000, WeightedOnly: 1000, Run: descend}.Prepare(c, s)
}

func descend(p *search.Problem) {
	penalty, low, high := p.NewExteriorPenalty(), p.Fleet.Low, p.Fleet.High
	angles, output := make([]float64, p.Units()), p.Seeds(1)[0]
	for i, x := range output {
		if high[i] > low[i] { // a start on a limit would never leave it
			angles[i] = 0.98 * math.Asin(min(max(2*(x-low[i])/(high[i]-low[i])-1, -1), 1))
		}
	}
	place := func(angles []float64) []float64 {
		for i, angle := range angles {
			output[i] = low[i] + (high[i]-low[i])*(1+math.Sin(angle))/2
		}
		return output
	}
	p.Offer(place(angles))
	for share := 1e-1; share > 1e-7 && !p.Done(); share /= 30 {
		weight := penalty.Parameter(share)
		var last []float64
		var raw search.Raw
		visit := func(at []float64) {
			if !slices.Equal(at, last) && p.Remaining() > 1 {
				raw, last = penalty.Evaluate(place(at)), append(last[:0], at...)
			}
		}
		// A line search that stalls at rounding still leaves its best place, which is all that is wanted.
		result, _ := optimize.Minimize(optimize.Problem{
			Func: func(at []float64) float64 { visit(at); return raw.Penalised(weight) },
			Grad: func(slopes, at []float64) {
				visit(at)
				penalty.Gradient(slopes, weight)
				for i, angle := range at {
					slopes[i] *= (high[i] - low[i]) * math.Cos(angle) / 2
				}
			},
			Status: func() (optimize.Status, error) {
				if p.Done() || p.Remaining() < 2 {
					return optimize.FunctionEvaluationLimit, nil
				}
				return optimize.NotTerminated, nil
			},
		}, angles, &optimize.Settings{Converger: &optimize.FunctionConverge{Relative: 1e-13, Iterations: 8}}, &optimize.BFGS{})
		if result != nil && !math.IsInf(result.F, 0) {
			copy(angles, result.X)
		}
		p.Offer(place(angles))
	}
}
