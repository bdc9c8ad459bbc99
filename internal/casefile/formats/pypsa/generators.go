package pypsa

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/present"
)

func (n *network) readGenerators() error {
	all := n.kinds[generators].active
	if len(all) == 0 {
		return dispatch.Invalid("file",
			"the network has no active generator in generators.csv, so there is nothing to dispatch")
	}

	emits := slices.ContainsFunc(all, func(c component) bool { return c.carrierEmission() != 0 })
	if emits {
		n.Case.EmissionUnit = "t/h"
		n.HasPollutant("CO2")
		n.Assume("Emission is output over efficiency, times the carrier's co2_emissions, " +
			"which is 0 where none is given.")
	}

	if err := n.ChoosePollutant(n.Pollutant); err != nil {
		return err
	}

	for _, c := range all {
		u := dispatch.Unit{Name: c.name, FuelType: c.Text("carrier"), Bus: c.bus("bus").name}
		capacity := c.capacity("p_nom")

		c.readLimits(&u, capacity)
		c.readCurves(&u)
		c.readRamps(&u, capacity)

		if c.isCommittable() {
			c.readCommitment(&u, capacity)
		}

		if err := n.Add(u, account.Gaps{Emission: !emits}); err != nil {
			return err
		}
	}

	n.BoundUnlimited()

	return nil
}

func (c component) isCommittable() bool { return c.flag("committable", false) }

// carrierEmission is in tonnes for each MWh of fuel.
func (c component) carrierEmission() float64 {
	carrier, found := c.network.kinds[carriers].named[c.Text("carrier")]
	if !found {
		return 0
	}

	return carrier.number("co2_emissions", 0)
}

func (c component) readLimits(u *dispatch.Unit, capacity float64) {
	// A capacity this large, as of a generator that sheds load, is meant as no limit.
	const unlimited = 1e7

	low := c.hourly("p_min_pu", 0)
	high := c.hourly("p_max_pu", 1)

	for t := range high {
		if low[t] > high[t] && !c.isCommittable() {
			c.refuseAt("p_max_pu", t, "p_max_pu is %g, below p_min_pu of %g", high[t], low[t])
		}

		low[t] = shareOf(capacity, low[t])
		high[t] = shareOf(capacity, high[t])
	}

	c.pin(low, high)

	u.Pmin = slices.Min(low)
	u.Pmax = slices.Max(high)

	if !isConstant(low) {
		u.PminHourly = low
	}

	switch {
	case !isConstant(high) || c.hasSeries("p_max_pu"):
		u.PmaxHourly = high
		u.Pmax = max(u.Pmax, capacity)
	case u.Pmax > unlimited:
		u.Pmax = math.Inf(1)
	}
}

// pin closes a generator's limits on its p_set, in the hours that have one.
func (c component) pin(low, high []float64) {
	if c.isCommittable() {
		c.refuseSetPoints()

		return
	}

	for t, mw := range c.setPoints() {
		if !isSet(mw) {
			continue
		}

		if mw < low[t]-dispatch.GridTolerance || mw > high[t]+dispatch.GridTolerance {
			c.refuseAt("p_set", t, "p_set is %g MW, outside the limits of %g to %g MW", mw, low[t], high[t])
		}

		low[t] = mw
		high[t] = mw

		c.network.Warn("Some generators have a p_set, which pins their output.").
			Advise("To let them be dispatched, remove it.")
	}
}

func (c component) readCurves(u *dispatch.Unit) {
	u.CostConst = c.constant("stand_by_cost", 0)
	u.CostLinear = c.constant("marginal_cost", 0)
	u.CostQuad = c.constant("marginal_cost_quadratic", 0)

	if u.CostConst != 0 && !c.isCommittable() {
		c.network.Assume("A generator that is not committable always runs, and pays its stand_by_cost in every hour.")
	}

	if c.carrierEmission() == 0 {
		return
	}

	efficiency := c.constant("efficiency", 1)
	if !(efficiency > 0) {
		c.refuseAt("efficiency", 0, "efficiency is %g; give a fraction above 0", efficiency)
	}

	u.EmisLinear = present.Tidy(c.carrierEmission() / efficiency)
}

// readRamps holds for any generator, committable or not.
func (c component) readRamps(u *dispatch.Unit, capacity float64) {
	ramp := func(attribute string) float64 {
		share := c.constant(attribute, unset)
		if !isSet(share) || math.IsInf(share, 1) || math.IsInf(u.Pmax, 1) {
			return 0
		}

		if share == 0 && u.Pmax > u.Pmin {
			c.refuseAt(attribute, 0, "%s is 0, which a case cannot say: there 0 is no limit. Give a small ramp",
				attribute)
		}

		return shareOf(capacity, share)
	}

	u.RampUp = ramp("ramp_limit_up")
	u.RampDown = ramp("ramp_limit_down")

	if before := c.number("p_init", unset); isSet(before) && c.number("up_time_before", 1) > 0 {
		u.P0 = new(before)
	}
}

func (c component) readCommitment(u *dispatch.Unit, capacity float64) {
	u.MinUp = c.number("min_up_time", 0)
	u.MinDown = c.number("min_down_time", 0)
	u.HotStart = c.constant("start_up_cost", 0)
	u.ColdStart = u.HotStart
	u.StopCost = c.constant("shut_down_cost", 0)
	u.InitialHours = c.initialHours(u.MinDown)

	switchingRamp := func(attribute string) *float64 {
		limit := shareOf(capacity, c.number(attribute, math.Inf(1)))
		if limit >= u.Pmax {
			return nil
		}

		return &limit
	}

	u.StartRamp = switchingRamp("ramp_limit_start_up")
	u.StopRamp = switchingRamp("ramp_limit_shut_down")
}

// initialHours follows PyPSA, where a unit is on if up_time_before is above 0, as it is by default.
func (c component) initialHours(minDown float64) float64 {
	up := c.number("up_time_before", 1)
	down := c.number("down_time_before", 0)

	switch {
	case up > 0 && down > 0 && down < minDown:
		c.Refuse("down_time_before", "%s has been both off, and on for %g h; up_time_before is 1 unless it is given, "+
			"so set one of them to 0", c.name, up)
	case up > 0 && down > 0:
		c.network.Warn("Some generators have a down_time_before, but are on before the first hour, " +
			"since their up_time_before is not 0.")
	}

	switch {
	case up > 0:
		return up
	case down > 0:
		return -down
	}

	return -max(minDown, 1) // off, and free to start
}
