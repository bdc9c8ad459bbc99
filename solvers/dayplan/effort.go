package dayplan

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

// This file has all that says how hard a task works. No bound's truth depends on it.
// Work is counted, never timed, so that a run repeats exactly. A nominal second is about one on a desktop's core.

const (
	defaultBudget = 40_000
	// evaluationSeconds turns HiGHS's nominal time into evaluations.
	evaluationSeconds = 1e-3
	// lpTicks and feasibilityTicks stop only a solve that has gone astray.
	lpTicks          = 1_000_000
	feasibilityTicks = 2_000_000

	// smallDay is the most resources × hours of a day whose MILP is quick enough for every point of a front.
	smallDay = 300
	// tinyDay is the most for which a MILP is of use on valve points, and can close every gap on straight curves.
	tinyDay = 80
	// fullEffortSize is the most units × hours that get every pass. A pass over more takes longer, so there are fewer.
	fullEffortSize = 2400
	// mostUnitHoursWhole is the largest day that HiGHS gets whole. It cannot be cancelled between two ticks,
	// and on a larger program those can be a second apart.
	mostUnitHoursWhole = 12_000
	// mostUnitHoursCoupled is the largest whose LP is ever solved whole.
	mostUnitHoursCoupled = 120_000
	// mostUnitsForCuts is where one unit has become too small a part of the reserve for rounding to matter.
	mostUnitsForCuts = 150

	// smallDayFactor is how many times as long a small day's MILP may take.
	smallDayFactor = 6

	// wideGap is one that is worth a search far from where the first has been.
	wideGap = 0.02
	// mostExtraPrices is how many more prices of a limit a task may try, if its first are too low.
	mostExtraPrices = 6

	// frontGap is what a point between the ends of a front is proven to, if that can be done in time.
	frontGap = 9e-4
	// curvedFrontGap takes its place on curves. There a MILP takes several times as long,
	// and the local search seldom misses by this much.
	curvedFrontGap = 3e-3
)

// pacing holds the times of a draft and of a thorough task, beside that of a point of a front.
var pacing = solvers.Pacing{DraftShare: 0.25, ThoroughShare: 4, BreaksTies: true, SlowProofs: true}

// effort is how much of each step a task gets.
type effort struct {
	// gap is the fraction to which the task tries to prove its plan.
	gap float64

	dualSteps int
	steps     stepLengths
	// responses is how many of the relaxation's commitments the local search starts from.
	responses    int
	searchPasses int
	// phases is how often the search of a coupled day sets the price of a limit,
	// and runnersUp how many commitments beside its best it then dispatches.
	phases, runnersUp int
	// dispatches is the most commitments to dispatch, and repairs the most tries for each.
	dispatches, repairs int
	// precision is the fraction to which the best commitment is dispatched.
	precision float64

	pairMoves int
	// hourEvaluations is the most for one solve of one hour, and boxWork for all of those that give a bound.
	hourEvaluations, boxWork int

	milpSeconds float64
}

func (m *model) effortFor(task solvers.Task) effort {
	var e effort

	switch {
	case task.Draft:
		e = draftEffort
	case task.Thorough:
		e = m.suitedToCurves(thoroughEffort, task)
	default:
		e = m.suitedToCurves(frontEffort, task)
	}

	e.steps = plainSteps

	// Digits that only a MILP could prove are not worth chasing without one.
	if m.system.Size() > mostUnitHoursWhole {
		e.milpSeconds = 0
		e.precision = max(e.precision, coarsest/refinement)
		e.dispatches = 1
		e.runnersUp = 0
	}

	if m.isCoupled {
		e = m.suitedToCoupling(e, task)
	}

	// The last digits of an LP come cheaply, and a draft that has them need not be solved again.
	if m.isOneProgram {
		e.gap = 0
		e.precision = thoroughEffort.precision
	}

	e.gap = max(e.gap, m.tolerance)

	return e.scaled(float64(task.Evaluations)/defaultBudget, min(1, fullEffortSize/float64(m.system.Size())))
}

// suitedToCurves returns an effort with its MILP fitted to the day's size, and to the shape of the goal's curves.
func (m *model) suitedToCurves(e effort, task solvers.Task) effort {
	size := len(m.system.Units) * m.system.Hours
	weights := task.Goal.Priced(1)
	isStraight := m.system.Straight(weights) && m.system.Loss == nil

	switch {
	case m.system.Rippled(weights) && size > tinyDay:
		e.milpSeconds = 0
	case size <= smallDay:
		e.milpSeconds *= smallDayFactor
	}

	switch {
	case isStraight && size <= tinyDay:
		e.gap = 0
	case !isStraight && !task.Thorough:
		e.gap = curvedFrontGap
	}

	return e
}

// suitedToCoupling returns an effort for a day on which the search learns from each LP. That takes fewer
// passes, and leaves a MILP less to find. The prices of lines and reserve can be many times that of power.
func (m *model) suitedToCoupling(e effort, task solvers.Task) effort {
	const (
		passesSaved = 4
		shortMILP   = 0.4 // seconds
	)

	// The more units there are, the more of them change their minds at the smallest step.
	e.steps = coupledSteps
	e.steps.last = max(e.steps.last*min(1, 2*fullEffortSize/float64(m.system.Size())), plainSteps.last)

	if task.Thorough {
		e.steps.warm = e.steps.cold
	} else {
		e.searchPasses /= passesSaved
	}

	switch size := len(m.system.Units) * m.system.Hours; {
	case task.Thorough || size <= tinyDay:
	case size <= smallDay:
		e.milpSeconds = min(e.milpSeconds, shortMILP)
	default:
		e.milpSeconds = 0
	}

	return e
}

// stepLengths are those of the first subgradient step, with neighbours' prices to
// start from and without, and of the last. They are shares of the price of power.
type stepLengths struct{ warm, cold, last float64 }

var (
	plainSteps   = stepLengths{warm: 0.02, cold: 0.03, last: 1e-4}
	coupledSteps = stepLengths{warm: 0.1, cold: 0.6, last: 1.5e-3}
)

var draftEffort = effort{
	gap:             10 * frontGap,
	dualSteps:       120,
	responses:       2,
	searchPasses:    150,
	phases:          1,
	dispatches:      1,
	repairs:         12,
	precision:       coarsest,
	pairMoves:       300,
	hourEvaluations: 300,
}

var frontEffort = effort{
	gap:             frontGap,
	dualSteps:       450,
	responses:       4,
	searchPasses:    1200,
	phases:          2,
	dispatches:      3,
	repairs:         12,
	precision:       coarsest / refinement,
	pairMoves:       2000,
	boxWork:         200_000,
	hourEvaluations: 2000,
	milpSeconds:     1.5,
}

var thoroughEffort = effort{
	dualSteps:       1000,
	responses:       6,
	searchPasses:    3000,
	phases:          5,
	runnersUp:       3,
	dispatches:      3,
	repairs:         24,
	precision:       1e-10,
	pairMoves:       10_000,
	boxWork:         5_000_000,
	hourEvaluations: 10_000,
	milpSeconds:     3,
}

// scaled returns the effort for a share of the default budget, on a day that gets a share of the passes.
func (e effort) scaled(budget, passes float64) effort {
	const (
		fewestDualSteps       = 30
		fewestHourEvaluations = 100
	)

	count := func(usual int, share float64) int { return int(math.Ceil(float64(usual) * share)) }

	// The prices need their steps at any size, so those are cut less.
	e.dualSteps = max(count(e.dualSteps, budget*math.Pow(passes, 0.25)), fewestDualSteps)
	e.searchPasses = count(e.searchPasses, budget*passes)
	e.pairMoves = count(e.pairMoves, budget)
	e.boxWork = count(e.boxWork, budget)
	e.hourEvaluations = max(count(e.hourEvaluations, budget*passes), fewestHourEvaluations)
	e.milpSeconds *= budget

	return e
}

// isCoupled reports whether a day has rules that merit order cannot keep, beside the ramps.
func isCoupled(features []dispatch.Feature) bool {
	return slices.ContainsFunc(features, func(f dispatch.Feature) bool {
		return f == dispatch.FeatureNetwork || f == dispatch.FeatureStorage || f == dispatch.FeatureSpinningReserve
	})
}

// sifts reports whether an LP holds most outputs where they are. On a coupled day they
// may be just those that would have to move, unless the plan is feasible already.
func (p *planner) sifts(round lpRound) bool {
	switch {
	case round.isWhole:
		return false
	case p.isCoupled && !round.isFeasible:
		return p.Size() > mostUnitHoursCoupled
	}

	return p.Size() > mostUnitHoursWhole
}

// freeEachHour returns how many outputs a sifted LP may move. A curve takes more
// columns than a straight line, and with a network each has an entry for every line.
func (p *planner) freeEachHour() int {
	const withNetwork = 120

	free := mostUnitHoursWhole / p.Hours
	if !p.system.Straight(p.weights()) {
		free /= 2
	}

	if p.Network != nil {
		return min(free, withNetwork)
	}

	return free
}

// milpCost is what HiGHS takes on a program: for each tick of its clock, and to get past the root of its tree.
type milpCost struct {
	tickSeconds, leastSeconds float64
}

// costOf is a fit to timings. A limit joins every column in one row, and curves have many columns for each choice.
func (p *planner) costOf(program *rules.Program) milpCost {
	forEachEntry := 1.5e-9

	switch {
	case !p.system.Straight(p.weights()):
		forEachEntry = 12e-9
	case p.Goal.Limited() || p.isCoupled:
		forEachEntry = 6e-9
	}

	entries := float64(program.Entries())
	tick := 25e-6 + forEachEntry*entries

	// Presolve and the first cuts take most of those ticks, and a few choices need little of either.
	ticks := min(4*entries, 7000+entries/2) * min(1, 0.1+float64(program.Choices())/100)

	return milpCost{tickSeconds: tick, leastSeconds: tick * ticks}
}

// Duration is a fit to timings. A day that is large enough for this to matter takes a time for each unit and hour.
func (Solver) Duration(c *dispatch.Case, _ solvers.Settings, evaluations int) time.Duration {
	forEach := 40 * time.Microsecond

	// Cuts make the search of a coupled day slower. How much depends on how many lines bind, which is not known yet.
	if features := c.Features(); isCoupled(features) && slices.Contains(features, dispatch.FeatureSwitching) {
		forEach = 100 * time.Microsecond
	}

	// The first plan takes about this share, whatever the budget.
	share := max(float64(cmp.Or(evaluations, defaultBudget))/defaultBudget, pacing.DraftShare)

	return search.Duration(c, share, forEach)
}
