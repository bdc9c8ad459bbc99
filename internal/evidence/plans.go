package evidence

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// found qualifies a superlative that no bound supports.
func found(superlative string, proven bool) string {
	if proven {
		return superlative
	}

	return superlative + " found"
}

// Cheapest labels the baseline of one run, or of several at once.
func Cheapest(runs ...*run.Run) string {
	return found("Cheapest", !slices.ContainsFunc(runs, func(r *run.Run) bool { return !Of(r).cheapestProven() }))
}

// Cleanest labels the last point of one run, or of several at once.
func Cleanest(runs ...*run.Run) string {
	return found("Cleanest", !slices.ContainsFunc(runs, func(r *run.Run) bool { return !Of(r).cleanestProven() }))
}

// CheapestPlan names a run's baseline within a sentence.
func (e Evidence) CheapestPlan() string { return found("the cheapest plan", e.cheapestProven()) }

// CleanestPlan names a front's last point within a sentence.
func (e Evidence) CleanestPlan() string { return found("the cleanest plan", e.cleanestProven()) }

// Subject opens a sentence about the plan that a one-point run holds.
func (e Evidence) Subject() string {
	r := e.run
	o := r.Options
	costUnit, emissionUnit := run.Units(r.Case)
	plan := func(superlative string) string { return found(superlative+" plan", e.GoalProven()) }

	switch {
	case r.Status != run.Done:
		return "The best plan found so far"
	case o.Cut != nil:
		return fmt.Sprintf("%s for a cut of %s%%", plan("The cheapest"), present.Readable(*o.Cut))
	case o.MaxEmission != nil:
		return fmt.Sprintf("%s under %s %s", plan("The cheapest"), present.Readable(*o.MaxEmission), emissionUnit)
	case o.MaxCost != nil:
		return fmt.Sprintf("%s within %s %s", plan("The cleanest"), present.Readable(*o.MaxCost), costUnit)
	case o.CarbonPrice != nil:
		price := present.Readable(*o.CarbonPrice) + " " + run.PriceWords(r.Case)
		return fmt.Sprintf("At a carbon price of %s, %s", price, plan("the best"))
	case o.Objective == run.Emission:
		return plan("The cleanest")
	}

	return plan("The cheapest")
}

// Notes say why a front has one point, and why a proof is missing.
func (e Evidence) Notes() []string {
	r := e.run

	var notes []string
	// Release 1.0.0 wrote its note without looking at the gaps.
	if r.Note != "" && (r.Proof != nil || len(r.Points) == 1 && e.Optimal(0)) {
		notes = append(notes, r.Note)
	}

	if r.Proof != nil {
		notes = append(notes, r.Proof.Faults...)
	}

	if e.narrow {
		notes = append(notes, e.narrowNote())
	}

	return notes
}

func (e Evidence) narrowNote() string {
	open := []string{"a plan that emits more may be cheaper"}
	switch {
	case e.run.Options.CarbonPrice != nil:
		open = []string{"another plan may be better at this price"}
	case isLonePoint(e.run):
		open = append(open, "a dearer plan may be cleaner")
	}

	point := "its plan"
	if len(e.run.Points) > 1 {
		point = "its first point"
	}

	return fmt.Sprintf("This run is from an earlier release, which compared %s only with plans that emit no more. "+
		"So %s. Repeat the run to find out.", point, strings.Join(open, ", and "))
}
