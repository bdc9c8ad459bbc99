package main

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// edits are flags that each record a change to a T, so that the same flags can
// be laid over defaults or over something that is loaded later.
type edits[T any] struct {
	flags   *pflag.FlagSet
	changes []func(*T)
}

func (e *edits[T]) applyTo(target *T) {
	for _, change := range e.changes {
		change(target)
	}
}

// funcFlag is a flag that hands each of its values to a function.
type funcFlag struct {
	kind string
	set  func(string) error
}

func (f funcFlag) String() string { return "" }
func (f funcFlag) Type() string   { return f.kind }

func (f funcFlag) Set(text string) error {
	if err := f.set(text); err != nil {
		return errors.New(dispatch.Reason(err)) // pflag names the flag itself
	}

	return nil
}

// addEdit adds a flag whose value parse reads and set applies.
func addEdit[T, V any](
	e *edits[T], name, kind, usage string, parse func(field, text string) (V, error), set func(*T, V),
) {
	record := func(text string) error {
		v, err := parse(name, text)
		if err != nil {
			return err
		}

		e.changes = append(e.changes, func(target *T) { set(target, v) })

		return nil
	}

	e.flags.Var(funcFlag{kind, record}, name, usage)
}

func (e *edits[T]) text(name, kind, usage string, set func(*T, string)) {
	addEdit(e, name, kind, usage, func(_, text string) (string, error) { return text, nil }, set)
}

func (e *edits[T]) number(name, kind, usage string, set func(*T, float64)) {
	addEdit(e, name, kind, usage, present.ParseNumber, set)
}

func (e *edits[T]) whole(name, usage string, set func(*T, int)) {
	addEdit(e, name, "N", usage, present.ParseWhole, set)
}

func (e *edits[T]) list(name, kind, usage string, set func(*T, []float64)) {
	// On a command line a comma always separates.
	parse := func(field, text string) ([]float64, error) {
		return present.ParseList(field, strings.ReplaceAll(text, ",", " "))
	}

	addEdit(e, name, kind, usage, parse, set)
}

func (e *edits[T]) toggle(name, usage string, set func(*T, bool)) {
	addEdit(e, name, "bool", usage, func(_, text string) (bool, error) { return strconv.ParseBool(text) }, set)

	flag := e.flags.Lookup(name)
	flag.NoOptDefVal = "true"
	flag.DefValue = ""
}

type pair struct {
	name  string
	value float64
}

// pair adds a repeatable flag of the form NAME=NUMBER.
func (e *edits[T]) pair(name, kind, usage string, set func(*T, string, float64)) {
	parse := func(field, text string) (pair, error) {
		name, value, err := run.ParsePair(field, kind, text)

		return pair{name, value}, err
	}

	addEdit(e, name, kind, usage+"; repeatable", parse, func(target *T, p pair) { set(target, p.name, p.value) })
}

// percent adds a flag for a percentage, which may end in "%".
func (e *edits[T]) percent(name, usage string, set func(*T, float64)) {
	addEdit(e, name, "PERCENT", usage, present.ParsePercent, set)
}

func parseIDs(texts ...string) (ids []int64, err error) {
	for _, text := range texts {
		id, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return nil, dispatch.Invalid("", "%q is not an ID; IDs are whole numbers, as the lists show them", text)
		}

		ids = append(ids, id)
	}

	return ids, nil
}
