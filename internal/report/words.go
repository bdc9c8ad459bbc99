// Package report says what runs mean: in sentences, tables and figures that
// pages, the terminal and exported files all share.
package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// Title names a run: as its user did, or by its inputs.
func Title(r *run.Run) string { return cmp.Or(r.Name, Inputs(r)) }

// Inputs describes a run's case, demand and what-if changes.
func Inputs(r *run.Run) string {
	text := caseName(r.Case) + " at " + DemandText(slices.Max(r.Case.Demand.Hours()), len(r.Case.Demand.Hourly))
	if len(r.Changes) > 0 {
		text += ", " + present.Shorten(run.DescribeChanges(r.Changes), 60)
	}
	return text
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
		if price := r.Options.CarbonPrice; price != nil {
			finding += fmt.Sprintf(", or %s %s with its emission paid for", present.Readable(p.Cost+*price*p.Emission), costUnit)
		}
		return finding + "."
	}
	if best := r.Points[0]; r.Compromise == 0 {
		return fmt.Sprintf("No point found is better balanced than the cheapest plan, at %s %s and %s %s.",
			present.Readable(best.Cost), costUnit, present.Readable(best.Emission), emissionUnit)
	}
	return "The best compromise " + tradeOff(r, r.Compromise)
}

// tradeOff ends a sentence with what a point gives up and gains against the cheapest.
func tradeOff(r *run.Run, k int) string {
	costUnit, emissionUnit := run.Units(r.Case)
	cheapest, p := r.Points[0], r.Points[k]
	return fmt.Sprintf("costs %s more than the cheapest plan and emits %s less.",
		change(p.Cost-cheapest.Cost, cheapest.Cost, costUnit), change(cheapest.Emission-p.Emission, cheapest.Emission, emissionUnit))
}

// subject names the plan that a one-point run holds.
func subject(r *run.Run) string {
	costUnit, emissionUnit := run.Units(r.Case)
	switch o := r.Options; {
	case r.Status != run.Done:
		return "The best plan found so far"
	case o.MaxEmission != nil:
		return fmt.Sprintf("The cheapest plan under %s %s", present.Readable(*o.MaxEmission), emissionUnit)
	case o.MaxCost != nil:
		return fmt.Sprintf("The cleanest plan within %s %s", present.Readable(*o.MaxCost), costUnit)
	case o.CarbonPrice != nil:
		return fmt.Sprintf("At a carbon price of %s %s, the best plan", present.Readable(*o.CarbonPrice), PriceUnit(r.Case))
	case o.Objective == run.Emission:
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

// Pick is a point that stands out, and why.
type Pick struct {
	Label, Help string
	Point       int
}

// Picks lists a front's ends and the point that each rule and the user chose.
func Picks(r *run.Run) (picks []Pick) {
	if len(r.Points) > 1 {
		picks = []Pick{
			{"Compromise", "The least difference between FCPI and ECPI", r.Compromise},
			{"Cheapest", "The least cost", 0},
			{"Cleanest", "The least emission", len(r.Points) - 1},
		}
	}
	picks = append(picks, alternatives(r)...)
	if r.Decision != nil {
		picks = append(picks, Pick{"Decision", "The plan that was chosen", r.Decision.Point})
	}
	return picks
}

func alternatives(r *run.Run) []Pick {
	a := r.Alternatives
	if a == nil {
		return nil
	}
	return []Pick{
		{"Fuzzy", "The greatest sum of the two fuzzy memberships", a.Fuzzy},
		{"TOPSIS", "The closest to the ideal, relative to the worst", a.TOPSIS},
		{"Knee", "The sharpest bend between the two ends", a.Knee},
	}
}

// Roles names a point's parts on the front.
func Roles(r *run.Run, k int) (roles []string) {
	for _, pick := range Picks(r) {
		if pick.Point == k {
			roles = append(roles, pick.Label)
		}
	}
	return roles
}

// Proof says what a gap proves. It rounds up, so that the words stay true.
func Proof(gap *float64) string {
	switch {
	case gap == nil:
		return "no proof"
	case *gap >= 1:
		return "not usefully bounded"
	case *gap <= pareto.ProvenGap:
		return "proven optimal"
	}
	return "at most " + gapPercent(*gap) + " above the optimum"
}

// gapPercent restates a gap, which is a share of the point's own figure, as a share of the optimum.
func gapPercent(gap float64) string {
	gap /= 1 - gap
	step := math.Pow(10, float64(present.Decimals(100*gap, 2)))
	return present.Digits(math.Ceil(100*gap*step)/step, 2) + "%"
}

// FrontProof says what is proven of a whole run.
func FrontProof(r *run.Run) string {
	optimal := 0
	for _, p := range r.Points {
		if p.Gap != nil && *p.Gap <= pareto.ProvenGap {
			optimal++
		}
	}
	switch worst := r.WorstGap(); {
	case len(r.Points) == 1 && worst != nil:
		return "It is " + Proof(worst) + "."
	case worst == nil && optimal == 0:
		return "Not every point has a proven bound."
	case worst == nil:
		return fmt.Sprintf("%d of %d points are proven optimal.", optimal, len(r.Points))
	case optimal == len(r.Points):
		return "Every point is proven optimal."
	case optimal == 0:
		return "Every point is proven to be " + Proof(worst) + "."
	default:
		return fmt.Sprintf("%d of %d points are proven optimal; the rest are %s.", optimal, len(r.Points), Proof(worst))
	}
}

// GapCell shows a gap briefly, and keeps its value as a fraction.
func GapCell(gap *float64) present.Cell {
	switch {
	case gap == nil:
		return present.Cell{}
	case *gap >= 1:
		return present.Cell{Text: "wide", Value: gap}
	case *gap <= pareto.ProvenGap:
		return present.Cell{Text: "optimal", Value: gap}
	}
	return present.Cell{Text: "≤ " + gapPercent(*gap), Value: gap}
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

// LambdaUnit returns the label of an incremental cost, such as "$/MWh".
func LambdaUnit(c *dispatch.Case) string {
	cost, _ := run.Rates(c)
	return run.Amount(cost) + "/MWh"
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
	} else {
		list = append(list, dayAssumptions(r.Case)...)
	}
	if r.PenaltyFactor != 0 {
		list = append(list, fmt.Sprintf("The weights use a price penalty factor of %s %s, by the max/max rule.", present.Readable(r.PenaltyFactor), PriceUnit(r.Case)))
	}
	if len(r.Changes) > 0 {
		list = append(list, "What if: "+run.DescribeChanges(r.Changes)+".")
	}
	if r.Status == run.Cancelled {
		list = append(list, "The run was cancelled, so its front may be incomplete.")
	}
	if r.Imported {
		list = append(list, "The run was imported. Its plans were rechecked, but its gaps are as the file gave them; repeat it to prove them here.")
	}
	return append(list, r.Warnings...)
}
