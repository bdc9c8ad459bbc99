package fleettest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// WithOperatingRules returns a day with hourly limits, outages, switching ramps, kinds of start, costs
// of stopping and spinning reserve, each by chance. It is valid, and may be impossible.
func WithOperatingRules(r *rand.Rand, day *dispatch.Case) *dispatch.Case {
	c := day.Clone()
	hours := len(c.Demand.Hourly)

	for i := range c.Units {
		u := &c.Units[i]

		if r.IntN(4) == 0 {
			addHourlyLimits(r, u, hours)
		}

		if u.InitialHours != 0 {
			addSwitchingRules(r, u)
		}

		if u.InitialHours >= 0 && u.P0 == nil && r.IntN(3) == 0 {
			u.P0 = new(between(r, u.Pmin, u.Pmax))
		}
	}

	if r.IntN(2) == 0 {
		for _, demand := range c.Demand.Hourly {
			c.ReserveMW = append(c.ReserveMW, demand*float64(r.IntN(4))/20)
		}
	}

	if c.Feasible() != nil && r.IntN(20) > 0 || c.Validate() != nil {
		return WithOperatingRules(r, day)
	}

	return c
}

func addHourlyLimits(r *rand.Rand, u *dispatch.Unit, hours int) {
	hasMinimum := r.IntN(3) == 0

	for range hours {
		high := u.Pmax - (u.Pmax-u.Pmin)*between(r, 0, 0.5)
		low := u.Pmin + (high-u.Pmin)*between(r, 0, 0.5)

		if u.InitialHours != 0 && u.Pmin > 0 && r.IntN(6) == 0 {
			high = 0
		}

		u.PmaxHourly = append(u.PmaxHourly, high)
		if hasMinimum {
			u.PminHourly = append(u.PminHourly, low)
		}
	}
}

// addSwitchingRules gives kinds of start whose cost and emission need not rise with the hours off.
func addSwitchingRules(r *rand.Rand, u *dispatch.Unit) {
	switchingRamp := func() *float64 {
		choices := []*float64{nil, nil, new(u.Pmin), new(u.Pmin), new(between(r, u.Pmin, u.Pmax)), new(min(u.Pmin, 0))}

		return choices[r.IntN(len(choices))]
	}

	u.StartRamp = switchingRamp()
	u.StopRamp = switchingRamp()
	u.StopCost = float64(r.IntN(2)) * between(r, 0, 300)

	if r.IntN(2) == 0 {
		return
	}

	u.HotStart = 0
	u.ColdStart = 0
	u.ColdHours = 0

	after := float64(r.IntN(3))
	for k := range 1 + r.IntN(3) {
		colder := float64(k)
		u.Starts = append(u.Starts, dispatch.Start{
			AfterHours: after,
			Cost:       between(r, 0, 300) + 150*colder,
			Emission:   between(r, 0, 20) + 10*colder,
		})

		after += float64(1+r.IntN(4)) / 2
	}
}

// RandomSystem returns a [StraightDay] with operating rules and, each by chance, wind, stores and a network.
// It is valid, and may be impossible.
func RandomSystem(r *rand.Rand, units, hours int) *dispatch.Case {
	c := WithOperatingRules(r, StraightDay(r, units, hours))
	peak := slices.Max(c.Demand.Hourly)

	if r.IntN(2) == 0 {
		wind := dispatch.Unit{Name: "Wind", FuelType: "wind", Pmax: peak}
		for range hours {
			wind.PmaxHourly = append(wind.PmaxHourly, peak*between(r, 0, 0.7))
		}

		// A subsidy makes prices negative, and then it pays a store to waste energy.
		wind.CostLinear = -5 * float64(r.IntN(2))
		c.Units = append(c.Units, wind)
	}

	for k := range r.IntN(3) {
		c.Storage = append(c.Storage, RandomStore(r, fmt.Sprint("S", k+1), peak/4, hours))
	}

	if r.IntN(3) > 0 {
		AddNetwork(r, c, 2+r.IntN(4))
	}

	return c
}

// RandomStore returns a store of about some power. It may start at a level, end at one, do both or do neither.
func RandomStore(r *rand.Rand, name string, mw float64, hours int) dispatch.Store {
	sometimes := func(value float64) float64 { return value * float64(r.IntN(2)) }
	mostly := func(value float64) float64 { return value * float64(min(r.IntN(6), 1)) }

	s := dispatch.Store{
		Name:                name,
		ChargeMW:            mostly(mw * between(r, 0.2, 1)),
		DischargeMW:         mostly(mw * between(r, 0.2, 1)),
		EnergyMWh:           mostly(mw * between(r, 0.3, 3)),
		ChargeEfficiency:    sometimes(between(r, 0.6, 1)),
		DischargeEfficiency: sometimes(between(r, 0.6, 1)),
		CostLinear:          sometimes(between(r, 0, 8)),
	}

	if r.IntN(2) == 0 {
		s.InitialMWh = new(s.EnergyMWh * float64(r.IntN(3)) / 2)
	}

	s.FinalMWh = sometimes(s.EnergyMWh * float64(r.IntN(3)) / 2)

	if r.IntN(3) == 0 {
		for range hours {
			s.Inflow = append(s.Inflow, sometimes(mw*between(r, 0, 1.5)))
		}
	}

	return s
}

// AddNetwork puts a case's units and stores at random buses. Lines may be
// parallel, shifted or of negative reactance, and may leave islands, which links may join.
func AddNetwork(r *rand.Rand, c *dispatch.Case, buses int) {
	n := &dispatch.Network{}
	c.Network = n

	peak := slices.Max(c.Demand.Hours())
	name := func(bus int) string { return fmt.Sprint("B", bus+1) }

	for bus := range buses {
		load := dispatch.Series{between(r, 0.1, 1)}
		for range r.IntN(2) * (len(c.Demand.Hours()) - 1) {
			load = append(load, between(r, 0.1, 1))
		}

		n.Buses = append(n.Buses, dispatch.Bus{Name: name(bus), Load: load})
	}

	for i := range c.Units {
		c.Units[i].Bus = name(r.IntN(buses))
	}

	for k := range c.Storage {
		c.Storage[k].Bus = name(r.IntN(buses))
	}

	// The first branches make a tree, and the rest close loops.
	for k := 1; k < buses+r.IntN(buses); k++ {
		from := k % buses
		to := (from + 1 + r.IntN(buses-1)) % buses
		if k < buses {
			to = r.IntN(k)
		}

		branch := randomBranch(r, peak)
		branch.Name = fmt.Sprint("L", k)
		branch.From = name(from)
		branch.To = name(to)

		switch kind := r.IntN(20); {
		case kind < 15:
			n.Lines = append(n.Lines, randomLine(r, branch))
		case kind < 19:
			n.Links = append(n.Links, branch)
		}
	}
}

func randomBranch(r *rand.Rand, peak float64) (b dispatch.Branch) {
	if r.IntN(5) > 0 {
		b.MinMW = new(-peak * between(r, 0.15, 0.7))
	}

	if r.IntN(5) > 0 {
		b.MaxMW = new(peak * between(r, 0.15, 0.7))
	}

	return b
}

func randomLine(r *rand.Rand, b dispatch.Branch) dispatch.Line {
	line := dispatch.Line{Branch: b, MWPerRadian: math.Pow(10, between(r, 2, 4))}

	if r.IntN(6) == 0 {
		line.MWPerRadian *= -0.2
	}

	if r.IntN(6) == 0 {
		line.ShiftRadians = between(r, -0.03, 0.03)
	}

	return line
}
