package run

import (
	"errors"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// hasSwitchingRules reports whether a unit has any key that matters only if it may stop.
func hasSwitchingRules(u dispatch.Unit) bool {
	hasRamps := u.StartRamp != nil || u.StopRamp != nil

	return u.Commitment != dispatch.Commitment{} || len(u.Starts) > 0 || u.StopCost != 0 || hasRamps
}

func dropSwitchingRules(u *dispatch.Unit) {
	u.Commitment = dispatch.Commitment{}
	u.Starts = nil
	u.StopCost = 0
	u.StartRamp = nil
	u.StopRamp = nil
}

// settleSwitching makes the snapshot say which units may be off, and warns of the rules that play no part.
func (r *Run) settleSwitching() error {
	switch {
	case r.Options.SwitchOff && r.Case.IsDayPlan():
		return dispatch.Invalid("switch_off",
			"this option is for one demand; in a day plan, the units that may stop are those with initial_hours")
	case r.Options.SwitchOff:
		r.Case = WithSwitchOff(r.Case)
		r.warn("Units may switch off, so the demand is solved as a plan of one hour. " +
			"Starts and stops cost nothing, and minimum times play no part.")
	case r.Case.IsDayPlan():
		r.warnIfNoneMayStop()
	default:
		r.dropCommitment()
	}

	return nil
}

// WithSwitchOff returns a case with one demand as a day plan of one hour, since only there may a unit be off.
// Each unit has been on for an hour and stops for nothing, unless it has an hourly minimum that it must give.
func WithSwitchOff(one *dispatch.Case) *dispatch.Case {
	c := one.Clone()
	c.SetDemand(dispatch.Demand{Hourly: one.Demand.Hours()})

	for i := range c.Units {
		u := &c.Units[i]
		dropSwitchingRules(u)

		if isMustTake := len(u.PminHourly) > 0 && u.PminHourly[0] > 0; !isMustTake {
			u.InitialHours = 1
		}
	}

	return c
}

// dropCommitment takes the keys that mean nothing in a single period out of the snapshot, and says so.
func (r *Run) dropCommitment() {
	if !slices.ContainsFunc(r.Case.Units, hasSwitchingRules) {
		return
	}

	for i := range r.Case.Units {
		dropSwitchingRules(&r.Case.Units[i])
	}

	r.warn("Start costs, minimum times and initial states apply only in a day plan. For one demand, every unit runs.")
}

// warnIfNoneMayStop is for a day plan whose units have rules for stopping, and no initial state to stop from.
func (r *Run) warnIfNoneMayStop() {
	mayStop := func(u dispatch.Unit) bool { return u.InitialHours != 0 }

	if slices.ContainsFunc(r.Case.Units, hasSwitchingRules) && !slices.ContainsFunc(r.Case.Units, mayStop) {
		r.warn("The start costs and minimum times play no part: no unit has an initial state " +
			"(initial_hours), so none may stop.")
	}
}

// adviseOnSwitching adds to a refusal what the option to switch off has to do with it.
func (r *Run) adviseOnSwitching(err error) {
	fault, isFault := errors.AsType[*dispatch.InputError](err)

	switch {
	case !isFault:
	case r.Options.SwitchOff && fault.Field == "solver":
		fault.Reason += "; units that switch off make the demand a plan of one hour"
	case !r.Case.IsDayPlan() && fault.Field == "demand_mw" && isBelowMinimums(r.Case):
		fault.Reason += "; for less, let units switch off (--switch-off)"
	}
}

// isBelowMinimums reports whether one demand is less than the units give if all of them run.
func isBelowMinimums(c *dispatch.Case) bool {
	least := 0.0

	for i := range c.Units {
		u := &c.Units[i]
		low, _ := u.Limits(0)

		if u.P0 != nil {
			lowest, _ := u.Reach(*u.P0)
			low = max(low, lowest)
		}

		least += low
	}

	return c.Demand.MW >= 0 && c.Demand.MW < least
}
