package whatif

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// mostNamed is how many names a message lists.
const mostNamed = 8

// editor applies changes to a case, one after another.
type editor struct {
	c     *dispatch.Case
	terms Terms
	// field is the place of the change in hand, for an error.
	field string
	// Units and stores leave the case only at the end, so that the order of the changes does not matter to them.
	unitsOut, storesOut []bool
	notes               []string
}

// Apply edits a case. It returns the changes with their names as the case spells them,
// and notes on whatever it assumed.
func Apply(c *dispatch.Case, changes []Change, terms Terms) (applied []Change, notes []string, err error) {
	const most = 3 * dispatch.MaxUnits

	if len(changes) > most {
		return nil, nil, dispatch.Invalid("changes", "there are %d changes; the limit is %d", len(changes), most)
	}

	e := &editor{
		c:         c,
		terms:     terms,
		unitsOut:  make([]bool, len(c.Units)),
		storesOut: make([]bool, len(c.Storage)),
		notes:     clippingNotes(c, changes),
	}

	for k, change := range changes {
		e.field = fmt.Sprintf("changes[%d]", k)

		if err := e.apply(&change); err != nil {
			return nil, nil, err
		}

		applied = append(applied, change)
	}

	if !slices.Contains(e.unitsOut, false) {
		return nil, nil, dispatch.Invalid("changes", "every unit is out of service; leave at least one")
	}

	e.remove()

	return applied, e.notes, nil
}

func (e *editor) refuse(format string, args ...any) error {
	return dispatch.Invalid(e.field, format, args...)
}

func (e *editor) note(text string) {
	if !slices.Contains(e.notes, text) {
		e.notes = append(e.notes, text)
	}
}

func (e *editor) apply(change *Change) error {
	isOnUnits := change.subject() != "" || change.changesUnits()
	isOnLine := change.Line != "" || change.LimitMW != nil || change.LimitPercent != nil
	isOnBoth := change.Unit != "" && change.Fuel != ""

	subjects := []bool{isOnUnits, isOnBoth, isOnLine, change.LoadPercent != nil, change.Add != nil}
	subjects = slices.DeleteFunc(subjects, func(isNamed bool) bool { return !isNamed })

	switch {
	case len(subjects) != 1:
		return e.refuse("a change is about one thing: give unit, fuel, line, load_percent or add")
	case isOnUnits:
		return e.changeUnits(change)
	case isOnLine:
		return e.changeLimit(change)
	case change.Add != nil:
		change.Add = new(*change.Add)
		return e.add(change.Add)
	}

	return e.growLoad(*change.LoadPercent)
}

// changeUnits finds what a change names. Its key decides only between a unit and a fuel of the same name.
func (e *editor) changeUnits(change *Change) error {
	name := change.subject()

	unit := slices.IndexFunc(e.c.Units, func(u dispatch.Unit) bool { return u.Name == name })
	store := slices.IndexFunc(e.c.Storage, func(s dispatch.Store) bool { return s.Name == change.Unit })
	burning := e.unitsBurning(name)

	switch {
	case unit >= 0 && (change.Unit != "" || burning == nil):
		change.Unit = name
		change.Fuel = ""

		return e.change([]int{unit}, change)

	case store >= 0 && *change != Change{Unit: change.Unit, OutOfService: true}:
		return e.refuse("%s is a store, which can only be taken out of service; to resize it, edit the case", change.Unit)

	case store >= 0:
		e.storesOut[store] = true
		return nil

	case burning == nil:
		return e.unknown(change)
	}

	change.Unit = ""
	change.Fuel = e.c.Units[burning[0]].FuelType

	return e.change(burning, change)
}

func (e *editor) change(units []int, change *Change) error {
	if !change.changesUnits() {
		return e.refuse("the change to %s does nothing; give out_of_service, derate_to_mw, derate_percent, "+
			"fuel_price, fuel_price_percent or cost_scale", change.subject())
	}

	for _, step := range []func([]int, *Change) error{e.derate, e.priceFuel, e.scaleCost} {
		if err := step(units, change); err != nil {
			return err
		}
	}

	for _, i := range units {
		e.unitsOut[i] = e.unitsOut[i] || change.OutOfService
	}

	return nil
}

func (e *editor) unitsBurning(fuel string) (units []int) {
	for i, u := range e.c.Units {
		if fuel != "" && strings.EqualFold(u.FuelType, fuel) {
			units = append(units, i)
		}
	}

	return units
}

// Fuels lists the labels of a case's fuels, each once whatever its capitals.
func Fuels(c *dispatch.Case) (fuels []string) {
	for _, u := range c.Units {
		isSame := func(fuel string) bool { return strings.EqualFold(fuel, u.FuelType) }

		if u.FuelType != "" && !slices.ContainsFunc(fuels, isSame) {
			fuels = append(fuels, u.FuelType)
		}
	}

	return fuels
}

// unknown refuses a change to something that is no unit, store or fuel.
func (e *editor) unknown(change *Change) error {
	fuels := "no unit has a fuel"
	if all := Fuels(e.c); all != nil {
		fuels = "its fuels are " + present.Some(all, mostNamed)
	}

	switch {
	case change.Fuel != "":
		return e.refuse("the case has no fuel %q; %s", change.Fuel, fuels)
	case branchNamed(e.c.Network, change.Unit) != nil:
		return e.refuse("%s is a line or a link, and a what-if changes only its limit (--line-limit); "+
			"for more, use the case's editor", change.Unit)
	case hasBus(e.c.Network, change.Unit):
		return e.refuse("%s is a bus; change it in the case's editor", change.Unit)
	}

	return e.refuse("the case has no unit %q; its units have names such as %s, and %s",
		change.Unit, e.c.Units[0].Name, fuels)
}

// remove drops the units and stores that are out of service, with their loss coefficients.
func (e *editor) remove() {
	e.c.Units = without(e.c.Units, e.unitsOut)
	e.c.Storage = without(e.c.Storage, e.storesOut)

	loss := e.c.Loss
	if loss == nil {
		return
	}

	loss.B0 = without(loss.B0, e.unitsOut)
	loss.B = without(loss.B, e.unitsOut)

	for i := range loss.B {
		loss.B[i] = without(loss.B[i], e.unitsOut)
	}
}

func without[T any](items []T, out []bool) (kept []T) {
	for i, item := range items {
		if !out[i] {
			kept = append(kept, item)
		}
	}

	return kept
}

// factorOf turns a rise in percent into a factor.
func (e *editor) factorOf(percent float64, what string) (float64, error) {
	const most = 1e6

	if !(percent >= -100 && percent <= most) {
		return 0, e.refuse("%s changes by %g%%; give -100%% or more, such as +20%%", what, percent)
	}

	return 1 + percent/100, nil
}

// growLoad scales the demand. Each bus keeps its share.
func (e *editor) growLoad(percent float64) error {
	factor, err := e.factorOf(percent, "the load")
	if err != nil {
		return err
	}

	demand := &e.c.Demand
	demand.MW = present.Scaled(demand.MW, factor)

	// The list may be the request's own.
	demand.Hourly = slices.Clone(demand.Hourly)
	scaleEach(demand.Hourly, factor)

	return nil
}

func scaleEach(values []float64, factor float64) {
	for k := range values {
		values[k] = present.Scaled(values[k], factor)
	}
}
