package rules

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// Identical units are counted instead of told apart, as in Knueven, Ostrowski and Watson, "Exploiting
// Identical Generators in Unit Commitment". Otherwise branch and bound would try every order of them.

// aggregable are the features whose rules are known to hold for sums over identical units, given [Unit.canAggregate].
// With any other in the case, such as the losses, each unit has a resource of its own. That is slower, and never wrong.
var aggregable = []dispatch.Feature{
	dispatch.FeatureHourlyDemand,
	dispatch.FeatureSwitching,
	dispatch.FeatureRamps,
	dispatch.FeatureInitialOutput,
	dispatch.FeatureReserve,
	dispatch.FeatureValvePoints,
	dispatch.FeatureZones,
	dispatch.FeatureFuels,
	dispatch.FeaturePiecewiseCurves,
	dispatch.FeatureConcaveCurves,
	dispatch.FeatureAvailability,
	dispatch.FeatureStopCosts,
	dispatch.FeatureStorage,
	dispatch.FeatureNetwork,
}

func (s *System) allowsTwins() bool {
	return !slices.ContainsFunc(s.Features(), func(f dispatch.Feature) bool { return !slices.Contains(aggregable, f) })
}

// twinOf returns the resource that a unit can share, or nil.
func twinOf(units []*Unit, u *day.Unit) *Unit {
	for _, other := range units {
		if identical(other.Unit, u) && other.canAggregate() {
			return other
		}
	}

	return nil
}

func identical(a, b *day.Unit) bool {
	// A few numbers tell most units apart, and are quicker than reflection.
	if a.Pmax != b.Pmax || a.Bus != b.Bus || a.Pieces[0] != b.Pieces[0] || a.Commitment != b.Commitment {
		return false
	}

	renamed := *a.Unit
	renamed.Name = b.Name

	return reflect.DeepEqual(&renamed, b.Unit)
}

// canAggregate reports whether any sums over such units can be shared out among them at no extra cost.
func (u *Unit) canAggregate() bool {
	return !u.HasRamp() && u.curve.convex(bothFigures) && u.starts.dearest == u.starts.cold
}

// assignSchedules shares the counts of starts and stops out among the members.
func (u *Unit) assignSchedules(values Vector, on [][]bool) {
	members := make([]streak, len(u.Members))
	for k := range members {
		members[k] = streak{on: u.switching.initiallyOn, hours: math.Abs(u.InitialHours)}
	}

	for t := range u.hours {
		for range int(math.Round(values[u.stop.at(t)])) {
			switchFirst(members, streak.fitnessToStop)
		}

		for range int(math.Round(values[u.start.at(t)])) {
			switchFirst(members, u.fitnessToStart)
		}

		for k, i := range u.Members {
			on[t][i] = members[k].on
			members[k].hours++
		}
	}
}

// streak is how long a member has been on, or off.
type streak struct {
	on    bool
	hours float64
}

// switchFirst switches the member that is fittest for it.
func switchFirst(members []streak, fitness func(streak) float64) {
	fittest := slices.MaxFunc(members, func(a, b streak) int { return cmp.Compare(fitness(a), fitness(b)) })

	members[slices.Index(members, fittest)] = streak{on: !fittest.on}
}

// fitnessToStop puts first the member that has run longest.
func (s streak) fitnessToStop() float64 {
	if !s.on {
		return -1
	}

	return s.hours
}

// fitnessToStart puts first the member whose cheaper start would lapse soonest, and then those that have gone cold.
func (u *Unit) fitnessToStart(s streak) float64 {
	switch {
	case s.on || s.hours == 0 || s.hours < u.MinDown:
		return -1
	case startAfter(u.Unit, s.hours) == u.starts.cold:
		return 0
	}

	return s.hours
}
