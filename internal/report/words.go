// Package report says what runs mean: in sentences, tables and figures that
// pages, the terminal and exported files all share.
package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// Title names a run: as its user did, or by its inputs.
func Title(r *run.Run) string { return cmp.Or(r.Name, Inputs(r)) }

// PointTitle names a run and one of its points.
func PointTitle(r *run.Run, point int) string {
	return fmt.Sprintf("%s: point %d, at %s", Title(r), point, figuresText(r.Case, r.Points[point].Objectives))
}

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
	if hours > 1 {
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
		finding := fmt.Sprintf("%s costs %s %s", evidence.Of(r).Subject(), present.Readable(p.Cost), costUnit)
		if emissionUnit != "" {
			finding += fmt.Sprintf(" and emits %s %s", present.Readable(p.Emission), emissionUnit)
		}
		if price := r.Options.CarbonPrice; price != nil {
			finding += fmt.Sprintf(", or %s %s with its emission paid for", present.Readable(p.Cost+*price*p.Emission), costUnit)
		}
		return finding + "."
	}
	if best := r.Points[0]; r.Compromise == 0 {
		return fmt.Sprintf("No point of this run is better balanced than %s, at %s.",
			evidence.Of(r).CheapestPlan(), figuresText(r.Case, best.Objectives))
	}
	return "The best compromise " + tradeOff(r, r.Compromise)
}

// tradeOff ends a sentence with what a point gives up and gains against the cheapest.
func tradeOff(r *run.Run, k int) string {
	costUnit, emissionUnit := run.Units(r.Case)
	cheapest, p := r.Points[0], r.Points[k]
	return fmt.Sprintf("costs %s more than %s and emits %s less.",
		change(p.Cost-cheapest.Cost, cheapest.Cost, costUnit), evidence.Of(r).CheapestPlan(),
		change(cheapest.Emission-p.Emission, cheapest.Emission, emissionUnit))
}

// figuresText writes a cost and, if the case has any, an emission.
func figuresText(c *dispatch.Case, p pareto.Objectives) string {
	costUnit, emissionUnit := run.Units(c)

	text := present.Readable(p.Cost) + " " + costUnit
	if emissionUnit != "" {
		text += " and " + present.Readable(p.Emission) + " " + emissionUnit
	}

	return text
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
			{evidence.Cheapest(r), "The point that costs least", 0},
			{evidence.Cleanest(r), "The point that emits least", len(r.Points) - 1},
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

// NextCut returns the cost of each unit of emission saved by moving from a
// point to the next cleaner one, or nil on the cleanest.
func NextCut(r *run.Run, k int) *float64 {
	if k+1 >= len(r.Points) {
		return nil
	}
	return new((r.Points[k+1].Cost - r.Points[k].Cost) / (r.Points[k].Emission - r.Points[k+1].Emission))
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
