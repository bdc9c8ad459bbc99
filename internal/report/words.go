// Package report says what runs mean: in sentences, tables and figures that
// pages, the terminal and exported files all share.
package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// Title names a run.
func Title(r *run.Run) string {
	return caseName(r.Case) + " at " + DemandText(slices.Max(r.Case.Demand.Hours()), len(r.Case.Demand.Hourly))
}

func caseName(c *dispatch.Case) string {
	if c.Name == "" {
		return "Unnamed case"
	}
	return c.Name
}

// DemandText writes a demand, or the peak and length of a day plan.
func DemandText(peak float64, hours int) string {
	if hours > 0 {
		return fmt.Sprintf("%s MW peak, %d h", present.Readable(peak), hours)
	}
	return present.Readable(peak) + " MW"
}

// Finding says in one sentence what a run found.
func Finding(r *run.Run) string {
	costUnit, emissionUnit := run.Units(r.Case)
	switch len(r.Points) {
	case 0:
		return "This run has no points."
	case 1:
		p := r.Points[0]
		finding := fmt.Sprintf("%s costs %s %s", subject(r), present.Readable(p.Cost), costUnit)
		if emissionUnit != "" {
			finding += fmt.Sprintf(" and emits %s %s", present.Readable(p.Emission), emissionUnit)
		}
		return finding + "."
	}
	cheapest, best := r.Points[0], r.Points[r.Compromise]
	if r.Compromise == 0 {
		return fmt.Sprintf("No point found is better balanced than the cheapest plan, at %s %s and %s %s.",
			present.Readable(best.Cost), costUnit, present.Readable(best.Emission), emissionUnit)
	}
	return fmt.Sprintf("The best compromise costs %s more than the cheapest plan and emits %s less.",
		change(best.Cost-cheapest.Cost, cheapest.Cost, costUnit), change(cheapest.Emission-best.Emission, cheapest.Emission, emissionUnit))
}

// subject names the plan that a one-point run holds.
func subject(r *run.Run) string {
	if r.Options.Objective == run.Emission {
		return "The cleanest plan"
	}
	return "The cheapest plan"
}

// change writes a difference with its unit and, where that means something, its share of a base.
func change(difference, base float64, unit string) string {
	text := present.Digits(difference, 4) + " " + unit
	if base > 0 {
		text += " (" + present.Percent(difference/base) + ")"
	}
	return text
}

// Role names a point's part on the front, if it has one.
func Role(r *run.Run, k int) string {
	switch {
	case len(r.Points) == 1:
		return ""
	case k == r.Compromise:
		return "Compromise"
	case k == 0:
		return "Cheapest"
	case k == len(r.Points)-1:
		return "Cleanest"
	}
	return ""
}

// NextCut returns the cost of each unit of emission saved by moving from a
// point to the next cleaner one, or nil on the cleanest.
func NextCut(r *run.Run, k int) *float64 {
	if k+1 >= len(r.Points) {
		return nil
	}
	return new((r.Points[k+1].Cost - r.Points[k].Cost) / (r.Points[k].Emission - r.Points[k+1].Emission))
}

// PriceUnit returns the label of a cost for each unit of emission, such as "$/t".
func PriceUnit(c *dispatch.Case) string {
	cost, emission := run.Rates(c)
	return run.Amount(cost) + "/" + run.Amount(emission)
}

// decimals returns how many decimals a run's costs and emissions are shown with.
func decimals(r *run.Run) (cost, emission int) {
	var dearest, dirtiest float64
	for _, p := range r.Points {
		dearest, dirtiest = max(dearest, math.Abs(p.Cost)), max(dirtiest, math.Abs(p.Emission))
	}
	return present.Decimals(dearest, 7), present.Decimals(dirtiest, 6)
}

// Assumptions lists what a run's result does and does not take into account.
func Assumptions(r *run.Run) []string {
	list := []string{"The network is not modelled: no line limits, voltages or contingencies."}
	switch l := r.Case.Loss; {
	case l == nil:
		list = append(list, "Transmission loss is not modelled.")
	case len(l.B) == 0 && len(l.B0) == 0:
		list = append(list, "Transmission loss is a constant "+present.Readable(l.B00)+" MW.")
	default:
		list = append(list, "Transmission loss follows the case's B coefficients.")
	}
	if !r.Case.IsDayPlan() {
		list = append(list, "One hour is planned, and every unit in it runs at or above its minimum.")
	}
	return append(list, r.Warnings...)
}
