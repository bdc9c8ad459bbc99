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
	// coreSize is how many choices the next core has, and solved how many have been dealt with.
	coreSize, solved int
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

	b := &branching{planner: p, choices: p.choices(), seconds: p.effort.milpSeconds, coreSize: firstCore, solved: -1}

	for goOn := true; goOn && !p.provenTo(p.effort.gap) && !p.Cancelled(); {
		var err error

		goOn, err = b.round()
		if err != nil {
			return err
		}
	}

	return nil
}

// round solves one MILP, and reports whether another could gain.
func (b *branching) round() (goOn bool, err error) {
	if open := b.open(b.choices); open <= coreGrowth*b.coreSize {
		b.coreSize = open
	}

	program, core, isAffordable := b.largestAffordable()
	if !isAffordable {
		return false, nil
	}

	figures := b.Figures
	value := b.Value()
	bound := b.bound

	solution, err := b.solve(program)
	if err != nil {
		return false, err
	}

	b.raise(min(solution.Bound, core.outside))
	foundPlan := solution.Plan.Output != nil

	open := b.open(b.choices)
	if b.coreSize >= open {
		// A whole core is solved again for the sake of new knots, while those help.
		hasGained := b.Figures != figures || b.bound > bound+(b.Value()-bound)/100
		b.solved = open - 1

		if foundPlan && b.Figures == figures && b.Loss != nil {
			err = b.solveOnTangentPlane(core)
		}

		return foundPlan && hasGained && len(b.visited) <= mostVisits, err
	}

	b.solved = b.coreSize
	b.coreSize *= coreGrowth

	// When a core gains little, the best plan is probably the optimum, and what is left is the proof.
	gain := value - b.Value()
	if b.Within() && gain >= 0 && gain < worthwhile*(value-bound) {
		b.coreSize = open
	}

	return true, nil
}

// mostVisits keeps outer approximation from going on for ever.
const mostVisits = 24

// largestAffordable builds the core's program.
// It halves the core until there is time to solve that, or until it is of no use.
func (b *branching) largestAffordable() (*rules.Program, core, bool) {
	for ; b.coreSize > b.solved && !b.Cancelled(); b.coreSize /= 2 {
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

	for _, cut := range b.dual.PricedCuts() {
		program.Require([]rules.Row{cut.Row})
	}

	return program
}

// requireRelaxed adds the couplings in the form that every plan keeps.
func (b *branching) requireRelaxed(program *rules.Program) {
	program.Require(b.system.Rows(rules.Setting{Goal: b.Goal, Around: b.Best.Output, Relaxed: true}))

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
