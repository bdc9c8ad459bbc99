package whatif

import (
	"fmt"
	"strings"
)

// Flag is a change in one short text, as the command line and the API both take it: --derate G1=300.
type Flag struct {
	// Form shows how its text is written.
	Name, Form, Usage string
	Parse             func(text string) (Change, error)
}

// The flags.
var (
	FuelPriceFlag = pairFlag("fuel-price", "FUEL=PRICE", FuelPrice,
		"a fuel's price, as gas=6 or gas=+50%; O&M stays")

	RetireFlag = Flag{
		Name:  "retire",
		Form:  "NAME",
		Usage: "take a unit, a store or a whole fuel out of service",
		Parse: parseOut,
	}

	OutFlag = Flag{
		Name:  "out",
		Form:  "NAME",
		Usage: "the same as --retire",
		Parse: parseOut,
	}

	DerateFlag = pairFlag("derate", "NAME=MW", Derate,
		"lower a unit's or a fuel's maximum, as G1=300 or coal=-30%")

	AddFlag = Flag{
		Name:  "add",
		Form:  "KIND,KEY=VALUE,...",
		Usage: "add a plant, a wind or solar farm or a battery; see above",
		Parse: parseAdd,
	}

	GrowLoadFlag = Flag{
		Name:  "grow-load",
		Form:  "PERCENT",
		Usage: "raise the demand of every hour",
		Parse: parseGrowth,
	}

	LineLimitFlag = pairFlag("line-limit", "LINE=MW", LineLimit,
		"a line's or a link's limit, as L1=500 or L1=+20%")

	ScaleCostFlag = pairFlag("scale-cost", "NAME=FACTOR", Scale,
		"multiply a unit's whole running cost: fuel and O&M alike")
)

// Flags lists them all.
var Flags = []Flag{FuelPriceFlag, RetireFlag, OutFlag, DerateFlag, AddFlag, GrowLoadFlag, LineLimitFlag, ScaleCostFlag}

func pairFlag(name, form string, action Action, usage string) Flag {
	parse := func(text string) (Change, error) {
		subject, value, err := SplitPair(text, form)
		if err != nil {
			return Change{}, err
		}

		return action.Parse(subject, value)
	}

	return Flag{name, form, usage, parse}
}

// SplitPair splits a text at its last "=", since a name may hold one. Its error shows the form that is wanted.
func SplitPair(text, form string) (name, value string, err error) {
	at := strings.LastIndex(text, "=")
	if at < 0 {
		return "", "", fmt.Errorf("write it as %s", form)
	}

	return text[:at], text[at+1:], nil
}

func parseOut(name string) (Change, error) { return Out.Parse(name, "") }

func parseGrowth(percent string) (Change, error) { return GrowLoad.Parse("", percent) }

func parseAdd(text string) (Change, error) {
	addition, err := ParseAddition(text)

	return Change{Add: addition}, err
}
