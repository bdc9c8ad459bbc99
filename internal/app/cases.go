package app

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

// Case returns a case by name, built in or stored.
func (a *App) Case(ctx context.Context, name string) (*dispatch.Case, error) {
	if c, ok := cases.Named(name); ok {
		return c, nil
	}

	return a.store.Case(ctx, name)
}

var builtIn = sync.OnceValue(func() (list []run.CaseSummary) {
	for _, c := range cases.All() {
		list = append(list, run.SummariseCase(c, true))
	}
	return list
})

// IsBuiltIn reports whether a built-in case has the name.
func IsBuiltIn(name string) bool {
	return slices.ContainsFunc(builtIn(), func(c run.CaseSummary) bool { return c.Name == name })
}

// Cases lists the stored cases and then the built-in ones.
func (a *App) Cases(ctx context.Context) ([]run.CaseSummary, error) {
	stored, err := a.store.Cases(ctx)

	return append(stored, builtIn()...), err
}

// SaveCase stores a valid case, in place of the one named by replaces if there is one.
func (a *App) SaveCase(ctx context.Context, c *dispatch.Case, replaces string) error {
	label := run.Labels{Name: c.Name}
	if err := label.Tidy(); err != nil {
		return err
	}

	c.Name = label.Name

	switch {
	case strings.Trim(c.Name, ".") == "":
		return dispatch.Invalid("name", "the case needs a name")
	case IsBuiltIn(c.Name):
		return dispatch.Invalid("name", "%s is a built-in case; choose another name (--name)", c.Name)
	}

	return a.store.SaveCase(ctx, c, replaces)
}

// DeleteCase removes a stored case.
func (a *App) DeleteCase(ctx context.Context, name string) error {
	if IsBuiltIn(name) {
		return dispatch.Invalid("name", "%s is built in, and cannot be deleted", name)
	}

	return a.store.DeleteCase(ctx, name)
}

func (a *App) resolve(ctx context.Context, ref run.CaseRef) (*dispatch.Case, error) {
	if ref.Whole != nil {
		return ref.Whole, nil
	}

	c, err := a.Case(ctx, ref.Name)
	if errors.Is(err, store.ErrNotFound) {
		return nil, dispatch.Invalid("case",
			"there is no case %q; name one from the list of cases, such as eed-40, or give a whole case", ref.Name)
	}

	return c, err
}
