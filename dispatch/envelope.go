package dispatch

import (
	"cmp"
	"math"
)

// envelope is what the fleet can do in an hour, whatever the plan.
type envelope struct {
	// low and high bound each unit's output, and must says whether it has to run.
	low, high []float64
	must      []bool
	// capacity is that of the units that may run, and spinning bounds the reserve that they can hold.
	capacity, spinning float64
	// rise and fall bound the change in the fleet's output from the hour before.
	rise, fall float64
	// held says that a minimum time from before the plan narrows the envelope, and ramped that a ramp does.
	held, ramped bool
	// limited says that an hourly limit does.
	limited bool
}

func (c *Case) newEnvelope() envelope {
	n := len(c.Units)

	return envelope{low: make([]float64, n), high: make([]float64, n), must: make([]bool, n)}
}

// envelopeAfter returns the envelope of hour t, from that of the hour before.
func (c *Case) envelopeAfter(before envelope, t int) envelope {
	e := c.newEnvelope()

	for i := range c.Units {
		u := &c.Units[i]
		must, may := c.openStates(before, i, t)
		pmin, pmax := u.Limits(t)

		low, high := pmin, pmax
		if t == 0 {
			low, high = u.firstReach()
		} else if must {
			lowest, _ := u.Reach(before.low[i])
			_, highest := u.Reach(before.high[i])
			low = max(low, lowest)
			high = min(high, highest)
		}

		isHeld, _ := u.Bound(t)
		e.held = e.held || !may || isHeld && c.maySwitch(u)
		e.ramped = e.ramped || low > pmin || high < pmax || must && !isHeld && c.maySwitch(u)
		e.limited = e.limited || pmin > u.Pmin || pmax < u.Pmax

		may = may && (must || low <= high)
		if may {
			e.capacity += max(pmax, 0)
		}

		if may && u.HoldsReserve() {
			e.spinning += high - low
		}

		// A unit that may switch can jump to any output.
		up, down := math.Inf(1), math.Inf(1)

		switch {
		case !may:
			low, high = 0, 0
		case !must:
			low = min(low, 0)
			high = max(high, 0)
		default:
			up = cmp.Or(u.RampUp, up)
			down = cmp.Or(u.RampDown, down)
		}

		e.rise += min(up, high-before.low[i])
		e.fall += min(down, before.high[i]-low)
		e.low[i] = low
		e.high[i] = high
		e.must[i] = must
	}

	return e
}

// openStates is [Commitment.Bound] for a unit that may also be too high to stop.
func (c *Case) openStates(before envelope, unit, t int) (must, may bool) {
	u := &c.Units[unit]
	if !c.maySwitch(u) {
		return true, true
	}

	must, may = u.Bound(t)
	_, stopRamp := u.SwitchingRamps()

	if t == 0 {
		return must || valueOr(u.P0, math.Inf(-1)) > stopRamp+Tolerance, may
	}

	return must || before.must[unit] && before.low[unit] > stopRamp+Tolerance, may
}

// cause names what narrows the envelope, as clauses that follow a figure.
func (e envelope) cause() (cause string) {
	if e.limited {
		cause = ", with that hour's limits"
	}

	if e.held {
		cause += ", with the minimum up and down times from before the plan"
	}

	switch {
	case e.ramped && e.limited:
		cause += ", within the ramp limits"
	case e.ramped:
		cause += ", within the ramp limits from p0"
	}

	return cause
}
