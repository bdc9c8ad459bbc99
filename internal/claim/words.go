package claim

import (
	"fmt"
	"math"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
)

// This file has every sentence of a verdict. Each takes the plan or the bound that it rests on.

// finding is a verdict and its grounds. With no verdict, nothing is settled.
type finding struct {
	verdict Verdict
	grounds string
	// gains are the plans that beat a dominated claim.
	gains []gain
}

func because(verdict Verdict, grounds string) finding {
	return finding{verdict: verdict, grounds: grounds}
}

func (f finding) sentence(subject string) string {
	verdict := string(f.verdict)
	if f.verdict == Impossible {
		verdict += " for this case"
	}

	return fmt.Sprintf("%s is %s: %s.", subject, verdict, f.grounds)
}

// words holds the unit of each axis.
type words [2]string

func wordsFor(c *dispatch.Case) words {
	costUnit, emissionUnit := run.Units(c)

	return words{cost: costUnit, emission: emissionUnit}
}

func optimal(proof answer, claimed *span) finding {
	if proof.bound >= claimed.low || proof.provenTo(sameness) {
		return because(Optimal, "within its rounding, no plan is better")
	}

	grounds := fmt.Sprintf("no better plan was found, and its %s is proven to within a millionth", proof.axis)

	return because(Optimal, grounds)
}

// gain is a plan that beats the claim in one objective, and is no worse in the other.
type gain struct {
	axis axis
	by   answer
}

func (g gain) value() float64 { return g.axis.of(g.by.plan) }

func (w words) dominated(b box, gains ...gain) finding {
	alone := [...]string{cost: "the case can be met for", emission: "emission can be brought down to"}
	matched := [...]string{cost: "the same emission can be had for", emission: "the same cost can bring emission down to"}

	var grounds []string
	for _, g := range gains {
		opening := matched[g.axis]
		if b[g.axis.other()] == nil {
			opening = alone[g.axis]
		}

		less := present.Digits(b[g.axis].value-g.value(), 4)
		grounds = append(grounds, fmt.Sprintf("%s %s %s, which is %s less", opening, figure(g.value()), w[g.axis], less))
	}

	return finding{verdict: Dominated, grounds: strings.Join(grounds, "; or "), gains: gains}
}

func (w words) impossible(proof answer, claimed float64) finding {
	opening := [...]string{cost: "no plan costs less than", emission: "no plan emits less than"}[proof.axis]
	if proof.otherLimit != noLimit {
		opening = "that emission costs at least"
	}

	return because(Impossible, fmt.Sprintf("%s %s %s", opening, boundFigure(proof.bound, claimed), w[proof.axis]))
}

func undecided() finding {
	return because(Undecided, "no plan was found that beats it beyond its rounding, but the proof did not close")
}

func falseBound() finding {
	return because(Undecided, "the prover gave a bound above a feasible plan, which is a fault in Wattfront")
}

func infeasible(fault string) finding { return because(Infeasible, fault) }

func eitherFuel(unit string) string {
	return "That rounding lets " + unit + " burn either of two fuels, " +
		"and the dispatch may be optimal with only one of them."
}

func (w words) mismatch(a axis, claimed, actual float64) string {
	return fmt.Sprintf("The claimed %s is %s, but the dispatch gives %s %s.", a, figure(claimed), figure(actual), w[a])
}

func inconsistency(mismatches []string, ofDispatch finding) string {
	alone := ofDispatch.sentence("By its own figures, the dispatch")

	return "The claim is inconsistent. " + strings.Join(mismatches, " ") + " " + alone
}

func figure(v float64) string { return present.Digits(v, 8) }

// boundFigure writes a lower bound rounded down, with enough digits to show that it is above a claimed figure.
func boundFigure(bound, claimed float64) string {
	for digits := 8; ; digits++ {
		step := math.Pow10(present.Decimals(bound, digits))
		if down := math.Floor(bound*step) / step; down > claimed || digits == 12 {
			return present.Digits(down, digits)
		}
	}
}

// frontSummary counts the verdicts of a front, and says how far its dominated points lie from the better plans.
func (w words) frontSummary(f *Front) string {
	if len(f.Points) == 1 {
		return f.Points[0].Summary
	}

	var counts []string
	for _, verdict := range PointVerdicts {
		switch count := len(f.With(verdict)); count {
		case 0:
		case len(f.Points):
			counts = append(counts, "all are "+string(verdict))
		case 1:
			counts = append(counts, "1 is "+string(verdict))
		default:
			counts = append(counts, fmt.Sprintf("%d are %s", count, verdict))
		}
	}

	return fmt.Sprintf("Of %d points, %s.%s", len(f.Points), present.And(counts), w.widestGain(f))
}

// widestGain names the point that is beaten by most in cost, if any is.
func (w words) widestGain(f *Front) string {
	var widest *Point
	for k, p := range f.Points {
		if p.CheaperBy != nil && (widest == nil || *p.CheaperBy > *widest.CheaperBy) {
			widest = &f.Points[k]
		}
	}

	if widest == nil {
		return ""
	}

	return fmt.Sprintf(" The largest saving found is at point %d: its emission can be had for %s %s less.",
		widest.Number, present.Digits(*widest.CheaperBy, 4), w[cost])
}

const swappedHint = "Cost and emission look swapped: the other way round, the figures lie near this case's front."

func (w words) farHint(cheapest, cleanest pareto.Objectives) string {
	return fmt.Sprintf("These figures lie far from this case's front, which runs over %s %s and %s %s. "+
		"Check the case, the demand and the units.",
		present.Range([]float64{cheapest.Cost, cleanest.Cost}), w[cost],
		present.Range([]float64{cleanest.Emission, cheapest.Emission}), w[emission])
}
