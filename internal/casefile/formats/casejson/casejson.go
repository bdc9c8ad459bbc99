// Package casejson reads Wattfront's own JSON as an import, with an account of it.
package casejson

import (
	"encoding/json"
	"regexp"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/present"
)

var mark = regexp.MustCompile(`^\s*\{|(?m:^\{\s*")`)

// Is also knows JSON behind a stray first line, so that the fault is named rightly.
func Is(text string) bool { return mark.MatchString(text[:min(len(text), 1000)]) }

// Read fills in a draft from a case's JSON. A pollutant, if one is asked for, must be the case's own.
func Read(text, pollutant string, d *account.Draft) error {
	d.Kind = "Wattfront JSON"

	c, err := dispatch.ParseCase([]byte(text))
	if err != nil {
		return err
	}

	var written struct {
		Demand      *dispatch.Demand `json:"demand_mw"`
		ImportNotes []string         `json:"import_notes"`
	}
	if err := json.Unmarshal([]byte(text), &written); err != nil {
		return err
	}

	d.Case = c
	d.HasDemand = written.Demand != nil
	d.StatesItsUnits = c.Network != nil || c.ReserveMW != nil

	if !d.HasDemand && c.Network != nil {
		d.HasDemand = true
		d.Note("%s", c.DemandNotes[len(c.DemandNotes)-1])
	}

	for _, added := range c.ImportNotes[len(written.ImportNotes):] {
		d.Warn("%s", added)
	}

	// In JSON an absent key is zero, so only a case with no emission at all lacks data.
	lacksEmission := !c.HasEmission()

	if c.Pollutant != "" && !lacksEmission {
		d.HasPollutant(c.Pollutant)
	}

	if err := d.ChoosePollutant(pollutant); err != nil {
		return err
	}

	var clean []string

	for _, u := range c.Units {
		d.Gaps = append(d.Gaps, account.Gaps{Emission: lacksEmission})
		if !lacksEmission && !u.HasEmission() && u.Pmax > 0 && u.PmaxHourly == nil {
			clean = append(clean, u.Name)
		}
	}

	if clean != nil {
		d.Note("These units have no emission keys, which in JSON means that they emit nothing: %s.",
			present.Some(clean, 12))
	}

	return nil
}
