package casefile

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/present"
)

// What a unit with no initial state can be taken to be, before the first hour of a day plan.
const (
	On      = "on"
	Off     = "off"
	MustRun = "must-run"
)

var initialStateQuestion = account.Question{
	Field: "initial_state",
	Label: "In a day plan, units with no initial state",
	Choices: []account.Choice{
		{Value: On, Label: "Are on at first, and may stop"},
		{Value: Off, Label: "Are off at first, and may start"},
		{Value: MustRun, Label: "Must run all day"},
	},
}

// settleInitialState asks whether units may stop, where the file has rules for
// stopping them and no state to start from.
func (r *reader) settleInitialState() error {
	units := r.Case.Units
	if !slices.ContainsFunc(units, func(u dispatch.Unit) bool { return u.InitialHours == 0 }) {
		return nil
	}

	// A whole system says which of its units may stop, so there is nothing to ask.
	isOpen := slices.ContainsFunc(r.Gaps, func(g account.Gaps) bool { return g.InitialState })
	if r.StatesItsUnits && !isOpen && r.InitialState == "" {
		return nil
	}

	var ruled []string

	for i, u := range units {
		if r.Gaps[i].InitialState && u.Commitment != (dispatch.Commitment{}) {
			ruled = append(ruled, u.Name)
		}
	}

	q := initialStateQuestion
	q.Taken = "must run"
	r.Offer(q)

	switch {
	case r.InitialState == On || r.InitialState == Off:
		r.giveInitialState(r.InitialState == On)
	case ruled == nil:
	case r.InitialState == MustRun:
		r.Assume("As asked, units with no initial state must run all day, " +
			"so their start costs and minimum times play no part.")
	case r.Case.IsDayPlan():
		return r.Ask(q, "some units, such as "+ruled[0]+", have start costs or minimum times but no initial state; "+
			"say whether they are on or off before the first hour, or must run all day")
	default:
		r.Warn(
			"These units have start costs or minimum times but no initial state, so in a day plan they must run: %s.",
			present.Some(ruled, 6)).Advise("To let them stop, give them one (--initial-state).")
	}

	return nil
}

// giveInitialState goes by a unit's output in the hour before, where it has one.
func (r *reader) giveInitialState(on bool) {
	for i := range r.Case.Units {
		u := &r.Case.Units[i]

		switch {
		case u.InitialHours != 0:
		case u.P0 != nil && *u.P0 == 0:
			u.P0 = nil
			fleet.SetLongState(u, false)
		default:
			fleet.SetLongState(u, on || u.P0 != nil)
		}
	}

	if on {
		r.Assume("As asked, units with no initial state are on before the first hour, and free to stop at once.")
	} else {
		r.Assume("As asked, units with no initial state are off before the first hour, " +
			"and free to start at once, from cold.")
	}
}
