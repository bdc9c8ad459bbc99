package exact

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
)

const (
	// mostCells bounds the memory that a case with very fine ripples can take.
	mostCells = 2_000_000

	// longestPeriod keeps the spacing of valve points finite, in MW, however slow the ripple.
	longestPeriod = 1e300
)

// cell is a stretch of one piece with no valve point inside it. There the ripple is one arch of a sine:
//
//	ripple(P) = ValveAmp·sin(ValveFreq·(P - valvePoint))
type cell struct {
	piece       *dispatch.Piece
	valvePoint  float64 // the one at or below the cell
	lastOfPiece int32   // the last cell of the same piece
	low, high   sample
}

// sample holds the terms of a cell's curves that are dear to compute, at one output.
type sample struct {
	p           float64
	ripple      float64
	rippleSlope float64
	exp         float64 // ExpAmp·exp(ExpRate·p)
}

func (c *cell) sample(p float64) sample {
	piece := c.piece
	s := sample{p: p}

	if piece.ValveAmp != 0 {
		sin, cos := math.Sincos(piece.ValveFreq * (p - c.valvePoint))
		s.ripple = piece.ValveAmp * max(sin, 0)
		s.rippleSlope = piece.ValveAmp * piece.ValveFreq * cos
	}

	if piece.ExpAmp != 0 {
		s.exp = piece.ExpAmp * math.Exp(piece.ExpRate*p)
	}

	return s
}

func (c *cell) figures(s *sample) figures {
	cost := &c.piece.Cost
	emission := &c.piece.Emission

	return figures{
		cost:     cost[0] + s.p*(cost[1]+s.p*cost[2]) + s.ripple,
		emission: emission[0] + s.p*(emission[1]+s.p*emission[2]) + s.exp,
	}
}

func (c *cell) hasConcaveExp() bool {
	return c.piece.ExpAmp < 0
}

// cutCells returns each unit's cells.
func cutCells(fleet *dispatch.Fleet) ([][]cell, error) {
	cells := make([][]cell, len(fleet.Pieces))
	total := 0

	for i, pieces := range fleet.Pieces {
		for k := range pieces {
			cells[i] = appendCells(cells[i], &pieces[k])
		}

		total += len(cells[i])
		if total > mostCells {
			return nil, dispatch.Invalid("solver",
				"the fleet has over %d valve points, too many to prove anything; "+
					"check valve_freq, which is in radians per MW", mostCells)
		}
	}

	return cells, nil
}

// appendCells cuts a piece at its valve points, which lie at ValveOrigin + arch·period for each whole arch.
func appendCells(cells []cell, piece *dispatch.Piece) []cell {
	period := math.Inf(1)
	arch := 0.0
	if piece.ValveAmp != 0 {
		period = min(math.Pi/piece.ValveFreq, longestPeriod)
		arch = math.Floor((piece.Low - piece.ValveOrigin) / period)
	}

	first := len(cells)
	from := piece.Low

	for {
		c := cell{piece: piece}
		if piece.ValveAmp != 0 {
			c.valvePoint = piece.ValveOrigin + arch*period
		}

		nextValvePoint := piece.ValveOrigin + (arch+1)*period
		to := max(from, min(piece.High, nextValvePoint))

		c.low = c.sample(from)
		c.high = c.sample(to)
		cells = append(cells, c)

		if to == piece.High {
			break
		}

		from = to
		arch++
	}

	for k := first; k < len(cells); k++ {
		cells[k].lastOfPiece = int32(len(cells) - 1)
	}

	return cells
}

// locate returns the first cell from k on that reaches p, or else the last.
func locate(cells []cell, k int32, p float64) int32 {
	last := int32(len(cells) - 1)

	for k < last {
		middle := (k + last) / 2
		if cells[middle].high.p < p {
			k = middle + 1
		} else {
			last = middle
		}
	}

	return k
}
