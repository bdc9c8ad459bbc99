package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
)

// fileOptions say how to read a case's file.
type fileOptions struct {
	casefile.Options
	// with names more files that hold the case's other tables.
	with []string
	// availability names the file of what units can give in each hour.
	availability string
}

// readingFlags are the flags that say what a case's files leave open.
type readingFlags struct {
	*edits[fileOptions]
	// load holds those that apply to a file of loads too.
	load *edits[casefile.ProfileOptions]
	// profile is set if those describe a file of its own, and so no load among the case's files.
	profile *casefile.Profile
}

// needFile reports whether any flag was given that only a case's file can use.
func (f readingFlags) needFile() bool {
	return len(f.changes) > 0 || len(f.load.changes) > 0 && f.profile == nil
}

// options lays the flags over some defaults.
func (f readingFlags) options(o fileOptions) fileOptions {
	var shared casefile.ProfileOptions
	f.load.applyTo(&shared)

	o.CellOptions = shared.CellOptions
	o.FolderDate = shared.Date

	if f.profile == nil {
		o.Load = shared.Options
	}

	f.applyTo(&o)

	// An availability is that of the profile's day.
	if f.profile != nil && o.availability != "" {
		o.Load = shared.Times()
	}

	return o
}

func fileFlags(cmd *cobra.Command) readingFlags {
	type options = fileOptions

	e := &edits[options]{flags: cmd.Flags()}

	e.text("with", "FILE", "another file with the load, the fuels or the B matrix; repeatable",
		func(o *options, v string) { o.with = append(o.with, v) })
	addEdit(e, "columns", "HEADING=KEY[:UNIT],...",
		"what columns mean, such as a=cost_quad,HR=heat_rate:kJ/kWh; #3 is the third column", parsePairs,
		func(o *options, pairs [][2]string) {
			for _, pair := range pairs {
				o.Choices = append(o.Choices, fleet.ParseChoice(pair[0], pair[1]))
			}
		})
	addEdit(e, "block", "NAME=ROLE,...",
		"what a block, sheet or variable is: units, fuels, demand, loss_b, loss_b0, loss_b00, "+
			"storage, buses, lines, links or ignore", parsePairs,
		func(o *options, pairs [][2]string) {
			for _, pair := range pairs {
				o.Roles = append(o.Roles, fleet.BlockChoice{Block: pair[0], Role: fleet.Role(pair[1])})
			}
		})
	e.toggle("accept", "take the reading that is proposed for ambiguous columns and blocks",
		func(o *options, v bool) { o.Accept = v })
	e.toggle("transpose", "the units are columns; with =false, they are rows",
		func(o *options, v bool) { o.Transpose = &v })
	e.text("in-service", "STATUS", "a status of the units that are in service; repeatable",
		func(o *options, v string) { o.InService = append(o.InService, v) })
	e.text("initial-state", "on|off|must-run", "in a day plan, the state of the units that have none",
		func(o *options, v string) { o.InitialState = v })

	e.toggle("network", "keep within a MATPOWER case's line limits; with =false, leave out those of any file",
		func(o *options, v bool) { o.Network = &v })

	e.text("availability", "FILE", "what units can give in each hour, with a column for each unit or fuel",
		func(o *options, v string) { o.availability = v })
	e.text("availability-unit", "MW|fraction|percent", "the unit of the availability's values, where it is ambiguous",
		func(o *options, v string) { o.Availability.Unit = v })
	e.number("storage-hours", "H", "the hours at full output of each store whose energy is not given",
		func(o *options, v float64) { o.StorageHours = v })

	e.number("base-mva", "MVA", "the whole file is per unit on this base",
		func(o *options, v float64) { o.BaseMVA = v })
	e.number("loss-base", "MVA", "the loss coefficients alone are per unit on this base",
		func(o *options, v float64) { o.LossBase = v })
	e.number("loss-scale", "X", "multiply the B matrix by this",
		func(o *options, v float64) { o.LossScale = v })

	e.text("pollutant", "NAME", "which of the file's pollutants to use (default CO2)",
		func(o *options, v string) { o.Pollutant = v })
	e.pair("emission-factor", "FUEL=X",
		"emission for each MWh of a fuel, a unit, or * for the rest, where the file has none",
		func(o *options, name string, v float64) {
			o.Factors = append(o.Factors, casefile.Factor{For: name, Value: v})
		})
	e.text("emission-unit", "LABEL", "the unit of emission, such as t/h",
		func(o *options, v string) { o.EmissionUnit = v })
	e.toggle("cost-only", "drop the file's emission data",
		func(o *options, v bool) { o.CostOnly = v })

	return readingFlags{edits: e, load: loadFlags(cmd)}
}

// loadFlags adds the flags that say what a table of loads leaves open.
func loadFlags(cmd *cobra.Command) *edits[casefile.ProfileOptions] {
	type options = casefile.ProfileOptions

	e := &edits[options]{flags: cmd.Flags()}

	e.text("decimal", "point|comma", "the files' decimal mark, where it is ambiguous",
		func(o *options, v string) { o.Decimal = v })
	e.toggle("hidden-sheets", "read a workbook's hidden sheets too",
		func(o *options, v bool) { o.HiddenSheets = v })

	e.text("date", "DAY", "the day to take from the load or a folder, such as 2020-07-15; with no dates, its number",
		func(o *options, v string) { o.Date = v })
	e.text("load-column", "HEADING", "the load's column, or all; repeat it to add columns up",
		func(o *options, v string) { o.Columns = append(o.Columns, v) })
	e.text("zone", "NAME", "the load's zone, or all, where each has its own rows; repeat it to add zones up",
		func(o *options, v string) { o.Zones = append(o.Zones, v) })
	e.text("clock", "HEADING", "the column of times that the day goes by, or utc or local",
		func(o *options, v string) { o.Clock = v })
	e.text("stamps", "begin|end", "whether the load's times begin or end their intervals",
		func(o *options, v string) { o.Stamps = v })
	e.text("load-unit", "MW|MWh", "the unit of the load's values; kW, kWh, GW and GWh are read too",
		func(o *options, v string) { o.Unit = v })
	e.text("load-minutes", "N", "the length of the load's numbered periods",
		func(o *options, v string) { o.Minutes = v })
	e.text("load-sheet", "NAME", "the sheet or the variable that holds the load",
		func(o *options, v string) { o.Sheet = v })

	return e
}

// parsePairs reads NAME=VALUE, with commas between.
func parsePairs(_, text string) (pairs [][2]string, err error) {
	for part := range strings.SplitSeq(text, ",") {
		name, value, ok := strings.Cut(part, "=")
		if !ok {
			return nil, errors.New("write it as NAME=VALUE, with commas between")
		}

		pairs = append(pairs, [2]string{strings.TrimSpace(name), strings.TrimSpace(value)})
	}

	return pairs, nil
}
