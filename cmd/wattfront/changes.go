package main

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/whatif"
)

// changeFlags adds the what-if flags. Each may be repeated.
func changeFlags(e *edits[run.Request]) {
	add := func(r *run.Request, c whatif.Change) { r.Changes = append(r.Changes, c) }

	for _, flag := range whatif.Flags {
		parse := func(_, text string) (whatif.Change, error) { return flag.Parse(text) }

		addEdit(e, flag.Name, flag.Form, flag.Usage, parse, add)
	}
}

// additionHelp lists the keys of --add.
func additionHelp() string {
	var help strings.Builder

	help.WriteString("Kinds and keys of --add, as in --add plant,name=Bayside,fuel=gas,mw=400,heat-rate=6.4:\n")

	for _, kind := range whatif.Kinds {
		fmt.Fprintf(&help, "  %-10s %s\n", kind, kind.Keys())
	}

	return help.String()
}
