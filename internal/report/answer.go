package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/internal/compare"
	"github.com/wattfront/wattfront/internal/evidence"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
	"github.com/wattfront/wattfront/pareto"
)

// differenceOf states a plan against its run's baseline. It reports false if there is none, or the plan does the same.
func differenceOf(a tradeoff.Answer) (tradeoff.Difference, bool) {
	if a.Baseline() == nil {
		return tradeoff.Difference{}, false
	}

	d := tradeoff.Against(a.Baseline().Objectives, a.Plan().Objectives)

	return d, !d.IsNone()
}

// IsTradeOff reports whether a plan differs from its run's baseline.
func IsTradeOff(a tradeoff.Answer) bool {
	_, differs := differenceOf(a)

	return differs
}

// BaselineName names a run's baseline within a sentence.
func BaselineName(a tradeoff.Answer) string { return evidence.Of(a.BaselineRun()).CheapestPlan() }

// Headline says in one sentence what a plan's cut costs. Of a plan that cuts nothing, it gives the figures.
func Headline(a tradeoff.Answer) string {
	d, differs := differenceOf(a)
	if !differs {
		return planSentence(a)
	}

	c := a.Run.Case
	cut, hasCut := d.Cut()
	average, saves := d.Average()

	switch {
	case !hasCut || !saves || average < 0:
		return "Against the baseline, this plan " + differenceText(c, d)
	case average == 0:
		return fmt.Sprintf("Cutting %s by %s costs nothing more.", emitted(c), present.Percent(cut))
	}

	return fmt.Sprintf("Cutting %s by %s costs %s: %s.",
		emitted(c), present.Percent(cut), costChange(c, d), priceText(c, average))
}

// Grounds follows the headline. It says which plan that speaks of, and names the baseline.
func Grounds(a tradeoff.Answer) string {
	if !IsTradeOff(a) {
		return baselineNote(a)
	}

	return fmt.Sprintf("%s This run's baseline is %s, at %s.",
		planSentence(a), BaselineName(a), figuresText(a.Run.Case, a.Baseline().Objectives))
}

// baselineNote says why a plan that is no trade-off is not set against a baseline, unless that goes without saying.
func baselineNote(a tradeoff.Answer) string {
	r := a.Holder

	switch {
	case !r.Case.HasEmission():
		return ""
	case a.Baseline() == nil && r.Status == run.Done:
		return "This run is from an earlier release, which did not solve for its baseline. " +
			"Repeat it to see what the cut costs."
	case a.Baseline() == nil:
		return "The run ended before it found its baseline."
	case r.AsksBeyondBaseline():
		return "The baseline, " + BaselineName(a) + ", does the same, so nothing is cut."
	case len(r.Points) > 1 && r.Compromise == 0:
		return "It is the baseline, and no point of this run is better balanced."
	}

	return "It is the baseline, which every cut is measured from."
}

// Finding says what a run found, by its compromise or its one plan.
func Finding(r *run.Run) string {
	if len(r.Points) == 0 {
		return "This run has no points."
	}

	a := tradeoff.At(r, r.Compromise)

	return sentences(Headline(a), Grounds(a))
}

// planSentence gives a plan's own figures.
func planSentence(a tradeoff.Answer) string {
	p := a.Plan()
	costUnit, emissionUnit := run.Units(a.Run.Case)

	text := fmt.Sprintf("%s costs %s %s", subject(a), present.Readable(p.Cost), costUnit)
	if emissionUnit != "" {
		text += fmt.Sprintf(" and emits %s %s", present.Readable(p.Emission), emissionUnit)
	}

	if price := a.Holder.Options.CarbonPrice; price != nil {
		text += fmt.Sprintf(", or %s %s with its emission paid for", present.Readable(p.Cost+*price*p.Emission), costUnit)
	}

	return text + "."
}

// ownUnitText gives a plan's emission in its case's own unit, if that is not the one shown.
func ownUnitText(a tradeoff.Answer) string {
	solved := a.Holder.AsSolved()
	if solved == a.Holder {
		return ""
	}

	_, unit := run.Units(solved.Case)

	return "In the case's own unit it emits " + present.Readable(solved.Points[a.Point].Emission) + " " + unit + "."
}

// DispatchText opens a plan's dispatch: its figures, and which plans its gap covers.
func DispatchText(a tradeoff.Answer) string {
	proven := evidence.Of(a.Holder)

	return sentences(planSentence(a), ownUnitText(a), "Gap: "+proven.Point(a.Point)+".", proven.Help(a.Point))
}

// FoundText says how a plan was found.
func FoundText(a tradeoff.Answer) string {
	if !a.IsOwn() {
		return apartText(a)
	}

	text := fmt.Sprintf("Point %d was solved by %s, with seed %d", a.Point, a.Run.Options.Method(), a.Run.Seed)

	switch origin := originText(a.Plan()); {
	case a.Plan().Origin == pareto.FromFilling:
		text += ", under an emission cap that fills a hole between two weights"
	case origin != "":
		text += ", at the weight " + origin
	}

	return text + "."
}

// subject opens a sentence about a plan.
func subject(a tradeoff.Answer) string {
	r := a.Holder

	switch {
	case len(r.Points) == 1:
		return evidence.Of(r).Subject()
	case a.Point == 0:
		return present.Capitalised(evidence.Of(r).CheapestPlan())
	case a.Point == r.Compromise:
		return "The best compromise"
	case a.Point == len(r.Points)-1:
		return present.Capitalised(evidence.Of(r).CleanestPlan())
	}

	return fmt.Sprintf("Point %d of the front", a.Point)
}

// planLabel names a plan in a few words, so that none is taken for another kind.
func planLabel(a tradeoff.Answer) string {
	r := a.Holder
	o := r.Options
	costUnit, emissionUnit := run.Units(r.Case)

	switch {
	case len(r.Points) > 1:
		name := strings.Join(roles(r, a.Point, Landmarks(r)), ", ")
		return cmp.Or(name, fmt.Sprint("Point ", a.Point))
	case o.Cut != nil:
		return "Cut by " + present.Readable(*o.Cut) + "%"
	case o.MaxEmission != nil:
		return "Under " + present.Readable(*o.MaxEmission) + " " + emissionUnit
	case o.MaxCost != nil:
		return "Within " + present.Readable(*o.MaxCost) + " " + costUnit
	case o.CarbonPrice != nil:
		return "At " + present.Readable(*o.CarbonPrice) + " " + run.PriceWords(r.Case)
	case o.Objective == run.Emission:
		return evidence.Cleanest(r)
	}

	return evidence.Cheapest(r)
}

// PointTitle names a run and one of its plans.
func PointTitle(a tradeoff.Answer) string {
	plan := fmt.Sprint("point ", a.Point)
	if !a.IsOwn() {
		plan = "under a cap"
	}

	return fmt.Sprintf("%s: %s, at %s", Title(a.Run), plan, figuresText(a.Run.Case, a.Plan().Objectives))
}

// AnswerPath returns the address of a plan's page.
func AnswerPath(a tradeoff.Answer) string { return RunPath(a.Run.ID) + "?" + AnswerQuery(a) }

// AnswerQuery returns the part of an address that selects a plan of its run.
func AnswerQuery(a tradeoff.Answer) string {
	if a.IsOwn() {
		return fmt.Sprint("point=", a.Point)
	}

	return fmt.Sprint("answer=", a.Holder.ID)
}

// DecisionText says which of a run's plans was decided on, and why. It is empty if none was.
func DecisionText(r *run.Run, session *compare.Standings) string {
	if r.Decided() == nil {
		return ""
	}

	a := tradeoff.Usual(r)
	d := a.Decision()

	plan := "the plan at "

	if isAtTarget(a, session) {
		plan = "the plan for the session's target, at "
	} else if cut, ok := cutOf(a); ok {
		plan = "a cut of " + present.Percent(cut) + " from this run's baseline, at "
	}

	return fmt.Sprintf("Decided on %s: %s%s (%s). Reason: %s", d.Made.Format("2 January 2006"),
		plan, figuresText(a.Run.Case, a.Plan().Objectives), evidence.Of(a.Holder).Point(a.Point), d.Reason)
}

// Decided says what was decided of a run, and how that stands in its session.
func Decided(r *run.Run, session *compare.Standings) []string {
	return texts(DecisionText(r, session), againstSession(tradeoff.Usual(r), session))
}

// cutOf returns the fraction by which a plan emits less than its run's baseline. It reports false unless it does.
func cutOf(a tradeoff.Answer) (float64, bool) {
	d, _ := differenceOf(a)
	cut, ok := d.Cut()

	return cut, ok && cut > 0
}

// CutPercent writes a plan's cut as it would be typed, or nothing if it cuts nothing.
func CutPercent(a tradeoff.Answer) string {
	cut, ok := cutOf(a)
	if !ok {
		return ""
	}

	// Rounded up, the deepest cut would be refused.
	if a.IsOwn() && a.Point == len(a.Run.Points)-1 && a.Point > 0 {
		return present.Readable(run.DeepestCut(cut))
	}

	return strings.TrimSuffix(present.Percent(cut), "%")
}
