package search

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// fleetCurves is the fleet's curves with the goal's weights multiplied in.
type fleetCurves struct {
	curves [][]curve
	// only holds each unit's curve, if none has more than one.
	only []curve
	// limited, rippled and exponential say whether any curve needs such terms.
	limited, rippled, exponential bool

	all   []int32 // every unit
	fresh []term  // the terms that rise last computed
}

// curve is a [dispatch.Piece] in the form that is quickest to evaluate. Its
// ripple is |cos π(turns P + phase)|, and its exponential is exp(rate P).
type curve struct {
	turns, phase, rate float64
	value, limited     shape
	low, high          float64
}

type shape struct{ constant, linear, quad, ripple, exp float64 }

func (s *shape) polynomial(x float64) float64 { return s.constant + x*(s.linear+x*s.quad) }

func (s *shape) at(x, ripple, exp float64) float64 {
	return s.polynomial(x) + s.ripple*ripple + s.exp*exp
}

func weigh(s *dispatch.Piece, onCost, onEmission float64) shape {
	both := func(k int) float64 { return onCost*s.Cost[k] + onEmission*s.Emission[k] }
	return shape{both(0), both(1), both(2), onCost * s.ValveAmp, onEmission * s.ExpAmp}
}

func (p *Problem) compile() {
	p.limited = p.onCost != 0 || p.onEmission != 0
	for i, pieces := range p.Fleet.Pieces {
		curves := make([]curve, len(pieces))
		for k := range pieces {
			s, c := &pieces[k], &curves[k]
			c.low, c.high, c.rate = s.Low, s.High, s.ExpRate
			c.value, c.limited = weigh(s, p.Goal.CostWeight, p.Goal.EmissionWeight), weigh(s, p.onCost, p.onEmission)
			if c.value.ripple != 0 || c.limited.ripple != 0 {
				c.turns = s.ValveFreq / math.Pi
				c.phase, p.rippled = -0.5-c.turns*s.ValveOrigin, true
			}
			p.exponential = p.exponential || c.value.exp != 0 || c.limited.exp != 0
		}
		p.curves, p.all, p.only = append(p.curves, curves), append(p.all, int32(i)), append(p.only, curves...)
	}
	if p.fresh = make([]term, len(p.all)); len(p.only) > len(p.all) {
		p.only = nil
	}
}

// pieceAt returns the piece of a unit that holds an output, or the next above it.
func (f *fleetCurves) pieceAt(unit int, output float64) *curve {
	curves := f.curves[unit]
	k := 0
	for k+1 < len(curves) && output > curves[k].high {
		k++
	}
	return &curves[k]
}

// termAt is the fast twin of [dispatch.Unit.At].
func (f *fleetCurves) termAt(unit int, x float64) term {
	c := f.pieceAt(unit, x)
	var ripple, growth float64
	if f.rippled {
		ripple = absCosPi(c.turns*x + c.phase)
	}
	if f.exponential {
		growth = exp(c.rate * x)
	}
	return term{c.value.at(x, ripple, growth), c.limited.at(x, ripple, growth)}
}

// rise returns how far the totals have moved with the given units, and leaves
// their new terms in fresh. It adds the ripples last. They are never negative,
// so it stops as soon as the value has risen past enough, with fresh unfinished.
func (f *fleetCurves) rise(c *Candidate, units []int32, enough float64) (sum term) {
	output := c.Output
	terms, fresh := c.terms[:len(output)], f.fresh[:len(output)]
	if f.only == nil {
		for _, unit := range units {
			fresh[unit] = f.termAt(int(unit), output[unit])
			sum = sum.plus(fresh[unit].minus(terms[unit]))
		}
		return sum
	}
	only := f.only[:len(output)]
	if f.exponential || f.limited {
		for _, unit := range units {
			s, x := &only[unit], output[unit]
			growth := exp(s.rate * x)
			now := term{s.value.polynomial(x) + s.value.exp*growth, s.limited.polynomial(x) + s.limited.exp*growth}
			fresh[unit], sum = now, sum.plus(now.minus(terms[unit]))
		}
	} else {
		for _, unit := range units {
			now := only[unit].value.polynomial(output[unit])
			fresh[unit].value = now
			sum.value += now - terms[unit].value
		}
	}
	for k := 0; f.rippled && k < len(units) && sum.value < enough; k++ {
		unit := units[k]
		s := &only[unit]
		ripple := absCosPi(s.turns*output[unit] + s.phase)
		added := term{s.value.ripple * ripple, s.limited.ripple * ripple}
		fresh[unit], sum = fresh[unit].plus(added), sum.plus(added)
	}
	return sum
}
