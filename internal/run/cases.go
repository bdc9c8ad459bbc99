package run

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// CaseSummary is a case's line in a list.
type CaseSummary struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	Units int    `json:"units"`
	// Demand is the peak in a day plan, and Hours is 0 outside one.
	Demand      float64 `json:"demand_mw"`
	Hours       int     `json:"hours"`
	HasEmission bool    `json:"has_emission"`
	BuiltIn     bool    `json:"built_in"`
	// Stores and Buses are 0 in a case with no storage, and with no network that is enforced.
	Stores int `json:"stores,omitempty"`
	Buses  int `json:"buses,omitempty"`
}

// SummariseCase returns a case's line in a list.
func SummariseCase(c *dispatch.Case, builtIn bool) CaseSummary {
	summary := CaseSummary{
		Name:        c.Name,
		Title:       c.Title,
		Units:       len(c.Units),
		Demand:      slices.Max(c.Demand.Hours()),
		Hours:       len(c.Demand.Hourly),
		HasEmission: c.HasEmission(),
		BuiltIn:     builtIn,
		Stores:      len(c.Storage),
	}

	if c.Network != nil {
		summary.Buses = len(c.Network.Buses)
	}

	return summary
}

// NetworkSize counts a network's parts, as in "73 buses, 120 lines, 1 link".
func NetworkSize(n *dispatch.Network) string {
	size := present.Readable(float64(len(n.Buses))) + " buses"
	if len(n.Buses) == 1 {
		size = "1 bus"
	}

	size += ", " + present.Plural(len(n.Lines), "line")
	if len(n.Links) > 0 {
		size += ", " + present.Plural(len(n.Links), "link")
	}

	return size
}
