package rules

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// switchingOnly returns a day of one unit that makes nothing, so that a plan's cost is that of its starts.
func switchingOnly(r *rand.Rand, hours int) *dispatch.Case {
	u := dispatch.Unit{Name: "G1", Pmax: 1}
	u.Commitment = fleettest.RandomDay(r, 1, 1).Units[0].Commitment

	return &dispatch.Case{Demand: dispatch.Demand{Hourly: make([]float64, hours)}, Units: []dispatch.Unit{u}}
}

// bestSchedules tries every schedule, with [dispatch.Check] as the judge. It returns
// the least values of those that run in each hour, and of those that do not.
func bestSchedules(s *System, running []float64, charges Vector) (ifOn, ifOff []float64) {
	ifOn = slices.Repeat([]float64{math.Inf(1)}, s.Hours)
	ifOff = slices.Clone(ifOn)

	for set := range 1 << s.Hours {
		var plan fleettest.DayPlan
		value := 0.0

		for t := range s.Hours {
			on := set>>t&1 == 1
			plan.On = append(plan.On, []bool{on})
			plan.Output = append(plan.Output, []float64{0})
			value += indicator(on) * running[t]
		}

		figures, err := dispatch.Check(s.Case, plan.Plan)
		if err != nil {
			continue
		}

		value += charges[Cost] * figures.Cost
		for _, switches := range []series{s.Units[0].start, s.Units[0].stop} {
			value += floats.Dot(switches.in(charges), switches.in(s.valuesOf(plan)))
		}

		for t, on := range plan.On {
			if on[0] {
				ifOn[t] = min(ifOn[t], value)
			} else {
				ifOff[t] = min(ifOff[t], value)
			}
		}
	}

	return ifOn, ifOff
}

func TestTheSchedulerAndItsReducedCostsMatchEveryScheduleTried(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		s := compile(t, switchingOnly(r, 1+r.IntN(9)))
		charges := s.randomCharges(r)

		scheduler := NewScheduler(s.Hours, 0)
		for hour := range s.Hours {
			scheduler.Running[hour] = 300 * r.NormFloat64()
		}

		ifOn, ifOff := bestSchedules(s, scheduler.Running, charges)

		if got, want := scheduler.Best(s.Units[0], charges), min(ifOn[0], ifOff[0]); math.Abs(got-want) > 1e-9 {
			t.Fatalf("the best schedule comes to %v, not %v, for %+v", want, got, s.Fleet[0].Commitment)
		}

		for hour, got := range scheduler.reducedCosts(s.Units[0], charges) {
			if want := ifOn[hour] - ifOff[hour]; got != want && !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("the reduced cost of hour %d is %v, not %v, for %+v", hour, want, got, s.Fleet[0].Commitment)
			}
		}
	})
}
