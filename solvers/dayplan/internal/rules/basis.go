package rules

import (
	"slices"

	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// Basis is a vertex of a dispatch's LP, told in the system's terms. So it can start the LP
// of another goal, another commitment or finer lines, whose columns are not the same.
type Basis struct {
	// marginal are the outputs that are set by the rows, and not by the end of a segment. They are in rising order.
	marginal []Variable
	// columns has the variables that are a column of their own, and not at their lower bound.
	columns map[Variable]highs.Status
	// tight are the rows that are at a bound.
	tight map[Name]highs.Status
}

func (b *Basis) isMarginal(output Variable) bool {
	if b == nil {
		return false
	}

	_, found := slices.BinarySearch(b.marginal, output)

	return found
}

// ownColumn is a variable that is one column.
type ownColumn struct {
	variable Variable
	column   highs.Column
}

// segment is a column for a part of an output's range.
type segment struct {
	column highs.Column
	output Variable
	// full says that the expected output lies above it, and holds that it is the nearest to that output.
	full, holds bool
}

// noteSegments describes the columns that a stretch is about to get.
func (p *Program) noteSegments(output Variable, s stretch, expected float64) {
	holding := len(s) - 1
	for holding > 1 && s[holding-1].MW > expected {
		holding--
	}

	for k := 1; k < len(s); k++ {
		p.segments = append(p.segments, segment{
			column: highs.Column(p.model.Columns() + k - 1),
			output: output,
			full:   s[k].MW <= expected,
			holds:  k == holding,
		})
	}
}

// basisOf puts HiGHS's basis in the system's terms.
func (p *Program) basisOf(found *highs.Basis) *Basis {
	b := Basis{columns: map[Variable]highs.Status{}, tight: map[Name]highs.Status{}}

	for _, s := range p.segments {
		if found.Columns[s.column] == highs.Basic {
			b.marginal = append(b.marginal, s.output)
		}
	}

	for _, own := range p.ownColumns {
		if status := found.Columns[own.column]; status != highs.AtLow {
			b.columns[own.variable] = status
		}
	}

	for row, status := range found.Rows {
		if status != highs.Basic && p.names[row].Rule != busRule {
			b.tight[p.names[row]] = status
		}
	}

	return &b
}

// startFrom returns the nearest to a basis that this program has. HiGHS makes up for what is missing.
func (p *Program) startFrom(b *Basis) *highs.Basis {
	start := highs.Basis{
		Columns: make([]highs.Status, p.model.Columns()),
		Rows:    slices.Repeat([]highs.Status{highs.Basic}, p.model.Rows()),
	}

	for _, s := range p.segments {
		switch {
		case b.isMarginal(s.output) && s.holds:
			start.Columns[s.column] = highs.Basic
		case s.full:
			start.Columns[s.column] = highs.AtHigh
		}
	}

	for _, own := range p.ownColumns {
		start.Columns[own.column] = b.columns[own.variable]
	}

	for row, name := range p.names {
		if status, isTight := b.tight[name]; isTight {
			start.Rows[row] = status
		}
	}

	p.startWithAngles(&start)

	return &start
}
