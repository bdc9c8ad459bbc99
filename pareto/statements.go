package pareto

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// This file has every sentence in which a sweep claims something. Each is chosen by what the ledger holds.

const refutedBound = "A solver gave a bound above a feasible plan, so that proof was dropped. " +
	"This is a fault in Wattfront."

func proverRefused(prover solvers.Solver, refusal *dispatch.InputError) string {
	return fmt.Sprintf("The %s solver, which proves the gaps, cannot take this case: %s.",
		prover.Info().Name, refusal.Reason)
}

// whyOnePoint says why a front that was asked for has one point.
func (s *sweeper) whyOnePoint(p Objectives) string {
	if !s.c.HasEmission() {
		return "The case has no emission data, so there is nothing to trade against cost."
	}

	if s.ledger.proves(p, leastCost, leastEmission) {
		return "The cheapest plan is also the cleanest, so there is no trade-off."
	}

	var better []string
	if below(s.ledger.best(leastCost).Cost, p.Cost) {
		better = append(better, "a cheaper")
	}
	if below(s.ledger.best(leastEmission).Emission, p.Emission) {
		better = append(better, "a cleaner")
	}

	if better == nil || s.Prover == nil {
		return "The search found one point, and no bound rules out a cheaper or a cleaner plan. " +
			"It may need more evaluations."
	}

	return fmt.Sprintf("The search found one point and needs more evaluations: the %s solver finds %s plan.",
		s.Prover.Info().Name, strings.Join(better, " and "))
}

// outOfReach returns an input error if a bound shows that no plan keeps a limit.
func (s *sweeper) outOfReach(l limit) error {
	least := s.ledger.least(l.goal)
	if !below(l.most, least) {
		return nil
	}

	nearest := s.ledger.best(l.goal)
	if l.keptBy(nearest) {
		return nil
	}

	w := wordsFor(s.c, l)
	if s.ledger.proves(nearest, l.goal) {
		return s.refusal(w, "%s is out of reach: the least possible %s is %s",
			w.asked, w.quantity, w.reached(nearest))
	}

	return s.refusal(w, "%s is out of reach: no plan's %s is below %s, and the least found is %s",
		w.asked, w.quantity, w.figure(least, math.Floor), w.reached(nearest))
}

// notFound returns the input error for a limit that the solver did not keep, and that no bound rules out.
func (s *sweeper) notFound(l limit, solversNearest Objectives) error {
	w := wordsFor(s.c, l)

	nearest := s.ledger.best(l.goal)
	if !l.keptBy(nearest) {
		return s.refusal(w,
			"no plan within %s was found, though none is proven impossible: the least %s found is %s",
			w.asked, w.quantity, w.reached(nearest))
	}

	prover := s.Prover.Info().Name
	missed := fmt.Sprintf("the %s solver found no plan within %s: the least %s that it found is %s",
		s.Solver.Info().Name, w.asked, w.quantity, w.reached(solversNearest))

	if s.solverIsProver() {
		return s.refusal(w, "%s. With more evaluations it reaches %s", missed, w.reached(nearest))
	}

	return s.refusal(w,
		"%s. Such a plan exists: the %s solver reaches %s. Choose it (--solver %s), or allow more evaluations",
		missed, prover, w.reached(nearest), prover)
}

// refusal returns the input error for a limit, with how near the ledger comes to it.
func (s *sweeper) refusal(w limitWords, format string, args ...any) error {
	return &dispatch.InputError{
		Field:  w.field,
		Reason: fmt.Sprintf(format, args...),
		Reach:  &dispatch.Reach{Found: w.of(s.ledger.best(w.goal)), Bound: finite(s.ledger.least(w.goal))},
	}
}

// limitWords are the terms in which a limit is spoken of.
type limitWords struct {
	limit
	field, quantity, unit string
	asked                 string
}

func wordsFor(c *dispatch.Case, l limit) limitWords {
	w := limitWords{limit: l, field: "max_emission", quantity: "emission", unit: c.EmissionUnit}
	if l.goal == leastCost {
		w = limitWords{limit: l, field: "max_cost", quantity: "cost", unit: c.CostUnit}
	}

	if c.IsDayPlan() {
		w.unit = "over the plan"
	}

	w.asked = humanize.Commaf(l.most)

	return w
}

// reached writes a plan's figure rounded up, so that it works as a limit when it is typed back.
func (w limitWords) reached(p Objectives) string { return w.figure(w.of(p), math.Ceil) }

// figure writes a value to eight digits, with its unit.
func (w limitWords) figure(value float64, round func(float64) float64) string {
	step := math.Pow(10, 7-math.Floor(math.Log10(math.Abs(value)+1e-30)))
	rounded := round(value*step) / step

	// The division can leave noise in the last digits. ParseFloat reads all that FormatFloat writes.
	rounded, _ = strconv.ParseFloat(strconv.FormatFloat(rounded, 'e', 8, 64), 64)

	return strings.TrimSpace(humanize.Commaf(rounded) + " " + w.unit)
}
