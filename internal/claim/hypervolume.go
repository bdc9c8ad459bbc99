package claim

import (
	"slices"

	"github.com/wattfront/wattfront/pareto"
)

// Hypervolume is the area that a claimed front dominates, on the scale on which the reference runs from 0 to 1.
type Hypervolume struct {
	// Value is that of the points that are not impossible, as they were printed. Points counts them.
	Value  float64 `json:"value"`
	Points int     `json:"points"`
	// AtWorstRounding takes each of their figures half of its last digit higher.
	AtWorstRounding float64 `json:"at_worst_rounding"`
	// WithImpossible counts every point. It is nil if none is impossible.
	WithImpossible *float64 `json:"with_impossible,omitempty"`
}

func (f *Front) measure(r *Reference) *Hypervolume {
	possible := slices.DeleteFunc(slices.Clone(f.Points), func(p Point) bool { return p.Verdict == Impossible })
	places := Places(possible)

	yardstick, hasScale := pareto.NewYardstick(r.Points)
	if !hasScale || len(slices.Compact(slices.Clone(places))) < 2 {
		return nil
	}

	worst := make([]pareto.Objectives, len(possible))
	for k, p := range possible {
		worst[k] = pareto.Objectives{Cost: p.Cost + p.Printed.Cost.Half, Emission: p.Emission + p.Printed.Emission.Half}
	}

	h := &Hypervolume{
		Value:           yardstick.Hypervolume(places),
		Points:          len(possible),
		AtWorstRounding: yardstick.Hypervolume(worst),
	}

	if len(possible) < len(f.Points) {
		h.WithImpossible = new(yardstick.Hypervolume(Places(f.Points)))
	}

	return h
}
