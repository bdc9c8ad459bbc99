package views

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/present"
)

// Preview is an import as it would be saved.
type Preview struct {
	*Form
	// Reading is nil until there is a file, and for an exported run.
	Reading *casefile.Reading
	// Uploaded is true if the fleet comes from a file, which takes the place of any pasted text.
	Uploaded bool
	// Runs is how many runs the file holds, if it is an export.
	Runs int
}

// LoadFields are the names of the answers about a table of loads, in the order in which they are shown.
const LoadFields = "load_sheet load_column zone clock date stamps load_unit load_minutes"

// ImportMarks are the hidden fields that say what the form's answers were about.
var ImportMarks = []string{"seen", "load_seen", "units_seen", "blocks_seen", "availability_seen"}

// A control that changes which other controls there are asks for the whole
// preview again. One that is typed in asks only for the outcome, so that it keeps its place.
var (
	rereads = templ.Attributes{
		"hx-post": "/import/preview", "hx-target": "#preview", "hx-swap": "outerHTML",
		"hx-encoding": "multipart/form-data", "hx-include": "closest form", "hx-sync": "closest form:queue last",
	}
	retypes = templ.Attributes{
		"hx-post": "/import/preview", "hx-trigger": "input delay:400ms",
		"hx-select": "#outcome", "hx-target": "#outcome", "hx-swap": "outerHTML",
		"hx-encoding": "multipart/form-data", "hx-include": "closest form", "hx-sync": "closest form:queue last",
	}
)

// The most columns, blocks and fuels that get a control each; a form may have only so many parts.
const mostControls = 150

// The most units that a preview lists one by one.
const mostUnitsShown = 150

// neverRead matches the paths in a folder that are not worth sending: hidden files, and
// RTS-GMLC's real-time series and copies for other programs, which would pass the limit of an upload.
const neverRead = `/\.|/REAL_TIME_[^/]*$|/FormattedData/`

// takesNetwork keeps the user's answer, even if the network was refused.
func (p Preview) takesNetwork() bool {
	if answer := p.Get("network"); answer != "" {
		return answer == "true"
	}

	return p.Reading.Network == casefile.Enforced
}

// FactorField returns the name of the field for a fuel's or a unit's emission factor.
func FactorField(name string) string { return "factor:" + url.QueryEscape(name) }

// withCurrent makes the choice that a column or a block already has the empty answer, which leaves it as
// it was understood. One that is open has no such choice, and begins with an empty one.
func withCurrent(choices []choice, current string, doubt account.Doubt, answered bool) []choice {
	switch {
	case doubt.Open:
		return slices.Insert(choices, 0, choice{Label: "Choose…"})
	case answered:
		return slices.Insert(choices, 0, choice{Label: "As the file shows"})
	}

	for k := range choices {
		if choices[k].Value == current {
			choices[k].Value = ""
		}
	}

	return choices
}

func meaningChoices(c account.Column, answered bool) (choices []choice) {
	for _, m := range fleet.Meanings {
		label := m.Label + " · " + string(m.Key)
		if m.Key == "ignore" || strings.EqualFold(m.Label, string(m.Key)) {
			label = m.Label
		}

		choices = append(choices, choice{Value: string(m.Key), Label: label})
	}

	return withCurrent(choices, c.Key, c.Doubt, answered)
}

func roleChoices(b account.Block, answered bool) (choices []choice) {
	for _, role := range fleet.Roles {
		choices = append(choices, choice{Value: role.Value, Label: role.Label})
	}

	return withCurrent(choices, b.Role, b.Doubt, answered)
}

// showsBlocks reports whether there is anything to choose among the blocks.
func (p Preview) showsBlocks() bool {
	return len(p.Reading.Blocks) > 1 || slices.ContainsFunc(p.Reading.Blocks, func(b account.Block) bool {
		return b.Role != "units" || b.Proposed
	})
}

// causes gives the reasons for the doubts of some columns or blocks, each once.
func causes(doubts []account.Doubt) string {
	var sentences []string

	for _, d := range doubts {
		sentence := present.Sentence(d.Why)
		if (d.Proposed || d.Open) && !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}

	return strings.Join(sentences, " ")
}

func (p Preview) columnCauses() string {
	var doubts []account.Doubt
	for _, c := range p.Reading.Columns {
		doubts = append(doubts, c.Doubt)
	}

	return causes(doubts)
}

func (p Preview) blockCauses() string {
	var doubts []account.Doubt
	for _, b := range p.Reading.Blocks {
		doubts = append(doubts, b.Doubt)
	}

	return causes(doubts)
}

// openStep returns the ID of the place where the fault is put as a question, or nothing if it is not one.
func (p Preview) openStep() string {
	r := p.Reading
	if r == nil {
		return ""
	}

	k := slices.IndexFunc(r.Questions, func(q account.Question) bool { return q.Open != "" })

	switch {
	case k >= 0:
		return field{Name: r.Questions[k].Field}.id()
	case p.faultIn("columns") && slices.ContainsFunc(r.Columns, func(c account.Column) bool { return c.Open }):
		return "columns-step"
	case p.faultIn("block") && slices.ContainsFunc(r.Blocks, func(b account.Block) bool { return b.Open }):
		return "blocks-step"
	}

	return ""
}

func (p Preview) pollutants() []choice {
	return filter("CO2, or else the first", p.Reading.Pollutants...)
}

// placeholders show what the file itself gave.
func (p Preview) placeholders() (name, demand, unit string) {
	c := p.Reading.Case
	if c == nil {
		return "", "", "such as t/h"
	}

	demand = present.Readable(c.Demand.MW)
	if c.IsDayPlan() {
		demand = present.Plural(len(c.Demand.Hourly), "hour") + ", from the file"
	}

	return c.Name, demand, cmp.Or(c.EmissionUnit, "such as t/h")
}

var flagHint = regexp.MustCompile(` \(--[^)]*\)`)

// onPage drops a message's pointers to command-line flags.
func onPage(message string) string { return flagHint.ReplaceAllString(message, "") }
