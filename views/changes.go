package views

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/whatif"
)

// subject is what a kind of change is about.
type subject int

const (
	aUnit subject = iota
	aFuel
	aLine
	theLoad
	somethingNew
)

// changeKind is a kind of row in the form's what-ifs.
type changeKind struct {
	name, title string
	about       subject
	action      whatif.Action
	// isHidden keeps the kind out of the menu. A run from the command line or the API may still have it.
	isHidden bool
}

var changeKinds = []changeKind{
	{name: "price", title: "Change a fuel's price", about: aFuel, action: whatif.FuelPrice},
	{name: "out", title: "Retire a unit", about: aUnit, action: whatif.Out},
	{name: "out-fuel", title: "Retire a whole fuel", about: aFuel, action: whatif.Out},
	{name: "derate", title: "Derate a unit", about: aUnit, action: whatif.Derate},
	{name: "derate-fuel", title: "Derate a whole fuel", about: aFuel, action: whatif.Derate},
	{name: string(whatif.Plant), title: "Add a plant", about: somethingNew},
	{name: string(whatif.Wind), title: "Add a wind farm", about: somethingNew},
	{name: string(whatif.Solar), title: "Add a solar farm", about: somethingNew},
	{name: string(whatif.Battery), title: "Add a battery", about: somethingNew},
	{name: "load", title: "Grow the load", about: theLoad, action: whatif.GrowLoad},
	{name: "line", title: "Change a line's limit", about: aLine, action: whatif.LineLimit},
	{name: "scale", title: "Scale a unit's running cost", about: aUnit, action: whatif.Scale},
	{name: "scale-fuel", title: "Scale a fuel's running cost", about: aFuel, action: whatif.Scale, isHidden: true},
	{name: "price-unit", title: "Change a unit's fuel price", about: aUnit, action: whatif.FuelPrice, isHidden: true},
}

func changeKindNamed(name string) (changeKind, bool) {
	k := slices.IndexFunc(changeKinds, func(kind changeKind) bool { return kind.name == name })
	if k < 0 {
		return changeKind{}, false
	}

	return changeKinds[k], true
}

// needsName reports whether the change is to one of the case's units, fuels or lines.
func (k changeKind) needsName() bool { return k.about == aUnit || k.about == aFuel || k.about == aLine }

// keys lists the keys of an addition, and none for any other kind.
func (k changeKind) keys() []whatif.Field { return whatif.Kind(k.name).Fields() }

// changeRow is one what-if, as it was typed.
type changeRow struct {
	kind           changeKind
	subject, value string
	// keys holds a text for each of the kind's keys.
	keys []string
}

func keyField(row int, key whatif.Field) string { return fmt.Sprintf("change_%d_%s", row, key.Key) }

// changeRows passes over a row that should name something and does not.
func (f *Form) changeRows() (rows []changeRow) {
	kinds := f.Values["change_kind"]
	subjects := f.Values["change_unit"]
	values := f.Values["change_value"]

	for k := range min(len(kinds), len(subjects), len(values)) {
		kind, isKnown := changeKindNamed(kinds[k])
		if !isKnown || kind.needsName() && subjects[k] == "" {
			continue
		}

		row := changeRow{kind: kind, subject: subjects[k], value: values[k]}
		for _, key := range kind.keys() {
			row.keys = append(row.keys, f.Get(keyField(k, key)))
		}

		rows = append(rows, row)
	}

	return rows
}

func (f *Form) setChangeRows(rows []changeRow) {
	for name := range f.Values {
		if strings.HasPrefix(name, "change_") {
			f.Del(name)
		}
	}

	for k, row := range rows {
		f.Add("change_kind", row.kind.name)
		f.Add("change_unit", row.subject)
		f.Add("change_value", row.value)

		for n, text := range row.keys {
			f.Set(keyField(k, row.kind.keys()[n]), text)
		}
	}
}

// Changes reads the form's what-ifs.
func (f *Form) Changes() (changes []whatif.Change, err error) {
	for k, row := range f.changeRows() {
		change, fault := row.change()
		if fault != nil {
			err = cmp.Or(err, dispatch.Invalid(changeField(k), "%s", dispatch.Reason(fault)))
		}

		changes = append(changes, change)
	}

	return changes, err
}

// changeField is the name under which a row's fault is reported.
func changeField(row int) string { return fmt.Sprintf("changes[%d]", row) }

func (row changeRow) change() (whatif.Change, error) {
	if row.kind.about == somethingNew {
		return row.addition()
	}

	change, err := row.kind.action.Parse(row.subject, row.value)

	switch row.kind.about {
	case aUnit:
		change.Unit = row.subject
		change.Fuel = ""
	case aFuel:
		change.Unit = ""
		change.Fuel = row.subject
	}

	return change, err
}

func (row changeRow) addition() (whatif.Change, error) {
	addition := &whatif.Addition{Kind: whatif.Kind(row.kind.name)}

	for n, key := range row.kind.keys() {
		if err := key.Set(addition, row.keys[n]); err != nil {
			return whatif.Change{}, err
		}
	}

	return whatif.Change{Add: addition}, nil
}

// SetChanges is the reverse of [Form.Changes].
func (f *Form) SetChanges(changes []whatif.Change) {
	var rows []changeRow
	for _, c := range changes {
		rows = append(rows, rowsOf(c)...)
	}

	f.setChangeRows(rows)
}

func rowsOf(c whatif.Change) (rows []changeRow) {
	if c.Add != nil {
		kind, _ := changeKindNamed(string(c.Add.Kind))

		row := changeRow{kind: kind}
		for _, key := range kind.keys() {
			row.keys = append(row.keys, key.Get(c.Add))
		}

		return []changeRow{row}
	}

	for _, step := range c.Steps() {
		k := slices.IndexFunc(changeKinds, func(kind changeKind) bool {
			return kind.action == step.Action && (kind.about == aFuel) == (c.Fuel != "")
		})

		rows = append(rows, changeRow{kind: changeKinds[k], subject: cmp.Or(c.Unit, c.Fuel, c.Line), value: step.Value})
	}

	return rows
}

// EditChanges adds the row that the menu asks for, and removes the one whose button was pressed.
func (f RunForm) EditChanges() {
	rows := f.changeRows()

	if k, err := strconv.Atoi(f.Get("change_remove")); err == nil && k >= 0 && k < len(rows) {
		rows = slices.Delete(rows, k, k+1)
	}

	if kind, ok := changeKindNamed(f.Get("change_new")); ok {
		row := changeRow{kind: kind}
		if names := f.subjects(kind.about); names != nil {
			row.subject = names[0]
		}

		rows = append(rows, row)
	}

	f.setChangeRows(rows)
}

// subjects lists the names of the case's units and stores, its fuels, or its lines and links.
func (f RunForm) subjects(about subject) (names []string) {
	switch about {
	case aUnit:
		for _, u := range f.Case.Units {
			names = append(names, u.Name)
		}

		for _, s := range f.Case.Storage {
			names = append(names, s.Name)
		}

	case aFuel:
		return whatif.Fuels(f.Case)

	case aLine:
		for _, b := range whatif.Branches(f.Case.Network) {
			names = append(names, b.Name)
		}
	}

	return names
}

// subjectChoices keeps a row's own subject, which an earlier row may have added.
func (f RunForm) subjectChoices(row changeRow) (choices []choice) {
	names := f.subjects(row.kind.about)
	if !slices.Contains(names, row.subject) {
		names = append(names, row.subject)
	}

	for _, name := range names {
		choices = append(choices, choice{Value: name, Label: name})
	}

	return choices
}

// changeMenu leaves out what the case has nothing for.
func (f RunForm) changeMenu() []choice {
	choices := []choice{{Label: "Choose a change…"}}

	for _, kind := range changeKinds {
		if kind.isHidden || kind.needsName() && f.subjects(kind.about) == nil {
			continue
		}

		option := choice{Value: kind.name, Label: kind.title}
		if kind.name == string(whatif.Battery) && !f.IsDay() {
			option.Label += " (day plans only)"
			option.Disabled = true
		}

		choices = append(choices, option)
	}

	return choices
}

// priceNow gives the price of a fuel, or of a unit's fuel, if the case has one.
func (f RunForm) priceNow(row changeRow) string {
	var prices []float64

	for _, u := range f.Case.Units {
		if u.FuelPrice != 0 && (u.Name == row.subject || strings.EqualFold(u.FuelType, row.subject)) {
			prices = append(prices, u.FuelPrice)
		}
	}

	if prices == nil {
		return ""
	}

	return "It is " + present.Range(prices) + " now. "
}
