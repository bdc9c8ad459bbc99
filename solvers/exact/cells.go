package exact

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

// mostCells bounds the memory that a case with very fine ripples can take.
const mostCells = 2_000_000

// cell is a stretch of one piece with no valve point inside it.
type cell struct {
	piece     *dispatch.Piece
	valve     float64 // the valve point at or below the cell
	last      int32   // the last cell of the same piece
	low, high sample
}

// sample holds the terms of a cell's curves that are dear to compute, at one output.
type sample struct {
	p                   float64
	ripple, rippleSlope float64
	exp                 float64
}

func (c *cell) sample(p float64) sample {
	s, piece := sample{p: p}, c.piece
	if piece.ValveAmp != 0 {
		sin, cos := math.Sincos(piece.ValveFreq * (p - c.valve))
		s.ripple, s.rippleSlope = piece.ValveAmp*max(sin, 0), piece.ValveAmp*piece.ValveFreq*cos
	}
	if piece.ExpAmp != 0 {
		s.exp = piece.ExpAmp * math.Exp(piece.ExpRate*p)
	}
	return s
}

func (c *cell) figures(s *sample) figures {
	cost, emission := &c.piece.Cost, &c.piece.Emission
	return figures{cost[0] + s.p*(cost[1]+s.p*cost[2]) + s.ripple, emission[0] + s.p*(emission[1]+s.p*emission[2]) + s.exp}
}

func (m *model) cutCells() error {
	total := 0
	m.sizeMW = math.Abs(m.fleet.Demand)
	for i, pieces := range m.fleet.Pieces {
		var cells []cell
		var size figures
		for k := range pieces {
			cells = appendCells(cells, &pieces[k])
			own := magnitude(&pieces[k])
			size = figures{max(size.cost, own.cost), max(size.emission, own.emission)}
		}
		if total += len(cells); total > mostCells {
			return dispatch.Invalid("solver", "the fleet has over %d valve points, too many to prove anything; check valve_freq, which is in radians per MW", mostCells)
		}
		m.cells = append(m.cells, cells)
		m.size = figures{m.size.cost + size.cost, m.size.emission + size.emission}
		m.sizeMW += 2 * max(math.Abs(m.fleet.Low[i]), math.Abs(m.fleet.High[i]))
	}
	return nil
}

func appendCells(cells []cell, piece *dispatch.Piece) []cell {
	first, arch, period := len(cells), 0.0, math.Inf(1)
	if piece.ValveAmp != 0 {
		period = min(math.Pi/piece.ValveFreq, 1e300)
		arch = math.Floor((piece.Low - piece.ValveOrigin) / period)
	}
	for from := piece.Low; ; arch++ {
		c := cell{piece: piece}
		if piece.ValveAmp != 0 {
			c.valve = piece.ValveOrigin + arch*period
		}
		to := max(from, min(piece.High, piece.ValveOrigin+(arch+1)*period))
		c.low, c.high = c.sample(from), c.sample(to)
		cells, from = append(cells, c), to
		if to == piece.High {
			break
		}
	}
	for k := first; k < len(cells); k++ {
		cells[k].last = int32(len(cells) - 1)
	}
	return cells
}

// magnitude bounds the sum of the absolute terms of a piece's curves. Rounding
// in the argument of the sine or the exponential scales with that argument.
func magnitude(s *dispatch.Piece) figures {
	p := max(math.Abs(s.Low), math.Abs(s.High))
	polynomial := func(c [3]float64) float64 { return math.Abs(c[0]) + p*(math.Abs(c[1])+p*math.Abs(c[2])) }
	exp := math.Abs(s.ExpAmp) * math.Exp(max(s.ExpRate*s.Low, s.ExpRate*s.High))
	return figures{
		polynomial(s.Cost) + s.ValveAmp*(1+s.ValveFreq*(p+math.Abs(s.ValveOrigin))/4),
		polynomial(s.Emission) + exp*(1+math.Abs(s.ExpRate)*p/4),
	}
}

// place is an output and the cell that it is taken in. Cells can share an end.
type place struct {
	cell int32
	p    float64
}

func (a place) before(b place) bool { return a.cell < b.cell || a.cell == b.cell && a.p < b.p }

// span is what a node of the search leaves of a unit's range.
type span struct {
	from, to  place
	low, high sample
}

// ends returns the ends of what the span leaves of one of its cells.
func (s *span) ends(cells []cell, k int32) (low, high *sample) {
	low, high = &cells[k].low, &cells[k].high
	if k == s.from.cell {
		low = &s.low
	}
	if k == s.to.cell {
		high = &s.high
	}
	return low, high
}

// locate returns the first cell from k on that reaches p, or else the last.
func locate(cells []cell, k int32, p float64) int32 {
	for last := int32(len(cells) - 1); k < last; {
		if middle := (k + last) / 2; cells[middle].high.p < p {
			k = middle + 1
		} else {
			last = middle
		}
	}
	return k
}
