package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers"
)

// Steps, tolerances and tie-breaks are scaled by what the fleet would cost and emit at full output. Many systems
// have units that stand for load which is not served, of any size and at any price. Those must not set the scale.

// Magnitude returns a size for a plan's weighted figures that no cancellation makes small.
func (s *System) Magnitude(weights solvers.Goal) float64 {
	size := 1e-100

	for _, u := range s.Units {
		own := solvers.Goal{
			CostWeight:     weights.CostWeight * u.costShare,
			EmissionWeight: weights.EmissionWeight * u.emissionShare,
		}

		switching := u.starts.dearest.Value(own) + own.CostWeight*u.StopCost
		size += u.count() * (float64(s.Hours)*u.atEnds(own) + switching)
	}

	for _, store := range s.stores {
		size += weights.CostWeight * float64(s.Hours) * math.Abs(store.CostLinear) * store.DischargeMW
	}

	return size
}

// SizeOf returns the size of a value of some weighted figures. One that is all but zero takes its size from the fleet.
func (s *System) SizeOf(weights solvers.Goal, value float64) float64 {
	return max(math.Abs(value), 1e-4*s.Magnitude(weights))
}

// AverageValue returns the magnitude for each MWh.
func (s *System) AverageValue(weights solvers.Goal) float64 {
	capacity := 1e-9
	for _, u := range s.Units {
		capacity += u.count() * u.size() * min(u.costShare, u.emissionShare)
	}

	return s.Magnitude(weights) / (capacity * float64(s.Hours))
}

func (u *Unit) size() float64 { return max(math.Abs(u.Pmin), math.Abs(u.Pmax)) }

// atEnds returns the larger size of the weighted curve at its two ends.
func (u *Unit) atEnds(weights solvers.Goal) float64 {
	points := u.curve.samples

	return max(math.Abs(points[0].Value(weights)), math.Abs(points[len(points)-1].Value(weights)))
}

// setShares says how much of each unit counts towards the magnitudes.
func (s *System) setShares() {
	for _, u := range s.Units {
		u.costShare = 1
		u.emissionShare = 1
	}

	s.limitShares(onlyCost, func(u *Unit, share float64) { u.costShare = share })
	s.limitShares(onlyEmission, func(u *Unit, share float64) { u.emissionShare = share })
}

// limitShares counts units in merit order of one figure. It stops when those that add to the figure could meet the
// peak several times over, or at a unit that is far worse than the last, if the demand can be met without it.
func (s *System) limitShares(figure solvers.Goal, set func(u *Unit, share float64)) {
	const (
		timesPeak = 4
		farWorse  = 20
	)

	eachMW := func(u *Unit) float64 { return u.atEnds(figure) / u.size() }

	units := slices.DeleteFunc(slices.Clone(s.Units), func(u *Unit) bool { return u.size() == 0 })
	slices.SortStableFunc(units, func(a, b *Unit) int { return cmp.Compare(eachMW(a), eachMW(b)) })

	unmet := slices.Clone(s.Demand.Hourly)
	room := timesPeak * max(slices.Max(unmet), 1)
	last := 0.0

	for _, u := range units {
		if last > 0 && eachMW(u) > farWorse*last && slices.Max(unmet) <= 0 {
			room = 0
		}

		for t := range unmet {
			_, high := u.Window(t)
			unmet[t] -= u.count() * max(high, 0)
		}

		if eachMW(u) == 0 {
			continue
		}

		set(u, min(room/(u.count()*u.size()), 1))

		// Wind and sun may be all but free, and yet leave the price to others.
		if u.HoldsReserve() || last > 0 {
			room = max(room-u.count()*u.size(), 0)
			last = eachMW(u)
		}
	}
}
