package dayplan

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// branching is a run of MILPs, on ever larger cores and ever closer lines.
type branching struct {
	*planner
	choices choices
	// visited are the plans that HiGHS has led to. The lines touch the curves there, as in outer approximation.
	visited []dispatch.Plan
	// seconds is the nominal time that is left.
	seconds float64
	// coreSize is how many choices the next core has. One with fewer than leastUseful could show nothing new.
	coreSize, leastUseful int
	// idleRounds counts the last rounds that have gained nothing.
	idleRounds int
}

// The first core has firstCore choices.
// The next is coreGrowth times as large, and one that is that near to whole is made whole.
const (
	firstCore  = 60
	coreGrowth = 3
)

// branchAndCut has HiGHS search for a better plan and a higher bound. It begins on a small
// core, which soon gives a good plan, and widens that until it holds every plan that could be better.
func (p *planner) branchAndCut() error {
	if p.effort.milpSeconds == 0 || p.provenTo(p.effort.gap) {
		return nil
	}

	b := &branching{planner: p, choices: p.choices(), seconds: p.effort.milpSeconds, coreSize: firstCore}

	for !p.provenTo(p.effort.gap) && !p.Cancelled() {
		goOn, err := b.round()
		if err != nil || !goOn {
			return err
		}
	}

	return nil
}

// round solves one MILP, and reports whether another could gain.
func (b *branching) round() (goOn bool, err error) {
	if whole := b.inDoubt(b.choices); whole <= coreGrowth*b.coreSize {
		b.coreSize = whole
	}

	program, core, isAffordable := b.largestAffordable()
	if !isAffordable {
		return false, nil
	}

	knownCuts := len(b.dual.Cuts())
	before := standing{figures: b.Figures, value: b.Value(), bound: b.bound}

	solution, err := b.solve(program)
	if err != nil {
		return false, err
	}

	b.raise(min(solution.Bound, core.outside))

	// HiGHS made use of a line that had no row, so the same core is worth another try.
	if len(b.dual.Cuts()) > knownCuts {
		return true, nil
	}

	whole := b.inDoubt(b.choices)
	if b.coreSize < whole {
		b.widen(before, whole)
		return true, nil
	}

	// The core holds every plan that could be better. It is solved again for the sake of new knots, while those help.
	b.leastUseful = whole
	if solution.Plan.Output == nil {
		return false, nil
	}

	hasBetterPlan := b.Figures != before.figures
	hasBetterBound := b.bound > before.bound+(b.Value()-before.bound)/100

	if !hasBetterPlan && b.Loss != nil {
		err = b.solveOnTangentPlane(core)
	}

	b.idleRounds++
	if hasBetterPlan || hasBetterBound {
		b.idleRounds = 0
	}

	return b.idleRounds <= mostIdleRounds && len(b.visited) <= mostVisits, err
}

// standing is the best plan and the bound at some moment.
type standing struct {
	figures      dispatch.Figures
	value, bound float64
}

// widen sets the size of the next core, after one that was not whole.
func (b *branching) widen(before standing, whole int) {
	b.leastUseful = b.coreSize + 1
	b.coreSize *= coreGrowth

	// When a core gains little, the best plan is probably the optimum, and what is left is the proof.
	gain := before.value - b.Value()
	if b.Within() && gain >= 0 && gain < negligibleGain*(before.value-before.bound) {
		b.coreSize = whole
	}
}

// These keep outer approximation from going on for ever. A round that gains nothing still adds tangents for the next.
const (
	mostIdleRounds = 3
	mostVisits     = 48
)

// largestAffordable builds the core's program.
// It halves the core until there is time to solve that, or until it is of no use.
func (b *branching) largestAffordable() (*rules.Program, core, bool) {
	for ; b.coreSize >= b.leastUseful && !b.Cancelled(); b.coreSize /= 2 {
		core := b.core(b.choices, b.coreSize)

		program := b.program(core)
		b.requireRelaxed(program)

		if b.costOf(program).leastSeconds <= b.seconds {
			return program, core, true
		}

		if b.coreSize <= firstCore {
			break
		}
	}

	return nil, core{}, false
}

// program returns the MILP of a core, as yet without the couplings.
// Its lines lie under the curves, and closest to them near the best plan.
func (b *branching) program(c core) *rules.Program {
	const finest = 1e-5 // closer lines come from the visits

	program := b.system.NewProgram(rules.Scope{
		States:  c.states,
		Relaxed: true,
		Around:  slices.Concat([]dispatch.Plan{b.Best}, b.visited, []dispatch.Plan{{Output: b.choices.Output}}),
		Accuracy: rules.Accuracy{
			Weights:       b.weights(),
			Error:         b.errorEach(max(b.effort.gap/4, finest)),
			Growth:        3,
			KnotsEachSide: 4,
		},
	})
	program.Minimise(b.Goal, b.size)

	var cuts []rules.Row
	for _, cut := range b.usefulCuts() {
		cuts = append(cuts, cut.Row)
	}
	program.Require(cuts)

	return program
}

// requireRelaxed adds the couplings in the form that every plan keeps.
func (b *branching) requireRelaxed(program *rules.Program) {
	program.Require(b.system.Rows(rules.Setting{Goal: b.Goal, Around: b.Best.Output, Relaxed: true}))
	program.Require(b.system.LossCeiling())

	for _, plan := range b.visited {
		program.Require(b.system.LossCuts(plan.Output))
	}
}

// solveOnTangentPlane looks for a plan where the relaxed balance has let HiGHS make more power than the
// loss can take. It holds the balance to the tangent plane at that visit, so its bound is of no use.
func (b *branching) solveOnTangentPlane(c core) error {
	program := b.program(c)
	program.Require(b.system.Rows(rules.Setting{Goal: b.Goal, Around: b.visited[len(b.visited)-1].Output}))

	_, err := b.solve(program)

	return err
}

// solve hands a MILP to HiGHS, and adopts its plan if it has one below the cutoff.
func (b *branching) solve(program *rules.Program) (rules.Solution, error) {
	cost := b.costOf(program)

	effort := rules.Effort{Ticks: int(max(b.seconds, 0) / cost.tickSeconds), Gap: b.allowance()}
	if b.Within() {
		effort.Cutoff = new(b.cutoff())
	}

	solution, err := program.Solve(b.session, effort)
	if err != nil {
		return solution, err
	}

	spent := float64(solution.Ticks+1) * cost.tickSeconds
	b.seconds -= spent
	b.Spend(int(spent / evaluationSeconds))

	if solution.Plan.Output == nil {
		return solution, nil
	}

	b.addLines(solution.Values)

	return solution, b.adopt(solution.Plan)
}

// adopt offers a MILP's plan, and then dispatches its commitment on the true curves.
func (b *branching) adopt(plan dispatch.Plan) error {
	before := b.Figures

	// On convex curves the LP does at least as well, and also breaks ties.
	isConvex := b.system.Convex(b.weights())
	if !isConvex {
		b.offerRepaired(plan)
	}

	dispatched, err := b.dispatchFrom(plan, coarsest, b.effort.precision)
	if err != nil {
		return err
	}

	// Tangents at its best dispatch give a commitment its true value, if the curves are convex.
	if dispatched.Plan.Output != nil {
		b.visited = append(b.visited, dispatched.Plan)
	}
	if !isConvex || b.Figures == before {
		b.visited = append(b.visited, plan)
	}

	if b.Figures != before && !isConvex {
		b.setPrice(b.Exchange(b.effort.pairMoves/4, b.price))
	}

	return nil
}
