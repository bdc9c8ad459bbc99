package app

import (
	"context"

	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/run"
)

// viewing holds what is slow to make and never changes, for those who go from point to point of a run.
// Sizes count numbers, which take 8 bytes each.
type viewing struct {
	runs    recent[int64, *run.Run]
	margins recent[pointKey, *margins.Point]
	// solving has a place for each solve of margins that may be under way.
	solving chan struct{}
}

type pointKey struct {
	run   int64
	point int
}

func newViewing() *viewing {
	return &viewing{
		runs:    recent[int64, *run.Run]{mostEntries: 4, mostSize: 16 << 20},
		margins: recent[pointKey, *margins.Point]{mostEntries: 64, mostSize: 4 << 20},
		solving: make(chan struct{}, 2),
	}
}

// RunToRead is [App.Run] for a caller that changes neither the case nor the points, which it may share with others.
// A large run that has ended is decoded only once.
func (a *App) RunToRead(ctx context.Context, id int64) (*run.Run, error) {
	const leastWorthKeeping = 20_000

	if kept, ok := a.viewing.runs.get(id); ok {
		r := *kept
		return &r, a.store.Relabel(ctx, &r)
	}

	r, err := a.Run(ctx, id)
	if err != nil {
		return nil, err
	}

	size := (len(r.Points) + len(r.Sweep)) * len(r.Case.Units) * len(r.Case.Demand.Hours())
	if r.Status.Ended() && size >= leastWorthKeeping {
		a.viewing.runs.put(id, new(*r), size)
	}

	return r, nil
}

// Margins is [margins.Of] for a saved run. It waits its turn, and its result is shared and must not be changed.
func (a *App) Margins(ctx context.Context, r *run.Run, point int) (*margins.Point, error) {
	v := a.viewing
	key := pointKey{r.ID, point}

	if kept, ok := v.margins.get(key); ok {
		return kept, nil
	}

	select {
	case v.solving <- struct{}{}:
		defer func() { <-v.solving }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}

	// The solve that held the place may have been of this point.
	if kept, ok := v.margins.get(key); ok {
		return kept, nil
	}

	p, err := margins.Of(ctx, r, point)
	if err != nil {
		return nil, err
	}

	v.margins.put(key, p, p.Hours()*(3*len(p.Buses)+2*len(p.Lines)+2*len(p.Links)))

	return p, nil
}
