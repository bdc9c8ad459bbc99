// Package rtsgmlc reads the RTS-GMLC test system: its whole folder for one day, or gen.csv, its table of generators.
package rtsgmlc

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/present"
)

// Is reports whether a sheet is gen.csv.
func Is(s *cells.Sheet) bool { return headingRow(s) >= 0 }

func headingRow(s *cells.Sheet) int {
	return slices.IndexFunc(s.Rows[:min(len(s.Rows), 10)], func(r cells.Row) bool {
		names := squashed(r)

		return slices.Contains(names, "hravg0") && slices.Contains(names, "outputpct0")
	})
}

func squashed(heading cells.Row) []string {
	const mostColumns = 200

	var names []string
	for _, cell := range heading.Cells[:min(len(heading.Cells), mostColumns)] {
		names = append(names, cells.Squash(cell))
	}

	return names
}

// Read fills in a draft from gen.csv alone: the units that burn fuel, and their emission of one pollutant.
func Read(s *cells.Sheet, pollutant string, d *account.Draft) error {
	d.Kind = "RTS-GMLC generators"

	t := records.New(s, headingRow(s))

	generators, err := listGenerators(t, pollutant, d)
	if err != nil {
		return err
	}

	burners := cells.Those(generators, generator.burnsFuel)

	for _, g := range burners {
		u, gaps := g.thermalUnit(d.Case.Pollutant)
		u.Commitment = g.hotAndColdStarts()

		if err := d.Add(u, gaps); err != nil {
			return err
		}
	}

	if t.Err() != nil {
		return t.Err()
	}

	d.Case.FuelUnit = fuelUnit
	d.SeparateNames()

	d.Assume("Left out: %s that burn no fuel (solar, wind, hydro, storage, condensers), and the network.",
		present.Plural(len(generators)-len(burners), "row")).
		Advise("The whole RTS_Data folder, with a date, gives the whole system.")
	d.Assume(noInitialState)
	d.Assume("Starts are hot or cold: a warm start is priced as hot. Starts emit nothing, and stops cost nothing.")
	d.Note("These columns are not used: %s.", present.Some(t.Unused(), 60))

	return nil
}

const noInitialState = "The file has no initial state. In a day plan, every unit is taken to have run for its " +
	"minimum up time, so it may stop at once, and its first hour has no ramp limit."

// listGenerators returns the rows of gen.csv, and settles the case's pollutant and its units of measure.
func listGenerators(t *records.Table, pollutant string, d *account.Draft) (generators []generator, err error) {
	for _, needed := range []string{"GEN UID", "PMin MW", "PMax MW", "Fuel Price $/MMBTU"} {
		if t.Column(needed) < 0 {
			return nil, t.Sheet.Fault(t.Heading, cells.WholeRow,
				"this looks like RTS-GMLC's gen.csv, but it lacks the column %q", needed)
		}
	}

	listPollutants(t, d)

	if err := d.ChoosePollutant(pollutant); err != nil {
		return nil, err
	}

	d.Case.CostUnit = "$/h"
	d.Case.EmissionUnit = "t/h"

	for _, r := range t.Records {
		if len(r.Filled()) == 1 {
			d.Note("%s: %q is not a unit, and was passed over.",
				t.Sheet.Place(r.Row, cells.WholeRow), present.Shorten(r.First(), 50))

			continue
		}

		generators = append(generators, generator{r})
	}

	return generators, nil
}

func listPollutants(t *records.Table, d *account.Draft) {
	for _, name := range squashed(t.Heading) {
		rest, isEmission := strings.CutPrefix(name, "emissions")
		unit, gas := measure.CutGas(rest)

		if isEmission && gas != "" && unit == "lbs/mmbtu" {
			d.HasPollutant(gas)
		}
	}
}
