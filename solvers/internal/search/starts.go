package search

import (
	"fmt"
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// clearGain is the share of its value by which one plan must beat another for the difference to be more than rounding.
const clearGain = 1e-9

// orBestStart returns a result, or in its place the task's best start if that keeps the limit and is clearly better.
// A method may lose a start on the way: by coding it coarsely, by pricing the limit in, or by having no use for one.
func orBestStart(c *dispatch.Case, t solvers.Task, result solvers.Result) (solvers.Result, error) {
	if len(t.Starts) == 0 {
		return result, nil
	}

	own, err := dispatch.Check(c, result.Plan)
	if err != nil {
		return result, fmt.Errorf("the search's result: %s", err.Error())
	}

	toBeat := math.Inf(1)
	if t.Goal.Excess(own.Cost, own.Emission) == 0 {
		value := t.Goal.Value(own.Cost, own.Emission)
		toBeat = value - clearGain*math.Abs(value)
	}

	for _, start := range t.Starts {
		figures, err := dispatch.Check(c, start)
		if err != nil {
			continue
		}

		value := t.Goal.Value(figures.Cost, figures.Emission)
		if t.Goal.Excess(figures.Cost, figures.Emission) == 0 && value < toBeat {
			result = withStart(result, start, figures, value)
			toBeat = value
		}
	}

	return result, nil
}

// withStart makes a result that of a search which held a start as its best from first to last.
func withStart(result solvers.Result, start dispatch.Plan, figures dispatch.Figures, value float64) solvers.Result {
	result.Plan = start
	result.Lambda = nil

	var history History
	history.Add(1, value)

	if before := result.BeforePolish; before != nil {
		history.Pin(before.Evaluations)
		result.BeforePolish = &solvers.Unpolished{
			Evaluations: before.Evaluations,
			Cost:        figures.Cost,
			Emission:    figures.Emission,
		}
	}

	result.History = history.Until(result.Evaluations)

	return result
}
