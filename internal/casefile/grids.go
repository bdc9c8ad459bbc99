package casefile

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

// UnitGrid is the place of the units in a case's JSON, and so the name of their grid.
const UnitGrid = "units"

// Grids are all the tables of the editor.
type Grids struct {
	Units Grid
	// Parts has a grid for each of [field.Parts], under that part's columns.
	Parts []Grid
	// IsUnenforced is true if their network binds no plan.
	IsUnenforced bool
}

// GridsOf returns a case's units, stores and network as text.
func GridsOf(c *dispatch.Case) Grids {
	grids := Grids{Units: GridOf(c), IsUnenforced: c.UnenforcedNetwork != nil}

	for _, p := range field.Parts {
		grid := Grid{}
		for _, row := range p.Rows(c) {
			grid = append(grid, present.Texts(row))
		}

		grids.Parts = append(grids.Parts, grid)
	}

	return grids
}

// ReadInto gives a case, which has its demand, the rows that are not empty. It returns every cell's fault.
func (g Grids) ReadInto(c *dispatch.Case) (faults []CellFault) {
	c.Units, faults = g.Units.Units(c.FuelUnit)

	for k, p := range field.Parts {
		s := g.Parts[k].sheet()

		for _, row := range s.Rows {
			entry := make([]string, len(p.Columns()))
			copy(entry, row.Cells)

			for _, fault := range p.Add(c, entry, s.Numerals) {
				faults = append(faults, CellFault{p.Place, row.Line, fault.Key, present.Sentence(fault.Err.Error())})
			}
		}
	}

	field.FillHours(c)

	if g.IsUnenforced {
		field.Unenforce(c)
	}

	return faults
}

// FilledRows returns the places of the rows that are not empty, which are those that become entries.
func (g Grid) FilledRows() (rows []int) {
	for _, row := range g.sheet().Rows {
		rows = append(rows, row.Line)
	}

	return rows
}

// entryKey matches a field such as network.lines[3].from.
var entryKey = regexp.MustCompile(`^(?:unenforced_)?([a-z.]+)\[(\d+)\]\.(\w+)`)

// Locate finds the cell of a fault in the case that was read from the grids, if it is in one.
func (g Grids) Locate(err error) (CellFault, bool) {
	fault, isFault := errors.AsType[*dispatch.InputError](err)
	if !isFault {
		return CellFault{}, false
	}

	match := entryKey.FindStringSubmatch(fault.Field)
	if match == nil {
		return CellFault{}, false
	}

	place, key := match[1], field.Key(match[3])
	entry, _ := strconv.Atoi(match[2]) // the pattern admits only digits

	grid := g.Units
	if k := slices.IndexFunc(field.Parts, func(p field.Part) bool { return p.Place == place }); k >= 0 {
		grid = g.Parts[k]
	}

	row := grid.FilledRows()[entry]
	reason := strings.TrimPrefix(fault.Reason, grid[row][0]+": ")

	return CellFault{place, row, key, present.Sentence(reason)}, true
}
