package rtsgmlc

import (
	"fmt"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/present"
)

const (
	fuelUnit = "MMBtu"
	// unburnt are the values of Fuel that mean none.
	unburnt cells.Vocabulary = "solar wind hydro storage synccond"
	// placeholder stands for a time or a heat of starting that is not given.
	placeholder = 9999
)

// generator is a row of gen.csv.
type generator struct{ records.Record }

func (g generator) name() string { return g.Text("GEN UID") }

func (g generator) burnsFuel() bool {
	return !unburnt.Has(cells.Squash(g.Text("Fuel"))) && g.Number("HR_avg_0") != 0
}

// required returns the number of a cell that may not be blank.
func (g generator) required(heading string) float64 {
	if !g.Given(heading) {
		g.Refuse(heading, "a unit that burns fuel needs a value")
	}

	return g.Number(heading)
}

// thermalUnit returns a unit's limits, curves and ramps.
func (g generator) thermalUnit(pollutant string) (dispatch.Unit, account.Gaps) {
	emission := "Emissions " + pollutant + " Lbs/MMBTU"

	u := dispatch.Unit{Name: g.name(), FuelType: g.Text("Fuel")}
	u.Pmin = g.required("PMin MW")
	u.Pmax = g.required("PMax MW")

	u.HeatPoints = g.heatPoints(u.Pmax)
	u.FuelPrice = g.required("Fuel Price $/MMBTU")
	u.VariableCost = g.Number("VOM")
	u.FuelEmission = present.Scaled(g.Number(emission), measure.TonnesIn("lb"))
	u.Curve = u.ImpliedCurve(fuelUnit)

	u.RampUp = present.Scaled(g.Number("Ramp Rate MW/Min"), 60)
	u.RampDown = u.RampUp

	return u, account.Gaps{Emission: !g.Given(emission)}
}

// heatPoints returns the heat input in MMBtu/h at each break point. Heat rates
// are in Btu/kWh; the first is an average, and the rest are increments:
//
//	P[k] = Output_pct_k · pmax
//	H[0] = P[0] · HR_avg_0 / 1000
//	H[k] = H[k-1] + (P[k] - P[k-1]) · HR_incr_k / 1000
func (g generator) heatPoints(pmax float64) (points [][2]float64) {
	var output, heat float64

	for k := 0; k == 0 || g.Given(fmt.Sprint("Output_pct_", k)); k++ {
		rate := fmt.Sprint("HR_incr_", k)
		if k == 0 {
			rate = "HR_avg_0"
		}

		next := g.required(fmt.Sprint("Output_pct_", k)) * pmax
		heat += (next - output) * g.required(rate) / 1000
		output = next

		points = append(points, [2]float64{present.Tidy(output), present.Tidy(heat)})
	}

	return points
}

// minimumTimes has the unit on for so long that it may stop at once.
func (g generator) minimumTimes() (c dispatch.Commitment) {
	c.MinUp = g.Number("Min Up Time Hr")
	c.MinDown = g.Number("Min Down Time Hr")
	c.InitialHours = max(math.Ceil(c.MinUp), 1)

	return c
}

// startHeat is in million Btu, whatever the heading says. The kind is Hot, Warm or Cold.
func (g generator) startHeat(kind string) float64 {
	heat := g.Number("Start Heat " + kind + " MBTU")
	if heat == placeholder {
		return g.Number("Start Heat Cold MBTU")
	}

	return heat
}

func (g generator) startCost(kind string) float64 {
	return present.Tidy(g.startHeat(kind)*g.Number("Fuel Price $/MMBTU") + g.Number("Non Fuel Start Cost $"))
}

// hotAndColdStarts is the plain form of a unit's starts, in which they emit nothing.
func (g generator) hotAndColdStarts() dispatch.Commitment {
	c := g.minimumTimes()
	c.ColdHours = max(present.Tidy(g.Number("Start Time Cold Hr")-c.MinDown), 0)
	c.HotStart = g.startCost("Hot")
	c.ColdStart = g.startCost("Cold")

	return c
}

// starts lists the kinds of start of a unit with that minimum down time and emission for each MMBtu.
// Each applies after the longer of its own time and the minimum. Where two tie, the colder wins.
func (g generator) starts(minDown, fuelEmission float64) (starts []dispatch.Start) {
	for _, kind := range []string{"Hot", "Warm", "Cold"} {
		if !g.Given("Start Heat " + kind + " MBTU") {
			continue
		}

		after := g.Number("Start Time " + kind + " Hr")
		if after == placeholder {
			after = 0
		}

		after = max(after, minDown)
		starts = cells.Those(starts, func(warmer dispatch.Start) bool { return warmer.AfterHours < after })

		starts = append(starts, dispatch.Start{
			AfterHours: after,
			Cost:       g.startCost(kind),
			Emission:   present.Tidy(g.startHeat(kind) * fuelEmission),
		})
	}

	return starts
}

// committedUnit returns a unit that burns fuel with all its rules. It starts and stops at its minimum output.
func (g generator) committedUnit(pollutant string) (dispatch.Unit, account.Gaps) {
	u, gaps := g.thermalUnit(pollutant)

	u.Commitment = g.minimumTimes()
	u.MinUp = math.Ceil(u.MinUp)
	u.MinDown = math.Ceil(u.MinDown)

	u.Starts = g.starts(u.MinDown, u.FuelEmission)
	u.StopCost = g.Number("Non Fuel Shutdown Cost $")
	u.StartRamp = new(u.Pmin)
	u.StopRamp = new(u.Pmin)

	return u, gaps
}
