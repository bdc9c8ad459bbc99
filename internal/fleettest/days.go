package fleettest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
)

// Seeded draws a random generator, for inputs that are easier to build than to describe.
func Seeded(t *rapid.T) *rand.Rand { return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)) }

// RandomDay returns a valid day of [Random]'s awkward units, with ramps, minimum times and start costs.
// It may be impossible.
func RandomDay(r *rand.Rand, units, hours int) *dispatch.Case {
	c := Random(r, units)
	allRun := r.IntN(3) == 0

	for i := range c.Units {
		u := &c.Units[i]

		if i > 0 && u.Pmax == c.Units[i-1].Pmax && u.CostLinear == c.Units[i-1].CostLinear {
			name := u.Name
			*u = c.Units[i-1]
			u.Name = name

			continue
		}

		addRamps(r, u)
		if !allRun && r.IntN(5) > 0 {
			addCommitment(r, u)
		}
	}

	// The one demand is feasible, so the hours stay near it.
	for range hours {
		c.Demand.Hourly = append(c.Demand.Hourly, max(c.Demand.MW*between(r, 0.8, 1.1), 0))
	}
	c.Reserve = float64(r.IntN(2)) / 20

	if c.Feasible() != nil {
		return RandomDay(r, units, hours)
	}

	return c
}

func addRamps(r *rand.Rand, u *dispatch.Unit) {
	if u.P0 == nil && r.IntN(2) == 0 {
		u.RampUp = (u.Pmax - u.Pmin) * between(r, 0.05, 0.5)
		u.RampDown = (u.Pmax - u.Pmin) * between(r, 0.05, 0.5)
	}
}

// addCommitment gives minimum times that need not be whole, and a hot start that is sometimes the dearer.
func addCommitment(r *rand.Rand, u *dispatch.Unit) {
	u.Commitment = dispatch.Commitment{
		InitialHours: float64(1+r.IntN(6)) / 2,
		MinUp:        float64(r.IntN(7)) / 2,
		MinDown:      float64(r.IntN(6)) / 2,
		HotStart:     between(r, 0, 300),
		ColdStart:    between(r, 100, 700),
		ColdHours:    float64(r.IntN(3)),
	}

	if u.P0 == nil && r.IntN(2) == 0 {
		u.InitialHours = -u.InitialHours
	}
}

// StraightDay returns a valid day whose curves are convex and made of straight lines. It may be impossible.
func StraightDay(r *rand.Rand, units, hours int) *dispatch.Case {
	c := &dispatch.Case{Format: 1, Name: "straight", Reserve: float64(r.IntN(3)) / 20}

	var capacities []float64
	for i := range units {
		u := dispatch.Unit{Name: fmt.Sprint("G", i+1), Pmax: float64(50 + r.IntN(350))}
		u.Pmin = float64(int(u.Pmax * between(r, 0.15, 0.5)))
		u.CostConst = between(r, 0, 900)
		u.CostLinear = between(r, 15, 55)
		u.EmisConst = between(r, 0, 12)
		u.EmisLinear = between(r, 0.4, 1.1)

		if r.IntN(2) == 0 {
			u.CostPoints = [][2]float64{{u.Pmin, 0}, {(u.Pmin + u.Pmax) / 2, 0}, {u.Pmax, between(r, 0, 800)}}
		}

		addRamps(r, &u)
		if r.IntN(8) > 0 {
			addCommitment(r, &u)
		}

		c.Units = append(c.Units, u)
		capacities = append(capacities, u.Pmax)
	}

	share := between(r, 0.5, 0.7)
	for range hours {
		c.Demand.Hourly = append(c.Demand.Hourly, float64(int(share*floats.Sum(capacities))))
		share = min(max(share+between(r, -0.15, 0.15), 0.4), 0.85)
	}

	if c.Feasible() != nil {
		return StraightDay(r, units, hours)
	}

	return c
}

// DayPlan is a feasible plan and its figures.
type DayPlan struct {
	dispatch.Plan
	pareto.Objectives
}

// BruteForceDay returns the feasible plans of a very small day: every commitment, with all running units but one on
// grids of so many steps. It keeps at most some thousands, evenly spread, and shares no code with any solver.
func BruteForceDay(c *dispatch.Case, steps int) []DayPlan {
	const mostChecks = 20_000 // in each hour

	plans := []DayPlan{{}}

	for t := range c.Demand.Hourly {
		soFar := someHours(c, 0, t+1)

		options := hourOptions(c, t, steps)
		stride := 1 + len(plans)*len(options)/mostChecks

		var longer []DayPlan
		for k := 0; k < len(plans)*len(options); k += stride {
			before := plans[k/len(options)]
			option := options[k%len(options)]
			plan := dispatch.Plan{
				Output: slices.Concat(before.Output, option.Output),
				On:     slices.Concat(before.On, option.On),
			}

			if figures, err := dispatch.Check(soFar, plan); err == nil {
				totals := pareto.Objectives{Cost: figures.Cost, Emission: figures.Emission}
				longer = append(longer, DayPlan{plan, totals})
			}
		}

		plans = longer
	}

	return plans
}

// someHours returns a day with no storage or network, from one hour until another.
func someHours(c *dispatch.Case, from, until int) *dispatch.Case {
	part := c.Clone()

	lists := []*[]float64{&part.Demand.Hourly, &part.ReserveMW}
	for i := range part.Units {
		lists = append(lists, &part.Units[i].PminHourly, &part.Units[i].PmaxHourly)
	}

	for _, list := range lists {
		if *list != nil {
			*list = (*list)[from:until]
		}
	}

	return part
}

// hourOptions returns the balanced dispatches of one hour, for every set of running units.
func hourOptions(c *dispatch.Case, t, steps int) (options []dispatch.Plan) {
	for set := range 1 << len(c.Units) {
		hour := someHours(c, t, t+1)
		hour.Demand = dispatch.Demand{MW: c.Demand.Hourly[t]}
		hour.ReserveMW = nil

		on := make([]bool, len(c.Units))
		for i := range on {
			on[i] = set>>i&1 == 1

			u := &hour.Units[i]
			if !on[i] {
				*u = dispatch.Unit{Name: u.Name}
			} else if t > 0 {
				u.P0 = nil
			}
		}

		eachDispatch(hour, steps, func(output []float64, _ dispatch.Figures) {
			options = append(options, dispatch.Plan{Output: [][]float64{slices.Clone(output)}, On: [][]bool{on}})
		})
	}

	return options
}

// FiguresOf returns the figures of some plans.
func FiguresOf(plans []DayPlan) Plans {
	var figures Plans
	for _, p := range plans {
		figures = append(figures, p.Objectives)
	}

	return figures
}
