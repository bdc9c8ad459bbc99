package search

import "math"

// tinySize is added to both sizes of a ratio, since a cost or an emission may be zero.
const tinySize = 1e-30

// term is one unit's share, or the total, of the goal's value and of the limited quantity.
// That quantity is the emission under a cap, the cost under a budget, and otherwise zero.
type term struct{ value, limited float64 }

func (a term) plus(b term) term  { return term{a.value + b.value, a.limited + b.limited} }
func (a term) minus(b term) term { return term{a.value - b.value, a.limited - b.limited} }
func (a term) abs() term         { return term{math.Abs(a.value), math.Abs(a.limited)} }

// score ranks dispatches by an exact penalty function. Lower is better.
//
//	score = value + exactPenalty · max(0, limited - limit)
func (p *Problem) score(total term) float64 {
	if total.limited > p.limit {
		return total.value + p.exactPenalty*(total.limited-p.limit)
	}

	return total.value
}

// merit is the merit function, which a trial must lower to be kept: the augmented
// Lagrangian while that is on, and otherwise the score.
func (p *Problem) merit(total term) float64 {
	if p.lagrangian.isOn() {
		return total.value + p.lagrangian.at(total.limited-p.limit)
	}

	return p.score(total)
}

// steepPenalty returns a penalty so steep that any plan within the limit beats any plan outside it.
func (p *Problem) steepPenalty() float64 {
	// An excess of one part in this many costs as much as the whole fleet's value at mid-range.
	const steepness = 1e6

	var size term
	for i := range p.Units() {
		middle := (p.Fleet.Low[i] + p.Fleet.High[i]) / 2
		size = size.plus(p.termAt(i, middle).abs())
	}

	return steepness * (size.value + tinySize) / (size.limited + tinySize)
}

// totalRange returns how far the totals move between all units' least and greatest outputs.
// It is the scale of the problem, by which prices and penalty parameters are sized.
func (p *Problem) totalRange() term {
	// Flat curves have no range, and callers divide by it and by its square.
	const leastRange = 1e-100

	sum := term{leastRange, leastRange}
	for i := range p.Units() {
		atLow := p.termAt(i, p.Fleet.Low[i])
		atHigh := p.termAt(i, p.Fleet.High[i])
		sum = sum.plus(atHigh.minus(atLow).abs())
	}

	return sum
}
