package run

import (
	"cmp"
	"slices"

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

// CheckWork refuses a batch of runs that asks more of a server than one request may,
// or that asks for a limit which is plainly out of reach. It solves nothing.
func CheckWork(runs []*Run) error {
	const advice = "ask for less, or use the command line, which has no such limit"

	var work, outputs, largest float64
	for _, r := range runs {
		work += r.work()
		outputs += r.outputs()
		largest = max(largest, r.outputs())
	}

	switch {
	case work > maxWork:
		return dispatch.Invalid("evaluations",
			"runs × solves × evaluations × units × hours comes to %.3g, and the limit for one request is %.0e; %s",
			work, maxWork, advice)
	case outputs > maxOutputs || largest > maxOutputsEach:
		return dispatch.Invalid("points",
			"the results would hold %s outputs, and the limit is %s for a run and %s for a request; %s",
			present.Readable(outputs), present.Readable(maxOutputsEach), present.Readable(maxOutputs), advice)
	}

	// A study's runs differ only in their seeds and solvers.
	for _, r := range slices.CompactFunc(slices.Clone(runs), sameLimit) {
		if err := r.checkFloor(); err != nil {
			return err
		}
	}

	return nil
}

func sameLimit(a, b *Run) bool {
	return a.Case == b.Case && a.Options.MaxEmission == b.Options.MaxEmission && a.Options.MaxCost == b.Options.MaxCost
}

// size counts the values in one plan.
func (r *Run) size() float64 {
	const eachStore = 3

	values := len(r.Case.Units) + eachStore*len(r.Case.Storage)
	if r.Case.Network != nil {
		values += len(r.Case.Network.Links)
	}

	return float64(values * len(r.Case.Demand.Hours()))
}

func (r *Run) work() float64 {
	solves := 6
	if r.IsFront() {
		solves = r.Options.solves()
	}

	usual := 200_000
	if r.Case.IsDayPlan() {
		usual = 4000
	}

	return float64(solves) * float64(cmp.Or(r.Options.Evaluations, usual)) * r.size()
}

// outputs counts those of the points and of each weight's own result.
func (r *Run) outputs() float64 {
	plans := 3
	if r.IsFront() {
		plans = r.Options.Weights + max(r.Options.Weights, r.Options.Points)
	}

	return float64(plans) * r.size()
}

// solves estimates how many solves a whole front takes.
func (o Options) solves() int {
	cfg := pareto.Config{Weights: o.Weights, Points: o.Points, Settings: solvers.Settings{AsPublished: o.AsPublished}}

	return cfg.Solves()
}
