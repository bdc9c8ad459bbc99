package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// In a large fleet most units sit at a limit, far from the margin. Sifting holds those where
// they are, so that an LP stays small. The prices of one round choose the units of the next.

// Sift returns which outputs of a plan to hold: in each hour, all but so many of those
// that gain most by moving. Those that are marginal in a basis, which may be nil, are not held either.
func (s *System) Sift(plan dispatch.Plan, charges Vector, basis *Basis, freeEachHour int) [][]bool {
	type candidate struct {
		unit int
		gain float64
	}

	candidates := make([][]candidate, s.Hours)
	under := make([]Ceiling, s.Hours)
	states := s.Fixed(plan.On)

	for _, u := range s.Units {
		hull := u.Hull(charges.Weights())

		for _, i := range u.Members {
			u.CeilingsOf(u.schedule(states, i), under)

			for t, ceiling := range under {
				if ceiling == NotRunning || basis.isMarginal(u.output.at(t)) {
					continue
				}

				onOutput, _ := u.HourlyCharges(charges, t, ceiling)
				gain := hull.steepestDescent(plan.Output[t][i], u.windowUnder(t, ceiling), -onOutput)
				candidates[t] = append(candidates[t], candidate{unit: i, gain: gain})
			}
		}
	}

	held := day.Grid[bool](s.Day)

	for t, running := range candidates {
		slices.SortStableFunc(running, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })

		for _, c := range running[min(freeEachHour, len(running)):] {
			held[t][c.unit] = true
		}
	}

	return held
}

// steepestDescent returns how much value - price·output falls for a MW, in the better direction from an output.
func (h *Hull) steepestDescent(mw float64, window span, price float64) float64 {
	const near = 1e-6 // MW

	// segmentAt returns the index of the segment that holds an output. It is out of range beyond the ends.
	segmentAt := func(mw float64) int {
		k, _ := slices.BinarySearchFunc(h.Vertices, mw, func(v Vertex, mw float64) int { return cmp.Compare(v.MW, mw) })
		return k - 1
	}

	gain := math.Inf(-1)

	if above := segmentAt(mw + near); mw+near < window.high && above >= 0 && above < len(h.Slopes) {
		gain = price - h.Slopes[above]
	}

	if below := segmentAt(mw - near); mw-near > window.low && below >= 0 && below < len(h.Slopes) {
		gain = max(gain, h.Slopes[below]-price)
	}

	return gain
}

// heldAt returns the one point of a unit's curves at which a scope holds it in an
// hour, if it holds every running member.
func (u *Unit) heldAt(scope Scope, t int) (v Vertex, isHeld bool) {
	if scope.Held == nil {
		return Vertex{}, false
	}

	plan := scope.Around[0]
	for _, i := range u.Members {
		if !plan.On[t][i] {
			continue
		}

		if !scope.Held[t][i] {
			return Vertex{}, false
		}

		v.MW = plan.Output[t][i]
	}

	v.Cost, v.Emission = u.At(v.MW)

	return v, true
}
