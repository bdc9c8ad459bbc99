package claim

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim/frontfile"
	"github.com/wattfront/wattfront/internal/present"
)

// RequestPatience is how long a page or a call to the API may spend on the points of a front.
const RequestPatience = time.Minute

// pace refuses a front as soon as it is clear that its points will take too long.
// It goes by the clock, since a case's size says little of how long its proofs take.
type pace struct {
	start    time.Time
	patience time.Duration
	total    int
	done     atomic.Int64
}

func newPace(total int, patience time.Duration) *pace {
	if total == 1 {
		patience = 0 // as for a single claim
	}

	return &pace{start: time.Now(), patience: patience, total: total}
}

func (p *pace) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	return within(ctx, p.patience)
}

// within returns a context that ends after a time, unless that is 0.
func within(ctx context.Context, patience time.Duration) (context.Context, context.CancelFunc) {
	if patience == 0 {
		return context.WithCancel(ctx)
	}

	return context.WithTimeout(ctx, patience)
}

// step counts a point, and returns the refusal if the rest cannot be done in time.
func (p *pace) step() error {
	const margin = 1.5 // the first points also pay for the solves that all share

	done := int(p.done.Add(1))
	spent := time.Since(p.start)

	// Each core is at work on a point that has not been counted.
	begun := min(done+runtime.GOMAXPROCS(0)-1, p.total)
	projected := spent.Seconds() * float64(p.total) / float64(begun)

	if p.patience == 0 || spent < p.patience/6 || projected < margin*p.patience.Seconds() {
		return nil
	}

	return p.refusal()
}

func (p *pace) refusal() error {
	const share = 0.8 // of the points that the pace so far would allow

	perSecond := float64(p.done.Load()) / time.Since(p.start).Seconds()
	most := max(min(int(share*perSecond*p.patience.Seconds()), p.total-1), 1)

	return dispatch.Invalid(frontfile.Field,
		"proofs are slow on this case, and %d points would take over %.0f seconds; give about %s at a time, "+
			"or use the command wattfront check, which has no limit",
		p.total, p.patience.Seconds(), present.Plural(most, "point"))
}
