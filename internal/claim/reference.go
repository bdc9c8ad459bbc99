package claim

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/catalog"
)

// Reference is some plans along the case's own front. It does not depend on the claim, and no verdict rests on it.
type Reference struct {
	// Points are cheapest first.
	Points []pareto.Objectives `json:"points"`
	// Gap is the largest of their gaps. It is nil if any has none.
	Gap *float64 `json:"gap,omitempty"`
	// Proven is true if each is optimal to within [pareto.ProvenGap].
	Proven bool `json:"proven"`
	// Hypervolume is on the reference's own scale. One point has none.
	Hypervolume *float64 `json:"hypervolume,omitempty"`
}

// AddReference traces the case's front, unless the judgement has it or the case has no emission data.
// If that would take more than half of a patience that is not 0, it says so in Untraced.
func (j *Judgement) AddReference(ctx context.Context, patience time.Duration) error {
	const tooSlow = "This case's own front is slow to trace, so it is left out here. " +
		"The command wattfront check draws it."

	if j.Reference != nil || j.Untraced != "" || !j.Case.HasEmission() {
		return nil
	}

	sweep := referenceSweep(j.Case)
	allowed := patience / 2

	if allowed != 0 && sweep.Duration(j.Case) > allowed*time.Duration(runtime.GOMAXPROCS(0)) {
		j.Untraced = tooSlow
		return nil
	}

	limited, stop := within(ctx, allowed)
	defer stop()

	front, err := pareto.Sweep(limited, j.Case, sweep)

	switch {
	case err == nil:
		j.Reference = referenceOf(front)
		j.Hint = cmp.Or(j.Hint, j.Reference.hint(j.places(), wordsFor(j.Case)))
	case ctx.Err() == nil && limited.Err() != nil:
		j.Untraced = tooSlow
	default:
		return err
	}

	return nil
}

// referenceSweep is coarser where solves are slow. It goes by the case alone, so that hypervolumes can be compared.
func referenceSweep(c *dispatch.Case) pareto.Config {
	const (
		smallFleet = 200
		longSweep  = 20 * time.Second
	)

	sweep := pareto.Config{Solver: catalog.Prover(c), Seed: 1, Weights: 21, Points: 101}

	_, isSlow := sweep.Solver.(solvers.TimedSolver)
	if isSlow || len(c.Units) > smallFleet {
		sweep.Weights = 11
		sweep.Points = 21
	}

	if sweep.Duration(c) > longSweep {
		sweep.Weights = 5
		sweep.Points = 0
	}

	return sweep
}

func referenceOf(front pareto.Front) *Reference {
	r := &Reference{Points: front.Places(), Gap: run.WorstGap(front.Points)}
	r.Proven = r.Gap != nil && *r.Gap <= pareto.ProvenGap

	yardstick, hasScale := pareto.NewYardstick(r.Points)
	if hasScale {
		r.Hypervolume = new(yardstick.Hypervolume(r.Points))
	}

	return r
}

// places returns the claimed pairs of cost and emission. A dispatch's are computed, and so cannot be mistaken.
func (j *Judgement) places() []pareto.Objectives {
	switch {
	case j.Front != nil:
		return Places(j.Front.Points)
	case j.Cost != nil && j.Emission != nil && j.BalanceError == nil:
		return []pareto.Objectives{{Cost: *j.Cost, Emission: *j.Emission}}
	}

	return nil
}

// hint says what may have been mistaken, if no place is near the reference.
func (r *Reference) hint(places []pareto.Objectives, w words) string {
	swapped := 0

	for _, p := range places {
		if r.isNear(p) {
			return ""
		}

		if r.isNear(pareto.Objectives{Cost: p.Emission, Emission: p.Cost}) {
			swapped++
		}
	}

	switch {
	case places == nil:
		return ""
	case 2*swapped > len(places):
		return swappedHint
	}

	return w.farHint(r.Points[0], r.Points[len(r.Points)-1])
}

// isNear reports whether each figure is within the reference's range, widened by its own length or by a tenth.
func (r *Reference) isNear(p pareto.Objectives) bool {
	for _, a := range axes {
		first := a.of(r.Points[0])
		last := a.of(r.Points[len(r.Points)-1])
		slack := max(math.Abs(last-first), 0.1*math.Abs(first))

		if a.of(p) < min(first, last)-slack || a.of(p) > max(first, last)+slack {
			return false
		}
	}

	return true
}
