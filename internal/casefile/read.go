// Package casefile reads cases and loads from the files that people have, and writes cases back.
//
// A file goes from bytes to cells (package cells), and from cells to a fleet or a load
// (fleet, load). A system's own format has a package under formats. Every reader keeps
// four rules: it accounts for all that a file holds, it asks where a guess could change a
// number, it lets the user say what a file does not, and its result is checked (sanity).
package casefile

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/casefile/sanity"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
)

// Options settle what the files leave open.
type Options struct {
	// Name replaces the case's own, or that of its file.
	Name   string
	Demand *dispatch.Demand
	// NeedsDemand makes it an error for neither the files nor the options to give one.
	NeedsDemand bool
	// SwitchOff is true if units may be off at one demand, so that their minimums are no cause for a warning.
	SwitchOff bool
	// InitialState is that of the units that have none: [On], [Off] or [MustRun].
	InitialState string
	// Factors give emission for each MWh, by fuel or unit, to units that have no emission data.
	Factors      []Factor
	EmissionUnit string
	// CostOnly drops all emission data.
	CostOnly bool
	// Network, unless it is nil, says whether plans must keep within the files' network. Otherwise
	// they must, but for a MATPOWER case's, which is taken only with PrefersNetwork.
	Network        *bool
	PrefersNetwork bool
	// FolderDate is the day to take from a folder's series, where Load has none because it is read apart.
	FolderDate string
	// Availability gives units their hourly maximums.
	Availability Availability
	CellOptions
	fleet.Options
}

// Reading is a case and an account of how it was read. After an error it holds
// as much as was understood.
type Reading struct {
	Case *dispatch.Case `json:"case"`
	account.Account
	// Pollutants lists those that the files have data for.
	Pollutants []string `json:"pollutants,omitempty"`
	// Lacking lists the units for which they have no emission data.
	Lacking []Lack     `json:"lacking_emission,omitempty"`
	Network NetworkUse `json:"network,omitempty"`
	// Check gives the figures by which an engineer would judge the case.
	Check *sanity.Check `json:"check,omitempty"`
}

// reader carries one import.
type reader struct {
	*account.Draft
	Options
	lacking    []Lack
	networkUse NetworkUse
	// stem names the case after the only file in a folder.
	stem string
}

// Read reads a case from a file, a folder or a zip, or from a fleet and its other tables spread over several.
// Every fault is a [*dispatch.InputError].
func Read(files []File, o Options) (*Reading, error) {
	r := &reader{Draft: account.NewDraft(), Options: o}
	r.HasAvailability = o.Availability.File != nil
	r.Load.SharesDate = r.HasAvailability

	err := r.parse(files)
	if err == nil {
		err = r.complete(files[0])
	}

	reading := &Reading{Account: r.Account, Pollutants: r.Pollutants, Lacking: r.lacking}
	reading.Network = cmp.Or(r.networkUse, networkUseOf(r.Case))

	if err != nil {
		return reading, err
	}

	reading.Case = r.Case
	reading.Check = new(sanity.Of(r.Case))
	reading.Warnings = append(reading.Warnings, r.doubts()...)

	return reading, nil
}

// doubts lists what looks like a mistake in the case, as it will be solved.
func (r *reader) doubts() []string {
	c := r.Case
	if r.SwitchOff && !c.IsDayPlan() {
		c = run.WithSwitchOff(c)
	}

	if r.StatesItsUnits {
		return sanity.SystemDoubts(c)
	}

	return sanity.Doubts(c)
}

func (o *Options) validate() error {
	switch {
	case o.BaseMVA < 0:
		return dispatch.Invalid("base_mva", "the base must be above 0, and is often 100")
	case o.LossBase < 0 || o.LossBase > 0 && o.BaseMVA > 0:
		return dispatch.Invalid("loss_base",
			"the base must be above 0, and is for a file whose losses alone are per unit")
	case o.StorageHours < 0:
		return dispatch.Invalid("storage_hours", "the hours must be above 0, such as 4")
	case o.LossScale < 0:
		return dispatch.Invalid("loss_scale", "the factor must be above 0, such as 0.01 or 1e-4")
	}

	return cmp.Or(o.CellOptions.validate(), initialStateQuestion.Check(o.InitialState))
}

// parse fills in the draft from one file in a format of its own, or else from tables.
func (r *reader) parse(files []File) error {
	if err := r.validate(); err != nil {
		return err
	}

	if len(files) == 0 {
		return dispatch.Invalid("file", "choose a file, or paste a table")
	}

	systems, files, err := r.unpack(files)
	if err != nil {
		return err
	}

	amongSeveral := len(systems)+len(files) > 1

	var sheets []*cells.Sheet

	for _, f := range files {
		c, err := open(f, amongSeveral, r.CellOptions, &r.Account)
		if err != nil {
			return err
		}

		if c.readSystem != nil {
			systems = append(systems, c)
		}

		sheets = append(sheets, c.sheets...)
	}

	systems = joinEmission(systems)

	switch len(systems) {
	case 0:
		return fleet.Read(sheets, r.Options.Options, r.Demand != nil, r.Draft)
	case 1:
		return r.readSystem(systems[0], sheets)
	}

	return dispatch.Invalid("file", "%s and %s are each a whole fleet; import one at a time",
		systems[0].name, systems[1].name)
}

// readSystem reads a whole fleet. Any other file can only be its load.
func (r *reader) readSystem(system content, others []*cells.Sheet) error {
	if len(r.Choices)+len(r.Roles) > 0 {
		r.Note("The file's format says what it holds, so the choices of columns and blocks are not used.")
	}

	if err := system.readSystem(r); err != nil {
		return err
	}

	unused := r.Load
	if system.takesDate {
		unused.Date = ""
	}

	switch {
	case len(others) == 0 && !unused.IsZero():
		return load.NoTable()
	case len(others) == 0:
		return nil
	case r.Demand != nil:
		r.Note("The demand that was given takes the place of the load in the other files.")
		return nil
	}

	var how account.Account

	series, err := load.Read(others, r.Load, &how)
	if err != nil {
		r.Include(&how)
		return err
	}

	r.Case.DemandNotes = nil
	r.DemandInMW = series.NamesUnit
	r.SetDemand(series.Demand(), &how)

	return nil
}

// complete applies the options to what was read, and validates it.
func (r *reader) complete(first File) error {
	c := r.Case

	c.Name = cmp.Or(strings.TrimSpace(r.Name), c.Name, r.stem, first.stem(), "pasted")

	for _, step := range []func() error{
		r.applyScales, r.settleDemand, r.settleNetwork, r.settleInitialState, r.applyAvailability, r.applyFactors,
	} {
		if err := step(); err != nil {
			return err
		}
	}

	for _, sentence := range r.Lasting() {
		if !slices.Contains(c.ImportNotes, sentence) {
			c.ImportNotes = append(c.ImportNotes, sentence)
		}
	}

	err := c.Validate()

	fault, isFault := errors.AsType[*dispatch.InputError](err)
	if isFault && r.BaseMVA+r.LossBase == 0 && strings.Contains(fault.Reason, "per-unit matrix") {
		fault.Reason += " (--loss-base 100), or give its factor (--loss-scale)"
	}

	return err
}

// settleDemand prefers the user's demand to the files'. With neither, it may set one.
func (r *reader) settleDemand() error {
	switch {
	case r.Demand != nil:
		r.Case.DemandNotes = nil

		return run.SetDemand(r.Case, *r.Demand)
	case r.HasDemand:
	case r.NeedsDemand:
		return dispatch.Invalid("demand",
			"the file gives no demand; give one (--demand), or add the file that has it (--with)")
	default:
		r.setMiddleDemand()
	}

	return nil
}

func (r *reader) setMiddleDemand() {
	middle := 0.0
	for i := range r.Case.Units {
		low, high := r.Case.Units[i].Limits(0)
		middle += (low + high) / 2
	}

	mw, _ := present.ParseNumber("", present.Digits(max(middle, 0), 3)) // a limit that is not finite is refused later

	var how account.Account
	how.Warn("The file gives no demand. It is set to %s MW, the middle of what the fleet can give.",
		present.Readable(mw))

	r.SetDemand(dispatch.Demand{MW: mw}, &how)
}
