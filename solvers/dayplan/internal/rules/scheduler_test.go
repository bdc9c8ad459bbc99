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

// valueOf adds a schedule up hour by hour. It is infinite if the schedule breaks a rule.
func (s *Scheduler) valueOf(u *Unit, charges Vector, schedule []bool) float64 {
	under := make([]Ceiling, u.hours)
	u.CeilingsOf(schedule, under)

	value := u.SwitchingValue(charges, schedule)
	streak := math.Copysign(float64(u.hours), u.InitialHours)

	for t, on := range schedule {
		switches := on != (streak > 0)
		isTooSoon := t < u.switching.initialHold || streak > 0 && streak < u.MinUp || streak < 0 && -streak < u.MinDown

		if switches && isTooSoon || on && !u.CanRunUnder(t, under[t]) {
			return math.Inf(1)
		}

		if switches {
			streak = 0
		}

		streak += 2*indicator(on) - 1
		if on {
			value += s.Running[t]
		}

		if under[t] < u.Highest() {
			value += s.Under[under[t]][t]
		}
	}

	return value
}

func TestTheSchedulerFindsTheBestScheduleUnderCeilingsAndOutages(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		c := fleettest.WithOperatingRules(r, fleettest.StraightDay(r, 4, 4+r.IntN(7)))

		if c.Feasible() != nil {
			fleettest.Redraw(t, "the day is impossible")
		}

		s := compile(t, c)
		charges := s.randomCharges(r)

		for _, u := range s.Units {
			responder := u.newUnitResponder()
			responder.charge(charges)

			scheduler := responder.scheduler
			best := scheduler.Best(u, charges)
			traced := scheduler.valueOf(u, charges, scheduler.On)

			least := math.Inf(1)
			schedule := make([]bool, s.Hours)

			for set := range 1 << s.Hours {
				for hour := range schedule {
					schedule[hour] = set>>hour&1 == 1
				}

				least = min(least, scheduler.valueOf(u, charges, schedule))
			}

			if !(math.Abs(best-least) < 1e-6 && math.Abs(traced-least) < 1e-6) {
				t.Fatalf("the best schedule comes to %v, not %v or %v, for %+v", least, best, traced, u.Unit.Unit)
			}
		}
	})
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

		want := min(ifOn[0], ifOff[0])
		if got := scheduler.Best(s.Units[0], charges); math.Abs(got-want) > 1e-9 {
			t.Fatalf("the best schedule comes to %v, not %v, for %+v", want, got, s.Fleet[0].Commitment)
		}

		for hour, got := range scheduler.reducedCosts(s.Units[0], charges) {
			if want := ifOn[hour] - ifOff[hour]; got != want && !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("the reduced cost of hour %d is %v, not %v, for %+v", hour, want, got, s.Fleet[0].Commitment)
			}
		}
	})
}
