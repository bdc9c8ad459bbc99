package rtsgmlc

import (
	"cmp"
	"fmt"
	"path"
	"strings"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/folder"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/present"
)

// Find returns the directories of a folder that are the system's SourceData.
func Find(f *folder.Folder) []string {
	dirs := cells.Those(f.DirsWith("gen.csv"), func(dir string) bool {
		hasNetwork := f.Find(dir, "bus.csv") != nil && f.Find(dir, "dc_branch.csv") != nil

		return hasNetwork || f.Find(dir, pointerFile) != nil
	})

	// A checkout also has copies of the tables for other programs.
	own := cells.Those(dirs, func(dir string) bool { return strings.EqualFold(path.Base(dir), "SourceData") })
	if len(own) > 0 {
		return own
	}

	return dirs
}

// Options say what to take from the folder.
type Options struct{ Date, Pollutant, Decimal string }

// system carries one reading of the folder.
type system struct {
	*account.Draft
	Options
	folder *folder.Folder
	// dir is SourceData.
	dir string

	// tables are those of SourceData that have been read.
	tables   []*records.Table
	pointers []*pointer
	date     time.Time
	hours    int
	isBus    map[string]bool
	// days holds the date's rows of each file of series that has been read.
	days map[*folder.File]*day
}

// ReadSystem fills in a draft with one day of the whole system, from a directory that [Find] gave.
func ReadSystem(f *folder.Folder, dir string, o Options, d *account.Draft) error {
	d.Kind = "RTS-GMLC folder"
	d.StatesItsUnits = true

	s := &system{Draft: d, Options: o, folder: f, dir: dir}
	s.isBus = map[string]bool{}
	s.days = map[*folder.File]*day{}

	for _, step := range []func() error{s.readPointers, s.pickDate, s.readNetwork, s.readGenerators, s.readReserve} {
		err := step()
		if err := cmp.Or(s.cellFault(), err); err != nil {
			return err
		}
	}

	d.Case.Name = "rts-gmlc-" + s.date.Format(time.DateOnly)
	d.Case.Title = "RTS-GMLC on " + s.date.Format("2 January 2006")
	d.Case.Source = "RTS-GMLC (DOE/NREL/ALLIANCE), day-ahead series"
	d.Case.FuelUnit = fuelUnit

	return s.accountForTheRest()
}

func (s *system) source() records.Source {
	return records.Source{Decimal: s.Decimal, Account: &s.Account}
}

// table reads one of SourceData's, which must have some columns.
func (s *system) table(name string, columns ...string) (*records.Table, error) {
	file := s.folder.Find(s.dir, name)
	if file == nil {
		return nil, dispatch.Invalid("file",
			"this looks like RTS-GMLC's folder, but %s is missing; give all of RTS_Data, or gen.csv alone", name)
	}

	t, err := s.source().Read(file)
	if err != nil {
		return nil, err
	}

	s.tables = append(s.tables, t)

	return t, t.Require(columns...)
}

// optionalTable returns a table with no records in place of one that is missing.
func (s *system) optionalTable(name string, columns ...string) (*records.Table, error) {
	if s.folder.Find(s.dir, name) == nil {
		s.Warn("The folder has no %s, so the case has nothing from it.", name)

		return &records.Table{}, nil
	}

	return s.table(name, columns...)
}

func (s *system) cellFault() error {
	for _, t := range s.tables {
		if t.Err() != nil {
			return t.Err()
		}
	}

	return nil
}

// accountForTheRest refuses a series that nothing took, and lists the columns that nothing read.
func (s *system) accountForTheRest() error {
	for _, p := range s.pointers {
		if !p.used {
			p.Refuse("Object", "the series of %s for %q has no place: the system has no such object, "+
				"or that cannot change by the hour", p.parameter, p.object)
		}
	}

	var unused []string

	for _, t := range s.tables {
		if headings := t.Unused(); headings != nil {
			unused = append(unused, fmt.Sprintf("in %s, %s", t.Sheet.Name, present.Some(headings, 3)))
		}
	}

	s.Note("These columns are not used: %s.", strings.Join(unused, "; "))

	return s.cellFault()
}
