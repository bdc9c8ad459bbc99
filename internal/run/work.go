package run

import (
	"cmp"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// What one request may ask of a server.
const (
	// maxWork counts runs × solves × evaluations × units × hours. It is some hours of one core.
	maxWork = 1e12
	// maxOutputs counts the outputs that would be stored.
	maxOutputs = 1e8
	// maxOutputsEach keeps one run within what SQLite and a page can hold.
	maxOutputsEach = 2.5e7
)

// CheckWork refuses a batch of runs that asks more of a server than one request may.
func CheckWork(runs []*Run) error {
	var work, outputs, largest float64
	for _, r := range runs {
		o, size := r.Options, float64(len(r.Case.Units)*len(r.Case.Demand.Hours()))
		solves, points, usual := 4, 2, 200_000
		if r.IsFront() {
			solves, points = (&pareto.Config{Weights: o.Weights, Points: o.Points, Settings: solvers.Settings{AsPublished: o.AsPublished}}).Solves(), o.Weights+max(o.Weights, o.Points)
		}
		if r.Case.IsDayPlan() {
			usual = 4000
		}
		work += float64(solves) * float64(cmp.Or(o.Evaluations, usual)) * size
		outputs, largest = outputs+float64(points)*size, max(largest, float64(points)*size)
	}
	const advice = "ask for less, or use the command line, which has no such limit"
	switch {
	case work > maxWork:
		return dispatch.Invalid("evaluations", "runs × solves × evaluations × units × hours comes to %.3g, and the limit for one request is %.0e; %s", work, maxWork, advice)
	case outputs > maxOutputs || largest > maxOutputsEach:
		return dispatch.Invalid("points", "the results would hold %s outputs, and the limit is %s for a run and %s for a request; %s",
			present.Readable(outputs), present.Readable(maxOutputsEach), present.Readable(maxOutputs), advice)
	}
	return nil
}
