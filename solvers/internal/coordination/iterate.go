package coordination

import (
	"math"
	"slices"
)

const (
	// mostBisections closes a bracket to the precision of a float64.
	mostBisections = 52

	// balanceTolerance is the surplus, in MW, at which lambda is found.
	balanceTolerance = 1e-9
)

// bracketEnd is the dispatch at one end of the bracket on lambda.
type bracketEnd struct {
	lambda  float64
	output  []float64
	surplus float64
}

// Iterate is lambda iteration. It bisects on lambda until the bracket closes or step returns false.
// It calls step with each balanced blend of the bracket's two dispatches, which is
// what shares a load among units with the same constant incremental cost.
func (e *Equation) Iterate(step func(lambda float64, output []float64) bool) {
	least, most := e.Range()
	low := e.newBracketEnd(least, e.fleet.Low)
	high := e.newBracketEnd(most, e.fleet.High)
	blend := make([]float64, len(e.Output))

	for range mostBisections {
		lambda := (low.lambda + high.lambda) / 2
		surplus := e.At(lambda)

		end := low
		if surplus > 0 {
			end = high
		}
		end.lambda = lambda
		end.surplus = surplus
		copy(end.output, e.Output)

		interpolate(blend, low, high)

		goOn := step(lambda, blend)
		if !goOn || math.Abs(surplus) < balanceTolerance {
			return
		}
	}
}

func (e *Equation) newBracketEnd(lambda float64, output []float64) *bracketEnd {
	return &bracketEnd{
		lambda:  lambda,
		output:  slices.Clone(output),
		surplus: e.fleet.NewDraft(output).Surplus(),
	}
}

// interpolate writes the dispatch between two ends at which the surplus, taken as linear, is zero:
//
//	low.surplus + share·(high.surplus - low.surplus) = 0
func interpolate(blend []float64, low, high *bracketEnd) {
	share := -low.surplus / (high.surplus - low.surplus + tiny)
	share = min(max(share, 0), 1)

	for i := range blend {
		blend[i] = low.output[i] + share*(high.output[i]-low.output[i])
	}
}
