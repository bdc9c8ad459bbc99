package claim

import (
	"context"
	"errors"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

var errUnbalanced = errors.New(
	"within their rounding and the units' limits, these outputs cannot meet demand plus loss")

// neighbourhood is the feasible plans that a printed dispatch for one period can stand for.
// Their figures lie far closer together than each output's rounding suggests, since the balance ties the outputs.
type neighbourhood struct {
	// prover works on the case with each unit held to the rounding of its output.
	prover *prover
	// balanced is one of the plans: the printed one, moved as far as the balance needs.
	balanced pareto.Objectives
}

func newNeighbourhood(c *dispatch.Case, plan printedPlan, method solvers.Solver) (*neighbourhood, error) {
	held := c.Clone()
	for i, output := range plan.Output[0] {
		hold(&held.Units[i], output, plan.half+2*dispatch.Tolerance)
	}

	fleet, err := dispatch.NewFleet(held)
	if _, refused := errors.AsType[*dispatch.InputError](err); refused {
		return nil, errUnbalanced
	} else if err != nil {
		return nil, err
	}

	draft := fleet.NewDraft(plan.Output[0])
	draft.Repair(0)

	figures, err := dispatch.Check(c, dispatch.Plan{Output: [][]float64{draft.Output}})
	if err != nil {
		return nil, err
	}

	p, err := newProver(held, method)

	return &neighbourhood{p, pareto.Objectives{Cost: figures.Cost, Emission: figures.Emission}}, err
}

// hold keeps a unit within a distance of an output. It does so by ramps, since a new pmin would move the valve points.
func hold(u *dispatch.Unit, output, distance float64) {
	low := output - distance
	high := output + distance

	if u.P0 != nil {
		reachLow, reachHigh := u.Reach(*u.P0)
		low = max(low, reachLow)
		high = min(high, reachHigh)
	}

	u.Commitment = dispatch.Commitment{}
	u.P0 = new((low + high) / 2)
	u.RampUp = max((high-low)/2, 1e-12) // 0 would be no limit
	u.RampDown = u.RampUp
}

// reach returns the box around the neighbourhood's own front.
func (n *neighbourhood) reach(ctx context.Context) (box, error) {
	cheapest, err := n.prover.least(ctx, cost, noLimit)
	if err != nil {
		return box{}, err
	}

	if !n.prover.c.HasEmission() {
		return box{cost: newSpan(n.balanced.Cost, cheapest.bound, cheapest.least())}, nil
	}

	cleanest, err := n.prover.least(ctx, emission, noLimit)

	return box{
		cost:     newSpan(n.balanced.Cost, cheapest.bound, max(cleanest.plan.Cost, cheapest.least())),
		emission: newSpan(n.balanced.Emission, cleanest.bound, max(cheapest.plan.Emission, cleanest.least())),
	}, err
}

// halvings is how finely confirm cuts the neighbourhood's range of emission.
const halvings = 8

// confirm keeps a finding of optimal unless every plan of the neighbourhood is beaten.
// The front can pass through the box around those plans, and still pass by each of them.
func (n *neighbourhood) confirm(ctx context.Context, w *weighing, reach box, found finding) (finding, error) {
	for _, end := range n.prover.answers {
		if !end.proven() {
			return undecided(), nil
		}
	}

	// With no emission data there is one slice, and no cap.
	depth := 0
	level := noLimit
	if reach[emission] != nil {
		depth = halvings
		level = n.balanced.Emission
	}

	beaten, err := n.beaten(ctx, w.prover, reach.low(emission), reach.high(emission), depth)
	if err != nil || !beaten {
		return found, err
	}

	better, err := w.prover.least(ctx, cost, level)

	return w.words.dominated(reach, gain{cost, better}), err
}

// beaten reports whether each plan of the neighbourhood with an emission from low to high has a cheaper, cleaner rival.
func (n *neighbourhood) beaten(ctx context.Context, whole *prover, low, high float64, depth int) (bool, error) {
	own, err := n.prover.least(ctx, cost, high)
	if err != nil {
		return false, err
	}

	rival, err := whole.least(ctx, cost, low)
	if err != nil {
		return false, err
	}

	if rival.found() && rival.least() < own.bound-noise(own.bound) {
		return true, nil
	}

	if depth == 0 {
		return false, nil
	}

	middle := (low + high) / 2
	if beaten, err := n.beaten(ctx, whole, low, middle, depth-1); err != nil || !beaten {
		return false, err
	}

	return n.beaten(ctx, whole, middle, high, depth-1)
}
