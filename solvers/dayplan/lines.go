package dayplan

import (
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/lagrange"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// A line's limit joins the dual's rows when a plan first overloads it. The LP and the MILP take it from there.

// mostNewLines is how many lines of one hour get their rows at once. To relieve the worst relieves many of the rest.
const mostNewLines = 20

// addLines gives rows to the lines that some values overload, and reports whether there were any.
func (p *planner) addLines(values rules.Vector) bool {
	if p.Network == nil {
		return false
	}

	known := map[rules.Name]bool{}
	for _, line := range p.knownLines() {
		known[line.Name] = true
	}

	isKnown := func(name rules.Name) bool { return known[name] }

	overloads := p.system.Overloads(values, p.lineRoom, isKnown, mostNewLines)
	for _, name := range overloads {
		p.dual.AddCut(p.system.LineRow(name), 0)
	}

	return overloads != nil
}

// solveAddingLines solves again for as long as the solution overloads a line that has no row yet.
func (p *planner) solveAddingLines(solve func() (rules.Solution, error)) (rules.Solution, error) {
	for {
		solution, err := solve()
		if err != nil || solution.Values == nil {
			return solution, err
		}

		hasNewLines := p.addLines(solution.Values)
		if !hasNewLines {
			return solution, nil
		}
	}
}

func (p *planner) knownLines() []rules.Row {
	isOtherCut := func(cut rules.Row) bool { return cut.Name.Rule != rules.Line }

	return slices.DeleteFunc(slices.Clone(p.dual.Cuts()), isOtherCut)
}

// usefulCuts returns the cuts that have a price. Where units switch, another commitment may need any known line.
func (p *planner) usefulCuts() []lagrange.PricedRow {
	return slices.DeleteFunc(p.dual.PricedCuts(), func(cut lagrange.PricedRow) bool {
		return cut.Price == 0 && (cut.Row.Name.Rule != rules.Line || p.isOneProgram)
	})
}
