package web

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/views"
)

// The fields of an import that the page and the API share, besides those for one column, block or fuel.
const (
	importFields = "name demand accept cost_only pollutant emission_unit base_mva loss_base loss_scale transpose " +
		"in_service initial_state storage_hours availability_unit network"
	cellFields = "decimal hidden_sheets"
	loadFields = views.LoadFields
)

// readImportOptions translates those fields.
func readImportOptions(values url.Values) (casefile.Options, error) {
	f := &fields{Values: values}
	shared := readProfileOptions(f)

	o := casefile.Options{CellOptions: shared.CellOptions}
	o.Load = shared.Options
	o.Name = f.text("name")
	o.Accept = f.on("accept")
	o.InService = f.texts("in_service")
	o.InitialState = f.text("initial_state")
	o.StorageHours = f.numberOrZero("storage_hours")
	o.Availability.Unit = f.text("availability_unit")
	o.BaseMVA = f.numberOrZero("base_mva")
	o.LossBase = f.numberOrZero("loss_base")
	o.LossScale = f.numberOrZero("loss_scale")
	o.Pollutant = f.text("pollutant")
	o.EmissionUnit = f.text("emission_unit")
	o.CostOnly = f.on("cost_only")

	if f.text("transpose") != "" {
		o.Transpose = new(f.on("transpose"))
	}

	if f.text("network") != "" {
		o.Network = new(f.on("network"))
	}

	if f.text("demand") != "" {
		o.Demand = new(demandOf(f.list("demand")))
	}

	// In reverse order, so that a column has its unit before it has its meaning.
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(values))) {
		readChoice(f, name, &o)
	}

	return o, f.err
}

// readChoice reads a field such as column:#3 or factor:coal.
func readChoice(f *fields, name string, o *casefile.Options) {
	kind, subject, _ := strings.Cut(name, ":")
	answer := f.text(name)

	switch {
	case answer == "":
	case kind == "column":
		o.Choices = append(o.Choices, fleet.ParseChoice(subject, answer))
	case kind == "unit":
		o.Choices = append(o.Choices, fleet.Choice{Column: subject, Unit: answer})
	case kind == "block":
		o.Roles = append(o.Roles, fleet.BlockChoice{Block: subject, Role: fleet.Role(answer)})
	case kind == "factor":
		if plain, err := url.QueryUnescape(subject); err == nil {
			subject = plain
		}

		o.Factors = slices.Insert(o.Factors, 0, casefile.Factor{For: subject, Value: f.required(name)})
	}
}

func readProfileOptions(f *fields) casefile.ProfileOptions {
	return casefile.ProfileOptions{
		CellOptions: casefile.CellOptions{Decimal: f.text("decimal"), HiddenSheets: f.on("hidden_sheets")},
		Options: load.Options{
			Sheet:   f.text("load_sheet"),
			Columns: slices.Concat(f.texts("load_column"), f.texts("column")),
			Zones:   f.texts("zone"),
			Clock:   f.text("clock"),
			Stamps:  f.text("stamps"),
			Unit:    f.text("load_unit"),
			Minutes: f.text("load_minutes"),
			Date:    f.text("date"),
		},
	}
}
