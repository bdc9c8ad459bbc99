// Package pglibuc reads the unit commitment cases of pglib-uc, which are JSON.
package pglibuc

import (
	"encoding/json"
	"regexp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/present"
)

var mark = regexp.MustCompile(`"thermal_generators"\s*:`)

// Is reports whether some JSON is a case of pglib-uc.
func Is(text string) bool { return mark.MatchString(text) }

// reader carries one reading.
type reader struct {
	*account.Draft
	hours int
	// unknown lists the keys that the format does not have, each once.
	unknown []string
}

// Read fills in a draft from the text of a case.
func Read(text string, d *account.Draft) error {
	d.Kind = "pglib-uc case"
	d.StatesItsUnits = true
	d.HasNoEmissionData = true
	d.Case.CostUnit = "$/h"

	if err := checkSyntax(text); err != nil {
		return err
	}

	r := &reader{Draft: d}
	whole := readObject(json.RawMessage(text), "")

	for _, step := range []func(*object) error{r.readHours, r.readThermal, r.readRenewable} {
		if err := step(whole); err != nil {
			return err
		}
	}

	r.noteUnknown(whole)

	if r.unknown != nil {
		d.Warn("These keys are not pglib-uc's, and are left out: %s.", present.Some(r.unknown, 12))
	}

	return nil
}

func (r *reader) noteUnknown(o *object) {
	const most = 100

	for _, key := range o.unused() {
		if len(r.unknown) < most && !slices.Contains(r.unknown, key) {
			r.unknown = append(r.unknown, key)
		}
	}
}

func (r *reader) readHours(whole *object) error {
	periods := whole.number("time_periods")
	if whole.err == nil && !(periods >= 1 && periods <= dispatch.MaxHours && periods == float64(int(periods))) {
		whole.refuse("time_periods", "is %g; a plan may have 1 to %d hours", periods, dispatch.MaxHours)
	}

	if whole.err != nil {
		return whole.err
	}

	r.hours = int(periods)

	if whole.has("reserves") {
		r.Case.ReserveMW = unlessZero(r.series(whole, "reserves"))
	}

	r.SetDemand(dispatch.Demand{Hourly: r.series(whole, "demand")}, &account.Account{})

	return whole.err
}

// series returns a value for each hour. A longer list is cut, as it is by the format's own model.
func (r *reader) series(o *object, key string) []float64 {
	values := o.numbers(key)

	if len(values) < r.hours {
		o.refuse(key, "has %s, and time_periods is %d", present.Plural(len(values), "value"), r.hours)

		return make([]float64, r.hours)
	}

	if len(values) > r.hours {
		r.Assume("Some lists are longer than time_periods, so only their first %d hours are used.", r.hours)
	}

	return values[:r.hours]
}

func unlessZero(values []float64) []float64 {
	if slices.Min(values) == 0 && slices.Max(values) == 0 {
		return nil
	}

	return values
}

// readEach adds a unit for each member of an object of generators, in the file's order.
func (r *reader) readEach(generators *object, unit func(*object) dispatch.Unit, gaps account.Gaps) error {
	for _, name := range generators.keys {
		g := generators.object(name)
		g.skip("name")

		u := unit(g)
		u.Name = name
		r.noteUnknown(g)

		if g.err != nil {
			return g.err
		}

		if err := r.Add(u, gaps); err != nil {
			return err
		}
	}

	return generators.err
}

func (r *reader) readThermal(whole *object) error {
	return r.readEach(whole.object("thermal_generators"), r.thermalUnit, account.Gaps{Emission: true})
}

func (r *reader) readRenewable(whole *object) error {
	if !whole.has("renewable_generators") {
		return nil
	}

	return r.readEach(whole.object("renewable_generators"), r.renewableUnit, account.Gaps{})
}

func (r *reader) renewableUnit(g *object) dispatch.Unit {
	least := r.series(g, "power_output_minimum")
	most := r.series(g, "power_output_maximum")

	r.Assume("Renewable generators cost nothing and emit nothing.")

	return dispatch.Unit{
		FuelType:   "renewable",
		Pmin:       min(slices.Min(least), 0),
		Pmax:       slices.Max(most),
		PminHourly: unlessZero(least),
		PmaxHourly: most,
	}
}
