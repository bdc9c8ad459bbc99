package field

import (
	"cmp"
	"encoding/json"
	"errors"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// value moves one kind of field between a cell and its owner, such as a unit or a store.
type value[T any] interface {
	// cell is empty where the owner does not have the field.
	cell(owner *T) present.Cell
	// parse takes a cell that is not blank, and a factor for its numbers.
	parse(owner *T, cell string, n cells.Numerals, scale float64) error
}

// Each kind of value is the function that finds it in its owner.
type (
	text[T any]     func(*T) *string
	number[T any]   func(*T) *float64
	optional[T any] func(*T) **float64
	pairs           func(*dispatch.Unit) *[][2]float64
	fuels           struct{}
)

func (at text[T]) cell(owner *T) present.Cell { return present.Text(*at(owner)) }

func (at text[T]) parse(owner *T, cell string, n cells.Numerals, _ float64) error {
	*at(owner) = n.Unquote(cell)

	return nil
}

func (at number[T]) cell(owner *T) present.Cell {
	if *at(owner) == 0 {
		return present.Cell{}
	}

	return present.Given(*at(owner))
}

func (at number[T]) parse(owner *T, cell string, n cells.Numerals, scale float64) error {
	v, err := n.Parse(cell)
	*at(owner) = present.Scaled(v, scale)

	return err
}

func (at optional[T]) cell(owner *T) present.Cell {
	if *at(owner) == nil {
		return present.Cell{}
	}

	return present.Given(**at(owner))
}

func (at optional[T]) parse(owner *T, cell string, n cells.Numerals, scale float64) error {
	v, err := n.Parse(cell)
	*at(owner) = new(present.Scaled(v, scale))

	return err
}

func (at pairs) cell(u *dispatch.Unit) present.Cell { return ListCell(*at(u)) }

func (at pairs) parse(u *dispatch.Unit, cell string, n cells.Numerals, scale float64) (err error) {
	list := at(u)
	*list, err = n.Pairs(cell)

	for k := range *list {
		pair := &(*list)[k]
		pair[1] = present.Scaled(pair[1], scale)

		if list == &u.Zones { // both of its numbers are in the column's unit
			pair[0] = present.Scaled(pair[0], scale)
		}
	}

	return err
}

func (fuels) cell(u *dispatch.Unit) present.Cell { return ListCell(u.Fuels) }

func (fuels) parse(u *dispatch.Unit, cell string, _ cells.Numerals, _ float64) error {
	return decodeList(cell, &u.Fuels,
		errors.New(`this must be a JSON list such as [{"pmin": 100, "pmax": 200, "cost_linear": 8}, ...]`))
}

// ListCell writes a list as JSON. An empty one is an empty cell.
func ListCell[T float64 | [2]float64 | []float64 | dispatch.Fuel](list []T) present.Cell {
	if len(list) == 0 {
		return present.Cell{}
	}

	data, _ := json.Marshal(list) // a valid case holds only finite numbers

	return present.Text(strings.ReplaceAll(string(data), ",", ", "))
}

// Cell returns a unit's value. It is empty where the unit does not have the field, which is never so of a limit.
func (f Field) Cell(u *dispatch.Unit) present.Cell {
	if f.Group == Limit {
		return present.Given(*f.Number(u))
	}

	return f.value.cell(u)
}

// Set reads a cell into a unit, and multiplies its numbers by scale. A blank cell leaves a number as it is.
func (f Field) Set(u *dispatch.Unit, cell string, n cells.Numerals, scale float64) error {
	if f.Group != Label && cells.IsBlank(cell) {
		return nil
	}

	return f.value.parse(u, cell, n, scale)
}

// Number returns the place in a unit of a field that is a plain number, or nil.
func (f Field) Number(u *dispatch.Unit) *float64 {
	at, isNumber := f.value.(number[dispatch.Unit])
	if !isNumber {
		return nil
	}

	return at(u)
}

// Optional returns a unit's value of a field that is a number which may be absent, or nil.
func (f Field) Optional(u *dispatch.Unit) *float64 {
	at, isOptional := f.value.(optional[dispatch.Unit])
	if !isOptional {
		return nil
	}

	return *at(u)
}

// Pairs returns the place in a unit of a field that is a list of pairs, or nil.
func (f Field) Pairs(u *dispatch.Unit) *[][2]float64 {
	at, isPairs := f.value.(pairs)
	if !isPairs {
		return nil
	}

	return at(u)
}

// IsList reports whether the field holds several numbers.
func (f Field) IsList() bool {
	switch f.value.(type) {
	case pairs, fuels, hourly, starts:
		return true
	}

	return false
}

// In writes the unit with a case's own money, mass and fuel.
func (u Unit) In(c *dispatch.Case) string {
	cost, _ := run.Rates(c)

	return strings.NewReplacer(
		"{money}", run.Amount(cost),
		"{mass}", run.Amount(cmp.Or(c.EmissionUnit, "units")),
		"{fuel}", strings.Replace(cmp.Or(c.FuelUnit, "MMBtu"), "MWh", "MWh fuel", 1),
	).Replace(u.pattern)
}

// FaultIn validates one unit in a day as long as its own lists, and returns any key at fault and the reason.
func FaultIn(u dispatch.Unit) (Key, string) {
	hours := max(len(u.PminHourly), len(u.PmaxHourly), 1)

	alone := dispatch.Case{Demand: dispatch.Demand{Hourly: make([]float64, hours)}, Units: []dispatch.Unit{u}}
	FillHours(&alone)

	fault, isFault := errors.AsType[*dispatch.InputError](alone.Validate())
	if !isFault {
		return "", ""
	}

	key := strings.TrimPrefix(fault.Field, "units[0].")
	key, _, _ = strings.Cut(key, "[")

	return Key(key), fault.Reason
}
