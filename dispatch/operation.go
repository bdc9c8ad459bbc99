package dispatch

import (
	"fmt"
	"math"
	"slices"
)

// Start is what it takes to start a unit that has been off for at least so many hours.
type Start struct {
	AfterHours float64 `json:"after_hours"`
	Cost       float64 `json:"cost,omitempty"`
	Emission   float64 `json:"emission,omitempty"`
}

// Limits returns the least and the greatest output of a running unit in an hour, counted from 0.
// If the greatest is below the least, the unit is out of service then.
func (u *Unit) Limits(hour int) (low, high float64) {
	low, high = u.Pmin, u.Pmax

	if len(u.PminHourly) > 0 {
		low = u.PminHourly[hour]
	}

	if len(u.PmaxHourly) > 0 {
		high = u.PmaxHourly[hour]
	}

	return low, high
}

// HoldsReserve reports whether the unit counts towards [Case.ReserveMW]. One with an hourly maximum does not.
func (u *Unit) HoldsReserve() bool { return len(u.PmaxHourly) == 0 }

// SwitchingRamps returns the highest output in the first hour on, and in the last. No limit is infinite.
func (u *Unit) SwitchingRamps() (start, stop float64) {
	return valueOr(u.StartRamp, math.Inf(1)), valueOr(u.StopRamp, math.Inf(1))
}

// StartAfter returns the start of a unit that has been off for so many hours: the last of
// its Starts that the rest is long enough for, or else the first. With none, a start is hot or cold.
func (u *Unit) StartAfter(hoursOff float64) Start {
	if len(u.Starts) == 0 {
		return Start{Cost: u.StartCost(hoursOff)}
	}

	for _, start := range slices.Backward(u.Starts) {
		if start.AfterHours <= hoursOff {
			return start
		}
	}

	return u.Starts[0]
}

// maySwitch reports whether a unit of the case may be off.
func (c *Case) maySwitch(u *Unit) bool { return c.IsDayPlan() && u.InitialHours != 0 }

// switchingFault returns the key of the first fault in a unit's starts and stops and the reason, or nothing.
func (u *Unit) switchingFault() (key, reason string) {
	const mostStarts = 24

	for _, k := range []keyed{{"start_ramp", valueOr(u.StartRamp, 0)}, {"stop_ramp", valueOr(u.StopRamp, 0)}} {
		if !(k.value >= min(u.Pmin, 0) && k.value <= largestValue) {
			return k.key, fmt.Sprintf("%s is %g; give a number of MW, 0 or more, or leave it out", k.key, k.value)
		}
	}

	switch {
	case len(u.Starts) > mostStarts:
		return "starts", fmt.Sprintf("there are %d kinds of start; the limit is %d", len(u.Starts), mostStarts)
	case len(u.Starts) > 0 && (u.HotStart != 0 || u.ColdStart != 0 || u.ColdHours != 0):
		return "starts", "starts takes the place of hot_start, cold_start and cold_hours; give one or the other"
	}

	for k, start := range u.Starts {
		place := fmt.Sprintf("starts[%d].", k)

		key, reason := negativeFault(
			keyed{"after_hours", start.AfterHours}, keyed{"cost", start.Cost}, keyed{"emission", start.Emission})
		if key != "" {
			return place + key, reason
		}

		if k > 0 && start.AfterHours <= u.Starts[k-1].AfterHours {
			return place + "after_hours", fmt.Sprintf(
				"start %d is after %g h, not above the %g h before it; list the starts in rising order",
				k+1, start.AfterHours, u.Starts[k-1].AfterHours)
		}
	}

	return "", ""
}

// availabilityFault does the same for a unit's hourly limits, in a plan of so many hours.
func (u *Unit) availabilityFault(hours int, maySwitch bool) (key, reason string) {
	if reason := hourlyFault(u.PminHourly, "pmin_hourly", hours, -largestMW); reason != "" {
		return "pmin_hourly", reason
	}

	if reason := hourlyFault(u.PmaxHourly, "pmax_hourly", hours, -largestMW); reason != "" {
		return "pmax_hourly", reason
	}

	for t := range max(len(u.PminHourly), len(u.PmaxHourly)) {
		if key, reason := u.hourFault(t, maySwitch); key != "" {
			return key, fmt.Sprintf("in hour %d, %s", t+1, reason)
		}
	}

	return "", ""
}

func (u *Unit) hourFault(t int, maySwitch bool) (key, reason string) {
	low, high := u.Limits(t)
	isOutage := maySwitch && high >= 0 && high < u.Pmin

	switch {
	case low < u.Pmin || low > u.Pmax:
		return "pmin_hourly", fmt.Sprintf("pmin_hourly is %g MW; it must lie between pmin and pmax, %g and %g MW",
			low, u.Pmin, u.Pmax)
	case isOutage:
		return "", ""
	case high < u.Pmin || high > u.Pmax:
		return "pmax_hourly", fmt.Sprintf("pmax_hourly is %g MW; it must lie between pmin and pmax, %g and %g MW",
			high, u.Pmin, u.Pmax)
	case low > high:
		return "pmin_hourly", fmt.Sprintf("pmin_hourly is %g MW, above pmax_hourly of %g MW", low, high)
	case !maySwitch && len(u.allowed(low, high)) == 0:
		return "zones", fmt.Sprintf("the zones cover all of %s to %s MW; leave some output allowed", mw(low), mw(high))
	}

	return "", ""
}
