package rules

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// Effort says when the solve of a program stops. Its figures are in the goal's units.
type Effort struct {
	Ticks int
	// Gap is the distance between plan and bound that is near enough.
	Gap float64
	// Cutoff, if it is not nil, says that only plans below this value are of interest.
	Cutoff *float64
	// Basis, if it is not nil, is where an LP starts.
	Basis *Basis
}

// Solution is the outcome of solving a program.
type Solution struct {
	// Plan has no Output if none was found. It keeps the program's rows, which need not make it feasible.
	Plan dispatch.Plan
	// Bound holds for the plans in the scope, if that and the rows are relaxed. It may be infinite, of either sign.
	Bound float64
	// Prices has, for each row that an LP was required to keep, the rise in the goal's
	// value for each unit that its bound rises.
	Prices []float64
	// Misses are the rows that were paid for and not kept, if their rule has words for that.
	Misses []Miss
	// Basis is an LP's last.
	Basis *Basis
	Ticks int
}

// Miss is a row that a plan does not keep.
type Miss struct {
	Name Name
	// Text is the rule's Short or Over, and Amount what goes into it.
	Text   string
	Amount float64
}

// boundMargin is taken off HiGHS's bound, in the scaled objective, for its tolerances.
const boundMargin = 1e-8 * scaledSize

// Solve hands the program to HiGHS.
func (p *Program) Solve(session *highs.Session, effort Effort) (Solution, error) {
	options := highs.Options{Ticks: effort.Ticks, Gap: p.scale * effort.Gap}
	if effort.Cutoff != nil {
		options.Cutoff = new(p.scale * (*effort.Cutoff - p.offset))
	}

	if effort.Basis != nil {
		options.Basis = p.startFrom(effort.Basis)
	}

	found, err := session.Solve(&p.model, options)
	if err != nil {
		return Solution{}, err
	}

	solution := Solution{Bound: p.offset + (found.Bound-boundMargin)/p.scale, Ticks: found.Ticks}
	if found.Values != nil {
		solution.Plan = p.plan(found.Values)
		solution.Misses = p.misses(found.Values)
	}

	if found.Duals != nil {
		solution.Basis = p.basisOf(found.Basis)
		solution.Prices = make([]float64, p.required)
		for _, r := range p.rows {
			solution.Prices[r.index] = found.Duals[r.row] * r.scale / p.scale
		}
	}

	return solution, nil
}

func (p *Program) plan(columns []float64) dispatch.Plan {
	values := p.system.NewVector()
	for v := range values {
		values[v] = p.expressions[v].at(columns)
	}

	plan := dispatch.Plan{Output: day.Grid[float64](p.system.Day), On: day.Grid[bool](p.system.Day)}
	for _, r := range p.system.resources {
		r.read(p, values, plan)
	}

	return plan
}

func (p *Program) misses(columns []float64) []Miss {
	var misses []Miss

	for _, s := range p.slacks {
		if amount := columns[s.column]; amount > dispatch.Tolerance/10 && s.text != "" {
			misses = append(misses, Miss{Name: s.name, Text: s.text, Amount: amount})
		}
	}

	return misses
}
