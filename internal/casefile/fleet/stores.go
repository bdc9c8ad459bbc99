package fleet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
)

var storageHoursQuestion = account.Question{
	Field: "storage_hours",
	Label: "Hours of energy in each store that gives none",
}

// storeRows gathers what is said of the rows of a table of units that are stores.
type storeRows struct {
	read, empty, lossless, sizedByUser []string
	// passedOver are the units that have a store's values, and are no stores.
	passedOver []string
}

// addStore reads a row that is a battery or pumped hydro. Its greatest output is its power both ways.
func (r *record) addStore(name string, rows *storeRows) error {
	if len(r.Case.Storage) == dispatch.MaxStores {
		return dispatch.Invalid("file", "the file has more stores than the limit of %d", dispatch.MaxStores)
	}

	s := dispatch.Store{Name: r.freeStoreName(name), Bus: r.Unquote(r.text(field.Bus))}
	s.DischargeMW = r.number(field.Pmax)
	s.ChargeMW = cmp.Or(math.Abs(r.number(field.ChargeMW)), max(-r.number(field.Pmin), 0), s.DischargeMW)
	s.EnergyMWh = r.storedEnergy(s.DischargeMW)
	s.CostLinear = sum(r.number(field.CostLinear), r.number(field.VariableCost))
	r.readEfficiencies(&s)

	if !r.given(field.Pmax) || s.DischargeMW < 0 {
		r.check(field.Pmax, errors.New("a store needs its greatest output, of 0 MW or more"))
	}

	switch {
	case r.err != nil:
		return r.err
	case s.DischargeMW == 0:
		rows.empty = append(rows.empty, name)
		return nil
	case s.EnergyMWh == 0 && r.StorageHours <= 0:
		return r.Ask(storageHoursQuestion, fmt.Sprintf(
			"%s: %s is a store, and its energy is not given. Add a column energy_mwh; or if it is a generator, "+
				"name its fuel under fuel_type; or give its hours at full output",
			r.Place(r.row, cells.WholeRow), name))
	case s.EnergyMWh == 0:
		s.EnergyMWh = present.Tidy(r.StorageHours * s.DischargeMW)
		rows.sizedByUser = append(rows.sizedByUser, name)
	}

	if charge, discharge := s.Efficiencies(); charge*discharge == 1 {
		rows.lossless = append(rows.lossless, name)
	}

	r.Case.Storage = append(r.Case.Storage, s)
	rows.read = append(rows.read,
		fmt.Sprintf("%s (%s MW, %s MWh)", s.Name, present.Readable(s.DischargeMW), present.Readable(s.EnergyMWh)))

	return nil
}

// freeStoreName numbers a store whose name another has.
func (r *reader) freeStoreName(name string) string {
	free := name
	isTaken := func(s dispatch.Store) bool { return s.Name == free }

	for k := 2; slices.ContainsFunc(r.Case.Storage, isTaken); k++ {
		free = fmt.Sprintf("%s (%d)", name, k)
	}

	return free
}

// storedEnergy returns the row's MWh, as it gives them or as they follow from its power, or 0.
func (r *record) storedEnergy(power float64) float64 {
	energy := cmp.Or(r.number(field.EnergyMWh), present.Tidy(power*r.number(storeHours)))

	if ratio := r.number(powerToEnergy); energy == 0 && ratio > 0 {
		return present.Significant(power/ratio, 6)
	}

	return energy
}

// readEfficiencies shares a round trip's loss between the ways that have no efficiency of their own.
func (r *record) readEfficiencies(s *dispatch.Store) {
	s.ChargeEfficiency = r.share(field.ChargeEfficiency)
	s.DischargeEfficiency = r.share(field.DischargeEfficiency)

	both := cmp.Or(r.share(roundTrip), r.share(field.Efficiency))

	switch {
	case both == 0 || s.ChargeEfficiency != 0 && s.DischargeEfficiency != 0:
	case s.ChargeEfficiency != 0:
		s.DischargeEfficiency = present.Tidy(both / s.ChargeEfficiency)
	case s.DischargeEfficiency != 0:
		s.ChargeEfficiency = present.Tidy(both / s.DischargeEfficiency)
	default:
		s.ChargeEfficiency = present.Tidy(math.Sqrt(both))
		s.DischargeEfficiency = s.ChargeEfficiency
		r.Assume("A store's efficiency is that of a round trip, with equal losses on the way in and out.")
	}
}

// share reads a cell that must be from 0 to 1.
func (r *record) share(key field.Key) float64 {
	v := r.number(key)
	if v < 0 || v > 1 {
		r.check(key, fmt.Errorf("%q is not a share; give a fraction from 0 to 1, or a percentage", r.text(key)))
	}

	return v
}

// describeStores says which rows became stores, and what was assumed of them.
func (r *reader) describeStores(rows *storeRows) {
	if rows.read != nil {
		r.Assume("Read as storage, which ends the plan as full as it began: %s. "+
			"Only a store's power, energy, efficiency and cost for each MWh are used.", present.Some(rows.read, 8))
	}

	if rows.sizedByUser != nil {
		r.Offer(storageHoursQuestion)
		r.Assume("As asked, these stores hold %s h of their greatest output: %s.",
			present.Readable(r.StorageHours), present.Some(rows.sizedByUser, 8))
	} else if r.StorageHours != 0 {
		r.Note("No store lacks its energy, so the hours that were given for them are not used.")
	}

	if rows.lossless != nil {
		r.Warn("These stores lose no energy: %s.", present.Some(rows.lossless, 8)).
			Advise("To give them a loss, add a column round_trip; 0.85 is usual for a battery.")
	}

	if rows.empty != nil {
		r.Assume("Left out, as stores of 0 MW: %s.", present.Some(rows.empty, 8))
	}

	if rows.passedOver != nil {
		r.Warn("These units are no stores, so their stored energy or charging is not used: %s.",
			present.Some(rows.passedOver, 8)).Advise("Give a battery a row of its own.")
	}
}
