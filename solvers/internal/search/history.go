package search

import "github.com/wattfront/wattfront/solvers"

// History is a convergence record, thinned to about a dozen steps for each
// tenfold rise in evaluations.
type History struct {
	steps  []solvers.Step
	opened int // when the last step began to absorb improvements
}

// Add notes a new best value.
func (h *History) Add(evaluations int, best float64) {
	step := solvers.Step{Evaluations: evaluations, Best: best}
	if len(h.steps) > 1 && evaluations <= h.opened+h.opened/5 {
		h.steps[len(h.steps)-1] = step
		return
	}
	h.steps, h.opened = append(h.steps, step), evaluations
}

// Pin carries the record on to so many evaluations, and keeps that step from being thinned away.
func (h *History) Pin(evaluations int) {
	h.steps = h.Until(evaluations)
	h.opened = 0
}

// Until returns the record, carried on to the end of the search.
func (h *History) Until(evaluations int) []solvers.Step {
	if n := len(h.steps); n > 0 && h.steps[n-1].Evaluations < evaluations {
		return append(h.steps, solvers.Step{Evaluations: evaluations, Best: h.steps[n-1].Best})
	}
	return h.steps
}
