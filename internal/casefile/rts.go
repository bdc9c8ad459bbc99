package casefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

const tonnesPerPound = 0.45359237e-3

func isRTS(heading row) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(heading.cells, func(cell string) bool { return squash(cell) == name })
	}
	return has("hravg0") && has("outputpct0")
}

// readRTS reads the generator table of RTS-GMLC, whose heat rates become curves of points.
func (r *reader) readRTS(t *table) error {
	r.Kind = "RTS-GMLC generators"
	t.describeColumns()
	for _, c := range t.columns {
		c.Key, c.unit = Key(squash(c.Header)), measure{scale: 1}
		if rest, ok := strings.CutPrefix(string(c.Key), "emissions"); ok {
			if rest, gas := cutGas(rest); rest == "lbs/mmbtu" {
				r.Pollutants = append(r.Pollutants, gas)
			}
		}
	}
	if err := r.choosePollutant(); err != nil {
		return err
	}
	for _, needed := range []string{"GEN UID", "PMin MW", "PMax MW", "Fuel Price $/MMBTU"} {
		if !t.has(Key(squash(needed))) {
			return t.fault(t.heading, -1, "this looks like RTS-GMLC's gen.csv, but it lacks the column %q", needed)
		}
	}
	others := 0
	for _, at := range t.body {
		c := &cells{table: t, row: at}
		if len(at.filled()) == 1 {
			continue
		}
		if among(squash(c.text("fuel")), "solar wind hydro storage synccond") || c.value("hravg0") == 0 && c.err == nil {
			others++
			continue
		}
		u, lacks := c.rtsUnit(Key("emissions" + strings.ToLower(r.Case.Pollutant) + "lbs/mmbtu"))
		if c.err != nil {
			return c.err
		}
		r.Case.Units, r.lacks = append(r.Case.Units, u), append(r.lacks, lacks)
	}
	r.Case.CostUnit, r.Case.EmissionUnit = "$/h", "t/h"
	r.Case.Notes = "The file has no initial state. In a day plan, every unit is taken to have run for its minimum up time, so it may stop at once, and its first hour has no ramp limit. " +
		"Starts are hot or cold: a warm start is priced as hot. Starts emit nothing, and stops cost nothing."
	r.note("Left out: %s that burn no fuel (solar, wind, hydro, storage, condensers), and the network.", present.Plural(others, "row"))
	r.note("%s", r.Case.Notes)
	r.separateNames()
	return nil
}

// value returns a cell's number, or 0 if it is blank.
func (c *cells) value(key Key) float64 { return *cmp.Or(c.number(key), new(0.0)) }

func (c *cells) rtsUnit(emissionKey Key) (u dispatch.Unit, lacks bool) {
	u = dispatch.Unit{Name: c.text("genuid"), FuelType: c.text("fuel"), Pmin: c.value("pminmw"), Pmax: c.value("pmaxmw")}
	for _, key := range []Key{"pmaxmw", "fuelprice$/mmbtu", "outputpct0"} {
		if !c.given(key) {
			c.check(key, errors.New("a unit that burns fuel needs a value"))
		}
	}
	price, factor := c.value("fuelprice$/mmbtu"), c.number(emissionKey)
	var output, burnt float64
	for k := 0; c.given(Key(fmt.Sprint("outputpct", k))); k++ {
		// The first heat rate is the average up to its point, and the rest are increments.
		rate := Key(fmt.Sprint("hrincr", k))
		if k == 0 {
			rate = "hravg0"
		} else if !c.given(rate) {
			c.check(Key(fmt.Sprint("outputpct", k)), errors.New("this point has no heat rate"))
		}
		next := c.value(Key(fmt.Sprint("outputpct", k))) * u.Pmax
		burnt, output = burnt+(next-output)*c.value(rate)/1000, next
		u.CostPoints = append(u.CostPoints, [2]float64{present.Tidy(output), present.Tidy(burnt*price + c.value("vom")*output)})
		if factor != nil && *factor != 0 {
			u.EmisPoints = append(u.EmisPoints, [2]float64{present.Tidy(output), present.Tidy(burnt * *factor * tonnesPerPound)})
		}
	}
	u.RampUp = scaled(c.value("rampratemw/min"), 60)
	u.RampDown, u.MinUp, u.MinDown = u.RampUp, c.value("minuptimehr"), c.value("mindowntimehr")
	u.InitialHours, u.ColdHours = max(math.Ceil(u.MinUp), 1), max(0, present.Tidy(c.value("starttimecoldhr")-u.MinDown))
	start := func(key Key) float64 { return present.Tidy(c.value(key)*price + c.value("nonfuelstartcost$")) }
	const placeholder = 9999
	if u.HotStart, u.ColdStart = start("startheathotmbtu"), start("startheatcoldmbtu"); c.value("startheathotmbtu") == placeholder {
		u.HotStart = u.ColdStart
	}
	return u, factor == nil
}
