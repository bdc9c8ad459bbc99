// Package report says what runs mean: in sentences, tables and figures that
// pages, the terminal and exported files all share.
//
// Whatever is read by people takes its run in tonnes, as [tradeoff.Answer] holds it.
// Tables for programs keep the case's own unit.
package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

// texts drops the empty ones.
func texts(all ...string) []string {
	return slices.DeleteFunc(all, func(text string) bool { return text == "" })
}

func sentences(all ...string) string { return strings.Join(texts(all...), " ") }

// figuresText writes a cost and, if the case has any, an emission.
func figuresText(c *dispatch.Case, p pareto.Objectives) string {
	costUnit, emissionUnit := run.Units(c)

	text := present.Readable(p.Cost) + " " + costUnit
	if emissionUnit != "" {
		text += " and " + present.Readable(p.Emission) + " " + emissionUnit
	}

	return text
}

// emitted names what a case emits, within a sentence.
func emitted(c *dispatch.Case) string { return cmp.Or(run.Pollutant(c), "emission") }

// priceText writes the cost of a tonne, or of the case's own unit if that is no known mass.
func priceText(c *dispatch.Case, price float64) string {
	return present.Digits(price, 3) + " " + run.PriceWords(c)
}

// perTonne names the unit of emission within a label.
func perTonne(c *dispatch.Case) string {
	if run.TonnesIn(c) == 1 {
		return "tonne"
	}

	_, rate := run.Rates(c)

	return strings.TrimSuffix(run.Amount(rate), "s")
}

// moreOrLess writes a difference with its unit and, where that means something, its share of the baseline.
func moreOrLess(difference float64, unit string, share float64, hasShare bool) string {
	if difference == 0 {
		return "the same"
	}

	word := "more"
	if difference < 0 {
		word = "less"
	}

	text := present.Digits(math.Abs(difference), 4) + " " + unit + " " + word
	if hasShare {
		text += " (" + present.Percent(math.Abs(share)) + ")"
	}

	return text
}

func costChange(c *dispatch.Case, d tradeoff.Difference) string {
	costUnit, _ := run.Units(c)
	share, hasShare := d.CostShare()

	return moreOrLess(d.ExtraCost, costUnit, share, hasShare)
}

// differenceText ends a sentence with what a plan costs and emits against a baseline.
func differenceText(c *dispatch.Case, d tradeoff.Difference) string {
	text := "costs " + costChange(c, d)

	if _, emissionUnit := run.Units(c); emissionUnit != "" {
		cut, hasCut := d.Cut()
		text += " and emits " + moreOrLess(-d.Saved, emissionUnit, cut, hasCut)
	}

	if average, ok := d.Average(); ok && average > 0 {
		text += ": " + priceText(c, average)
	}

	return text + "."
}

// Pick is a point that stands out, and why.
type Pick struct {
	Label, Help string
	Point       int
}

// Landmarks lists a front's ends and its compromise.
func Landmarks(r *run.Run) []Pick {
	if len(r.Points) < 2 {
		return nil
	}

	return []Pick{
		{evidence.Cheapest(r), "The point that costs least", 0},
		{"Compromise", "The least difference between FCPI and ECPI", r.Compromise},
		{evidence.Cleanest(r), "The point that emits least", len(r.Points) - 1},
	}
}

// Alternatives lists the point that each other rule for a compromise picks.
func Alternatives(r *run.Run) []Pick {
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

// roles names a point's parts on the front.
func roles(r *run.Run, k int, picks []Pick) (roles []string) {
	for _, pick := range picks {
		if pick.Point == k {
			roles = append(roles, pick.Label)
		}
	}

	if r.Decision != nil && r.Decision.Point == k {
		roles = append(roles, "Decision")
	}

	return roles
}

// lambdaUnit returns the label of an incremental cost, such as "$/MWh".
func lambdaUnit(c *dispatch.Case) string {
	cost, _ := run.Rates(c)

	return run.Amount(cost) + "/MWh"
}

// decimals returns how many decimals a run's costs and emissions are shown with.
func decimals(r *run.Run) (cost, emission int) {
	var dearest, dirtiest float64

	for _, p := range r.Points {
		dearest = max(dearest, math.Abs(p.Cost))
		dirtiest = max(dirtiest, math.Abs(p.Emission))
	}

	return present.Decimals(dearest, 7), present.Decimals(dirtiest, 6)
}
