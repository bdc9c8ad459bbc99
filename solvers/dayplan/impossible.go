package dayplan

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/lagrange"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// findFeasible has HiGHS find any plan, when the quick search has none.
// If it shows that there is none, it explains the plan that misses by the fewest MW.
func (p *planner) findFeasible() error {
	if p.Found() {
		return nil
	}

	if p.Size() > mostUnitHoursWhole {
		return p.giveUp()
	}

	isImpossible, err := p.searchRelaxed()
	if err == nil && p.Loss != nil {
		err = p.searchTangentPlanes()
	}

	switch {
	case err != nil || p.Found():
		return err
	case isImpossible:
		return p.explain()
	}

	return p.giveUp()
}

// refute returns the explanation of an impossible day, if the prices of an LP that misses some rows prove that.
// It tries each hour's prices alone first, since other hours may miss only for want of a better commitment.
func (p *planner) refute(solution rules.Solution) error {
	if p.Found() || solution.Misses == nil || p.findsNearest() {
		return nil
	}

	// This is Farkas's lemma. With no goal every plan has the value 0, so a bound above that leaves no plan.
	isRefutedBy := func(counts func(rules.Name) bool) bool {
		prices := make([]float64, len(solution.Prices))
		for r, price := range solution.Prices {
			if name := p.dual.Rows[r].Name; name.Rule != rules.Limit && counts(name) {
				prices[r] = price
			}
		}

		dual := lagrange.NewDual(p.system, solvers.Goal{}, p.dual.Rows)
		dual.Try(prices)

		return dual.Bound > dispatch.GridTolerance*floats.Norm(prices, 1)
	}

	for t := range int32(p.Hours) {
		isInHour := func(m rules.Miss) bool { return m.Name.Hour == t }

		if !slices.ContainsFunc(solution.Misses, isInHour) {
			continue
		}

		if isRefutedBy(func(name rules.Name) bool { return name.Hour == t }) {
			p.misses = slices.DeleteFunc(solution.Misses, func(m rules.Miss) bool { return !isInHour(m) })
			return p.explain()
		}
	}

	if isRefutedBy(func(rules.Name) bool { return true }) {
		p.misses = solution.Misses
		return p.explain()
	}

	return nil
}

// searchRelaxed looks for a plan under rows that every plan keeps, so a miss proves that there is none.
// With losses it is outer approximation: each answer that proves infeasible adds its tangent planes.
func (p *planner) searchRelaxed() (isImpossible bool, err error) {
	const mostRounds = 8

	rows := p.system.Rows(rules.Setting{Around: p.around, Relaxed: true})
	rows = append(rows, p.system.LossCeiling()...)

	for range mostRounds {
		nearest, err := p.tryNearest(rows)
		if math.IsInf(nearest.Bound, 1) {
			p.misses = nil
			return true, err
		}

		if err != nil || p.Found() || nearest.Plan.Output == nil {
			return false, err
		}

		if nearest.Misses != nil || p.Loss == nil {
			return nearest.Misses != nil && nearest.Bound > 0, nil
		}

		rows = append(rows, p.system.LossCuts(p.around)...)
	}

	return false, nil
}

// searchTangentPlanes holds the balance to the loss's tangent plane at the last answer. That proves
// nothing, but it finds plans that the relaxed rows pass over, and it measures a miss more closely.
func (p *planner) searchTangentPlanes() error {
	const rounds = 4

	for round := 0; round < rounds && !p.Found(); round++ {
		if _, err := p.tryNearest(p.system.Rows(rules.Setting{Around: p.around})); err != nil {
			return err
		}
	}

	return nil
}

// tryNearest finds the plan that misses some rows by least, and offers it and its commitment's dispatch.
func (p *planner) tryNearest(rows []rules.Row) (rules.Solution, error) {
	nearest, err := p.solveAddingLines(func() (rules.Solution, error) { return p.minimiseMisses(rows) })
	if err != nil || nearest.Values == nil {
		return nearest, err
	}

	p.around = nearest.Plan.Output
	if nearest.Misses != nil {
		p.misses = nearest.Misses
	}

	p.offerRepaired(nearest.Plan)
	_, err = p.dispatch(nearest.Plan.On)

	return nearest, err
}

// minimiseMisses minimises the MW by which some rows, and those of the known lines, are missed.
func (p *planner) minimiseMisses(rows []rules.Row) (rules.Solution, error) {
	// With no weights the curves do not matter, and only the zones cut a unit's range.
	program := p.system.NewProgram(rules.Scope{States: day.Grid[rules.State](p.Day), Relaxed: true})

	program.RequireOrPay(slices.Concat(rows, p.knownLines()), func(rule *rules.Rule) float64 {
		if rule.Short == "" && rule.Over == "" {
			return 0
		}

		return missPrice / max(rule.PenaltyDivisor, 1)
	})

	effort := rules.Effort{Ticks: feasibilityTicks, Gap: missPrice * dispatch.Tolerance}
	if !p.findsNearest() {
		effort.RelativeGap = 0.5
	}

	return program.Solve(p.session, effort)
}

// findsNearest reports whether the search for a plan that misses by least goes on to the end.
// On a large coupled day that could take minutes.
func (p *planner) findsNearest() bool {
	return p.Size() <= smallDay || !p.isCoupled && p.Size() <= mostUnitHoursWhole
}

// missPrice makes a miss of a kilowatt stand well clear of HiGHS's tolerances.
const missPrice = 1e4
