package casefile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Profile is a load for each hour, with notes on how it was read.
type Profile struct {
	Hourly []float64
	Notes  []string
}

// ProfileOptions pick from a file that has several days or several columns of load.
type ProfileOptions struct{ Date, Column string }

// sample is a row of a load table. Its date is zero, and its hour -1, if it has none.
type sample struct {
	row
	date time.Time
	hour float64
}

// ReadProfile reads a list of loads, or a table with a row for each hour or each
// day. Every fault is a [*dispatch.InputError] at "file", "date" or "column".
func ReadProfile(f File, o ProfileOptions) (Profile, error) {
	r := &reader{}
	if line := strings.TrimSpace(string(f.Data)); numberList.MatchString(line) { // on one line, spaces part numbers and never group digits
		if !strings.ContainsAny(line, " \t;") && strings.Count(line, ",") > 1 {
			line = strings.ReplaceAll(line, ",", " ")
		}
		hourly, err := present.ParseList("file", line)
		return Profile{Hourly: hourly}, cmp.Or(err, checkHours(hourly))
	}
	_, sheets, err := r.open(f)
	if err != nil {
		return Profile{}, err
	}
	k := slices.IndexFunc(sheets, func(s *sheet) bool { return slices.ContainsFunc(s.rows, isSample) })
	if k < 0 {
		return Profile{}, dispatch.Invalid("file", "no loads were found; give one number of MW for each hour, as a list or as a column of a table")
	}
	t := &loadTable{sheet: sheets[k], reader: r}
	t.numerals = learnNumerals(t.sheet, "")
	hourly, err := t.read(o)
	return Profile{hourly, r.Notes}, cmp.Or(err, checkHours(hourly))
}

var numberList = regexp.MustCompile(`^\d[^\n\r:/-]*$`)

func checkHours(hourly []float64) error {
	if len(hourly) == 0 || len(hourly) > dispatch.MaxHours {
		return dispatch.Invalid("file", "there are %d loads; give 1 to %d hours, or a table with dates to take one day from", len(hourly), dispatch.MaxHours)
	}
	return nil
}

func (t *loadTable) read(o ProfileOptions) ([]float64, error) {
	if err := t.findColumns(o.Column); err != nil {
		return nil, err
	}
	samples, err := t.samples()
	if err != nil {
		return nil, err
	}
	if samples, err = t.pickDay(samples, strings.TrimSpace(o.Date)); err != nil {
		return nil, err
	}
	if len(samples) > 1 && samples[0].hour > samples[1].hour && samples[0].hour > samples[len(samples)-1].hour && !samples[0].date.IsZero() {
		slices.Reverse(samples)
	}
	var hourly []float64
	for _, s := range samples {
		loads := make([]float64, len(t.loads))
		for k, column := range t.loads {
			v, err := t.parse(s.at(column))
			if err != nil && looksNumeric(s.at(column)) {
				return nil, t.fault(s.row, column, "%q can be read in two ways; write loads with no mark between thousands", s.at(column))
			}
			if err != nil || v < 0 {
				return nil, t.fault(s.row, column, "%q is not a load; give a number of MW, 0 or more", present.Shorten(s.at(column), 40))
			}
			loads[k] = present.Tidy(v * demandScale(t.heading.at(column)))
		}
		if !t.across {
			loads = []float64{present.Tidy(floats.Sum(loads))}
		}
		hourly = append(hourly, loads...)
	}
	if t.across || len(samples) < 2 || samples[0].hour < 0 {
		return hourly, nil
	}
	return t.byHour(samples, hourly)
}

// pickDay returns the samples of the date that was asked for.
func (t *loadTable) pickDay(samples []sample, asked string) ([]sample, error) {
	var days []time.Time
	for _, s := range samples {
		days = append(days, s.date)
	}
	slices.SortFunc(days, time.Time.Compare)
	days = slices.Compact(days)
	switch {
	case asked == "" && len(days) == 1:
		return samples, nil
	case days[0].IsZero():
		return nil, dispatch.Invalid("date", "these loads have no dates; leave the date empty")
	}
	var matches []time.Time
	for _, dayFirst := range []bool{true, false} {
		if date, ok := parseDate(asked, dayFirst); ok && slices.Contains(days, date) && !slices.Contains(matches, date) {
			matches = append(matches, date)
		}
	}
	if len(matches) > 1 {
		return nil, dispatch.Invalid("date", "%q could be %s or %s; write it in that form", asked, matches[0].Format(time.DateOnly), matches[1].Format(time.DateOnly))
	}
	if matches == nil {
		advice := "give the date of one"
		if asked != "" {
			advice = fmt.Sprintf("%q is not one of them", present.Shorten(asked, 40))
		}
		return nil, dispatch.Invalid("date", "the file has %s, from %s to %s; %s", present.Plural(len(days), "day"), days[0].Format(time.DateOnly), days[len(days)-1].Format(time.DateOnly), advice)
	}
	t.reader.note("Took %s.", matches[0].Format("Monday 2 January 2006"))
	return slices.DeleteFunc(samples, func(s sample) bool { return !s.date.Equal(matches[0]) }), nil
}

// byHour checks that the samples are evenly spaced, and averages those within an hour.
func (t *loadTable) byHour(samples []sample, loads []float64) (hourly []float64, err error) {
	steps := make([]float64, len(samples)-1)
	for k := range steps {
		if steps[k] = samples[k+1].hour - samples[k].hour; steps[k] < -20 { // past midnight
			steps[k] += 24
		}
	}
	usual := slices.Sorted(slices.Values(steps))[(len(steps)-1)/2]
	for k, step := range steps {
		if math.Abs(step-usual) > 1e-3 || usual <= 0 || usual > 1.001 {
			return nil, t.fault(samples[k+1].row, -1, "this row is %s h after the one before; give every hour once and in order, also on a day when the clocks change", present.Digits(step, 3))
		}
	}
	each := int(math.Round(1 / usual))
	if usual == 1 && !samples[0].date.IsZero() && slices.Contains([]int{48, 96, 288}, len(loads)) { // numbered periods of a day
		each = len(loads) / 24
	}
	if len(loads)%each != 0 {
		return nil, t.fault(samples[len(samples)-1].row, -1, "the last hour lacks some of its %d values", each)
	}
	for part := range slices.Chunk(loads, each) {
		hourly = append(hourly, present.Tidy(floats.Sum(part)/float64(each)))
	}
	if each > 1 {
		t.reader.note("Each hour is the mean of its %d values.", each)
	}
	if !samples[0].date.IsZero() && len(hourly) != 24 {
		t.reader.note("This day has %s.", present.Plural(len(hourly), "hour"))
	}
	return hourly, nil
}

// samples dates each row. Of the two readings of 03/04/2020 it takes the one that
// fits every row, or else the one whose days lie closer together.
func (t *loadTable) samples() (best []sample, err error) {
	shortest := time.Duration(math.MaxInt64)
	for _, dayFirst := range []bool{true, false} {
		var all []sample
		for _, r := range t.body {
			s, ok := t.moment(r, dayFirst)
			if !ok {
				all, err = nil, cmp.Or(err, t.fault(r, -1, "its date or hour cannot be read; write a date as 2020-07-15 and an hour as 1 or 00:00"))
				break
			}
			all = append(all, s)
		}
		if all != nil && all[0].date.Sub(all[len(all)-1].date).Abs() < shortest {
			best, shortest = all, all[0].date.Sub(all[len(all)-1].date).Abs()
		}
	}
	if best == nil {
		return nil, err
	}
	return best, nil
}

func (t *loadTable) moment(r row, dayFirst bool) (s sample, ok bool) {
	s, ok = sample{row: r, hour: -1}, true
	if t.year >= 0 && t.month >= 0 && t.day >= 0 {
		s.date, ok = parseDate(fmt.Sprintf("%s %s %s", r.at(t.year), r.at(t.month), r.at(t.day)), dayFirst)
	}
	for _, column := range t.moments {
		rest, hour := splitClock(r.at(column))
		date, dated := parseDate(rest, dayFirst)
		count, err := t.parse(rest)
		switch {
		case dated && (!isPlain(rest) || len(rest) == 8 && !strings.Contains(rest, ".")):
			s.date = date
		case rest == "" && hour >= 0:
		case err != nil || count < 0 || count > 100_000:
			return s, false
		case count > 20_000:
			if s.date, hour = serialMoment(count); len(t.moments) > 1 {
				hour = -1
			}
		case count < 1:
			hour = math.Round(count*24*60) / 60
		case count == 1 && t.native && t.body[0].at(column) != "1" && t.body[0].at(column) != "0":
			hour = 24
		default:
			hour = count
		}
		s.hour = max(s.hour, hour)
	}
	return s, ok
}
