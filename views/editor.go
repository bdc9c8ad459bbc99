package views

import (
	"fmt"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	model "github.com/wattfront/wattfront/internal/casefile/field"
)

// Draft is a case in the editor. Its form holds each table as a JSON grid.
type Draft struct {
	*Form
	// Case is as much as could be read, and Unit the one that the cursor is in.
	Case   *dispatch.Case
	Unit   *dispatch.Unit
	Faults []casefile.CellFault
	Doubts []string
}

// NotedDemand is the hidden field that holds the demand that a form's notes on it are true of.
const NotedDemand = "noted_demand"

// Unenforced is the box that keeps a network from binding a plan.
const Unenforced = "unenforced"

// GridField returns the hidden field that holds the grid of a place in a case.
func GridField(place string) string {
	if place == casefile.UnitGrid {
		return "grid"
	}

	return "grid." + place
}

// editorGrid describes one of the tables, as editor.js takes it.
type editorGrid struct {
	Place   string         `json:"place"`
	Columns []editorColumn `json:"columns"`
}

// grids describes the tables in the draft's own units.
func (d Draft) grids() []editorGrid {
	grids := []editorGrid{{Place: casefile.UnitGrid, Columns: d.columns()}}

	for _, p := range model.Parts {
		grid := editorGrid{Place: p.Place}

		for _, c := range p.Columns() {
			grid.Columns = append(grid.Columns, editorColumn{
				Key: c.Key, Label: c.Label, Unit: c.Unit.In(d.Case), Help: c.Help,
				Usual: true, Wide: c.IsList, Needed: c.IsNeeded,
			})
		}

		grid.Columns[0].Alias = p.Heading

		grids = append(grids, grid)
	}

	return grids
}

// faultLineID returns the ID of the line under a grid that explains the cell with the cursor.
func faultLineID(place string) string {
	if place == casefile.UnitGrid {
		return "cell-fault"
	}

	return place + "-fault"
}

// hasNetwork reports whether the draft has one, enforced or not.
func (d Draft) hasNetwork() bool { return d.Case.Network != nil || d.Case.UnenforcedNetwork != nil }

// editorColumn is one column of a grid, as editor.js takes it.
type editorColumn struct {
	Key   model.Key `json:"key"`
	Label string    `json:"label"`
	Unit  string    `json:"unit"`
	Help  string    `json:"help"`
	// Usual is true for a column that is shown even when it is empty, and Wide for one that holds lists.
	Usual bool `json:"usual"`
	Wide  bool `json:"wide"`
	// Needed is true for one without which a pasted row is no whole entry.
	Needed bool `json:"needed"`
	// Alias is its heading in an exported file, where that is not its key.
	Alias model.Key `json:"alias,omitempty"`
}

// columns describes those of the units' grid.
func (d Draft) columns() (columns []editorColumn) {
	usual := []model.Key{
		model.Name, model.Pmin, model.Pmax, model.CostConst, model.CostLinear, model.CostQuad,
		model.EmisConst, model.EmisLinear, model.EmisQuad,
	}

	if slices.ContainsFunc(d.Case.Units, func(u dispatch.Unit) bool { return u.BurnsFuel() }) {
		usual = []model.Key{
			model.Name, model.FuelType, model.Pmin, model.Pmax, model.FuelPrice, model.VariableCost, model.FuelEmission,
		}
	}

	if d.hasNetwork() {
		usual = append(usual, model.Bus)
	}

	for _, f := range casefile.GridColumns {
		columns = append(columns, editorColumn{
			Key: f.Key, Label: f.Label, Unit: f.Unit.In(d.Case), Help: f.Help,
			Usual: slices.Contains(usual, f.Key), Wide: f.IsList(), Needed: f.Key == model.Pmax,
		})
	}

	return columns
}

// caseField returns the input of one of a case's texts.
func caseField(key model.Key, placeholder string) field {
	return field{Name: string(key), Label: model.TextOf(key).Label, Placeholder: placeholder}
}

// cellName names a fault's row and column, and its table unless that is the units'.
func cellName(fault casefile.CellFault) string {
	row := fmt.Sprint("Row ", fault.Row+1)
	label := string(fault.Key)

	if f, isField := model.Of(fault.Key); isField && fault.Grid == casefile.UnitGrid {
		label = f.Label
	}

	for _, p := range model.Parts {
		k := slices.IndexFunc(p.Columns(), func(c model.Column) bool { return c.Key == fault.Key })

		if p.Place == fault.Grid && k >= 0 {
			row = fmt.Sprint(p.Title, ", row ", fault.Row+1)
			label = p.Columns()[k].Label
		}
	}

	return row + ", " + label
}

const importNotesHelp = "These lines show on the case's runs and reports. Remove any that your edits make untrue."

func fuelUnitField() field {
	f := caseField(model.FuelUnit, "")
	f.Help = "Changing it converts no value."

	return f
}

var fuelUnits = []choice{{Label: "MMBtu"}, {Value: "GJ", Label: "GJ"}, {Value: "MWh", Label: "MWh of fuel"}}
