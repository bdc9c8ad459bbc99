package fleet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// The squashed words of a status column, with the codes of the EIA's form 860.
const (
	yesWords cells.Vocabulary = "1 yes y true on up online running committed"
	noWords  cells.Vocabulary = "0 no n false off down offline stopped"

	serviceWords cells.Vocabulary = "op operating operational inoperation inservice in active available existing " +
		"commissioned installed"
	outWords cells.Vocabulary = "re oa os cn ip p l t u v ts out outofservice retired decommissioned closed shutdown " +
		"mothballed inactive unavailable outage maintenance planned proposed announced permitted " +
		"construction underconstruction cancelled canceled shelved"
)

// settleStatus tells apart the three things that a status can be: whether a unit is in
// service, whether it is on before the first hour, and for how many hours it has been.
func (r *reader) settleStatus(t *table) {
	for _, c := range t.unchosen() {
		switch {
		case c.stem == "available" && !c.isFlag():
			c.leaveUnused("")
		case c.key == inService && !t.has(initialKeys...):
			t.settleBareStatus(c)
		case c.key == field.InitialHours && c.header != string(field.InitialHours):
			t.settleInitialStatus(c)
		case c.key == retired && !c.isFlag():
			c.leaveUnused("not yes or no")
		}
	}
}

// isFlag reports whether every cell says yes or no.
func (c *column) isFlag() bool {
	return !slices.ContainsFunc(c.cells, func(cell string) bool { return !isYesOrNo(cell) })
}

func isYesOrNo(cell string) bool {
	_, known := yesOrNo(cell)

	return known
}

func yesOrNo(cell string) (yes, known bool) {
	if number, isWhole := cells.Whole(cell); isWhole {
		return number == 1, number == 0 || number == 1
	}

	word := cells.Squash(cell)

	return yesWords.Has(word), yesWords.Has(word) || noWords.Has(word)
}

// settleBareStatus is for a table with no other column of initial states.
func (t *table) settleBareStatus(c *column) {
	const ambiguousStems cells.Vocabulary = "status online unitstatus on/off"

	commits := t.has(commitmentKeys...)
	signed := slices.ContainsFunc(c.numbers, func(v float64) bool { return v < 0 })
	anyOff := slices.ContainsFunc(c.cells, func(cell string) bool {
		yes, known := yesOrNo(cell)
		return known && !yes
	})

	switch {
	case !ambiguousStems.Has(c.stem):
	case signed && c.largest() > 1:
		c.key = field.InitialHours
	case signed || c.largest() > 1:
		c.propose(field.InitialHours, fmt.Sprintf(
			"the status under %q could be the initial hours on or off, or say which units are in service", c.label()))
	case commits && anyOff:
		c.propose(initialOn, fmt.Sprintf(
			"the status under %q could be the initial state, on or off, or say which units are in service", c.label()))
	}
}

// settleInitialStatus tells on and off from signed hours.
func (t *table) settleInitialStatus(c *column) {
	waits := slices.ContainsFunc(t.columns, func(other *column) bool {
		return (other.key == field.MinUp || other.key == field.MinDown) && other.largest() > 1
	})

	switch {
	case c.unit.Given || len(c.cells) == 0:
	case c.isFlag() && (c.isTextual() || !c.hasOnly(1)):
		c.key = initialOn
	case waits && c.hasOnly(1, -1):
		c.propose(initialOn, fmt.Sprintf("the initial state under %q could be one hour, or only say on or off",
			c.label()))
	}
}

// isInService reads a row's status, if the table has one.
func (r *record) isInService() bool {
	if r.given(retired) {
		yes, known := yesOrNo(r.text(retired))
		if !known {
			r.check(retired, fmt.Errorf("%q is neither yes nor no", present.Shorten(r.text(retired), 40)))
		}

		if yes {
			return false
		}
	}

	if !r.given(inService) {
		return true
	}

	status := r.text(inService)
	if number, isWhole := cells.Whole(status); isWhole {
		return number > 0
	}

	return statuses(r.InService).includes(status)
}

// statuses holds the user's word on which statuses mean that a unit is in service.
type statuses []string

func (s statuses) includes(status string) bool {
	if len(s) > 0 {
		return slices.ContainsFunc(s, func(given string) bool { return cells.Squash(given) == cells.Squash(status) })
	}

	word := statusWord(status)

	return yesWords.Has(word) || serviceWords.Has(word)
}

// statusWord squashes a status, or takes its code from one such as "(OP) Operating".
func statusWord(status string) string {
	code, _, isCoded := strings.Cut(status, ") ")
	if isCoded && strings.HasPrefix(code, "(") {
		return cells.Squash(code)
	}

	return cells.Squash(status)
}

// checkStatuses asks which of a column's words mean in service, unless all of them are known.
func (r *reader) checkStatuses(t *table) error {
	c := t.column(inService)
	if c == nil || len(c.numbers) == len(c.cells) {
		return nil
	}

	found := slices.Compact(slices.Sorted(slices.Values(c.cells)))
	q := account.Question{
		Field:   "in_service",
		Label:   "Statuses that are in service",
		Several: true,
		Choices: account.Plain(found...),
	}

	for _, given := range r.InService {
		if !slices.ContainsFunc(found, statuses{given}.includes) {
			return r.Ask(q, fmt.Sprintf("no unit has the status %q; name those that are in service", given))
		}
	}

	unknown := slices.DeleteFunc(slices.Clone(found), func(status string) bool {
		word := statusWord(status)
		return isYesOrNo(status) || serviceWords.Has(word) || outWords.Has(word)
	})
	if len(unknown) > 0 && len(r.InService) == 0 {
		return r.Ask(q, fmt.Sprintf("the status %q is not known; name each status that means in service", unknown[0]))
	}

	taken := slices.DeleteFunc(found, func(status string) bool { return !statuses{}.includes(status) })
	q.Taken = present.Some(taken, 6)
	r.Offer(q)

	return nil
}

// readInitialState sets a unit's initial hours from the columns that are not that field's own.
// It reports whether the row says if the unit may stop.
func (r *record) readInitialState(u *dispatch.Unit) (stated bool) {
	switch {
	case r.number(hoursOn) > 0:
		u.InitialHours = r.number(hoursOn)
	case r.number(hoursOff) > 0:
		u.InitialHours = -r.number(hoursOff)
	case r.given(initialOn):
		on, known := yesOrNo(r.text(initialOn))
		if !known && r.text(initialOn) != "-1" {
			r.check(initialOn, fmt.Errorf("%q is neither on nor off", present.Shorten(r.text(initialOn), 40)))
		}

		SetLongState(u, on)
		r.Warn("The file says which units are on before the first hour, but not for how long. " +
			"Each is taken to be free to stop or to start at once, and a first start to be cold.")
	}

	if u.InitialHours < 0 && u.P0 != nil && *u.P0 == 0 {
		u.P0 = nil // it says no more than that the unit was off
	}

	// Under the model's own key, 0 or nothing means that the unit must run.
	c := r.column(field.InitialHours)

	return u.InitialHours != 0 || r.exported || c != nil && (c.header == string(field.InitialHours) || !r.given(c.key))
}

// SetLongState puts a unit on, or off, for so long that no minimum time holds it and a start is cold.
func SetLongState(u *dispatch.Unit, on bool) {
	if on {
		u.InitialHours = max(math.Ceil(u.MinUp), 1)
		return
	}

	u.InitialHours = -(math.Ceil(u.MinDown+u.ColdHours) + 1)
}
