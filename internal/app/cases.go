package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

// Case returns a case by name.
func (a *App) Case(_ context.Context, name string) (*dispatch.Case, error) {
	if c, ok := cases.Named(name); ok {
		return c, nil
	}
	return nil, fmt.Errorf("case %q was %w", name, store.ErrNotFound)
}

// Cases lists the cases.
func (a *App) Cases(context.Context) ([]run.CaseSummary, error) {
	var list []run.CaseSummary
	for _, c := range cases.All() {
		list = append(list, run.SummariseCase(c, true))
	}
	return list, nil
}

func (a *App) resolve(ctx context.Context, ref run.CaseRef) (*dispatch.Case, error) {
	if ref.Whole != nil {
		return ref.Whole, nil
	}
	c, err := a.Case(ctx, ref.Name)
	if errors.Is(err, store.ErrNotFound) {
		return nil, dispatch.Invalid("case", "there is no case %q; name one from the list of cases, such as eed-40, or give a whole case", ref.Name)
	}
	return c, err
}
