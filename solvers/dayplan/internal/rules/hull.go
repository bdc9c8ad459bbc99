package rules

import (
	"slices"

	"github.com/wattfront/wattfront/solvers"
)

// Hull is the lower convex hull of a unit's weighted curve. It lies nowhere above the curve.
type Hull struct {
	Vertices []Vertex
	// Slopes are those of the weighted value, from each vertex to the next.
	Slopes []float64

	weights solvers.Goal
}

// Hull returns the unit's hull, by Andrew's monotone chain.
func (u *Unit) Hull(weights solvers.Goal) Hull {
	samples := u.curve.samples
	h := Hull{weights: weights, Vertices: make([]Vertex, 0, len(samples)), Slopes: make([]float64, 0, len(samples))}

	for _, v := range samples {
		h.add(v)
	}

	return h
}

// add takes in a vertex whose output is not below any so far.
func (h *Hull) add(v Vertex) {
	value := v.Value(h.weights)

	for len(h.Vertices) > 0 {
		last := len(h.Vertices) - 1
		width := v.MW - h.Vertices[last].MW
		rise := value - h.Vertices[last].Value(h.weights)

		if width == 0 && rise >= 0 {
			return
		}

		if width > 0 && (last == 0 || rise > h.Slopes[last-1]*width) {
			h.Slopes = append(h.Slopes, rise/width)
			break
		}

		h.Vertices = h.Vertices[:last]
		h.Slopes = h.Slopes[:max(last-1, 0)]
	}

	h.Vertices = append(h.Vertices, v)
}

// Best returns the index of the vertex that minimises value - price·output.
func (h *Hull) Best(price float64) int {
	vertex, _ := slices.BinarySearch(h.Slopes, price)

	return vertex
}

// at returns the hull's point at an output between its ends.
func (h *Hull) at(mw float64) Vertex {
	k := slices.IndexFunc(h.Vertices, func(v Vertex) bool { return v.MW >= mw })
	if k == 0 {
		return h.Vertices[0]
	}

	return h.Vertices[k-1].along(slope(h.Vertices[k-1], h.Vertices[k]), mw)
}
