package claim

import (
	"math"

	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// axis is one of the two objectives.
type axis int

const (
	cost axis = iota
	emission
)

var axes = [...]axis{cost, emission}

func (a axis) String() string { return [...]string{cost: "cost", emission: "emission"}[a] }

func (a axis) other() axis { return 1 - a }

func (a axis) of(p pareto.Objectives) float64 {
	if a == cost {
		return p.Cost
	}

	return p.Emission
}

// goal minimises the objective plus a weight times the other, which has a limit unless that is infinite.
func (a axis) goal(otherWeight, otherLimit float64) solvers.Goal {
	var limit *float64
	if !math.IsInf(otherLimit, 0) {
		limit = &otherLimit
	}

	if a == cost {
		return solvers.Goal{CostWeight: 1, EmissionWeight: otherWeight, MaxEmission: limit}
	}

	return solvers.Goal{CostWeight: otherWeight, EmissionWeight: 1, MaxCost: limit}
}

var noLimit = math.Inf(1)

// sameness is the share by which two computed figures may differ and still be the same. Below 1, it is the amount.
const sameness = 1e-9

func noise(v float64) float64 { return sameness * max(math.Abs(v), 1) }

// span is the figures that a printed value can stand for.
type span struct{ value, low, high float64 }

func newSpan(value, low, high float64) *span {
	return &span{value: value, low: low - noise(low), high: high + noise(high)}
}

func (r *rounded) span() *span {
	if r == nil {
		return nil
	}

	return newSpan(r.value, r.value-r.half, r.value+r.half)
}

// box is the places that a claim can stand for, by axis. A span is nil where nothing is claimed.
type box [2]*span

func boxOf(figures [2]*rounded) box { return box{figures[cost].span(), figures[emission].span()} }

// low and high return an edge of the box as a limit.
func (b box) low(a axis) float64 {
	if b[a] == nil {
		return noLimit
	}

	return b[a].low
}

func (b box) high(a axis) float64 {
	if b[a] == nil {
		return noLimit
	}

	return b[a].high
}
