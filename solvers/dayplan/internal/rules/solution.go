package rules

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// Effort says when the solve of a program stops. Its figures are in the goal's units.
type Effort struct {
	Ticks int
	// Gap is the distance between plan and bound that is near enough.
	Gap float64
	// RelativeGap is a share of the plan's value that is near enough too.
	RelativeGap float64
	// Cutoff, if it is not nil, says that only plans below this value are of interest.
	Cutoff *float64
	// Basis, if it is not nil, is where an LP starts.
	Basis *Basis
}

// Solution is the outcome of solving a program.
type Solution struct {
	// Plan has no Output if none was found. It keeps the program's rows, which need not make it feasible.
	Plan dispatch.Plan
	// Values are the plan as the system's variables.
	Values Vector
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
	options := highs.Options{Ticks: effort.Ticks, Gap: p.scale * effort.Gap, RelativeGap: effort.RelativeGap}
	if effort.Cutoff != nil {
		options.Cutoff = new(p.scale * (*effort.Cutoff - p.offset))
	}

	if effort.Basis != nil || p.freeColumns != nil && p.Choices() == 0 {
		options.Basis = p.startFrom(cmp.Or(effort.Basis, &Basis{}))
	}

	found, err := session.Solve(&p.model, options)
	if err != nil {
		return Solution{}, err
	}

	solution := Solution{Bound: p.offset + (found.Bound-boundMargin)/p.scale, Ticks: found.Ticks}
	if found.Values != nil {
		solution.Values = p.values(found.Values)
		solution.Plan = p.plan(solution.Values)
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

func (p *Program) values(columns []float64) Vector {
	values := p.system.NewVector()
	for v := range values {
		values[v] = p.expressions[v].at(columns)
	}

	return values
}

func (p *Program) plan(values Vector) dispatch.Plan {
	plan := p.system.NewPlan()
	for _, r := range p.system.resources {
		r.read(p, values, plan)
	}

	return plan
}

// Describe writes a miss in words that can follow "the limits leave": "line A1 12 MW past its limit".
func (s *System) Describe(m Miss) string {
	kilowatts := math.Ceil(m.Amount*1000 - 1e-4)
	words := fmt.Sprintf(m.Text, humanize.Commaf(max(kilowatts, 1)/1000))

	switch rule := m.Name.Rule; {
	case rule.Subject != nil:
		return rule.Subject(s, int(m.Name.Item)) + " " + words
	case rule == Balance && s.hasIslands():
		return words + " in " + s.network.IslandName(int(m.Name.Item))
	}

	return words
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
