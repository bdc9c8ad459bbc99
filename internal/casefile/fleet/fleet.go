// Package fleet turns cells into a case. It finds the table of units and what stands
// around it, settles what each column means, and asks where the files leave that open.
package fleet

import (
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/casefile/load"
)

// Options say what the tables leave open.
type Options struct {
	// Choices say what columns mean, and Roles what blocks are.
	Choices []Choice
	Roles   []BlockChoice
	// Accept confirms whatever else is proposed.
	Accept bool
	// Transpose, unless it is nil, says whether the units are columns.
	Transpose *bool
	// InService lists the statuses of the units that are in service, where a table's own words are not known.
	InService []string
	// BaseMVA, if it is not 0, says that the table is per unit on that base.
	BaseMVA float64
	// LossBase, if it is not 0, says so of the loss coefficients alone.
	LossBase float64
	// LossScale, if it is not 0, multiplies the B matrix.
	LossScale float64
	// StorageHours, if it is not 0, gives each store with no energy so many hours of its greatest output.
	StorageHours float64
	// HasAvailability is true if a file of its own gives units their hours.
	HasAvailability bool
	// Pollutant picks among the emission columns.
	Pollutant string
	// Load is for a table of loads among the files.
	Load load.Options
}

// Choice gives a column, named by its heading or as #N, a meaning or a unit, or both.
type Choice struct {
	Column string
	Key    field.Key
	Unit   string
}

// ParseChoice reads a column's meaning as it is typed: a key, and any unit after a colon.
func ParseChoice(column, meaning string) Choice {
	key, unit, _ := strings.Cut(meaning, ":")

	return Choice{Column: column, Key: field.Key(strings.TrimSpace(key)), Unit: strings.TrimSpace(unit)}
}

// reader carries one reading.
type reader struct {
	*account.Draft
	Options
	blocks []*block
	// demandGiven is true if the user gives the demand, so that none need be read.
	demandGiven bool
	// exported is true for a table that Wattfront wrote, whose keys mean just what they do in JSON.
	exported bool
	// holdsWholeCurves is true for such a table with a fuel_unit. Its curves include the variable cost.
	holdsWholeCurves bool
	// isUnenforced is true if a setting says that the network binds no plan.
	isUnenforced bool
	// inService has an entry for each unit that the table lists.
	inService []bool
}

// Read fills in a draft from sheets that hold a table of units. Every fault is a [*dispatch.InputError].
func Read(sheets []*cells.Sheet, o Options, demandGiven bool, d *account.Draft) error {
	r := &reader{Draft: d, Options: o, demandGiven: demandGiven}
	defer r.publishBlocks()

	for _, step := range []func() error{
		func() error { return r.findBlocks(sheets) },
		r.applyRoles,
		r.refuseOpenBlocks,
		r.readSettings,
		r.readFleet,
		r.placeOtherNumbers,
		r.readLosses,
		r.readDemand,
		r.readParts,
		r.confirmBlocks,
	} {
		if err := step(); err != nil {
			return err
		}
	}

	r.listUnusedBlocks()
	field.FillHours(r.Case)

	if r.isUnenforced {
		field.Unenforce(r.Case)
	}

	return nil
}

// readFleet reads the table of units, with any table of fuels.
func (r *reader) readFleet() error {
	t, err := r.unitTable()
	if err != nil {
		return err
	}

	fuels, err := r.fuelTable()
	if err != nil {
		return err
	}
	defer r.publishColumns(t, fuels)

	if err := r.settleColumns(t, fuels); err != nil {
		return err
	}

	rows, err := r.readUnits(t, fuels)
	if err != nil {
		return err
	}

	if err := r.readLossColumns(t, rows); err != nil {
		return err
	}

	return r.readLossDiagonal(t, rows)
}
