package exact

// place is an output and the cell that it is taken in. Cells can share an end.
type place struct {
	cell int32
	p    float64
}

func (a place) before(b place) bool {
	return a.cell < b.cell || (a.cell == b.cell && a.p < b.p)
}

// interval is a unit's output from one place to another.
type interval struct{ from, to place }

// wholeRange returns the interval that covers all of a unit's cells.
func wholeRange(cells []cell) interval {
	last := len(cells) - 1

	return interval{
		from: place{cell: 0, p: cells[0].low.p},
		to:   place{cell: int32(last), p: cells[last].high.p},
	}
}

// locate returns the first of the interval's cells that reaches p, or else its last.
func (in interval) locate(cells []cell, p float64) int32 {
	return min(locate(cells, in.from.cell, p), in.to.cell)
}

// span is the interval that a node of the search leaves to a unit, with a sample at each end.
type span struct {
	interval
	low, high sample
}

func newSpan(cells []cell, in interval) span {
	return span{
		interval: in,
		low:      cells[in.from.cell].sample(in.from.p),
		high:     cells[in.to.cell].sample(in.to.p),
	}
}

// ends returns the ends of what the span leaves of one of its cells.
func (s *span) ends(cells []cell, k int32) (low, high *sample) {
	low = &cells[k].low
	if k == s.from.cell {
		low = &s.low
	}

	high = &cells[k].high
	if k == s.to.cell {
		high = &s.high
	}

	return low, high
}

// narrowSpans sets the spans to a node's, and reports whether any output is left for every unit.
func (t *tree) narrowSpans(id int32) bool {
	for i, cells := range t.cells {
		t.intervals[i] = wholeRange(cells)
	}

	for n := &t.nodes[id]; !n.isRoot(); n = &t.nodes[n.parent] {
		if n.down {
			t.lowerTop(n.unit, n.edge)
		} else {
			t.raiseBottom(n.unit, n.edge)
		}
	}

	for i, in := range t.intervals {
		if in.to.before(in.from) {
			return false
		}

		if t.spans[i].interval != in {
			t.spans[i] = newSpan(t.cells[i], in)
		}
	}

	return true
}

// lowerTop imposes P ≤ edge on a unit, and on the identical units that must stay below it.
func (t *tree) lowerTop(unit int32, edge place) {
	for unit != none && edge.before(t.intervals[unit].to) {
		t.intervals[unit].to = edge
		unit = t.identical[unit].previous
	}
}

// raiseBottom imposes P ≥ edge on a unit, and on the identical units that must stay above it.
func (t *tree) raiseBottom(unit int32, edge place) {
	for unit != none && t.intervals[unit].from.before(edge) {
		t.intervals[unit].from = edge
		unit = t.identical[unit].next
	}
}
