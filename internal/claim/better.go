package claim

import (
	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
)

// Better is the plan that a verdict of dominated rests on. Its keys are those of a run's point.
type Better struct {
	pareto.Objectives
	Loss      float64       `json:"loss_mw"`
	Output    pareto.Output `json:"output_mw"`
	On        [][]bool      `json:"on,omitempty"`
	Charge    pareto.Output `json:"charge_mw,omitzero"`
	Discharge pareto.Output `json:"discharge_mw,omitzero"`
	Stored    pareto.Output `json:"stored_mwh,omitzero"`
	Links     pareto.Output `json:"link_mw,omitzero"`
	// Claimed is the dispatch that it beats, if one was given.
	Claimed pareto.Output `json:"claimed_mw,omitzero"`
}

func betterOf(c *dispatch.Case, a answer) *Better {
	output := func(rows [][]float64) pareto.Output { return pareto.Output{Rows: rows, Hourly: c.IsDayPlan()} }

	return &Better{
		Objectives: a.plan,
		Loss:       a.loss,
		Output:     output(a.dispatch.Output),
		On:         a.dispatch.On,
		Charge:     output(a.dispatch.Charge),
		Discharge:  output(a.dispatch.Discharge),
		Stored:     output(a.dispatch.Stored),
		Links:      output(a.dispatch.Links),
	}
}
