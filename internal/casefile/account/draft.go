package account

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Draft is a case as its files gave it, with what they left out. The reader of each format fills one in.
type Draft struct {
	Account
	Case      *dispatch.Case
	HasDemand bool
	// DemandInMW is true if the demand names its unit, and so is not per unit.
	DemandInMW bool
	// Gaps has an entry for each of the case's units.
	Gaps []Gaps
	// Pollutants lists those that the files have data for.
	Pollutants []string
	// StatesItsUnits is true of a format that fixes the meaning and the unit of every number.
	StatesItsUnits bool
	// HasNoEmissionData is true of a format that has none. A unit with no gap is then one that emits nothing.
	HasNoEmissionData bool
	// Optional is the network of a format whose fleet is read without it, unless it is asked for.
	Optional *OptionalNetwork
}

// OptionalNetwork is a network that a case may take, or the reason why it cannot.
type OptionalNetwork struct {
	Network *dispatch.Network
	// How is the account of its reading, which holds only if it is taken.
	How   Account
	Fault error
}

// Gaps says what the files did not give for a unit.
type Gaps struct {
	Emission bool
	// InitialState is true if nothing says whether the unit may stop.
	InitialState bool
}

// NewDraft returns a draft with no units.
func NewDraft() *Draft { return &Draft{Case: &dispatch.Case{Format: 1}} }

// Add appends a unit, unless the case is full.
func (d *Draft) Add(u dispatch.Unit, gaps Gaps) error {
	if len(d.Case.Units) == dispatch.MaxUnits {
		return TooManyUnits()
	}

	d.Case.Units = append(d.Case.Units, u)
	d.Gaps = append(d.Gaps, gaps)

	return nil
}

// TooManyUnits is the refusal of a file with more units than a case may have.
func TooManyUnits() error {
	return dispatch.Invalid("file", "the file has more units than the limit of %s", present.Readable(dispatch.MaxUnits))
}

// SetDemand gives the case its demand, with the account of how that was read.
func (d *Draft) SetDemand(demand dispatch.Demand, how *Account) {
	d.Case.SetDemand(demand)
	d.Case.DemandNotes = append(d.Case.DemandNotes, how.Lasting()...)
	d.HasDemand = true
	d.Include(how)
}

// BoundUnlimited replaces an infinite pmax by the most that the unit could be asked for.
func (d *Draft) BoundUnlimited() {
	most := slices.Max(d.Case.Demand.Hours())
	for _, u := range d.Case.Units {
		most -= min(u.Pmin, 0)
	}

	for _, store := range d.Case.Storage {
		most += store.ChargeMW
	}

	var unlimited []string

	for i := range d.Case.Units {
		u := &d.Case.Units[i]
		if math.IsInf(u.Pmax, 1) {
			u.Pmax = max(most, u.Pmin)
			unlimited = append(unlimited, u.Name)
		}
	}

	if unlimited != nil {
		d.Assume("These units have no upper limit, so each was given one of %s MW, the whole load: %s.",
			present.Readable(most), present.Some(unlimited, 8))
	}
}

// HasPollutant records that the files have data for a pollutant.
func (d *Draft) HasPollutant(name string) {
	if !slices.Contains(d.Pollutants, name) {
		d.Pollutants = append(d.Pollutants, name)
	}
}

// ChoosePollutant takes the one that was asked for, or else the case's own, or CO2, or the files' first.
func (d *Draft) ChoosePollutant(asked string) error {
	if len(d.Pollutants) == 0 {
		d.Case.Pollutant = cmp.Or(asked, d.Case.Pollutant)
		return nil
	}

	wanted := cmp.Or(asked, d.Case.Pollutant, "CO2")
	k := slices.IndexFunc(d.Pollutants, func(name string) bool { return strings.EqualFold(name, wanted) })
	if k < 0 && asked != "" {
		given := strings.Join(d.Pollutants, ", ")
		return dispatch.Invalid("pollutant", "the file has no data for %s; it has %s", asked, given)
	}

	d.Case.Pollutant = d.Pollutants[max(k, 0)]

	return nil
}

// SeparateNames numbers the units that share a name.
func (d *Draft) SeparateNames() {
	taken := map[string]bool{}
	for _, u := range d.Case.Units {
		taken[u.Name] = true
	}

	var shared []string
	repeats := map[string]int{}

	for i := range d.Case.Units {
		u := &d.Case.Units[i]
		name := u.Name

		repeats[name]++
		if repeats[name] == 2 {
			shared = append(shared, name)
		}

		for k := repeats[name]; k > 1 && taken[u.Name]; k++ {
			u.Name = name + " (" + present.Exact(float64(k)) + ")"
		}
		taken[u.Name] = true
	}

	if len(shared) > 0 {
		d.Warn("Several rows have the same name, and were kept as separate, numbered units: %s.",
			present.Some(shared, 8))
	}
}
