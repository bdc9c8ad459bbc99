package dispatch

import (
	"fmt"
	"math"
)

// unitInspection follows one unit through a plan.
type unitInspection struct {
	*inspection
	*Unit
	index int
	// streak counts the hours on (+) or off (-) so far; a unit that must run has always been on.
	streak float64
	// before is the output in the last hour, if the unit ran and that is known.
	before *float64
}

func (in *inspection) unit(i int) {
	u := unitInspection{inspection: in, Unit: &in.c.Units[i], index: i, streak: math.Inf(1), before: in.c.Units[i].P0}
	if in.c.maySwitch(u.Unit) {
		u.streak = u.InitialHours
	}

	for t, row := range in.plan.Output {
		if in.plan.Running(t, i) {
			u.running(t, row[i])
			u.streak = max(u.streak, 0) + 1
			u.before = &row[i]
		} else {
			u.resting(t, row[i])
			u.streak = min(u.streak, 0) - 1
			u.before = nil
		}
	}
}

func (u *unitInspection) resting(t int, output float64) {
	stops := u.streak > 0
	if stops {
		u.charge(t, Figures{Cost: u.StopCost, Stops: u.StopCost})
	}

	_, stopRamp := u.SwitchingRamps()

	switch {
	case !u.c.maySwitch(u.Unit):
		u.report(t, "is off but must run")
	case output != 0:
		u.report(t, "is off but has output")
	case stops && u.streak < u.MinUp:
		u.report(t, fmt.Sprintf("stops after %g h; min_up is %g h", u.streak, u.MinUp))
	case u.before != nil && *u.before > stopRamp+u.tolerance:
		u.report(t, fmt.Sprintf("stops from %s MW; stop_ramp is %s MW", mw(*u.before), mw(stopRamp)))
	}
}

func (u *unitInspection) running(t int, output float64) {
	if u.streak < 0 {
		u.starting(t, output)
	}

	if text := u.limitFault(t, output); text != "" {
		u.report(t, fmt.Sprintf("at %s MW is %s", mw(output), text))
	}

	cost, emission := u.At(output)
	u.charge(t, Figures{Cost: cost, Emission: emission})

	if u.HoldsReserve() {
		u.Spinning[t] += u.highestReachable(t) - output
	}
}

func (u *unitInspection) starting(t int, output float64) {
	hoursOff := -u.streak
	if hoursOff < u.MinDown {
		u.report(t, fmt.Sprintf("starts after %g h off; min_down is %g h", hoursOff, u.MinDown))
	}

	if startRamp, _ := u.SwitchingRamps(); output > startRamp+u.tolerance {
		u.report(t, fmt.Sprintf("starts at %s MW; start_ramp is %s MW", mw(output), mw(startRamp)))
	}

	start := u.StartAfter(hoursOff)
	u.charge(t, Figures{Cost: start.Cost, Starts: start.Cost, Emission: start.Emission})
}

func (u *unitInspection) limitFault(t int, p float64) string {
	if low, high := u.Limits(t); p < low-u.tolerance || p > high+u.tolerance {
		return fmt.Sprintf("outside its limits of %s to %s MW", mw(low), mw(high))
	}

	for _, z := range u.Zones {
		if z[0]+u.tolerance < p && p < z[1]-u.tolerance {
			return fmt.Sprintf("inside its prohibited zone of %s to %s MW", mw(z[0]), mw(z[1]))
		}
	}

	if u.before == nil {
		return ""
	}

	if low, high := u.Reach(*u.before); p < low-u.tolerance || p > high+u.tolerance {
		return fmt.Sprintf("outside the %s to %s MW that it can ramp to from %s MW", mw(low), mw(high), mw(*u.before))
	}

	return ""
}

// highestReachable returns the output that a running unit could rise to in an hour:
// the least of pmax, its last output + ramp_up, start_ramp if it starts, and stop_ramp if it stops next.
func (u *unitInspection) highestReachable(t int) float64 {
	highest := u.Pmax
	startRamp, stopRamp := u.SwitchingRamps()

	if u.before != nil {
		_, highest = u.Reach(*u.before)
	}

	if u.streak < 0 {
		highest = min(highest, startRamp)
	}

	if t+1 < len(u.Hours) && !u.plan.Running(t+1, u.index) {
		highest = min(highest, stopRamp)
	}

	return highest
}

func (u *unitInspection) report(t int, text string) { u.inspection.fault(t, u.Name+" "+text) }

// charge enters figures under their hour and their unit.
func (u *unitInspection) charge(t int, f Figures) {
	u.Hours[t].add(f)
	u.Units[u.index].add(f)
}
