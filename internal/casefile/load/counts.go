package load

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
)

// Rows that are numbered, not stamped. The least number, 0 or 1, is the day's first period.

var minutesQuestion = account.Question{
	Field: "load_minutes",
	Label: "Length of a period",
	Choices: []account.Choice{
		{Value: "60", Label: "An hour"}, {Value: "30", Label: "30 minutes"}, {Value: "15", Label: "15 minutes"},
		{Value: "10", Label: "10 minutes"}, {Value: "5", Label: "5 minutes"},
	},
}

// placeCounts gives each row its offset, and the timeline its step.
func (r *reader) placeCounts(line *timeline) error {
	counts, err := r.readCounts(line.time)
	if err != nil {
		return err
	}

	if line.time == nil || line.isDated() && runsOn(line, counts) {
		counts = orderInDay(line)
	}

	period := r.periodOf(line, counts)
	first := min(slices.Min(counts), 1)

	for k := range line.samples {
		line.samples[k].offset = time.Duration((counts[k] - first) * float64(period)).Round(time.Second)
	}

	line.step = period
	if slices.ContainsFunc(counts, func(count float64) bool { return count != math.Trunc(count) }) ||
		line.time != nil && line.time.kind == minuteNumber {
		line.step = time.Duration(leastStep(counts) * float64(period)).Round(time.Second)
	}

	return r.placeWithinHours(line)
}

// readCounts reads a column of numbers, or gives each row 0 if there is no column.
func (t *table) readCounts(c *column) ([]float64, error) {
	const largest = 1e6

	counts := make([]float64, len(t.body))
	if c == nil {
		return counts, nil
	}

	for k, row := range t.body {
		cell := row.At(c.index)

		if count, ok := countIn(cell); ok {
			cell = strconv.Itoa(count)
		}

		count, err := t.Parse(cell)
		if err != nil || count < 0 || count > largest {
			return nil, t.Fault(row, c.index, "%s cannot be read as the number of an hour or a period", quoted(cell))
		}

		counts[k] = count
	}

	return counts, nil
}

// runsOn reports whether the counts go on rising from one day to the next, as hour 1 to 8760 does.
func runsOn(line *timeline, counts []float64) bool {
	manyDays := !line.samples[0].date.Equal(line.samples[len(counts)-1].date)

	return manyDays && slices.IsSorted(counts) && len(slices.Compact(slices.Clone(counts))) == len(counts)
}

// orderInDay numbers the rows of each day from 1.
func orderInDay(line *timeline) []float64 {
	counts := make([]float64, len(line.samples))

	for k, s := range line.samples {
		counts[k] = 1
		if k > 0 && s.date.Equal(line.samples[k-1].date) {
			counts[k] = counts[k-1] + 1
		}
	}

	return counts
}

// leastStep returns the least difference between two numbers that differ, or 1.
func leastStep(numbers []float64) float64 {
	sorted := slices.Compact(slices.Sorted(slices.Values(numbers)))
	if len(sorted) < 2 {
		return 1
	}

	least := math.Inf(1)
	for k := 1; k < len(sorted); k++ {
		least = min(least, sorted[k]-sorted[k-1])
	}

	return least
}

// periodOf returns the time that one count stands for. A dated day shows it by how many it has.
func (r *reader) periodOf(line *timeline, counts []float64) time.Duration {
	q := minutesQuestion
	q.Taken = "an hour"
	period := hour

	highest := slices.Max(counts) - min(slices.Min(counts), 1) + 1
	fitting, fits := periodThatFills(highest)
	namesHalfHours := line.time != nil && cells.Vocabulary("half settlement").OccursIn(line.time.heading)

	switch {
	case r.Minutes != "":
		period = time.Duration(digits(r.Minutes)) * time.Minute
	case line.time != nil && line.time.kind == minuteNumber:
		return time.Minute
	case line.within != nil:
		return hour
	case fits && (line.isDated() || namesHalfHours):
		period = fitting
		q.Taken = strconv.Itoa(int(period.Minutes())) + " minutes"
	case fits && line.time != nil && line.time.kind == periodNumber && highest <= 96:
		line.how.Warn("Each of the %g periods was taken to be an hour.", highest).
			Advise("If they are parts of one day, say how long they are (--load-minutes).")
	}

	line.how.Offer(q)

	return period
}

// periodThatFills returns the part of an hour of which a day has so many, give or take a change of clock.
func periodThatFills(count float64) (time.Duration, bool) {
	for _, perHour := range []float64{2, 4, 6, 12} {
		if count == 23*perHour || count == 24*perHour || count == 25*perHour {
			return hour / time.Duration(perHour), true
		}
	}

	return 0, false
}

// placeWithinHours adds a column of minutes, or of periods that are numbered anew in each hour.
func (t *table) placeWithinHours(line *timeline) error {
	if line.within == nil {
		return nil
	}

	counts, err := t.readCounts(line.within)
	if err != nil {
		return err
	}

	// 0, 15, 30, 45 and 15, 30, 45, 60 and 1, 2, 3, 4 are all the quarters of an hour.
	parts := slices.Compact(slices.Sorted(slices.Values(counts)))
	if len(parts) > 60 || line.within.kind == periodNumber && 2*len(parts) > len(counts) {
		return nil // an index of the rows
	}

	line.step = hour / time.Duration(len(parts))

	for k, count := range counts {
		part := slices.Index(parts, count)
		line.samples[k].offset += time.Duration(part) * line.step
	}

	return nil
}

// orderBy places each day's rows by a clock that never changes. CAISO, for one, calls the repeated hour 25.
func (l *timeline) orderBy(universal *timeline) {
	if !l.isDated() || !universal.isDated() || l.step != universal.step {
		return
	}

	// A day's first row by that clock keeps its place, and the rest follow it.
	firsts := map[time.Time]int{}

	for k, s := range l.samples {
		first, seen := firsts[s.date]
		if !seen || universal.samples[k].compare(universal.samples[first].slot) < 0 {
			firsts[s.date] = k
		}
	}

	for k, s := range l.samples {
		first := firsts[s.date]
		l.samples[k].offset = l.samples[first].offset + universal.samples[k].since(universal.samples[first].slot)
	}
}
