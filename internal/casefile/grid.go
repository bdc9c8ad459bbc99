package casefile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/text"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// Grid is the units as the editor holds them: a row of text for each, under [GridColumns].
// Its curves leave out what a unit's fuel use gives, so that a new price or heat rate takes effect.
type Grid [][]string

// GridColumns are the model's fields, group by group.
var GridColumns = slices.SortedStableFunc(slices.Values(field.All), func(a, b field.Field) int {
	return cmp.Compare(a.Group, b.Group)
})

// CellFault is what is wrong with one cell of a grid.
type CellFault struct {
	// Grid is [UnitGrid], or the place of one of [field.Parts].
	Grid   string    `json:"grid"`
	Row    int       `json:"row"`
	Key    field.Key `json:"key"`
	Reason string    `json:"reason"`
}

// GridOf returns a case's units as text.
func GridOf(c *dispatch.Case) (g Grid) {
	// A unit that costs or emits nothing says so with a 0, in a column that the others use.
	costKey, emissionKey := field.CostLinear, field.EmisLinear
	if slices.ContainsFunc(c.Units, func(u dispatch.Unit) bool { return u.FuelPrice != 0 }) {
		costKey = field.VariableCost
	}

	if slices.ContainsFunc(c.Units, func(u dispatch.Unit) bool { return u.FuelEmission != 0 }) {
		emissionKey = field.FuelEmission
	}

	givesEmission := c.HasEmission() || emissionKey == field.FuelEmission

	for _, whole := range c.Units {
		u := withoutImplied(whole, c.FuelUnit)

		row := &gridRow{}
		for _, f := range GridColumns {
			row.Cells = append(row.Cells, f.Cell(&u).Text)
		}

		row.stateZeros(&u, costKey)

		if givesEmission && !whole.HasEmission() && !row.gives(isEmission) {
			row.writeZero(emissionKey)
		}

		g = append(g, row.Cells)
	}

	return g
}

// withoutImplied takes what a unit's fuel use gives out of its curves.
func withoutImplied(u dispatch.Unit, fuelUnit string) dispatch.Unit {
	implied := dispatch.Unit{Curve: u.ImpliedCurve(fuelUnit)}

	for _, f := range field.All {
		switch {
		case f.Cell(&implied).Text == "" || f.Group == field.Limit:
		case f.Pairs(&u) != nil:
			*f.Pairs(&u) = nil
		case math.Abs(*f.Number(&u)-*f.Number(&implied)) <= 1e-9*math.Abs(*f.Number(&u)):
			*f.Number(&u) = 0
		default:
			*f.Number(&u) = present.Significant(*f.Number(&u)-*f.Number(&implied), 12)
		}
	}

	return u
}

// addImplied is the reverse. It returns the key of any term that the row gives twice.
func addImplied(u *dispatch.Unit, fuelUnit string) (twice field.Key) {
	implied := dispatch.Unit{Curve: u.ImpliedCurve(fuelUnit)}

	for _, f := range field.All {
		isOnlyUpkeep := f.Key == field.CostLinear && (u.FuelPrice == 0 || !u.BurnsFuel())

		switch {
		case f.Cell(&implied).Text == "" || f.Group == field.Limit:
		case f.Cell(u).Text != "" && !isOnlyUpkeep:
			twice = f.Key
		case f.Pairs(u) != nil:
			*f.Pairs(u) = *f.Pairs(&implied)
		default:
			*f.Number(u) = present.Tidy(*f.Number(u) + *f.Number(&implied))
		}
	}

	return twice
}

// sheet returns the rows that are not empty. Each one's line is its place in the grid.
func (g Grid) sheet() *cells.Sheet {
	s := &cells.Sheet{}
	s.Native = true

	for i, row := range g {
		s.Add(i, slices.Clone(row))
	}

	s.LearnNumerals("")

	return s
}

// Units reads the rows that are not empty. With them it returns every cell's fault.
func (g Grid) Units(fuelUnit string) (units []dispatch.Unit, faults []CellFault) {
	s := g.sheet()

	anyEmission := slices.ContainsFunc(s.Rows, func(r cells.Row) bool { return (&gridRow{Row: r}).gives(isEmission) })
	named := map[string]bool{}

	for _, row := range s.Rows {
		r := &gridRow{Row: row}

		u := r.read(s.Numerals, fuelUnit)
		if r.faults == nil {
			r.check(&u, named[u.Name], anyEmission)
		}

		named[u.Name] = true
		units = append(units, u)
		faults = append(faults, r.faults...)
	}

	return units, faults
}

// ParseMatrix reads rows of numbers as they are pasted from a spreadsheet or typed with blanks.
func ParseMatrix(name, typed string) (values [][]float64, err error) {
	if strings.TrimSpace(typed) == "" {
		return nil, nil
	}

	s, err := text.Read(strings.ReplaceAll(typed, "\r", ""))
	if err != nil {
		return nil, dispatch.Invalid(name, "%s", dispatch.Reason(err))
	}

	s.LearnNumerals("")

	for _, r := range s.Rows {
		numbers, err := s.Values(r, 0)
		if err != nil {
			return nil, dispatch.Invalid(name, "%s", dispatch.Reason(err))
		}

		values = append(values, numbers)
	}

	return values, nil
}
