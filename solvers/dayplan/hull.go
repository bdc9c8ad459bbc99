package dayplan

import (
	"math"
	"sort"

	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// curve is a unit's figures at its corners and at even steps between them.
type curve struct {
	mw, cost, emission []float64
	// sagCost and sagEmission bound how far the true curves lie below the chords.
	// A ripple is concave between valve points, so it adds nothing to them.
	sagCost, sagEmission float64
	convex               bool
}

func sample(u day.Unit, steps int) curve {
	c := curve{convex: len(u.Zones) == 0 && len(u.Fuels) == 0}
	for _, s := range u.Pieces {
		c.convex = c.convex && s.ValveAmp == 0
		if day.Dense(s) {
			s.ValveAmp = 0 // a ripple is never negative
		}
		step := s.High - s.Low
		if s.Cost[2] != 0 || s.Emission[2] != 0 || s.ExpAmp != 0 {
			step = min(step, (u.Pmax-u.Pmin)/float64(steps))
		}
		growth := max(0, s.ExpAmp*s.ExpRate*s.ExpRate*math.Exp(max(s.ExpRate*s.Low, s.ExpRate*s.High)))
		c.sagCost = max(c.sagCost, 2*s.Cost[2]*step*step/8)
		c.sagEmission = max(c.sagEmission, (2*s.Emission[2]+growth)*step*step/8)
		corners := day.Corners(s)
		for k, to := range corners {
			from := corners[max(k-1, 0)]
			parts := max(math.Ceil((to-from)/(step+1e-300)), 1)
			for left := parts - 1; left >= 0; left-- {
				p := to - (to-from)*left/parts
				cost, emission := s.At(p)
				c.mw, c.cost, c.emission = append(c.mw, p), append(c.cost, cost), append(c.emission, emission)
			}
		}
	}
	for _, weights := range []solvers.Goal{{CostWeight: 1}, {EmissionWeight: 1}} {
		h := c.hull(weights)
		for k, p := range c.mw {
			value := weights.Value(c.cost[k], c.emission[k])
			c.convex = c.convex && value-h.at(p) <= 1e-9*math.Abs(value)
		}
	}
	return c
}

// hull is the lower convex hull of a weighted curve's samples. Less its sag, it
// lies below the true curve.
type hull struct {
	mw, value []float64
	slope     []float64 // from each point to the next
	sag       float64
}

func (c *curve) hull(weights solvers.Goal) hull {
	h := hull{mw: make([]float64, 0, len(c.mw)), value: make([]float64, 0, len(c.mw)), slope: make([]float64, 0, len(c.mw))}
	h.sag = weights.Value(c.sagCost, c.sagEmission)
	for k, p := range c.mw {
		value, n := weights.Value(c.cost[k], c.emission[k]), len(h.mw)
		if n > 0 && p <= h.mw[n-1] {
			if value >= h.value[n-1] {
				continue
			}
			n--
		}
		for n > 1 && value-h.value[n-1] <= h.slope[n-2]*(p-h.mw[n-1]) {
			n--
		}
		if h.slope = h.slope[:max(n-1, 0)]; n > 0 {
			h.slope = append(h.slope, (value-h.value[n-1])/(p-h.mw[n-1]))
		}
		h.mw, h.value = append(h.mw[:n], p), append(h.value[:n], value)
	}
	return h
}

func (m *model) hulls(weights solvers.Goal) []hull {
	hulls := make([]hull, len(m.curves))
	for _, group := range m.groups {
		h := m.curves[group[0]].hull(weights)
		for _, i := range group {
			hulls[i] = h
		}
	}
	return hulls
}

// respond returns the output that minimises value less price × output, and a lower bound on that minimum.
func (h *hull) respond(price float64) (mw, least float64) {
	k := sort.SearchFloat64s(h.slope, price)
	return h.mw[k], h.value[k] - price*h.mw[k] - h.sag
}

// tangent returns the line under the curve that touches the hull at an output.
func (h *hull) tangent(p float64) (slope, intercept float64) {
	if len(h.slope) == 0 {
		return 0, h.value[0] - h.sag
	}
	k := min(max(sort.SearchFloat64s(h.mw, p)-1, 0), len(h.slope)-1)
	return h.slope[k], h.value[k] - h.slope[k]*h.mw[k] - h.sag
}

func (h *hull) at(p float64) float64 {
	slope, intercept := h.tangent(p)
	return intercept + h.sag + slope*p
}
