package rtsgmlc

import (
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/present"
)

// readGenerators makes each row of gen.csv a unit or a store.
func (s *system) readGenerators() error {
	t, err := s.table("gen.csv", "Bus ID")
	if err != nil {
		return err
	}

	generators, err := listGenerators(t, s.Pollutant, s.Draft)
	if err != nil {
		return err
	}

	if len(generators) > dispatch.MaxUnits+dispatch.MaxStores {
		return account.TooManyUnits()
	}

	heads, err := s.readHeads()
	if err != nil {
		return err
	}

	var idle []string

	for _, g := range generators {
		// Hydro has a reservoir too, but its series is its output.
		head, hasHead := heads[g.name()]
		isStore := hasHead && (g.isBattery() || s.pointerTo(head.Text("Storage"), naturalInflow) != nil)

		switch {
		case g.name() == "":
			g.Refuse("GEN UID", "a name is needed")
		case g.Required("PMax MW") == 0:
			idle = append(idle, g.name())
		case isStore:
			err = s.addStore(g, head)
		case g.isBattery():
			g.Refuse("Fuel", "%s is a store, and storage.csv gives no volume for it", g.name())
		default:
			err = s.addUnit(g)
		}

		if err != nil {
			return err
		}
	}

	s.Assume(noInitialState)
	s.Assume("Minimum times are rounded up to whole hours, and a unit starts and stops at its minimum output.")

	if idle != nil {
		s.Assume("Left out, as they give no power: %s.", present.Some(idle, 6))
	}

	return nil
}

// addUnit gives a unit its hourly limits. One whose minimum has a series, as hydro's has, must be taken.
func (s *system) addUnit(g generator) (err error) {
	u := dispatch.Unit{Name: g.name(), FuelType: g.Text("Fuel"), Pmax: g.Number("PMax MW")}

	var gaps account.Gaps
	if g.burnsFuel() {
		u, gaps = g.committedUnit(s.Case.Pollutant)
	} else {
		u.CostLinear = g.Number("VOM")
	}

	u.Bus = s.busOf(g.Record, "Bus ID")

	u.PminHourly, err = s.series(u.Name, minimumOutput, u.Name)
	if err != nil {
		return err
	}

	u.PmaxHourly, err = s.series(u.Name, maximumOutput, u.Name)
	if err != nil {
		return err
	}

	switch {
	case g.burnsFuel():
		s.warnOfEmptyRules(g)
	case u.PmaxHourly == nil:
		s.Warn("%s burns no fuel and has no day-ahead series, so it can give its whole rating in every hour.", u.Name)
	case slices.Max(u.PmaxHourly) > u.Pmax:
		u.Pmax = slices.Max(u.PmaxHourly)
		s.Assume("The series of %s passes its rating, so its maximum is that of the series.", u.Name)
	}

	return s.Add(u, gaps)
}

func (s *system) warnOfEmptyRules(g generator) {
	for _, heading := range []string{"Min Up Time Hr", "Min Down Time Hr", "Ramp Rate MW/Min", "Start Heat Cold MBTU"} {
		if !g.Given(heading) {
			s.Warn("Some units that burn fuel have no %s in gen.csv, and are taken to have none.", heading)
		}
	}
}

func (g generator) isBattery() bool { return cells.Squash(g.Text("Fuel")) == "storage" }

// readHeads returns the upper reservoir of each generator that has one. A battery's lower one only mirrors it.
func (s *system) readHeads() (map[string]records.Record, error) {
	t, err := s.optionalTable("storage.csv", "GEN UID", "Storage", "Max Volume GWh", "Initial Volume GWh")
	if err != nil {
		return nil, err
	}

	heads := map[string]records.Record{}

	for _, r := range t.Records {
		if !strings.EqualFold(r.Text("position"), "tail") {
			heads[r.Text("GEN UID")] = r
		}
	}

	return heads, nil
}

func (s *system) addStore(g generator, head records.Record) (err error) {
	const mwhInGWh = 1000

	store := dispatch.Store{
		Name:        g.name(),
		Bus:         s.busOf(g.Record, "Bus ID"),
		ChargeMW:    g.Number("Pump Load MW"),
		DischargeMW: g.Number("PMax MW"),
		EnergyMWh:   present.Scaled(head.Required("Max Volume GWh"), mwhInGWh),
		InitialMWh:  new(present.Scaled(head.Required("Initial Volume GWh"), mwhInGWh)),
	}
	store.FinalMWh = *store.InitialMWh

	if store.ChargeMW > 0 {
		store.ChargeEfficiency = g.oneWayEfficiency()
		store.DischargeEfficiency = store.ChargeEfficiency
		s.Assume("%s loses the root of its round trip each way, and ends the day with what it began.", store.Name)
	} else {
		s.Assume("%s is a store of its inflow that cannot charge. Its minimum output and its costs are left out.",
			store.Name)
	}

	// The pointer names the reservoir, and the column names the unit.
	store.Inflow, err = s.series(head.Text("Storage"), naturalInflow, g.name())
	s.Case.Storage = append(s.Case.Storage, store)

	return err
}

func (g generator) oneWayEfficiency() float64 {
	const heading = "Storage Roundtrip Efficiency"

	percent := g.Required(heading)
	if percent <= 1 || percent > 100 {
		g.Refuse(heading, "%g is no round trip; give a percentage, such as 85", percent)
	}

	return present.Tidy(math.Sqrt(percent / 100))
}
