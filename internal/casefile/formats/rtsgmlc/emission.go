package rtsgmlc

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/present"
)

// AddEmission gives a draft's units the fuel and the emission that gen.csv has under their names.
// Their costs and limits stay as they are.
func AddEmission(s *cells.Sheet, pollutant string, d *account.Draft) error {
	t := records.New(s, headingRow(s))

	generators, err := listGenerators(t, pollutant, d)
	if err != nil {
		return err
	}

	named := map[string]generator{}
	for _, g := range generators {
		named[g.name()] = g
	}

	var joined int
	var resized []string

	for i := range d.Case.Units {
		u := &d.Case.Units[i]

		g, found := named[u.Name]
		if !found {
			continue
		}

		joined++
		u.FuelType = g.Text("Fuel")
		d.Gaps[i].Emission = false

		if !g.burnsFuel() {
			continue
		}

		own, gaps := g.committedUnit(d.Case.Pollutant)
		takeEmission(u, &own)
		d.Gaps[i].Emission = gaps.Emission

		if math.Abs(own.Pmax-u.Pmax) > 0.01*u.Pmax {
			resized = append(resized, u.Name)
		}
	}

	if joined == 0 {
		return dispatch.Invalid("file", "gen.csv names none of the case's units, so it cannot give their emission")
	}

	d.HasNoEmissionData = false
	d.Assume("The fuel and the emission of %s, and of their starts, are from gen.csv, by name. "+
		"Its costs and limits are not used.", present.Plural(joined, "unit"))

	if resized != nil {
		d.Warn("These units have another maximum in gen.csv, so its emission curves may not suit them: %s.",
			present.Some(resized, 8))
	}

	return t.Err()
}

func takeEmission(u, from *dispatch.Unit) {
	u.EmisPoints = from.EmisPoints

	for k := range u.Starts {
		u.Starts[k].Emission = from.StartAfter(u.Starts[k].AfterHours).Emission
	}
}
