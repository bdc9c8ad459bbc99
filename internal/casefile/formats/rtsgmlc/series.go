package rtsgmlc

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/folder"
	"github.com/wattfront/wattfront/internal/casefile/formats/records"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/present"
)

const (
	pointerFile = "timeseries_pointers.csv"
	// seriesFolder stands beside SourceData.
	seriesFolder = "timeseries_data_files"
)

// parameter is what a series gives.
type parameter string

const (
	areaLoad      parameter = "MW Load"
	minimumOutput parameter = "PMin MW"
	maximumOutput parameter = "PMax MW"
	naturalInflow parameter = "Natural_Inflow"
	requirement   parameter = "Requirement"
)

// pointer is a row of timeseries_pointers.csv. Its Scaling Factor is not applied: the series are in MW.
type pointer struct {
	records.Record
	object    string
	parameter parameter
	used      bool
}

// day is a file of series, and its rows for one date in the order of their hours.
type day struct {
	*records.Table
	rows []records.Record
}

func (s *system) readPointers() error {
	t, err := s.table(pointerFile, "Simulation", "Object", "Parameter", "Data File")
	if err != nil {
		return err
	}

	if len(t.Records) > 10*dispatch.MaxUnits {
		return dispatch.Invalid("file", "%s has more rows than the limit of %s",
			pointerFile, present.Readable(10*dispatch.MaxUnits))
	}

	for _, r := range t.Records {
		if !strings.EqualFold(r.Text("Simulation"), "DAY_AHEAD") {
			continue
		}

		p := &pointer{Record: r, object: r.ID("Object"), parameter: parameter(r.Text("Parameter"))}
		if s.pointerTo(p.object, p.parameter) != nil {
			r.Refuse("Object", "%s has a second day-ahead series of %s; keep one", p.object, p.parameter)
		}

		s.pointers = append(s.pointers, p)
	}

	return s.findSeriesFolder()
}

// findSeriesFolder is for a user who names SourceData itself. The one folder beside it is then part of the system.
func (s *system) findSeriesFolder() error {
	if s.dir != "." {
		return nil
	}

	found, err := s.folder.AddNeighbour(seriesFolder)
	if found {
		s.Note("The series are read from %s, beside %s.", seriesFolder, s.folder.Name)
	}

	return err
}

func (s *system) pointerTo(object string, what parameter) *pointer {
	k := slices.IndexFunc(s.pointers, func(p *pointer) bool { return p.object == object && p.parameter == what })
	if k < 0 {
		return nil
	}

	return s.pointers[k]
}

// fileOf looks a pointer's file up in the folder's list.
// An upload may have lost its paths, so the file may be beside the pointer.
func (s *system) fileOf(p *pointer) (*folder.File, error) {
	written := p.Text("Data File")
	name := path.Base(strings.ReplaceAll(written, `\`, "/"))

	file := cmp.Or(s.folder.Find(s.dir, written), s.folder.Find(s.dir, name))
	if file == nil {
		p.Refuse("Data File", "%q is not among the files that were given, and no other is read; "+
			"give the whole RTS_Data folder, with its %s", written, seriesFolder)

		return nil, s.cellFault()
	}

	return file, nil
}

func (s *system) readSeriesFile(file *folder.File) (*records.Table, error) {
	t, err := s.source().Read(file)
	if err != nil {
		return nil, err
	}

	return t, t.Require("Year", "Month", "Day", "Period")
}

func dateOf(r records.Record) time.Time {
	return time.Date(int(r.Required("Year")), time.Month(r.Required("Month")), int(r.Required("Day")),
		0, 0, 0, 0, time.UTC)
}

// pickDate chooses among the days of the load, whose periods are the hours of the plan.
func (s *system) pickDate() error {
	k := slices.IndexFunc(s.pointers, func(p *pointer) bool { return p.parameter == areaLoad })
	if k < 0 {
		return dispatch.Invalid("file", "%s names no DAY_AHEAD series of %s", pointerFile, areaLoad)
	}

	file, err := s.fileOf(s.pointers[k])
	if err != nil {
		return err
	}

	t, err := s.readSeriesFile(file)
	if err != nil {
		return err
	}

	var dates []time.Time
	for _, r := range t.Records {
		dates = append(dates, dateOf(r))
	}

	switch {
	case t.Err() != nil:
		return t.Err()
	case dates == nil:
		return dispatch.Invalid("file", "%s has no rows", file.Name())
	}

	slices.SortFunc(dates, time.Time.Compare)

	s.date, err = load.PickDate(slices.Compact(dates), s.Date, &s.Account)
	if err != nil {
		return err
	}

	s.days[file], err = s.dayIn(t)

	return err
}

// dayIn takes the date's rows. They must be periods 1, 2 and so on, and as many in each file as in the first.
func (s *system) dayIn(t *records.Table) (*day, error) {
	const hoursInDay = 24

	rows := cells.Those(t.Records, func(r records.Record) bool { return dateOf(r).Equal(s.date) })
	slices.SortStableFunc(rows, func(a, b records.Record) int {
		return cmp.Compare(a.Number("Period"), b.Number("Period"))
	})

	for k, r := range rows {
		if r.Required("Period") != float64(k+1) || k == hoursInDay {
			r.Refuse("Period", "%s is out of place; a day's periods are its hours, from 1 to 24, each once",
				r.Text("Period"))
		}
	}

	s.hours = cmp.Or(s.hours, len(rows))

	if t.Err() == nil && len(rows) != s.hours {
		return nil, dispatch.Invalid("file", "%s has %s for %s, and the load has %d",
			t.Sheet.Name, present.Plural(len(rows), "hour"), s.date.Format(time.DateOnly), s.hours)
	}

	return &day{Table: t, rows: rows}, t.Err()
}

func (s *system) dayOf(p *pointer) (*day, error) {
	file, err := s.fileOf(p)
	if err != nil || s.days[file] != nil {
		return s.days[file], err
	}

	t, err := s.readSeriesFile(file)
	if err != nil {
		return nil, err
	}

	s.days[file], err = s.dayIn(t)

	return s.days[file], err
}

// series returns an object's values for the date, from a column of its file. It returns nil if no pointer names them.
func (s *system) series(object string, what parameter, column string) (values []float64, err error) {
	p := s.pointerTo(object, what)
	if p == nil {
		return nil, nil
	}

	p.used = true

	d, err := s.dayOf(p)
	if err != nil {
		return nil, err
	}

	if d.Column(object) >= 0 {
		column = object
	}

	if err := d.Require(column); err != nil {
		return nil, err
	}

	for _, r := range d.rows {
		values = append(values, r.Required(column))
	}

	return values, d.Err()
}
