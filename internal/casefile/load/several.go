package load

import (
	"cmp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// Named is one of several hourly series in a table.
type Named struct {
	// Name is its heading or, in a table with a row for each series and hour, the label on its rows.
	Name string
	// Heading is that of its values.
	Heading string
	Hourly  []float64
	// InMW is true if the heading names a unit of power or energy, and InPercent if its cells have a "%".
	// Its values are then in MW, or fractions.
	InMW, InPercent bool
}

// ReadAvailability reads each series of a table whose name is wanted. Its times are read as those of a load are.
// Every fault is a [*dispatch.InputError].
func ReadAvailability(s *cells.Sheet, o Options, wanted func(name string) bool, a *account.Account) ([]Named, error) {
	if firstSample(s.Rows) < 0 {
		return nil, dispatch.Invalid("file",
			"no hours were found; give a row for each hour, and a column for each unit")
	}

	t, err := findTable(withHoursHeaded(s), a)
	if err != nil {
		return nil, err
	}

	t.isAvailability = true

	// The load's clock may be one that this table lacks.
	shared := o.Times()
	if !slices.ContainsFunc(t.columns, func(c *column) bool { return c.isCalled(o.Clock) }) {
		shared.Clock = ""
	}

	for _, c := range t.columns {
		if wanted(c.heading) && c.kind != stamps && c.kind != dates && c.kind != times {
			c.kind = values
		}
	}

	t.loads = t.ofKind(values)
	if len(t.loads) == 0 {
		return nil, dispatch.Invalid("file", "no column holds numbers for each hour")
	}

	r := &reader{table: t, Account: a, Options: shared}

	return inEitherDateOrder(r, func(attempt *reader, dayFirst bool) ([]Named, error) {
		return attempt.readEach(dayFirst, wanted)
	})
}

// withHoursHeaded is for a row for each unit under "Unit, 1, 2, 3", which would look like a row of values.
func withHoursHeaded(s *cells.Sheet) *cells.Sheet {
	first := s.Rows[0]
	if len(first.Cells) < 4 || cells.LooksNumeric(first.At(0)) || !cells.CountsUp(first.Cells[1:]) {
		return s
	}

	first.Cells = append([]string{"Hour"}, first.Cells[1:]...)

	return s.With(append([]cells.Row{first}, s.Rows[1:]...))
}

func (r *reader) readEach(dayFirst bool, wanted func(string) bool) (all []Named, err error) {
	columns := r.ofKind(values)

	day, err := r.readDay(dayFirst)
	if err != nil {
		return nil, err
	}

	zones := r.splitZones(day)
	if len(zones) > 1 && len(columns) > 1 {
		return nil, dispatch.Invalid("file",
			"each hour has several rows, and each row several values; give a column for each unit, or one of values")
	}

	var unused []string

	for _, c := range columns {
		for _, z := range zones {
			series := Named{Name: c.name(), Heading: c.heading, InMW: c.unit.isNamed()}
			if len(zones) > 1 {
				series.Name = z.name
			}

			if !wanted(series.Name) {
				unused = append(unused, series.Name)
				continue
			}

			series.Hourly, err = r.readOne(day, c, z)
			if err != nil {
				return nil, err
			}

			series.InPercent = c.hasPercent
			all = append(all, series)
		}
	}

	if unused != nil {
		r.Warn("In the availability, these name no unit or fuel, and are not used: %s.", present.Some(unused, 12))
	}

	return all, nil
}

// readOne returns the hours of one column, in one zone's rows.
func (r *reader) readOne(day *timeline, c *column, z zone) ([]float64, error) {
	r.loads = []*column{c}

	hourly, err := r.hoursOf(day, z.samples)
	if err == nil && !day.isDated() {
		hourly, err = r.pickNumberedDay(hourly)
	}

	return hourly, cmp.Or(err, CheckLength(hourly))
}

// subject names what the table holds, in a message.
func (t *table) subject() string {
	if t.isAvailability {
		return "availability"
	}

	return "load"
}
