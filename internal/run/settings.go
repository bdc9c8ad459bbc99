package run

import (
	"strconv"

	"github.com/wattfront/wattfront/internal/present"
)

// Setting is one option in words. Its value is empty if the option is not set.
type Setting struct{ Flag, Label, Value string }

// SwitchOffFlag names the one option that changes the problem, and not the method.
const SwitchOffFlag = "switch-off"

// These label the settings that are in the case's own unit of emission.
const (
	CapLabel   = "Emission cap"
	PriceLabel = "Carbon price"
)

// Settings lists every option but the solver's parameters, always in the same order.
func (o Options) Settings() []Setting {
	figure := func(v *float64) string {
		if v == nil {
			return ""
		}

		return present.Exact(*v)
	}

	evaluations := ""
	if o.Evaluations != 0 {
		evaluations = strconv.Itoa(o.Evaluations)
	}

	return []Setting{
		{"solver", "Solver", o.Solver},
		{"seed", "Seed", strconv.FormatInt(o.Seed, 10)},
		{"weights", "Weights", strconv.Itoa(o.Weights)},
		{"points", "Points", strconv.Itoa(o.Points)},
		{"as-published", "As published", strconv.FormatBool(o.AsPublished)},
		{"evaluations", "Evaluations for each weight", evaluations},
		{"scalarisation", "Scalarisation", string(o.Scalarisation)},
		{"objective", "Objective", string(o.Objective)},
		{SwitchOffFlag, "Units may switch off", strconv.FormatBool(o.SwitchOff)},
		{"max-emission", CapLabel, figure(o.MaxEmission)},
		{"max-cost", "Cost budget", figure(o.MaxCost)},
		{"carbon-price", PriceLabel, figure(o.CarbonPrice)},
		{"cut", "Cut (%)", figure(o.Cut)},
	}
}
