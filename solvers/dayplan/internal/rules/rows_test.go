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
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// These tests walk the lists of resources and couplings, so they take in a new family once the random days have it.

func compile(t rapid.TB, c *dispatch.Case) *System {
	d, err := day.New(c)
	if err != nil {
		t.Fatal(err)
	}

	s, err := Compile(d)
	if err != nil {
		t.Fatal(err)
	}

	return s
}

// smallDay returns a random day and some hundreds of its plans. It skips a day that has none.
func smallDay(t *rapid.T, r *rand.Rand) (*System, []fleettest.DayPlan) {
	const most = 200

	c := fleettest.RandomDay(r, 2+r.IntN(2), 1+r.IntN(3))
	if r.IntN(2) == 0 {
		c = fleettest.WithOperatingRules(r, c)
	}

	plans := fleettest.BruteForceDay(c, 2)
	if plans == nil {
		fleettest.Redraw(t, "the day has no plan")
	}

	r.Shuffle(len(plans), func(a, b int) { plans[a], plans[b] = plans[b], plans[a] })

	return compile(t, c), plans[:min(len(plans), most)]
}

// valuesOf returns a plan as the system's variables.
func (s *System) valuesOf(plan fleettest.DayPlan) Vector {
	values := s.NewVector()
	values[Cost] = plan.Cost
	values[Emission] = plan.Emission

	for _, u := range s.Units {
		for _, i := range u.Members {
			u.visitSwitches(u.schedule(s.Fixed(plan.On), i), func(t int, on, start, stop float64) {
				values[u.output.at(t)] += plan.Output[t][i]
				values[u.on.at(t)] += on
				values[u.start.at(t)] += start
				values[u.stop.at(t)] += stop
			})
		}

		if u.holdsSpare() {
			s.setSpare(u, plan.Plan, values)
		}
	}

	return values
}

// setSpare has [dispatch.Inspect] say how much spinning reserve a unit holds, in a case of that unit alone.
func (s *System) setSpare(u *Unit, plan dispatch.Plan, values Vector) {
	i := u.Members[0]
	alone := &dispatch.Case{Demand: s.Demand, Units: s.Case.Units[i : i+1]}

	var own dispatch.Plan
	for t := range s.Hours {
		own.Output = append(own.Output, plan.Output[t][i:i+1])
		own.On = append(own.On, plan.On[t][i:i+1])
	}

	audit, _ := dispatch.Inspect(alone, own, 0, 0) // it has the case's shape
	copy(u.spare.in(values), audit.Spinning)
}

// randomBlend returns fractional counts of running units.
func (s *System) randomBlend(r *rand.Rand) Vector {
	blend := s.NewVector()
	for _, u := range s.Units {
		for t := range s.Hours {
			blend[u.on.at(t)] = r.Float64() * u.count()
		}
	}

	return blend
}

func TestEveryPlanKeepsTheRelaxedRowsAndTheCuts(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		s, plans := smallDay(t, r)

		rows := slices.Concat(
			s.Rows(Setting{Around: plans[0].Output, Relaxed: true}),
			s.LossCuts(plans[len(plans)-1].Output),
			s.LossCeiling(),
			s.Cuts(s.randomBlend(r)))

		for _, plan := range plans {
			values := s.valuesOf(plan)

			for _, row := range rows {
				if sum := row.Sum(values); sum < row.Low-1e-6 || sum > row.High+1e-6 {
					t.Fatalf("%v comes to %v, outside %v to %v, in %+v", row.Name, sum, row.Low, row.High, plan)
				}
			}
		}
	})
}

func TestRowsHaveTheSameDistinctNamesInEverySetting(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(t *rapid.T) {
		s, plans := smallDay(t, fleettest.Seeded(t))

		plain := s.Rows(Setting{Around: plans[0].Output})
		other := s.Rows(Setting{Goal: solvers.Goal{MaxCost: new(1.0)}, Around: day.Grid[float64](s.Day), Relaxed: true})

		if !slices.EqualFunc(plain, other, func(a, b Row) bool { return a.Name == b.Name }) {
			t.Fatal("the rows depend on the setting")
		}

		for k, row := range plain {
			if slices.ContainsFunc(plain[:k], func(earlier Row) bool { return earlier.Name == row.Name }) {
				t.Fatalf("two rows are called %v", row.Name)
			}
		}
	})
}

func TestIdenticalUnitsShareAResourceOnlyUnderFeaturesThatAllowIt(t *testing.T) {
	for _, test := range []struct {
		loss *dispatch.Loss
		want int
	}{{nil, 10}, {&dispatch.Loss{B00: 1}, 20}} {
		c := fleettest.Copies(t, "commit-10", 2, 0)
		c.Loss = test.loss

		if got := len(compile(t, c).Units); got != test.want {
			t.Errorf("%v give %d resources, not %d", c.Features(), got, test.want)
		}
	}
}

func TestNoPlanBeatsTheResponseToAnyCharges(t *testing.T) {
	t.Parallel()

	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		s, plans := smallDay(t, r)

		charges := s.randomCharges(r)
		response := s.NewVector()
		least := s.NewResponses().Minimise(charges, response)
		rounding := 1e-9 * (1 + math.Abs(least))

		if own := floats.Dot(charges, response); math.Abs(own-least) > rounding {
			t.Fatalf("the response comes to %v, and its bound is %v", own, least)
		}

		for _, plan := range plans {
			if value := floats.Dot(charges, s.valuesOf(plan)); value < least-rounding {
				t.Fatalf("the bound is %v, and %+v comes to %v", least, plan, value)
			}
		}
	})
}

// randomCharges has weights on the totals, and charges of either sign on all else.
func (s *System) randomCharges(r *rand.Rand) Vector {
	charges := s.NewVector()
	for v := range charges {
		charges[v] = 40 * r.NormFloat64()
	}

	charges[Cost] = float64(r.IntN(2))
	charges[Emission] = 3 * float64(r.IntN(2))

	return charges
}
