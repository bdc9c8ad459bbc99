package search

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// fleetCurves is the fleet's curves with the goal's weights multiplied in.
type fleetCurves struct {
	curves [][]curve
	// only holds each unit's curve, if none has more than one, or fuels.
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
	// multiFuel is the curve's unit if it has several fuels, and otherwise nil.
	multiFuel *dispatch.Unit
}

// mayChangeFuel reports whether an output is so near the end of a fuel's piece that another fuel may burn there.
func (c *curve) mayChangeFuel(x float64) bool {
	return c.multiFuel != nil && (x < c.low+dispatch.Tolerance || x > c.high-dispatch.Tolerance)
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

func (p *Problem) compile(units []dispatch.Unit) {
	p.limited = p.onCost != 0 || p.onEmission != 0
	oneCurveEach := true

	for i, pieces := range p.Fleet.Pieces {
		curves := make([]curve, len(pieces))
		for k := range pieces {
			curves[k] = p.compilePiece(&units[i], &pieces[k])
		}

		p.curves = append(p.curves, curves)
		p.only = append(p.only, curves[0])
		p.all = append(p.all, int32(i))
		oneCurveEach = oneCurveEach && len(curves) == 1 && curves[0].multiFuel == nil
	}

	p.fresh = make([]term, len(p.all))
	if !oneCurveEach {
		p.only = nil
	}
}

func (p *Problem) compilePiece(u *dispatch.Unit, s *dispatch.Piece) curve {
	c := curve{
		low: s.Low, high: s.High, rate: s.ExpRate,
		value:   weigh(s, p.Goal.CostWeight, p.Goal.EmissionWeight),
		limited: weigh(s, p.onCost, p.onEmission),
	}

	if len(u.Fuels) > 1 {
		c.multiFuel = u
	}

	if c.value.ripple != 0 || c.limited.ripple != 0 {
		c.turns = s.ValveFreq / math.Pi
		c.phase = -0.5 - c.turns*s.ValveOrigin
		p.rippled = true
	}

	p.exponential = p.exponential || c.value.exp != 0 || c.limited.exp != 0

	return c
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

// termAt is the fast twin of [dispatch.Unit.At]. The figures jump where two fuels meet,
// and a search settles on just such places, so there it asks the plain formula.
func (p *Problem) termAt(unit int, x float64) term {
	c := p.pieceAt(unit, x)
	if c.mayChangeFuel(x) {
		return p.termOf(c.multiFuel.At(x))
	}

	var ripple, growth float64
	if p.rippled {
		ripple = absCosPi(c.turns*x + c.phase)
	}
	if p.exponential {
		growth = exp(c.rate * x)
	}

	return term{c.value.at(x, ripple, growth), c.limited.at(x, ripple, growth)}
}

func (p *Problem) termOf(cost, emission float64) term {
	return term{p.Goal.Value(cost, emission), p.onCost*cost + p.onEmission*emission}
}

// rise returns how far the totals have moved with the given units, and leaves
// their new terms in fresh. It adds the ripples last. They are never negative,
// so it stops as soon as the value has risen past enough, with fresh unfinished.
func (p *Problem) rise(c *Candidate, units []int32, enough float64) (sum term) {
	output := c.Output
	terms, fresh := c.terms[:len(output)], p.fresh[:len(output)]
	if p.only == nil {
		for _, unit := range units {
			fresh[unit] = p.termAt(int(unit), output[unit])
			sum = sum.plus(fresh[unit].minus(terms[unit]))
		}
		return sum
	}
	only := p.only[:len(output)]
	if p.exponential || p.limited {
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
	for k := 0; p.rippled && k < len(units) && sum.value < enough; k++ {
		unit := units[k]
		s := &only[unit]
		ripple := absCosPi(s.turns*output[unit] + s.phase)
		added := term{s.value.ripple * ripple, s.limited.ripple * ripple}
		fresh[unit], sum = fresh[unit].plus(added), sum.plus(added)
	}
	return sum
}
