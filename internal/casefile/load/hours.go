package load

import (
	"slices"
	"strings"
	"time"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// hourOfRows is the rows of one hour of one zone, in order.
type hourOfRows struct {
	start   time.Duration
	samples []sample
}

// hoursOf returns one zone's load in each hour. Every hour must be there once, but for a change of clock.
func (r *reader) hoursOf(line *timeline, samples []sample) ([]float64, error) {
	if line.step <= 0 || line.step > hour || hour%line.step != 0 {
		return nil, r.Fault(samples[min(1, len(samples)-1)].row, cells.WholeRow,
			"this row is %s h after the one before; give a load for every hour, or for equal parts of each",
			present.Digits(line.step.Hours(), 3))
	}

	date := samples[0].date
	ordered := r.inOrder(line, samples)

	r.Start = account.StartAt(ordered[0].date, ordered[0].offset)
	if line.numbered {
		r.Start.Clock = ""
	}

	hours, err := r.followClock(groupByHour(ordered), date)
	if err != nil {
		return nil, err
	}

	hourly := make([]float64, len(hours))
	for k, h := range hours {
		hourly[k], err = r.meanLoad(h, line.step)
		if err != nil {
			return nil, err
		}
	}

	r.describeHours(line, len(hourly), date)

	return hourly, nil
}

// inOrder sorts a zone's rows by time. Rows of the same time stay in the order in which they happened.
func (r *reader) inOrder(line *timeline, samples []sample) []sample {
	samples = slices.Clone(samples)

	if isNewestFirst(samples) {
		slices.Reverse(samples)
	}

	if !line.isDated() {
		samples = r.runOn(line, samples)
	}

	slices.SortStableFunc(samples, func(a, b sample) int { return a.compare(b.slot) })

	return samples
}

func isNewestFirst(samples []sample) bool {
	falls := 0
	for k := 1; k < len(samples); k++ {
		if samples[k].offset < samples[k-1].offset {
			falls++
		}
	}

	return 2*falls > len(samples)
}

// runOn carries times with no dates past each midnight. It drops a last row that only closes the day.
func (r *reader) runOn(line *timeline, samples []sample) []sample {
	const longFall = 20 * hour

	var days time.Duration

	for k := 1; k < len(samples); k++ {
		if samples[k].offset+days < samples[k-1].offset-longFall {
			days += day
		}

		samples[k].offset += days
	}

	last := samples[len(samples)-1]
	if !line.numbered && samples[0].offset == 0 && last.offset > 0 && last.offset%day == 0 {
		r.Assume("The row for the midnight that closes the day is not used.")

		return samples[:len(samples)-1]
	}

	return samples
}

// groupByHour puts the second row of any time in an hour of its own, after that of the first.
func groupByHour(samples []sample) (hours []hourOfRows) {
	// Hourly stamps may all be at half past.
	origin := samples[0].offset % hour
	if slices.ContainsFunc(samples, func(s sample) bool { return s.offset%hour != origin }) {
		origin = 0
	}

	current := -1
	repeat := 0

	for k, s := range samples {
		start := (s.offset - origin).Truncate(hour)

		switch {
		case k == 0 || start != hours[current].start:
			current = len(hours)
			repeat = 0
		case s.slot == samples[k-1].slot:
			repeat++
		default:
			repeat = 0
		}

		if current+repeat == len(hours) {
			hours = append(hours, hourOfRows{start: start})
		}

		hours[current+repeat].samples = append(hours[current+repeat].samples, s)
	}

	return hours
}

// followClock refuses an hour that is missing or repeated, unless the clocks change then.
func (r *reader) followClock(hours []hourOfRows, date time.Time) ([]hourOfRows, error) {
	const latestChange = 4 * hour

	forward, back := clockChanges(date)

	// Some exports keep a row, with no load, for the hour that is skipped.
	skipped := slices.IndexFunc(hours, func(h hourOfRows) bool { return h.start < latestChange && r.isEmpty(h) })
	if forward && skipped > 0 {
		hours = slices.Delete(hours, skipped, skipped+1)
	}

	for k := 1; k < len(hours); k++ {
		step := hours[k].start - hours[k-1].start
		atNight := hours[k].start <= latestChange || hours[k].start == day-hour
		row := hours[k].samples[0].row

		switch {
		case step == hour:
		case step == 2*hour && forward && atNight:
			forward = false
		case step == 0 && back && atNight:
			back = false
		case step == 0:
			return nil, r.Fault(row, cells.WholeRow,
				"this time is also that of %s, and no label tells the two apart; give each time once",
				r.Place(hours[k-1].samples[0].row, cells.WholeRow))
		default:
			return nil, r.Fault(row, cells.WholeRow, "this row is %s h after the one before; give every hour",
				present.Digits(step.Hours(), 3))
		}
	}

	return hours, nil
}

func (t *table) isEmpty(h hourOfRows) bool {
	return !slices.ContainsFunc(h.samples, func(s sample) bool {
		return slices.ContainsFunc(t.loads, func(c *column) bool { return !cells.IsBlank(s.row.At(c.index)) })
	})
}

// meanLoad weighs each row by the time until the next, since some operators add rows between the usual ones.
func (t *table) meanLoad(h hourOfRows, step time.Duration) (float64, error) {
	first := h.samples[0]
	end := first.offset + hour
	mean := 0.0

	if step < hour && first.offset-h.start >= step {
		return 0, t.Fault(first.row, cells.WholeRow, "the hour of this row lacks its first values, of %d", hour/step)
	}

	for k, s := range h.samples {
		lasts := end - s.offset
		if k+1 < len(h.samples) {
			lasts = h.samples[k+1].offset - s.offset
		}

		if lasts > step+step/10 {
			return 0, t.Fault(s.row, cells.WholeRow, "the hour lacks some of its %d values after this row", hour/step)
		}

		load, err := t.loadOf(s.row, lasts)
		if err != nil {
			return 0, err
		}

		mean += load * lasts.Hours()
	}

	return mean, nil
}

// loadOf returns the mean power in a row, which lasts so long.
func (t *table) loadOf(row cells.Row, lasts time.Duration) (float64, error) {
	const largestMW = 1e8

	total := 0.0

	for _, c := range t.loads {
		cell := row.At(c.index)

		v, err := t.Parse(cell)
		if t.isAvailability && strings.HasSuffix(cell, "%") {
			v, err = t.Fraction(cell)
			c.hasPercent = true
		}

		if cells.NeedsDecimalMark(err) {
			return 0, t.Fault(row, c.index, "%w", err)
		}

		if cell == "" {
			return 0, t.Fault(row, c.index, "the %s is missing; fill it in, or take another day", t.subject())
		}

		if t.isAvailability && (err != nil || v < 0) {
			return 0, t.Fault(row, c.index, "%s is not an availability; give a number, 0 or more", quoted(cell))
		}

		if err != nil || v < 0 && len(t.loads) == 1 {
			return 0, t.Fault(row, c.index, "%s is not a load; give a number of MW, 0 or more", quoted(cell))
		}

		if c.unit.isEnergy {
			v /= lasts.Hours()
		}

		total += v * c.unit.scale
	}

	if !(total >= 0 && total <= largestMW) {
		return 0, t.Fault(row, cells.WholeRow, "the load comes to %g MW; give one from 0 to %g", total, largestMW)
	}

	return total, nil
}

func (r *reader) describeHours(line *timeline, count int, date time.Time) {
	switch perHour := int(hour / line.step); {
	case perHour == 1:
	case r.loads[0].unit.isEnergy:
		r.Assume("The values are energy, so each hour is the sum of its %d.", perHour)
	case r.loads[0].unit.isNamed() || r.isAvailability:
		r.Assume("Each hour is the mean of its %d values.", perHour)
	default:
		r.Assume("The values name no unit, and were taken as MW, so each hour is the mean of its %d.", perHour).
			Advise("If they are the energy of each interval, say so (--load-unit MWh).")
	}

	forward, back := clockChanges(date)

	switch {
	case !line.isDated() || count == 24:
	case count == 23 && forward:
		r.Assume("This day has 23 hours, since the clocks go forward.")
	case count == 25 && back:
		r.Assume("This day has 25 hours, since the clocks go back.")
	default:
		r.Warn("The file has %s of this day.", present.Plural(count, "hour"))
	}
}
