// Package laplacian solves the equations of a DC power flow: for every bus,
//
//	Σ over its lines of  susceptance·(own angle - other angle) = injection
//
// It eliminates the buses one by one, those with the fewest neighbours first (Tinney's scheme 2), which keeps the
// factors sparse. Susceptances may be negative, so a pivot may vanish. Such buses are left for a dense LU.
package laplacian

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Edge is a line between two buses.
type Edge struct {
	From, To    int
	Susceptance float64
}

// Factors is a factorised network. It is safe for concurrent use.
type Factors struct {
	// Island numbers each bus's island, from 0 in order of their first buses. That first bus has the angle 0.
	Island  []int
	Islands int

	steps []step
	// rest are the buses that were not eliminated, and inverse is that of their matrix.
	rest    []int
	inverse mat.Dense
}

// step is the elimination of one bus.
type step struct {
	bus   int
	pivot float64
	ties  []tie
}

// tie joins a bus to a neighbour.
type tie struct {
	bus         int
	susceptance float64
}

// Factorise returns the factors. If the susceptances cancel, so that the angles
// are not determined, it returns nil and a bus near the fault.
func Factorise(buses int, edges []Edge) (f *Factors, faultyBus int) {
	f = &Factors{}
	isReference := f.findIslands(buses, edges)

	e := newElimination(isReference, edges)
	f.steps = e.run()

	for bus, isDone := range e.done {
		if !isDone {
			f.rest = append(f.rest, bus)
		}
	}

	if f.rest != nil && !f.invertRest(e) {
		return nil, f.rest[0]
	}

	return f, 0
}

// findIslands numbers the islands, and marks the first bus of each.
func (f *Factors) findIslands(buses int, edges []Edge) (isReference []bool) {
	neighbours := make([][]int, buses)
	for _, e := range edges {
		neighbours[e.From] = append(neighbours[e.From], e.To)
		neighbours[e.To] = append(neighbours[e.To], e.From)
	}

	const unseen = -1

	f.Island = slices.Repeat([]int{unseen}, buses)
	isReference = make([]bool, buses)

	for first := range buses {
		if f.Island[first] != unseen {
			continue
		}

		isReference[first] = true
		f.Island[first] = f.Islands

		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			for _, bus := range neighbours[queue[0]] {
				if f.Island[bus] == unseen {
					f.Island[bus] = f.Islands
					queue = append(queue, bus)
				}
			}
		}

		f.Islands++
	}

	return isReference
}

// elimination is the part of the matrix that is still to be factorised.
type elimination struct {
	ties []map[int]float64
	// grounding is each bus's susceptance to its reference. The diagonal is that plus the sum of the ties.
	grounding []float64
	// size is the sum of the sizes of a bus's own lines.
	size []float64
	done []bool
}

func newElimination(isReference []bool, edges []Edge) *elimination {
	buses := len(isReference)
	e := &elimination{
		ties:      make([]map[int]float64, buses),
		grounding: make([]float64, buses),
		size:      make([]float64, buses),
		done:      slices.Clone(isReference),
	}

	for bus := range e.ties {
		e.ties[bus] = map[int]float64{}
	}

	join := func(bus, other int, susceptance float64) {
		e.size[bus] += math.Abs(susceptance)

		if isReference[other] {
			e.grounding[bus] += susceptance
		} else {
			e.ties[bus][other] += susceptance
		}
	}

	for _, edge := range edges {
		join(edge.From, edge.To, edge.Susceptance)
		join(edge.To, edge.From, edge.Susceptance)
	}

	return e
}

// run eliminates buses in passes. Each takes those with at most so many neighbours, which rises when there are none.
func (e *elimination) run() (steps []step) {
	const mostNeighbours = 64 // past this, dense arithmetic is quicker

	for most := 1; most <= mostNeighbours; {
		before := len(steps)

		for bus := range e.ties {
			if e.done[bus] || len(e.ties[bus]) > most {
				continue
			}

			if s := e.stepAt(bus); e.isStable(s) {
				e.eliminate(s)
				steps = append(steps, s)
			}
		}

		if len(steps) == before {
			most += 1 + most/8
		}
	}

	return steps
}

// stepAt reads a bus's row. Its ties are sorted, so that every sum is taken in the same order each time.
func (e *elimination) stepAt(bus int) step {
	s := step{bus: bus, pivot: e.grounding[bus]}

	for _, other := range slices.Sorted(maps.Keys(e.ties[bus])) {
		s.ties = append(s.ties, tie{bus: other, susceptance: e.ties[bus][other]})
		s.pivot += e.ties[bus][other]
	}

	return s
}

// singular is the share of a bus's susceptances below which what is left of them counts as nothing.
const singular = 1e-12

// isStable is threshold pivoting: no tie may be far larger than the pivot.
func (e *elimination) isStable(s step) bool {
	const threshold = 1e-3

	least := singular * e.size[s.bus]
	for _, t := range s.ties {
		least = max(least, threshold*math.Abs(t.susceptance))
	}

	return math.Abs(s.pivot) > least
}

// eliminate is Kron reduction: the star of ties around a bus becomes a mesh between its neighbours.
func (e *elimination) eliminate(s step) {
	for _, a := range s.ties {
		delete(e.ties[a.bus], s.bus)
		e.grounding[a.bus] += a.susceptance * e.grounding[s.bus] / s.pivot

		for _, b := range s.ties {
			if b.bus != a.bus {
				e.ties[a.bus][b.bus] += a.susceptance * b.susceptance / s.pivot
			}
		}
	}

	e.done[s.bus] = true
}

// invertRest inverts the matrix of the buses that are left, and reports whether it has an inverse.
func (f *Factors) invertRest(e *elimination) bool {
	matrix := mat.NewDense(len(f.rest), len(f.rest), nil)

	for row, bus := range f.rest {
		s := e.stepAt(bus)
		matrix.Set(row, row, s.pivot)

		for _, t := range s.ties {
			column, _ := slices.BinarySearch(f.rest, t.bus)
			matrix.Set(row, column, -t.susceptance)
		}
	}

	if f.inverse.Inverse(matrix) != nil {
		return false
	}

	smallest := slices.MinFunc(f.rest, func(a, b int) int { return cmp.Compare(e.size[a], e.size[b]) })

	return f.inverse.Norm(math.Inf(1))*e.size[smallest] < 1/singular
}

// Angles solves for the buses' angles. Each island's first bus takes up what its injections leave over.
func (f *Factors) Angles(injections []float64) []float64 {
	reduced := slices.Clone(injections)
	for _, s := range f.steps {
		for _, t := range s.ties {
			reduced[t.bus] += reduced[s.bus] * t.susceptance / s.pivot
		}
	}

	angles := make([]float64, len(injections))
	for row, bus := range f.rest {
		for column, factor := range f.inverse.RawRowView(row) {
			angles[bus] += factor * reduced[f.rest[column]]
		}
	}

	for _, s := range slices.Backward(f.steps) {
		sum := reduced[s.bus]
		for _, t := range s.ties {
			sum += t.susceptance * angles[t.bus]
		}

		angles[s.bus] = sum / s.pivot
	}

	return angles
}
