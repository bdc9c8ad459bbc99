package solvers

import (
	"errors"
	"fmt"
	"log/slog"
	"math"
)

// ErrFalseBound is wrapped by the error for a bound that a feasible plan beats. That is a fault in a solver.
var ErrFalseBound = errors.New("a bound is above a feasible plan")

// A plan may miss the balance by a little, and so beat a true bound by a share of its figures.
const (
	roundingShare = 1e-7
	roundingFloor = 1e-9 // for figures near zero
	// A plan that is within onLimit of a limit may keep it only by that miss. A front is
	// a parabola at its ends, so there the gain is about the square root of the miss.
	onLimit              = 1e-9
	roundingShareOnLimit = 1e-5
)

// VetBound sets a bound on the goal against the figures of a feasible plan. If the plan keeps the goal's limit and
// beats the bound by more than rounding, VetBound logs that and returns an error. The caller must then drop the bound.
func (g Goal) VetBound(bound, cost, emission float64) error {
	if g.Excess(cost, emission) > 0 {
		return nil
	}

	onCost, onEmission, most := g.Limit()
	spare := most - onCost*cost - onEmission*emission

	share := roundingShare
	if onCost+onEmission != 0 && spare <= onLimit*math.Abs(most) {
		share = roundingShareOnLimit
	}

	value := g.Value(cost, emission)
	if bound <= value+share*g.Value(math.Abs(cost), math.Abs(emission))+roundingFloor {
		return nil
	}

	err := fmt.Errorf("%w: the bound is %.10g, and the plan gives %.10g", ErrFalseBound, bound, value)
	slog.Error("dropped a proof", "error", err,
		"goal", fmt.Sprintf("%g cost + %g emission", g.CostWeight, g.EmissionWeight),
		"limit", fmt.Sprintf("%g cost + %g emission <= %g", onCost, onEmission, most))

	return err
}
