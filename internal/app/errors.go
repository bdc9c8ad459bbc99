package app

import (
	"errors"

	"github.com/wattfront/wattfront/internal/store"
)

// The kinds of error that an action may wrap, beside [dispatch.InputError]. Each has a message for people.
var (
	ErrNotFound  = store.ErrNotFound
	ErrQueueFull = store.ErrQueueFull
	ErrDiskFull  = store.ErrDiskFull
	// ErrDamaged shows only after [Explain].
	ErrDamaged = store.ErrDamaged
	ErrHeldUp  = errors.New("nothing can be solved for now")
)

// Explain adds the remedy to an action's error, if that comes of a damaged database.
func Explain(err error) error { return store.ExplainDamage(err) }
