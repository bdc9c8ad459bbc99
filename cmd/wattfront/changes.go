package main

import (
	"fmt"
	"strings"

	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/whatif"
)

// changeFlags adds the what-if flags. Each may be repeated.
func changeFlags(e *edits[run.Request]) {
	add := func(name, kind, usage string, parse func(text string) (whatif.Change, error)) {
		addEdit(e, name, kind, usage,
			func(_, text string) (whatif.Change, error) { return parse(text) },
			func(r *run.Request, c whatif.Change) { r.Changes = append(r.Changes, c) })
	}

	addPair := func(name, kind, usage string, action whatif.Action) {
		add(name, kind, usage, func(text string) (whatif.Change, error) {
			subject, value, err := splitPair(text, kind)
			if err != nil {
				return whatif.Change{}, err
			}

			return action.Parse(subject, value)
		})
	}

	takeOut := func(name string) (whatif.Change, error) { return whatif.Out.Parse(name, "") }
	grow := func(percent string) (whatif.Change, error) { return whatif.GrowLoad.Parse("", percent) }

	addPair("fuel-price", "FUEL=PRICE", "a fuel's price, as gas=6 or gas=+50%; O&M stays", whatif.FuelPrice)
	add("retire", "NAME", "take a unit, a store or a whole fuel out of service", takeOut)
	add("out", "NAME", "the same as --retire", takeOut)
	addPair("derate", "NAME=MW", "lower a unit's or a fuel's maximum, as G1=300 or coal=-30%", whatif.Derate)
	add("add", "KIND,KEY=VALUE,...", "add a plant, a wind or solar farm or a battery; see above", parseAddition)
	add("grow-load", "PERCENT", "raise the demand of every hour", grow)
	addPair("line-limit", "LINE=MW", "a line's or a link's limit, as L1=500 or L1=+20%", whatif.LineLimit)
	addPair("scale-cost", "NAME=FACTOR", "multiply a unit's whole running cost: fuel and O&M alike", whatif.Scale)
}

func parseAddition(text string) (whatif.Change, error) {
	addition, err := whatif.ParseAddition(text)

	return whatif.Change{Add: addition}, err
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
