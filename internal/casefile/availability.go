package casefile

import (
	"errors"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/present"
)

// Availability is a table of what units can give in each hour, with a column for each unit or fuel.
type Availability struct {
	// File is nil if there is none.
	File *File
	// Unit is "MW", "fraction" or "percent", for the columns whose headings do not say.
	Unit string
	// LoadStart is when the load begins, if that was read apart and is given as the demand.
	LoadStart account.Start
}

// available is one series of the table, and the units that it is for.
type available struct {
	load.Named
	units []*dispatch.Unit
	// unit is that of its values, once that is settled.
	unit string
}

// applyAvailability gives the units their hourly maximums.
func (r *reader) applyAvailability() error {
	if r.Availability.File == nil {
		if r.Availability.Unit != "" {
			r.Note("There is no availability file, so its unit is not used.")
		}

		return nil
	}

	series, err := r.readAvailability()
	if err != nil {
		return aboutAvailability(err)
	}

	if err := r.settleAvailabilityUnits(series); err != nil {
		return err
	}

	for _, a := range series {
		if err := r.limitUnits(a); err != nil {
			return err
		}
	}

	r.describeAvailability(series)

	return nil
}

// aboutAvailability says which of the files a fault is in.
func aboutAvailability(err error) error {
	fault, isFault := errors.AsType[*dispatch.InputError](err)
	if !isFault {
		return err
	}

	if fault.Field == "file" {
		fault.Field = "availability"
	} else {
		fault.Reason = "in the availability, " + fault.Reason
	}

	return fault
}

func (r *reader) readAvailability() ([]*available, error) {
	var how account.Account
	defer r.adoptAvailability(&how)

	content, err := open(*r.Availability.File, false, r.CellOptions, &how)
	if err != nil {
		return nil, err
	}

	if len(content.sheets) != 1 {
		return nil, dispatch.Invalid("file",
			"give one table, with a row for each hour and a column for each unit or fuel")
	}

	index := indexUnits(r.Case)
	wanted := func(name string) bool { return index.find(name).units != nil }

	all, err := load.ReadAvailability(content.sheets[0], r.Load, wanted, &how)
	if err != nil {
		return nil, err
	}

	if len(all) == 0 {
		return nil, dispatch.Invalid("file", "no column is headed by the name or the fuel of a unit, such as %q",
			groupOf(&r.Case.Units[len(r.Case.Units)-1]))
	}

	given := len(all[0].Hourly)
	needed := len(r.Case.Demand.Hours())

	if given != needed {
		return nil, dispatch.Invalid("file",
			"it has %s, and the demand has %s; give a load for the same hours, in the table or in a file of its own",
			present.Plural(given, "hour"), present.Plural(needed, "hour"))
	}

	r.warnOfOtherHours(how.Start)

	return index.share(all)
}

// warnOfOtherHours is for an availability that does not begin when the load does.
func (r *reader) warnOfOtherHours(start account.Start) {
	loadStart := r.Start
	if r.Demand != nil {
		loadStart = r.Availability.LoadStart
	}

	if start.Contradicts(loadStart) {
		r.Warn("The availability begins at %s and the load at %s. Their hours are paired in order.", start, loadStart)
	}
}

// adoptAvailability takes on the account of its reading. Its questions about times
// are the load's too, and have one answer for both.
func (r *reader) adoptAvailability(how *account.Account) {
	for _, q := range how.Questions {
		isSame := func(other account.Question) bool { return other.Field == q.Field }

		if q.Open != "" || !slices.ContainsFunc(r.Questions, isSame) {
			q.OfLoad = true
			r.Offer(q)
		}
	}

	how.Questions = nil
	how.Start = account.Start{}
	r.Adopt(how)
}
