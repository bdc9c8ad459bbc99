package field

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// hourly is a unit's list with a value for each hour. One that is constant is written as one number.
type hourly func(*dispatch.Unit) *[]float64

func (at hourly) cell(u *dispatch.Unit) present.Cell { return HourlyCell(*at(u)) }

func (at hourly) parse(u *dispatch.Unit, cell string, n cells.Numerals, scale float64) (err error) {
	*at(u), err = ParseHourly(cell, n, scale)

	return err
}

// Hourly returns the place in a unit of a field that has a value for each hour, or nil.
func (f Field) Hourly(u *dispatch.Unit) *[]float64 {
	at, isHourly := f.value.(hourly)
	if !isHourly {
		return nil
	}

	return at(u)
}

// IsHourly reports whether the field has a value for each hour.
func (f Field) IsHourly() bool {
	_, isHourly := f.value.(hourly)

	return isHourly
}

// HourlyCell writes a value for each hour as a list or, if all are the same, as one number.
func HourlyCell(values []float64) present.Cell {
	if len(values) > 0 && slices.Min(values) == slices.Max(values) {
		return present.Given(values[0])
	}

	return ListCell(values)
}

// RangeCell writes a value for each hour in short, for reading.
func RangeCell(values []float64) present.Cell {
	if len(values) == 0 {
		return present.Cell{}
	}

	return present.Text(present.Range(values))
}

// ParseHourly reads one number, or a list such as "[0, 2.5, 4]" or "0; 2,5; 4", and multiplies it by scale.
func ParseHourly(cell string, n cells.Numerals, scale float64) (values []float64, err error) {
	list, isBracketed := strings.CutPrefix(cell, "[")
	list = strings.TrimSuffix(list, "]")

	isRunTogether := !strings.ContainsAny(list, " \t\n") && strings.Count(list, ",") > 1
	if !strings.Contains(list, ";") && (isBracketed || isRunTogether || strings.Contains(list, ", ")) {
		list = strings.ReplaceAll(list, ",", " ")
		n = cells.WithPoint
	}

	for word := range strings.FieldsSeq(strings.ReplaceAll(list, ";", " ")) {
		v, err := n.Parse(word)
		if err != nil {
			return nil, err
		}

		if len(values) == dispatch.MaxHours {
			return nil, errors.New("the list has more than the limit of " + present.Plural(dispatch.MaxHours, "hour"))
		}

		values = append(values, present.Scaled(v, scale))
	}

	return values, nil
}

// FillHours repeats each hourly limit, and the reserve, that was given as one number for all of the demand's hours.
func FillHours(c *dispatch.Case) {
	fill := func(values *[]float64) {
		if len(*values) == 1 {
			*values = slices.Repeat(*values, len(c.Demand.Hours()))
		}
	}

	fill(&c.ReserveMW)

	for i := range c.Units {
		fill(&c.Units[i].PminHourly)
		fill(&c.Units[i].PmaxHourly)
	}
}

// starts are written as [hours off, cost], with the emission after them where there is one.
type starts struct{}

func (starts) cell(u *dispatch.Unit) present.Cell {
	var list [][]float64

	for _, start := range u.Starts {
		numbers := []float64{start.AfterHours, start.Cost}
		if start.Emission != 0 {
			numbers = append(numbers, start.Emission)
		}

		list = append(list, numbers)
	}

	return ListCell(list)
}

var errNotStarts = errors.New(
	"this must be a list of [hours off, cost] or [hours off, cost, emission], such as [[2, 500], [8, 900, 12]]")

// parse also takes the list as a case's JSON has it.
func (starts) parse(u *dispatch.Unit, cell string, _ cells.Numerals, _ float64) error {
	if strings.Contains(cell, "{") {
		return decodeList(cell, &u.Starts, errNotStarts)
	}

	var list [][]float64
	if err := decodeList(cell, &list, errNotStarts); err != nil {
		return err
	}

	u.Starts = nil

	for _, numbers := range list {
		if len(numbers) != 2 && len(numbers) != 3 {
			return errNotStarts
		}

		numbers = append(numbers, 0)
		u.Starts = append(u.Starts, dispatch.Start{AfterHours: numbers[0], Cost: numbers[1], Emission: numbers[2]})
	}

	return nil
}

// decodeList reads a cell that holds one JSON list, and returns the given fault if it does not.
func decodeList[T any](cell string, list *[]T, fault error) error {
	decoder := json.NewDecoder(strings.NewReader(cell))
	decoder.DisallowUnknownFields()

	if !json.Valid([]byte(cell)) || decoder.Decode(list) != nil {
		return fault
	}

	return nil
}
