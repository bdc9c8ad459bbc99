package dispatch

import (
	"cmp"
	"fmt"
	"math"
)

// Bound reports what a unit's state before a day plan leaves open in an hour,
// counted from 0: whether it must run then, and whether it may.
func (c *Commitment) Bound(hour int) (must, may bool) {
	must = c.InitialHours == 0 || c.InitialHours > 0 && c.InitialHours+float64(hour) < c.MinUp
	may = c.InitialHours >= 0 || float64(hour)-c.InitialHours >= c.MinDown

	return must, may
}

// withReserve returns what the pmax of the running units must add up to, for a demand.
// Where no reserve is asked for, storage may take the place of any of them.
func (c *Case) withReserve(demand float64) float64 {
	if c.Reserve == 0 && len(c.Storage) > 0 {
		return math.Inf(-1)
	}

	return demand * (1 + c.Reserve)
}

// feasibleHours finds the first hour that fails for a reason that takes no search.
func (c *Case) feasibleHours() (err error) {
	var flow *PowerFlow
	if c.Network != nil {
		flow, err = NewPowerFlow(c)
		if err != nil {
			return err
		}
	}

	hour := c.newEnvelope()

	for t := range c.Demand.Hours() {
		hour = c.envelopeAfter(hour, t)

		err := cmp.Or(
			c.checkUnits(hour, t),
			c.checkLevel(hour, t),
			c.checkSpinningReserve(hour, t),
			c.checkChange(hour, t),
			c.checkIslands(flow, hour, t))
		if err != nil {
			return err
		}
	}

	return c.checkFinalLevels()
}

// checkUnits says if a unit must run in an hour, and has no output that it can run at.
func (c *Case) checkUnits(e envelope, t int) error {
	for i := range c.Units {
		u := &c.Units[i]
		if !e.must[i] || len(u.allowed(e.low[i]-reachTolerance, e.high[i])) > 0 {
			continue
		}

		field := fmt.Sprintf("units[%d]", i)

		low, high := u.Limits(t)
		if len(u.allowed(low, high)) == 0 {
			return Invalid(field, "Hour %d: %s is out of service, and cannot stop before then", t+1, u.Name)
		}

		return Invalid(field, "Hour %d: %s must run at %s to %s MW, which its ramp limits cannot reach",
			t+1, u.Name, mw(low), mw(high))
	}

	return nil
}

// storagePower returns the most that all stores can take in, and give out.
func (c *Case) storagePower() (charge, discharge float64) {
	for _, s := range c.Storage {
		charge += s.ChargeMW
		discharge += s.DischargeMW
	}

	return charge, discharge
}

// checkLevel says if an hour's demand, or its reserve, is outside the envelope.
func (c *Case) checkLevel(e envelope, t int) error {
	charge, discharge := c.storagePower()

	demand := c.Demand.Hours()[t]
	need := c.withReserve(demand)
	least := c.delivered(e.low) - charge
	most := c.delivered(e.high) + discharge

	cause := e.cause()
	if len(c.Storage) > 0 {
		cause += ", with the stores at full power"
	}

	switch {
	case demand > most+reachTolerance:
		return c.hourError(t, "demand is %s MW and the fleet gives at most %s MW%s: %s MW short",
			mw(demand), mwBelow(most), cause, mwAbove(demand-most))
	case demand < least-reachTolerance:
		return c.hourError(t, "demand is %s MW and the units that must run give at least %s MW%s: %s MW too much",
			mw(demand), mwAbove(least), cause, mwAbove(least-demand))
	case need > e.capacity+reachTolerance:
		e.ramped = false

		return c.hourError(t, "demand plus %g%% reserve is %s MW and the units that may run have %s MW%s: %s MW short",
			100*c.Reserve, mw(need), mwBelow(e.capacity), e.cause(), mwAbove(need-e.capacity))
	}

	return nil
}

// checkSpinningReserve says if the units cannot leave enough room above their outputs.
func (c *Case) checkSpinningReserve(e envelope, t int) error {
	if len(c.ReserveMW) == 0 {
		return nil
	}

	most := e.spinning

	if c.Loss == nil {
		_, discharge := c.storagePower()
		most = min(most, c.delivered(e.high)+discharge-c.Demand.Hours()[t])
	}

	if need := c.ReserveMW[t]; need > most+reachTolerance {
		return Invalid("reserve_mw", "%s", c.inHour(t, fmt.Sprintf(
			"the spinning reserve is %s MW and the units can hold at most %s MW beside the demand%s: %s MW short",
			mw(need), mwBelow(max(most, 0)), e.cause(), mwAbove(need-most))))
	}

	return nil
}

// delivered returns the MW of some outputs that reach the load.
func (c *Case) delivered(outputs []float64) float64 {
	sum := 0.0
	for _, output := range outputs {
		sum += output
	}

	return sum - c.Loss.At(outputs)
}

// checkChange says if the demand moves faster than the fleet can. A loss moves too, so then it cannot tell.
func (c *Case) checkChange(e envelope, t int) error {
	if t == 0 || c.Loss != nil {
		return nil
	}

	charge, discharge := c.storagePower()
	rise := e.rise + charge + discharge
	fall := e.fall + charge + discharge

	limits := "ramp limits"
	if e.limited {
		limits = "ramp limits and hourly limits"
	}

	switch change := c.Demand.Hourly[t] - c.Demand.Hourly[t-1]; {
	case change > rise+reachTolerance:
		return c.hourError(t, "demand rises by %s MW and the %s allow %s MW: %s MW short",
			mw(change), limits, mwBelow(rise), mwAbove(change-rise))
	case -change > fall+reachTolerance:
		return c.hourError(t, "demand falls by %s MW and the %s allow %s MW: %s MW too much",
			mw(-change), limits, mwBelow(fall), mwAbove(-change-fall))
	}

	return nil
}

// checkIslands says if the load of one of several islands is beyond its own units, stores and links.
func (c *Case) checkIslands(f *PowerFlow, e envelope, t int) error {
	if f == nil || f.Islands == 1 {
		return nil
	}

	islands := make([]struct{ load, least, most float64 }, f.Islands)
	offer := func(bus int, least, most float64) {
		islands[f.Island[bus]].least += least
		islands[f.Island[bus]].most += most
	}

	for bus, load := range f.Loads(t) {
		islands[f.Island[bus]].load += load
	}

	for i, bus := range f.UnitBus {
		offer(bus, e.low[i], e.high[i])
	}

	for k, bus := range f.StoreBus {
		offer(bus, -c.Storage[k].ChargeMW, c.Storage[k].DischargeMW)
	}

	for k, ends := range f.LinkBuses {
		if f.Island[ends[0]] != f.Island[ends[1]] {
			low, high := c.Network.Links[k].Limits()
			offer(ends[0], -high, -low)
			offer(ends[1], low, high)
		}
	}

	for k, island := range islands {
		switch {
		case island.load > island.most+reachTolerance:
			return c.hourError(t,
				"%s has a load of %s MW, and its units, stores and links give at most %s MW: %s MW short",
				f.IslandName(k), mw(island.load), mwBelow(island.most), mwAbove(island.load-island.most))
		case island.load < island.least-reachTolerance:
			return c.hourError(t,
				"%s has a load of %s MW, and its units, stores and links give at least %s MW: %s MW too much",
				f.IslandName(k), mw(island.load), mwAbove(island.least), mwAbove(island.least-island.load))
		}
	}

	return nil
}

func (c *Case) hourError(hour int, format string, values ...any) error {
	return Invalid("demand_mw", "%s", c.inHour(hour, fmt.Sprintf(format, values...)))
}

// inHour puts the hour before a reason, if the case has hours.
func (c *Case) inHour(hour int, reason string) string {
	if !c.IsDayPlan() {
		return reason
	}

	return fmt.Sprintf("Hour %d: %s", hour+1, reason)
}
