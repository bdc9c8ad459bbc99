package report

import (
	"fmt"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// SolverHelp describes a solver, and its polish if it has one.
func SolverHelp(info solvers.Info) string {
	if info.Polished {
		return info.Summary + " A local search polishes its result."
	}

	return info.Summary
}

// PolishText says what a point's solve had found before its polish. It is empty if there was none.
func PolishText(r *run.Run, k int) string {
	p := &r.Points[k]
	if p.BeforePolish == nil {
		return ""
	}

	before := figuresText(r.Case, pareto.Objectives{Cost: p.BeforePolish.Cost, Emission: p.BeforePolish.Emission})
	spent := present.Plural(p.BeforePolish.Evaluations, "evaluation")
	after := figuresText(r.Case, p.Objectives)

	text := "The polish is a local search that follows the method. " +
		fmt.Sprintf("Before it, this plan's solve had reached %s in %s; after it, %s.", before, spent, after)
	if startedCold(r, p) {
		return text
	}

	return text + " That solve began from other plans that were already polished."
}

// startedCold reports whether a point's solve was among the run's first, which have no plans to begin from.
func startedCold(r *run.Run, p *pareto.Point) bool {
	if p.Origin == pareto.FromQuestion {
		return !r.HasLimit()
	}

	return p.Weight != nil && (*p.Weight == 0 || *p.Weight == 1)
}
