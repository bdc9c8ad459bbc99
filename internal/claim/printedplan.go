package claim

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// printedPlan is a dispatch as it was printed, recomputed.
type printedPlan struct {
	dispatch.Plan
	audit dispatch.Audit
	// half is how far, in MW, each output may be from what it stands for.
	half float64
	// figures are its cost and emission, and how far that rounding can move each. With no emission data, that one is nil.
	figures [2]*rounded
}

func readPlan(c *dispatch.Case, text Printed) (printedPlan, error) {
	if err := checkPrintable(c); err != nil {
		return printedPlan{}, err
	}

	units := len(c.Units)
	hours := len(c.Demand.Hours())

	values, half, err := text.outputs(hours, units)
	if err != nil {
		return printedPlan{}, err
	}

	plan := printedPlan{half: half}
	plan.Output = slices.Collect(slices.Chunk(values, units))
	for _, row := range plan.Output {
		plan.On = append(plan.On, running(c, row))
	}

	// A ramp is between two rounded outputs, and the balance is among all of them.
	limitTolerance := half*float64(min(hours, 2)) + dispatch.Tolerance
	balanceTolerance := half*float64(units) + dispatch.Tolerance

	plan.audit, err = dispatch.Inspect(c, plan.Plan, limitTolerance, balanceTolerance)
	if err != nil {
		return printedPlan{}, err
	}

	total := plan.audit.Total
	costDoubt, emissionDoubt := plan.doubt(c)

	sum := total.Cost + total.Emission + total.Loss + costDoubt + emissionDoubt
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return printedPlan{}, dispatch.Invalid("dispatch", "these outputs are too large to compute with; give them in MW")
	}

	plan.figures[cost] = &rounded{total.Cost, costDoubt}
	if c.HasEmission() {
		plan.figures[emission] = &rounded{total.Emission, emissionDoubt}
	}

	return plan, nil
}

// checkPrintable refuses a case whose plan is more than its units' outputs, or whose rules their rounding could break.
func checkPrintable(c *dispatch.Case) error {
	beyond := []dispatch.Feature{dispatch.FeatureStorage, dispatch.FeatureNetwork, dispatch.FeatureSpinningReserve}

	for _, feature := range c.Features() {
		if slices.Contains(beyond, feature) {
			return dispatch.Invalid("dispatch",
				"a printed dispatch cannot be checked on a case with %s; give its cost and emission alone",
				feature.Describe())
		}
	}

	return nil
}

// running takes an output of 0 to mean off, where a unit may be switched off.
func running(c *dispatch.Case, outputs []float64) []bool {
	on := make([]bool, len(outputs))
	for i, p := range outputs {
		on[i] = p != 0 || c.Units[i].InitialHours == 0 || !c.IsDayPlan()
	}

	return on
}

// doubt adds up how far each unit's figures can move within the rounding of its output.
func (plan printedPlan) doubt(c *dispatch.Case) (costDoubt, emissionDoubt float64) {
	for t, row := range plan.Output {
		for i, p := range row {
			if !plan.On[t][i] {
				continue
			}

			ownCost, ownEmission := unitDoubt(&c.Units[i], p, plan.half)
			costDoubt += ownCost
			emissionDoubt += ownEmission
		}
	}

	return costDoubt, emissionDoubt
}

// unitDoubt looks at the ends of an output's rounding, and at each side of any change of fuel between them.
func unitDoubt(u *dispatch.Unit, p, half float64) (costDoubt, emissionDoubt float64) {
	outputs := []float64{p - half, p + half}
	for _, piece := range u.Pieces(p-half, p+half) {
		outputs = append(outputs, piece.Low, piece.High)
	}

	costAt, emissionAt := u.At(p)
	for _, output := range outputs {
		costNear, emissionNear := u.At(output)
		costDoubt = max(costDoubt, math.Abs(costNear-costAt))
		emissionDoubt = max(emissionDoubt, math.Abs(emissionNear-emissionAt))
	}

	return costDoubt, emissionDoubt
}

// onFuelEdge names a unit whose output is within its rounding of a change of fuel, if there is one.
func (plan printedPlan) onFuelEdge(c *dispatch.Case) (unit string, ok bool) {
	for _, row := range plan.Output {
		for i, p := range row {
			for k, f := range c.Units[i].Fuels {
				if k > 0 && math.Abs(p-f.Pmin) <= plan.half {
					return c.Units[i].Name, true
				}
			}
		}
	}

	return "", false
}
