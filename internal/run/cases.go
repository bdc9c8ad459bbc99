package run

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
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
}

// SummariseCase returns a case's line in a list.
func SummariseCase(c *dispatch.Case, builtIn bool) CaseSummary {
	return CaseSummary{
		Name: c.Name, Title: c.Title, Units: len(c.Units), Demand: slices.Max(c.Demand.Hours()),
		Hours: len(c.Demand.Hourly), HasEmission: c.HasEmission(), BuiltIn: builtIn,
	}
}
