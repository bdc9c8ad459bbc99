package views

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"

	"github.com/a-h/templ"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/present"
)

// Preview is an import as it would be saved.
type Preview struct {
	*Form
	// Reading is nil until there is a file, and for an exported run.
	Reading *casefile.Reading
	// Runs is how many runs the file holds, if it is an export.
	Runs int
}

// A control that changes which other controls there are asks for the whole
// preview again. One that is typed in asks only for the outcome, so that it keeps its place.
var (
	rereads = templ.Attributes{"hx-post": "/import/preview", "hx-target": "#preview", "hx-swap": "outerHTML", "hx-encoding": "multipart/form-data", "hx-sync": "closest form:queue last"}
	retypes = templ.Attributes{
		"hx-post": "/import/preview", "hx-trigger": "input delay:400ms", "hx-select": "#outcome", "hx-target": "#outcome", "hx-swap": "outerHTML",
		"hx-encoding": "multipart/form-data", "hx-include": "closest form", "hx-sync": "closest form:queue last",
	}
)

// The most columns and fuels that get a control each; a form may have only so many parts.
const mostControls = 200

// ColumnField returns the name of the field that gives a column its meaning.
func ColumnField(id string) string { return "column:" + id }

// FactorField returns the name of the field for a fuel's or a unit's emission factor.
func FactorField(name string) string { return "factor:" + url.QueryEscape(name) }

// meaningChoices offers every meaning. The empty value leaves the column as it was understood.
func meaningChoices(c casefile.Column, chosen bool) (choices []choice) {
	for _, m := range casefile.Meanings {
		option := choice{Value: string(m.Key), Label: string(m.Key) + ": " + m.Help}
		if m.Key == c.Key && !chosen {
			option.Value = ""
		}
		choices = append(choices, option)
	}
	return choices
}

func (p Preview) proposed() bool {
	return slices.ContainsFunc(p.Reading.Columns, func(c casefile.Column) bool { return c.Proposed })
}

func (p Preview) pollutants() []choice {
	return filter("CO2, or else the first", p.Reading.Pollutants...)
}

// placeholders show what the file itself gave.
func (p Preview) placeholders() (name, demand, unit string) {
	c := p.Reading.Case
	if c == nil {
		return "", "", "t/h"
	}
	if !c.IsDayPlan() {
		demand = present.Readable(c.Demand.MW)
	}
	return c.Name, demand, cmp.Or(c.EmissionUnit, "t/h")
}

var flagHint = regexp.MustCompile(` \(--[^)]*\)`)

// onPage drops a message's pointers to command-line flags.
func onPage(message string) string { return flagHint.ReplaceAllString(message, "") }
