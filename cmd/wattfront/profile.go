package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/run"
)

// profileSource says where a day plan's load comes from.
type profileSource struct {
	path string
	casefile.ProfileOptions
}

func profileFlags(cmd *cobra.Command) *profileSource {
	var s profileSource
	cmd.Flags().StringVar(&s.path, "profile", "", "plan a day on the hourly loads in this `FILE`")
	cmd.Flags().StringVar(&s.Date, "date", "", "the `DAY` to take from the profile, such as 2020-07-15")
	cmd.Flags().StringVar(&s.Column, "load-column", "", "the `HEADING` of the profile's load")
	return &s
}

func (p *program) readProfile(s *profileSource, req *run.Request) error {
	switch {
	case s.path == "" && s.Date+s.Column == "":
		return nil
	case s.path == "" || req.Demand != nil || req.Demands != nil:
		return dispatch.Invalid("profile", "give --profile FILE in place of --demand or --demands; --date and --load-column pick from that file")
	}
	file, err := p.readFile(s.path)
	if err != nil {
		return err
	}
	profile, err := casefile.ReadProfile(file, s.ProfileOptions)
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok && fault.Field == "column" {
		fault.Field = "load_column"
	}
	for _, note := range profile.Notes {
		p.note("Note: %s", note)
	}
	req.Demand = &dispatch.Demand{Hourly: profile.Hourly}
	return err
}
