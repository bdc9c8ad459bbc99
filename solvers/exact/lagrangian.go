package exact

import "math"

// lagrangianMinimum is the least value of the Lagrangian, and what the dispatch that reaches it adds up to.
type lagrangianMinimum struct {
	value     float64
	figures   figures
	shortfall float64 // in the relaxed balance, in MW
}

// minimiseLagrangian evaluates the dual function, and writes each unit's minimiser into choices:
//
//	min over P of  value(P) + λ·shortfall(P) + μ·excess(P)
//
// Each term is a constant plus a sum over the units, so each unit is minimised alone.
func (t *tree) minimiseLagrangian(at multipliers, choices []choice) lagrangianMinimum {
	value := at.lambda*t.balance.constant - at.mu*t.limit.most
	shortfall := t.balance.constant
	var total figures

	pr := prices{weights: t.lagrangianWeights(at.mu)}
	rounding := t.roundingAllowance(at)

	for i := range t.spans {
		linear := t.balance.linear[i]
		quad := t.balance.quad[i]
		pr.linear = at.lambda * linear
		pr.quad = at.lambda * quad

		c := &choices[i]
		value += minimiseUnitQuickly(t.cells[i], &t.spans[i], &pr, rounding, c)

		total = total.plus(c.figures)
		shortfall += c.p * (linear + quad*c.p)
	}

	return lagrangianMinimum{value: value, figures: total, shortfall: shortfall}
}

// unscaled turns multipliers that are counted in typical sizes into the Lagrangian's own.
func (s *scaling) unscaled(at multipliers) multipliers {
	return multipliers{
		lambda: at.lambda * s.typical.lambda,
		mu:     max(at.mu, 0) * s.typical.mu,
	}
}

// lagrangianWeights returns the weights of cost and emission in value + μ·excess.
func (t *tree) lagrangianWeights(mu float64) weights {
	return weights{
		onCost:     t.goal.CostWeight + mu*t.limit.onCost,
		onEmission: t.goal.EmissionWeight + mu*t.limit.onEmission,
	}
}

// roundingAllowance returns how far above its true minimum the Lagrangian's may have been computed.
func (t *tree) roundingAllowance(at multipliers) float64 {
	size := t.lagrangianWeights(at.mu).of(t.magnitude.figures)
	size += math.Abs(at.lambda) * t.magnitude.mw
	size += at.mu * math.Abs(t.limit.most)

	return t.rounding * size
}
