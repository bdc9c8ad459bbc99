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
func (c *Case) withReserve(demand float64) float64 { return demand * (1 + c.Reserve) }

// feasibleDay finds the first hour that fails for a reason that takes no search.
func (c *Case) feasibleDay() error {
	hour := c.newEnvelope()

	for t := range c.Demand.Hourly {
		hour = c.envelopeAfter(hour, t)

		if err := cmp.Or(c.checkLevel(hour, t), c.checkChange(hour, t)); err != nil {
			return err
		}
	}

	return nil
}

// envelope is what the fleet can do in an hour, whatever the plan.
type envelope struct {
	// low and high bound each unit's output.
	low, high []float64
	// capacity is that of the units that may run.
	capacity float64
	// rise and fall bound the change in the fleet's output from the hour before.
	rise, fall float64
	// held says that a minimum time from before the plan narrows the envelope, and ramped that a ramp from p0 does.
	held, ramped bool
}

func (c *Case) newEnvelope() envelope {
	return envelope{low: make([]float64, len(c.Units)), high: make([]float64, len(c.Units))}
}

// envelopeAfter returns the envelope of hour t, from that of the hour before.
func (c *Case) envelopeAfter(before envelope, t int) envelope {
	e := c.newEnvelope()

	for i := range c.Units {
		u := &c.Units[i]
		must, may := u.Bound(t)

		low, high := u.Pmin, u.Pmax
		if t == 0 {
			low, high = u.firstReach()
		} else if must {
			low, _ = u.Reach(before.low[i])
			_, high = u.Reach(before.high[i])
		}

		e.ramped = e.ramped || low > u.Pmin || high < u.Pmax
		e.held = e.held || !may || must && u.InitialHours != 0

		// A unit that may switch can jump to any output.
		up, down := math.Inf(1), math.Inf(1)

		switch {
		case !may:
			low, high = 0, 0
		case !must:
			low, high = min(low, 0), max(high, 0)
		default:
			up, down = cmp.Or(u.RampUp, up), cmp.Or(u.RampDown, down)
		}

		if may {
			e.capacity += max(u.Pmax, 0)
		}

		e.rise += min(up, high-before.low[i])
		e.fall += min(down, before.high[i]-low)
		e.low[i] = low
		e.high[i] = high
	}

	return e
}

// checkLevel says if an hour's demand, or its reserve, is outside the envelope.
func (c *Case) checkLevel(e envelope, t int) error {
	demand := c.Demand.Hourly[t]
	need := c.withReserve(demand)
	least := c.delivered(e.low)
	most := c.delivered(e.high)
	cause := dayCause(e.held, e.ramped)

	switch {
	case demand > most+reachTolerance:
		return hourError(t, "demand is %s MW and the fleet gives at most %s MW%s: %s MW short",
			mw(demand), mwBelow(most), cause, mwAbove(demand-most))
	case demand < least-reachTolerance:
		return hourError(t, "demand is %s MW and the units that must run give at least %s MW%s: %s MW too much",
			mw(demand), mwAbove(least), cause, mwAbove(least-demand))
	case need > e.capacity+reachTolerance:
		return hourError(t, "demand plus %g%% reserve is %s MW and the units that may run have %s MW%s: %s MW short",
			100*c.Reserve, mw(need), mwBelow(e.capacity), dayCause(e.held, false), mwAbove(need-e.capacity))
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

	change := c.Demand.Hourly[t] - c.Demand.Hourly[t-1]

	switch {
	case change > e.rise+reachTolerance:
		return hourError(t, "demand rises by %s MW and the ramp limits allow %s MW: %s MW short",
			mw(change), mwBelow(e.rise), mwAbove(change-e.rise))
	case -change > e.fall+reachTolerance:
		return hourError(t, "demand falls by %s MW and the ramp limits allow %s MW: %s MW too much",
			mw(-change), mwBelow(e.fall), mwAbove(-change-e.fall))
	}

	return nil
}

func dayCause(held, ramped bool) (cause string) {
	if held {
		cause = ", with the minimum up and down times from before the plan"
	}
	if ramped {
		cause += ", within the ramp limits from p0"
	}
	return cause
}

func hourError(hour int, format string, values ...any) error {
	return Invalid("demand_mw", "Hour %d: %s", hour+1, fmt.Sprintf(format, values...))
}
