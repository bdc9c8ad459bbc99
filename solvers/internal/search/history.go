package search

import "github.com/wattfront/wattfront/solvers"

// thinning sets how long a step absorbs improvements: until the evaluations have grown by one part in this many.
const thinning = 5

// History is a convergence record, thinned to about a dozen steps for each
// tenfold rise in evaluations.
type History struct {
	steps  []solvers.Step
	opened int // when the last step began to absorb improvements
}

// Add notes a new best value.
func (h *History) Add(evaluations int, best float64) {
	step := solvers.Step{Evaluations: evaluations, Best: best}

	// The first step is never replaced, since it shows where the search began.
	if len(h.steps) > 1 && evaluations <= h.opened+h.opened/thinning {
		h.steps[len(h.steps)-1] = step
		return
	}

	h.steps = append(h.steps, step)
	h.opened = evaluations
}

// Pin carries the record on to so many evaluations, and keeps that step from being thinned away.
func (h *History) Pin(evaluations int) {
	h.steps = h.Until(evaluations)
	h.opened = 0
}

// Until returns the record, carried on to the end of the search.
func (h *History) Until(evaluations int) []solvers.Step {
	if len(h.steps) == 0 {
		return nil
	}

	last := h.steps[len(h.steps)-1]
	if last.Evaluations >= evaluations {
		return h.steps
	}

	return append(h.steps, solvers.Step{Evaluations: evaluations, Best: last.Best})
}
