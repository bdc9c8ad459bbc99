package search

import "context"

// checkInterval is the number of evaluations between looks at the context, which cost more than a small trial.
const checkInterval = 256

// budget counts a search's evaluations, and says when it must stop.
type budget struct {
	ctx context.Context //nolint:containedctx // a budget lives for one call of Solve

	allowed   int
	used      int
	nextCheck int // the search goes on unchecked until it has used this many
}

// Spend counts one evaluation. A method calls it for those that it makes by its own means.
func (b *budget) Spend() { b.used++ }

// Remaining returns the evaluations that are left.
func (b *budget) Remaining() int { return b.allowed - b.used }

// Progress returns the share of the budget that is spent, from 0 to 1.
func (b *budget) Progress() float64 { return float64(b.used) / float64(b.allowed) }

// Done reports whether the search must stop: its budget is spent or it was cancelled.
func (b *budget) Done() bool { return b.used >= b.nextCheck && b.spentOrCancelled() }

// Cancelled reports whether the search was cancelled. It is for long steps that spend no evaluations.
func (b *budget) Cancelled() bool { return b.ctx.Err() != nil }

func (b *budget) spentOrCancelled() bool {
	if b.used >= b.allowed || b.Cancelled() {
		return true
	}

	b.nextCheck = min(b.used+checkInterval, b.allowed)

	return false
}
