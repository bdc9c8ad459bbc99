package exact

import (
	"math"

	"github.com/wattfront/wattfront/solvers"
)

// figures are the cost and emission of a unit or of a dispatch.
type figures struct{ cost, emission float64 }

func (f figures) plus(g figures) figures {
	return figures{f.cost + g.cost, f.emission + g.emission}
}

func (f figures) minus(g figures) figures {
	return figures{f.cost - g.cost, f.emission - g.emission}
}

func (f figures) times(factor float64) figures {
	return figures{factor * f.cost, factor * f.emission}
}

func (f figures) abs() figures {
	return figures{math.Abs(f.cost), math.Abs(f.emission)}
}

// weights are the coefficients of a weighted sum of cost and emission.
type weights struct{ onCost, onEmission float64 }

func (w weights) of(f figures) float64 {
	return w.onCost*f.cost + w.onEmission*f.emission
}

// marginShare is the part of a limit that a blend leaves unused, so that rounding cannot carry it over.
const marginShare = 2e-12

// limit is a goal's emission cap or budget, and all zero if it has neither:
//
//	onCost·cost + onEmission·emission ≤ most
type limit struct {
	weights
	most float64

	// margin is how far inside the limit a blend aims.
	margin float64
}

func newLimit(goal solvers.Goal) limit {
	onCost, onEmission, most := goal.Limit()

	return limit{
		weights: weights{onCost, onEmission},
		most:    most,
		margin:  marginShare * math.Abs(most),
	}
}

func (l *limit) applies() bool {
	return l.weights != weights{}
}

// excess returns how far the figures are over the limit.
func (l *limit) excess(f figures) float64 {
	return l.of(f) - l.most
}

// value returns the goal's objective.
func (t *tree) value(f figures) float64 {
	return t.goal.Value(f.cost, f.emission)
}

// unitFigures returns a unit's figures by the case's own formulas.
func (m *model) unitFigures(unit int, p float64) figures {
	cost, emission := m.c.Units[unit].At(p)

	return figures{cost, emission}
}

// figuresOf returns a dispatch's figures by the case's own formulas.
func (m *model) figuresOf(output []float64) figures {
	var total figures
	for i, p := range output {
		total = total.plus(m.unitFigures(i, p))
	}

	return total
}
