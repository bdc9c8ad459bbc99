package dispatch

import (
	"math"
	"slices"
)

// fuelStep is how far, in MW, the dearer of two fuels stops short of the point
// where they meet, so that a piece's formula holds at both of its ends.
const fuelStep = 4 * fuelOverlap

// Piece is a closed range of a unit's allowed output over which one formula holds:
//
//	cost     = Cost[0] + Cost[1] P + Cost[2] P² + ValveAmp |sin(ValveFreq (P - ValveOrigin))|
//	emission = Emission[0] + Emission[1] P + Emission[2] P² + ExpAmp exp(ExpRate P)
//
// ValveAmp and ValveFreq are both positive or both zero.
type Piece struct {
	Low, High                        float64
	Cost, Emission                   [3]float64
	ValveAmp, ValveFreq, ValveOrigin float64
	ExpAmp, ExpRate                  float64
}

// At returns the piece's cost and emission at p MW.
func (s *Piece) At(p float64) (cost, emission float64) {
	cost = s.Cost[0] + p*(s.Cost[1]+p*s.Cost[2])
	emission = s.Emission[0] + p*(s.Emission[1]+p*s.Emission[2])
	if s.ValveAmp != 0 {
		cost += s.ValveAmp * math.Abs(math.Sin(s.ValveFreq*(p-s.ValveOrigin)))
	}
	if s.ExpAmp != 0 {
		emission += s.ExpAmp * math.Exp(s.ExpRate*p)
	}
	return cost, emission
}

// Pieces returns the allowed output of a valid unit from low to high MW, in
// rising order, cut wherever a zone, a fuel or a curve's point changes the formula.
func (u *Unit) Pieces(low, high float64) []Piece {
	var pieces []Piece
	for _, span := range u.allowed(max(low, u.Pmin), min(high, u.Pmax)) {
		for _, f := range u.ranges() {
			for _, part := range u.burning(&f, max(span[0], f.Pmin), min(span[1], f.Pmax)) {
				pieces = f.appendPieces(pieces, part[0], part[1])
			}
		}
	}
	return pieces
}

// burning returns the closed parts of from to to MW on which a fuel is sure to burn, in rising order.
// A fuel that wins an edge only by a tie has that one output as a part of its own.
func (u *Unit) burning(f *Fuel, from, to float64) [][2]float64 {
	if from > to {
		return nil
	}

	burnsAtFrom := u.burns(f, from)
	burnsAtTo := u.burns(f, to)

	low, high := from, to
	if !burnsAtFrom || u.tied(f, from) {
		low += fuelStep
	}
	if !burnsAtTo || u.tied(f, to) {
		high -= fuelStep
	}

	var parts [][2]float64
	if low > from && burnsAtFrom {
		parts = append(parts, [2]float64{from, from})
	}
	if low <= high {
		parts = append(parts, [2]float64{low, high})
	}
	if high < to && to > from && burnsAtTo {
		parts = append(parts, [2]float64{to, to})
	}

	return parts
}

func (u *Unit) burns(f *Fuel, p float64) bool {
	cost, emission := u.At(p)
	ownCost, ownEmission := f.at(f.Pmin, p)
	return cost == ownCost && emission == ownEmission
}

// tied reports whether a fuel meets another at p that costs the same there, but emits otherwise.
// Which of the two burns then changes within the overlap, by their slopes or by rounding.
func (u *Unit) tied(f *Fuel, p float64) bool {
	near := func(a, b, share float64) bool { return math.Abs(a-b) <= share*(1+math.Abs(a)) }
	ownCost, ownEmission := f.at(f.Pmin, p)

	return slices.ContainsFunc(u.Fuels, func(other Fuel) bool {
		if !other.covers(p) {
			return false
		}

		cost, emission := other.at(other.Pmin, p)

		return near(cost, ownCost, 1e-6) && !near(emission, ownEmission, 1e-12)
	})
}

// kinksBetween returns the outputs at which the curve's straight lines meet, strictly between two others.
func (c *Curve) kinksBetween(from, to float64) []float64 {
	var kinks []float64

	for _, points := range [][][2]float64{c.CostPoints, c.EmisPoints} {
		for k := 1; k < len(points)-1; k++ {
			if p := points[k][0]; from < p && p < to {
				kinks = append(kinks, p)
			}
		}
	}

	return kinks
}

func (f *Fuel) appendPieces(pieces []Piece, from, to float64) []Piece {
	cuts := append(f.kinksBetween(from, to), to)
	slices.Sort(cuts)

	for _, cut := range slices.Compact(cuts) {
		middle := (from + cut) / 2
		s := Piece{
			Low:      from,
			High:     cut,
			Cost:     withSegment([3]float64{f.CostConst, f.CostLinear, f.CostQuad}, f.CostPoints, middle),
			Emission: withSegment([3]float64{f.EmisConst, f.EmisLinear, f.EmisQuad}, f.EmisPoints, middle),
		}

		if f.ValveAmp != 0 && f.ValveFreq != 0 {
			s.ValveAmp = math.Abs(f.ValveAmp)
			s.ValveFreq = math.Abs(f.ValveFreq)
			s.ValveOrigin = f.Pmin
		}

		if f.EmisExpRate == 0 {
			s.Emission[0] += f.EmisExpAmp
		} else if f.EmisExpAmp != 0 {
			s.ExpAmp = f.EmisExpAmp
			s.ExpRate = f.EmisExpRate
		}

		pieces = append(pieces, s)
		from = cut
	}

	return pieces
}

func withSegment(terms [3]float64, points [][2]float64, p float64) [3]float64 {
	from, slope := segment(points, p)
	terms[0] += from[1] - slope*from[0]
	terms[1] += slope
	return terms
}

// allowed returns what the zones leave of low to high, as closed spans in rising order.
func (u *Unit) allowed(low, high float64) [][2]float64 {
	zones := slices.Clone(u.Zones)
	slices.SortFunc(zones, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })

	var spans [][2]float64
	for _, z := range zones {
		if z[0] >= high {
			break
		}

		if z[0] >= low {
			spans = append(spans, [2]float64{low, z[0]})
		}

		low = max(low, z[1])
	}

	if low <= high {
		spans = append(spans, [2]float64{low, high})
	}

	return spans
}
