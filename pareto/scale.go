package pareto

// scale maps cost and emission to 0 at their best end and 1 at their worst.
type scale struct{ best, span Objectives }

func scaleBetween(cheapest, cleanest Objectives) scale {
	return scale{
		best: Objectives{Cost: cheapest.Cost, Emission: cleanest.Emission},
		span: Objectives{Cost: cleanest.Cost - cheapest.Cost, Emission: cheapest.Emission - cleanest.Emission},
	}
}

func scaleOf(front []Point) scale {
	return scaleBetween(front[0].Objectives, front[len(front)-1].Objectives)
}

// place returns a point's figures on the scale. A front of one point has no scale, and is at 0.
func (s scale) place(p Objectives) (cost, emission float64) {
	if s.span.Cost <= 0 || s.span.Emission <= 0 {
		return 0, 0
	}

	return (p.Cost - s.best.Cost) / s.span.Cost, (p.Emission - s.best.Emission) / s.span.Emission
}

// index sets a point's FCPI and ECPI.
func (s scale) index(p *Point) {
	cost, emission := s.place(p.Objectives)
	p.FCPI = 100 * cost
	p.ECPI = 100 * emission
}
