// Package load turns cells into a load for each hour. It reads plain lists, and
// the exports of system operators with their zones, clocks and changes of clock.
package load

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// Options say what a table of loads leaves open. Each may be empty.
type Options struct {
	// Sheet names the sheet or the variable that holds the load.
	Sheet string
	// Columns are the headings of the load, or #N, or [All]. Several are added up.
	Columns []string
	// Zones are those whose rows are added up, or [All].
	Zones []string
	// Clock is the heading of the times to go by.
	Clock string
	// Stamps is [Begin] or [End].
	Stamps string
	// Unit is that of the values, such as MW or MWh.
	Unit string
	// Minutes is the length of a period that is only numbered.
	Minutes string
	// Date is the day to take, or its number in a table with no dates.
	Date string
	// SharesDate is true if the date is for another table too, so that this one may have no dates.
	SharesDate bool
}

// Answers that are not taken from the file.
const (
	All   = "all"
	Begin = "begin"
	End   = "end"
)

// IsZero reports whether no option is set that only a table of loads could use.
func (o Options) IsZero() bool {
	areTimesUnset := o.SharesDate || o.Clock+o.Stamps+o.Minutes+o.Date == ""

	return len(o.Columns)+len(o.Zones) == 0 && o.Sheet+o.Unit == "" && areTimesUnset
}

// Times returns only the options that say which hours to take, which a load shares with an availability.
func (o Options) Times() Options {
	return Options{Clock: o.Clock, Stamps: o.Stamps, Minutes: o.Minutes, Date: o.Date, SharesDate: true}
}

// Series is a load that has been read.
type Series struct {
	Hourly []float64
	// NamesUnit is true if the table or the user gave its unit.
	NamesUnit bool
}

// Demand returns the series as a case has it. One value is one demand, and no day plan.
func (s Series) Demand() dispatch.Demand {
	if len(s.Hourly) == 1 {
		return dispatch.Demand{MW: s.Hourly[0]}
	}

	return dispatch.Demand{Hourly: s.Hourly}
}

// NoTable is the refusal of options for a load where there is none to read.
func NoTable() error {
	return dispatch.Invalid("file", "no table of loads was found among the files, so the options for one do not apply")
}

// reader carries one reading of a table.
type reader struct {
	*table
	*account.Account
	Options
}

// Read finds the load on one of some sheets. Every fault is a [*dispatch.InputError].
func Read(sheets []*cells.Sheet, o Options, a *account.Account) (Series, error) {
	earlier := len(a.Questions)
	defer func() {
		for k := earlier; k < len(a.Questions); k++ {
			a.Questions[k].OfLoad = true
		}
	}()

	if err := cmp.Or(stampsQuestion.Check(o.Stamps), minutesQuestion.Check(o.Minutes)); err != nil {
		return Series{}, err
	}

	sheet, err := pickSheet(sheets, o.Sheet, a)
	if err != nil {
		return Series{}, err
	}

	t, err := findTable(sheet, a)
	if err != nil {
		return Series{}, err
	}

	a.Sample = t.sample()

	return (&reader{table: t, Account: a, Options: o}).read()
}

func (r *reader) read() (Series, error) {
	if err := r.pickLoads(); err != nil {
		return Series{}, err
	}

	namesUnit, err := r.settleUnit()
	if err != nil {
		return Series{}, err
	}

	hourly, err := inEitherDateOrder(r, (*reader).readHours)
	if err != nil {
		return Series{}, err
	}

	if err := CheckLength(hourly); err != nil {
		return Series{}, err
	}

	r.listOtherColumns()

	return Series{Hourly: hourly, NamesUnit: namesUnit}, nil
}

// listOtherColumns accounts for the columns that could not be the load, and gave no time or zone.
func (r *reader) listOtherColumns() {
	others := cells.Those(r.columns, func(c *column) bool {
		isNothing := c.kind == empty && c.heading == ""

		return c.kind != values && !c.used && !isNothing && !slices.Contains(r.dateParts, c.index)
	})

	if len(others) > 0 {
		r.Note("Beside the load, these columns are not used: %s.", present.Some(names(others), 12))
	}
}

// CheckLength refuses a series that no plan can take.
func CheckLength(hourly []float64) error {
	if len(hourly) == 0 || len(hourly) > dispatch.MaxHours {
		return dispatch.Invalid("file",
			"there are %d loads; give 1 to %d hours, or a table with dates to take one day from",
			len(hourly), dispatch.MaxHours)
	}

	return nil
}

// inEitherDateOrder settles dates such as 03/04/2020. It tries the likelier order
// first, and keeps the account of the first that works, or else of the likelier.
func inEitherDateOrder[T any](r *reader, read func(attempt *reader, dayFirst bool) ([]T, error)) ([]T, error) {
	var refusal error
	var refused *account.Account

	for _, dayFirst := range r.dateOrders() {
		attempt := &reader{table: r.table, Account: &account.Account{}, Options: r.Options}

		result, err := read(attempt, dayFirst)
		if err == nil {
			r.Adopt(attempt.Account)
			return result, nil
		}

		if refusal == nil {
			refusal = err
			refused = attempt.Account
		}
	}

	r.Adopt(refused)

	return nil, refusal
}

// readHours takes the day, and adds up its zones.
func (r *reader) readHours(dayFirst bool) ([]float64, error) {
	day, err := r.readDay(dayFirst)
	if err != nil {
		return nil, err
	}

	return r.addZones(day)
}

// readDay places each row in time, and takes the day.
func (r *reader) readDay(dayFirst bool) (*timeline, error) {
	line, err := r.pickClock(dayFirst)
	if err != nil {
		return nil, err
	}

	return r.pickDay(line)
}

// pickSheet takes the sheet that is asked for, or the only one that could hold a load.
func pickSheet(sheets []*cells.Sheet, asked string, a *account.Account) (*cells.Sheet, error) {
	candidates := slices.DeleteFunc(slices.Clone(sheets), func(s *cells.Sheet) bool { return firstSample(s.Rows) < 0 })
	if len(candidates) == 0 {
		return nil, dispatch.Invalid("file",
			"no loads were found; give one number of MW for each hour, as a list or as a column of a table")
	}

	var names []string
	for _, s := range candidates {
		names = append(names, strings.TrimPrefix(s.Name, "sheet "))
	}

	q := account.Question{Field: "load_sheet", Label: "Sheet of the load", Choices: account.Plain(names...)}

	k := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, asked) })
	switch named := slices.DeleteFunc(slices.Clone(candidates), lacksLoadWord); {
	case asked != "" && k < 0:
		return nil, a.Ask(q, "no sheet with loads is called "+quoted(asked)+"; choose one")
	case asked != "":
	case len(candidates) == 1:
		k = 0
	case len(named) == 1:
		k = slices.Index(candidates, named[0])
	default:
		return nil, a.Ask(q, "several sheets or variables could hold the load; say which does")
	}

	if len(candidates) > 1 {
		q.Taken = names[k]
		a.Offer(q)
		a.Assume("The load is that of %s. Not used: %s.",
			candidates[k].Name, present.Some(slices.Delete(names, k, k+1), 12))
	}

	return candidates[k], checkVariable(candidates[k], asked != "", q, a)
}

// checkVariable has the user confirm a variable whose value the script may change.
func checkVariable(s *cells.Sheet, confirmed bool, q account.Question, a *account.Account) error {
	if s.Variable == nil || s.Variable.Doubt == "" {
		return nil
	}

	if !confirmed {
		return a.Ask(q, s.Variable.Doubt+"; to take it as it is first written, name it")
	}

	a.Offer(q)
	a.Warn("The load is %s as it is first written, though %s.", s.Name, s.Variable.Doubt)

	return nil
}

func lacksLoadWord(s *cells.Sheet) bool {
	if loadWords.OccursIn(s.Name) || s.Variable != nil && IsLabel(s.Variable.Name) {
		return false
	}

	return !slices.ContainsFunc(s.Rows[:firstSample(s.Rows)], func(r cells.Row) bool {
		return slices.ContainsFunc(r.Cells, isLoadHeading)
	})
}

func quoted(text string) string { return `"` + present.Shorten(text, 40) + `"` }
