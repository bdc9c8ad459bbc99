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
	return must, c.InitialHours >= 0 || float64(hour)-c.InitialHours >= c.MinDown
}

// feasibleDay finds the first hour that fails for a reason that takes no search.
func (c *Case) feasibleDay() error {
	low, high := make([]float64, len(c.Units)), make([]float64, len(c.Units))
	for t, demand := range c.Demand.Hourly {
		var least, most, capacity, rise, fall float64
		var held, ramped bool
		for i := range c.Units {
			u := &c.Units[i]
			must, may := u.Bound(t)
			from, to := u.Pmin, u.Pmax
			if t == 0 {
				from, to = u.firstReach()
			} else if must {
				from, _ = u.Reach(low[i])
				_, to = u.Reach(high[i])
			}
			ramped, held = ramped || from > u.Pmin || to < u.Pmax, held || !may || must && u.InitialHours != 0
			switch {
			case !may:
				from, to = 0, 0
			case !must:
				from, to = min(from, 0), max(to, 0)
			}
			if may {
				capacity += max(u.Pmax, 0)
			}
			up, down := math.Inf(1), math.Inf(1)
			if must {
				up, down = cmp.Or(u.RampUp, up), cmp.Or(u.RampDown, down)
			}
			rise, fall = rise+min(up, to-low[i]), fall+min(down, high[i]-from)
			low[i], high[i], least, most = from, to, least+from, most+to
		}
		least, most = least-c.Loss.At(low), most-c.Loss.At(high)
		cause, change := dayCause(held, ramped), demand-c.Demand.Hourly[max(t-1, 0)]
		switch need := demand * (1 + c.Reserve); {
		case demand > most+reachTolerance:
			return hourError(t, "demand is %s MW and the fleet gives at most %s MW%s: %s MW short", mw(demand), mwBelow(most), cause, mwAbove(demand-most))
		case demand < least-reachTolerance:
			return hourError(t, "demand is %s MW and the units that must run give at least %s MW%s: %s MW too much", mw(demand), mwAbove(least), cause, mwAbove(least-demand))
		case need > capacity+reachTolerance:
			return hourError(t, "demand plus %g%% reserve is %s MW and the units that may run have %s MW%s: %s MW short", 100*c.Reserve, mw(need), mwBelow(capacity), dayCause(held, false), mwAbove(need-capacity))
		case t > 0 && c.Loss == nil && change > rise+reachTolerance:
			return hourError(t, "demand rises by %s MW and the ramp limits allow %s MW: %s MW short", mw(change), mwBelow(rise), mwAbove(change-rise))
		case t > 0 && c.Loss == nil && -change > fall+reachTolerance:
			return hourError(t, "demand falls by %s MW and the ramp limits allow %s MW: %s MW too much", mw(-change), mwBelow(fall), mwAbove(-change-fall))
		}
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
