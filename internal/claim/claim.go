// Package claim checks a published dispatch, a cost and an emission, or a whole front, against its case.
package claim

import (
	"context"
	"fmt"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// Claim is what a paper or a tool says of a case. It needs a dispatch or a figure, or else a front.
type Claim struct {
	Case     run.CaseRef      `json:"case"`
	Demand   *dispatch.Demand `json:"demand,omitempty"`
	Dispatch Printed          `json:"dispatch"`
	Cost     Printed          `json:"cost"`
	Emission Printed          `json:"emission"`
	// Front is a table with a cost and an emission for each point.
	Front Printed `json:"front" jsonschema:"Pairs of cost and emission in the case's units, or a table of them as text"`
	// Patience, if it is not 0, is about the longest that a front may take. One that would take longer is refused.
	Patience time.Duration `json:"-"`

	// workbook is an XLSX file that stands in place of Front.
	workbook []byte
}

// Verdict is the judgement in a word.
type Verdict string

// The verdicts.
const (
	Optimal    Verdict = "optimal"
	Dominated  Verdict = "dominated"
	Infeasible Verdict = "infeasible"
	Impossible Verdict = "impossible"
	// Inconsistent means that the dispatch does not give the figures claimed for it.
	Inconsistent Verdict = "inconsistent"
	// Undecided means that the prover's bounds left room for either answer.
	Undecided Verdict = "undecided"
)

// Judgement is a claim, recomputed and set against the proven optimum.
// A front's verdict is the gravest of its points' verdicts.
type Judgement struct {
	Case    *dispatch.Case `json:"-"`
	Verdict Verdict        `json:"verdict"`
	Summary string         `json:"summary"`
	// Cost and Emission are the dispatch's if there is one, or else as claimed.
	Cost     *float64 `json:"cost,omitempty"`
	Emission *float64 `json:"emission,omitempty"`
	// Loss and BalanceError, output less demand and loss, come with a dispatch.
	Loss         *float64 `json:"loss_mw,omitempty"`
	BalanceError *float64 `json:"balance_error_mw,omitempty"`
	// Faults are the broken constraints, and Mismatches the claimed figures that the dispatch does not give.
	Faults     []string `json:"faults"`
	Mismatches []string `json:"mismatches"`
	// Cheapest is the cheapest plan found that emits no more, and Cleanest the cleanest that costs no more.
	Cheapest *pareto.Objectives `json:"cheapest_at_emission,omitempty"`
	Cleanest *pareto.Objectives `json:"cleanest_at_cost,omitempty"`
	// Rounding says what was allowed for.
	Rounding string `json:"rounding"`
	// Better is a plan that beats a dominated claim.
	Better *Better `json:"better_dispatch,omitempty"`
	// Front has each point's verdict, if the claim is a front.
	Front *Front `json:"front,omitempty"`
	// Reference is the case's own front. A single claim has one only after [Judgement.AddReference].
	Reference *Reference `json:"reference,omitempty"`
	// Hint says what may have been mistaken, if the figures lie far from the reference.
	Hint string `json:"hint,omitempty"`
	// Untraced says why a reference that was asked for is missing.
	Untraced string `json:"untraced,omitempty"`
}

// Judge checks a claim on a case.
func Judge(ctx context.Context, claim Claim, base *dispatch.Case) (*Judgement, error) {
	c := base.Clone()

	if claim.Demand != nil {
		if err := run.SetDemand(c, *claim.Demand); err != nil {
			return nil, err
		}
	}

	if claim.HasFront() {
		return judgeFront(ctx, claim, c, catalog.Prover(c))
	}

	return judge(ctx, claim, c, catalog.Prover(c))
}

func judge(ctx context.Context, claim Claim, c *dispatch.Case, method solvers.Solver) (*Judgement, error) {
	claimed, err := readFigures(claim, c)
	if err != nil {
		return nil, err
	}

	j := &Judgement{Case: c, Faults: []string{}, Mismatches: []string{}}
	if claim.Dispatch != "" {
		return j, j.judgeDispatch(ctx, claim.Dispatch, claimed, method)
	}

	j.Cost = claimed[cost].valueOrNil()
	j.Emission = claimed[emission].valueOrNil()
	j.Rounding = halfADigit

	w, err := newWeighing(c, method, boxOf(claimed))
	if err != nil {
		return nil, err
	}

	found, err := w.weigh(ctx)
	j.record(w, found)
	j.Hint = j.tonnesHint()

	return j, err
}

// tonnesHint is for an impossible emission that the fleet could well emit if it were in tonnes, as reports show it.
func (j *Judgement) tonnesHint() string {
	size := run.TonnesIn(j.Case)
	if j.Verdict != Impossible || j.Emission == nil || size == 0 || size >= 1 {
		return ""
	}

	atFullOutput := 0.0

	for _, u := range j.Case.Units {
		_, emitted := u.At(u.Pmax)
		atFullOutput += emitted * float64(len(j.Case.Demand.Hours()))
	}

	converted := *j.Emission / size
	if converted > atFullOutput {
		return ""
	}

	_, unit := run.Units(j.Case)

	return fmt.Sprintf("The emission was taken in the case's own unit. If it is in tonnes, give %s %s.",
		present.Readable(converted), unit)
}

const halfADigit = "Each figure may be off by half of its last digit."

// readFigures validates a claim, and returns its cost and emission. Either may be nil.
func readFigures(claim Claim, c *dispatch.Case) (claimed [2]*rounded, err error) {
	claimed[cost], err = claim.Cost.number("cost")
	if err != nil {
		return claimed, err
	}

	claimed[emission], err = claim.Emission.number("emission")
	if err != nil {
		return claimed, err
	}

	if err := c.Feasible(); err != nil {
		return claimed, err
	}

	switch {
	case claimed[emission] != nil && !c.HasEmission():
		return claimed, dispatch.Invalid("emission", "this case has no emission data; leave the emission out")
	case claim.Dispatch == "" && claimed[cost] == nil && claimed[emission] == nil:
		return claimed, dispatch.Invalid("dispatch", "give a dispatch, or a cost and an emission, or a front")
	}

	return claimed, nil
}

// record writes what a weighing found.
func (j *Judgement) record(w *weighing, found finding) {
	found = w.vetted(found)

	j.Verdict = found.verdict
	j.Summary = found.sentence("The claim")
	j.Cheapest = w.rival(cost)
	j.Cleanest = w.rival(emission)

	if found.verdict == Dominated {
		j.Better = betterOf(j.Case, found.gains[0].by)
	}

	if len(j.Mismatches) > 0 {
		j.Verdict = Inconsistent
		j.Summary = inconsistency(j.Mismatches, found)
	}
}
