package sanity

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/technology"
)

// inspection collects what looks like a mistake in one case.
type inspection struct {
	*dispatch.Case
	check  Check
	doubts []string
}

// Doubts lists what looks like a mistake in a valid case.
func Doubts(c *dispatch.Case) []string {
	in := &inspection{Case: c, check: Of(c)}

	in.inspectSizes()
	in.inspectCosts()
	in.inspectEmission()
	in.inspectOutliers()
	in.inspectLoss()
	in.inspectDemand()
	in.inspectFeasibility()

	return in.doubts
}

// SystemDoubts is for a case whose format fixes every meaning and unit. It leaves
// out the signs of a misread table, which a real system shows too.
func SystemDoubts(c *dispatch.Case) []string {
	in := &inspection{Case: c, check: Of(c)}

	in.inspectEmission()
	in.inspectFeasibility()

	return in.doubts
}

func (in *inspection) inspectFeasibility() {
	if err := in.Feasible(); err != nil {
		in.add("%s", present.Sentence(dispatch.Reason(err)))
	}
}

// DemandDoubts lists only what looks like a mistake in its demand.
func DemandDoubts(c *dispatch.Case) []string {
	in := &inspection{Case: c, check: Of(c)}
	in.inspectDemand()

	return in.doubts
}

func (in *inspection) add(format string, args ...any) {
	in.doubts = append(in.doubts, fmt.Sprintf(format, args...))
}

// addFor adds a doubt that names the units that pass a test, if any do.
func (in *inspection) addFor(test func(Average) bool, format string) {
	var names []string

	for _, a := range in.check.Units {
		if test(a) {
			names = append(names, a.Name)
		}
	}

	if names != nil {
		in.add(format, present.Some(names, 8))
	}
}

func (in *inspection) inspectSizes() {
	const largeMW, leastMinimum = 50, 0.01

	largest := 0.0
	for _, a := range in.check.Units {
		largest = max(largest, a.unit.Pmax)
	}

	if largest > 0 && largest <= measure.PerUnitSize {
		in.add("No unit is larger than %s MW. If the file is per unit, give its base (--base-mva), often 100.",
			present.Readable(largest))
	}

	hasMinimum := func(a Average) bool { return a.unit.Pmin > 0 }
	isLikely := func(a Average) bool { return a.unit.Pmin > leastMinimum*a.unit.Pmax }

	if largest >= largeMW && !slices.ContainsFunc(in.check.Units, isLikely) {
		in.addFor(hasMinimum,
			"These minimums are all under 1%% of the maximum, and may be shares that were read as MW: %s.")
	}

	in.addFor(func(a Average) bool {
		slow := func(ramp float64) bool { return ramp > 0 && ramp <= 1 }

		return a.unit.Pmax >= largeMW && (slow(a.unit.RampUp) || slow(a.unit.RampDown))
	}, "These units ramp by 1 MW an hour or less, which looks like a share of capacity or a rate for each minute: %s.")
}

func (in *inspection) inspectCosts() {
	// No plant costs this much to run, in dollars, euros or pounds. A case that names no currency may be in any.
	const dearest, dearestInAny = 2000, 200_000

	const cheapestFleet = 1

	limit := float64(dearestInAny)
	if slices.Contains([]string{"$", "€", "£"}, run.Amount(in.CostUnit)) {
		limit = dearest
	}

	in.addFor(func(a Average) bool { return a.Cost == 0 && a.unit.Pmax > a.unit.Pmin && a.unit.PmaxHourly == nil },
		"These units cost nothing, so they run at pmax where they can; "+
			"for wind and sun, pmax should be what is available: %s.")

	if !slices.ContainsFunc(in.check.Units, func(a Average) bool { return a.Cost >= cheapestFleet }) {
		in.addFor(func(a Average) bool { return a.Cost > 0 },
			"No unit's MWh costs as much as 1; the costs may be for each kWh, or in thousands: %s.")
	}

	in.addFor(func(a Average) bool { return a.Cost < 0 }, "These units have a negative cost at full output: %s.")
	isTooDear := func(a Average) bool { return a.Cost > limit && !technology.IsShedding(a.unit) }

	in.addFor(func(a Average) bool { return isTooDear(a) || isMostlyQuadratic(a.unit) },
		"A MWh costs far too much at these units, or nearly all of it is the quadratic term; "+
			"are two columns swapped? %s.")
	in.addFor(func(a Average) bool { return a.Efficiency != 0 && (a.Efficiency < 0.1 || a.Efficiency > 1.001) },
		"The heat rates of these units give an efficiency below 10%% or above 100%%; check their unit: %s.")
	in.addFor(func(a Average) bool { return a.unit.ColdStart < a.unit.HotStart },
		"At these units a cold start costs less than a hot one: %s.")
}

// isMostlyQuadratic reports whether a unit's quadratic term is a hundred times the rest at full output.
func isMostlyQuadratic(u *dispatch.Unit) bool {
	rest := math.Abs(u.CostConst) + math.Abs(u.CostLinear)*u.Pmax

	return u.CostLinear != 0 && u.CostQuad*u.Pmax*u.Pmax > 100*rest
}

func (in *inspection) inspectEmission() {
	// Tonnes of CO2 for a MWh: old lignite plants are near 1.3, and gas with capture near 0.04.
	const dirtiest, cleanestFossil = 2, 0.02

	if !in.HasEmission() {
		return
	}

	in.addFor(func(a Average) bool { return a.Emission < 0 },
		"These units have a negative emission at full output: %s.")

	tonnes := measure.TonnesIn(run.Amount(in.EmissionUnit))
	if !strings.EqualFold(in.Pollutant, "CO2") || tonnes == 0 {
		in.addFor(func(a Average) bool { return a.Emission == 0 && isFossil(a.unit) && in.Pollutant == "" },
			"These units burn coal, gas or oil, but emit nothing: %s.")

		return
	}

	in.addFor(func(a Average) bool { return a.Emission*tonnes > dirtiest },
		"These units emit over 2 tonnes of CO2 for a MWh, which no plant does; check the unit of emission: %s.")
	in.addFor(func(a Average) bool { return a.Emission >= 0 && a.Emission*tonnes < cleanestFossil && isFossil(a.unit) },
		"These units burn coal, gas or oil, but emit next to no CO2; check the unit of emission: %s.")
}

func isFossil(u *dispatch.Unit) bool {
	const fossil cells.Vocabulary = "coal lignite gas naturalgas ng ccgt ocgt oil diesel"

	return fossil.HasWordOf(u.FuelType)
}

// inspectOutliers looks for a coefficient that is several times beyond every other unit's.
func (in *inspection) inspectOutliers() {
	for _, key := range []field.Key{
		field.CostConst, field.CostLinear, field.CostQuad, field.ValveAmp, field.ValveFreq,
		field.EmisLinear, field.EmisQuad, field.EmisExpRate,
	} {
		f, _ := field.Of(key) // each is a field

		var sizes []float64
		for i := range in.Units {
			sizes = append(sizes, math.Abs(*f.Number(&in.Units[i])))
		}

		i, typical := outlier(sizes)
		if i >= 0 && !technology.IsShedding(&in.Units[i]) {
			in.add("%s has a %s of %g, far from the other units' typical %.3g. Is a decimal point misplaced?",
				in.Units[i].Name, key, *f.Number(&in.Units[i]), typical)
		}
	}
}

// outlier returns the place of a size that stands far from all the rest but 0, or -1.
func outlier(sizes []float64) (index int, typical float64) {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(sizes)), func(size float64) bool { return size == 0 })

	n := len(sorted)
	if n < 3 {
		return -1, 0
	}

	typical = sorted[n/2]

	switch {
	case sorted[n-1] > 4*sorted[n-2] && sorted[n-1] > 6*typical:
		return slices.Index(sizes, sorted[n-1]), typical
	case sorted[0] < sorted[1]/6 && sorted[0] < typical/8:
		return slices.Index(sizes, sorted[0]), typical
	}

	return -1, 0
}

func (in *inspection) inspectLoss() {
	const mostLoss = 0.15

	l := in.Loss
	if l == nil {
		return
	}

	middle := make([]float64, len(in.Units))
	total := 0.0

	for i, u := range in.Units {
		middle[i] = (u.Pmin + u.Pmax) / 2
		total += middle[i]
	}

	share := l.At(middle) / total
	if total > 0 && (share > mostLoss || share < 0) {
		in.add("With every unit in the middle of its range, loss is %s of output; 1%% to 10%% is usual. "+
			"B may be per unit (--loss-base) or scaled (--loss-scale).", present.Percent(share))
	}

	for i, row := range l.B {
		for j, v := range row[:i] {
			if math.Abs(v-l.B[j][i]) > 1e-6*math.Abs(v) {
				in.add("B is not symmetric: it has %g for %s and %s, but %g the other way round. "+
					"Their mean is what counts. Are its rows and columns in the order of the units?",
					v, in.Units[i].Name, in.Units[j].Name, l.B[j][i])

				return
			}
		}
	}
}

func (in *inspection) inspectDemand() {
	const leastShare, leap = 0.05, 2.5

	if in.check.PeakMW < leastShare*in.check.CapacityMW {
		in.add("%s Is it in MW, and the whole load?", in.check.PeakText(in.Case))
	}

	hourly := in.Demand.Hourly
	for t := 1; t+1 < len(hourly); t++ {
		low := min(hourly[t-1], hourly[t+1])
		high := max(hourly[t-1], hourly[t+1])

		if hourly[t] > leap*high || hourly[t] < low/leap {
			in.add("The load in hour %d is %s MW, far from the %s and %s MW on either side of it.",
				t+1, present.Readable(hourly[t]), present.Readable(hourly[t-1]), present.Readable(hourly[t+1]))

			return
		}
	}
}
