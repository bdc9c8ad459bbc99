package field

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// Text is a key of a case whose value is words.
type Text struct {
	Key   Key
	Label string
	Get   func(*dispatch.Case) string
	Set   func(*dispatch.Case, string)
}

// The keys of a case that are words, besides [Name].
const (
	CostUnit     Key = "cost_unit"
	EmissionUnit Key = "emission_unit"
	FuelUnit     Key = "fuel_unit"
	Pollutant    Key = "pollutant"
	Title        Key = "title"
	Source       Key = "source"
	Notes        Key = "notes"
	ImportNotes  Key = "import_notes"
	DemandNotes  Key = "demand_notes"
)

// Texts lists them, in the order of an exported table.
var Texts = []Text{
	words(Name, "Name", func(c *dispatch.Case) *string { return &c.Name }),
	words(CostUnit, "Unit of cost", func(c *dispatch.Case) *string { return &c.CostUnit }),
	words(EmissionUnit, "Unit of emission", func(c *dispatch.Case) *string { return &c.EmissionUnit }),
	words(Pollutant, "Pollutant", func(c *dispatch.Case) *string { return &c.Pollutant }),
	words(Title, "Title", func(c *dispatch.Case) *string { return &c.Title }),
	words(Source, "Source", func(c *dispatch.Case) *string { return &c.Source }),
	words(Notes, "Notes", func(c *dispatch.Case) *string { return &c.Notes }),
	words(FuelUnit, "Unit of fuel", func(c *dispatch.Case) *string { return &c.FuelUnit }),
	lines(ImportNotes, "What the import assumed", func(c *dispatch.Case) *[]string { return &c.ImportNotes }),
	lines(DemandNotes, "How the demand was read", func(c *dispatch.Case) *[]string { return &c.DemandNotes }),
}

func words(key Key, label string, at func(*dispatch.Case) *string) Text {
	return Text{
		Key:   key,
		Label: label,
		Get:   func(c *dispatch.Case) string { return *at(c) },
		Set:   func(c *dispatch.Case, text string) { *at(c) = text },
	}
}

// lines is a list of sentences, written one to a line.
func lines(key Key, label string, at func(*dispatch.Case) *[]string) Text {
	return Text{
		Key:   key,
		Label: label,
		Get:   func(c *dispatch.Case) string { return strings.Join(*at(c), "\n") },
		Set: func(c *dispatch.Case, text string) {
			*at(c) = slices.Collect(strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' }))
		},
	}
}

// Heading returns the text's label in a table, where a bare "name" or "notes" would be a unit's.
func (t Text) Heading() string {
	if slices.Contains([]Key{Name, Title, Source, Notes}, t.Key) {
		return "case_" + string(t.Key)
	}

	return string(t.Key)
}

// TextOf returns the text of a key, which must be one of [Texts].
func TextOf(key Key) Text {
	return Texts[slices.IndexFunc(Texts, func(t Text) bool { return t.Key == key })]
}

// The labels in a table of a case's numbers that are not a unit's.
const (
	Demand       = "demand_mw"
	HourlyDemand = "hourly_demand_mw"
	Reserve      = "reserve_fraction"
	ReserveMW    = "reserve_mw"
	LossB        = "loss_b"
	LossB0       = "loss_b0"
	LossB00      = "loss_b00"
)

// NetworkEnforced labels the setting that, with "no", makes the tables' network a case's unenforced_network.
const NetworkEnforced = "network_enforced"
