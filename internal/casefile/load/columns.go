package load

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
)

// kind is what a column holds.
type kind int

const (
	empty kind = iota
	// values are numbers that could be a load, and labels are words or numbers that name a zone.
	values
	labels
	// stamps have a date and a time, dates no time, and times no date.
	stamps
	dates
	times
	yearNumber
	monthNumber
	dayNumber
	hourNumber
	minuteNumber
	periodNumber
)

// sampleRows is how many rows, spread over the table, show what a column holds.
const sampleRows = 200

// column is one column of a table of loads.
type column struct {
	index   int
	heading string
	kind    kind
	// sample holds its cell in each of the sample's rows.
	sample []string
	unit   unit
	// used is set once it has given a time or a zone.
	used bool
	// hasPercent is set once a value with a "%" has been read from it.
	hasPercent bool
}

func (c *column) id() string { return fmt.Sprint("#", c.index+1) }

func (c *column) name() string { return cmp.Or(c.heading, c.id()) }

// isCalled reports whether the user's name for a column is this one's heading or number.
func (c *column) isCalled(name string) bool {
	name = strings.Join(strings.Fields(name), " ")

	return name == c.id() || strings.EqualFold(name, c.heading)
}

func names(columns []*column) []string {
	all := make([]string, len(columns))
	for k, c := range columns {
		all[k] = c.name()
	}

	return all
}

func (t *table) ofKind(kinds ...kind) []*column {
	return cells.Those(t.columns, func(c *column) bool { return slices.Contains(kinds, c.kind) })
}

// firstOfKind returns nil if there is no such column.
func (t *table) firstOfKind(kinds ...kind) *column {
	found := t.ofKind(kinds...)
	if len(found) == 0 {
		return nil
	}

	return found[0]
}

// classify tells what each column holds.
func (t *table) classify() {
	// The first rows show any order, and the rest are spread out by a step that no day divides.
	sample := slices.Clone(t.body[:min(len(t.body), sampleRows)])
	for k := sampleRows; k < len(t.body); k += len(t.body)/sampleRows/7*7 + 7 {
		sample = append(sample, t.body[k])
	}

	for index := range max(len(t.heading.Cells), cells.Width(sample)) {
		c := &column{index: index, sample: cells.Column(sample, index)}
		c.heading = strings.Join(strings.Fields(t.heading.At(index)), " ")
		c.unit = unitOf(c.heading)
		c.kind = t.kindOf(c)

		t.columns = append(t.columns, c)
	}

	t.findUnnamedCounts()

	parts := []*column{t.firstOfKind(yearNumber), t.firstOfKind(monthNumber), t.firstOfKind(dayNumber)}
	if !slices.Contains(parts, nil) {
		t.dateParts = []int{parts[0].index, parts[1].index, parts[2].index}
	}
}

func (t *table) kindOf(c *column) kind {
	const placeWords cells.Vocabulary = "bus node zone area region id ptid"

	filled := slices.DeleteFunc(slices.Clone(c.sample), cells.IsBlank)
	if len(filled) == 0 {
		return empty
	}

	words := cells.Words(c.heading)
	namesPlace := len(words) > 0 && placeWords.Has(words[len(words)-1]) && isCount(filled[0]) && t.hasFew(c)

	switch first := filled[0]; {
	case isMoment(first):
		return kindOfMoments(filled, momentIn)
	case hourLabel.MatchString(first):
		return hourNumber
	case 2*(cells.Row{Cells: filled}).Numbers() < len(filled), namesPlace:
		return labels
	case IsTimeWord(c.heading):
		return t.kindOfTimeNumbers(c.heading, filled)
	}

	return values
}

// hasFew reports whether a column's numbers could name places: they repeat, or there is no time for them to follow.
func (t *table) hasFew(c *column) bool {
	distinct := len(slices.Compact(slices.Sorted(slices.Values(c.sample))))
	timed := slices.ContainsFunc(t.heading.Cells, IsTimeWord) || slices.ContainsFunc(t.body[0].Cells, isMoment)

	return c.index < cells.Width(t.body[:1])-1 && (!timed || 2*distinct <= len(c.sample))
}

// kindOfMoments tells stamps from dates, which a spreadsheet may write with a time of 00:00.
func kindOfMoments(filled []string, read func(string) (moment, bool)) kind {
	first, _ := read(filled[0])
	if first.date.IsZero() {
		return times
	}

	hasTimes := slices.ContainsFunc(filled, func(cell string) bool {
		m, _ := read(cell)
		return m.time != 0
	})
	if hasTimes {
		return stamps
	}

	return dates
}

// kindOfTimeNumbers tells counts of hours from a spreadsheet's counts of days.
func (t *table) kindOfTimeNumbers(heading string, filled []string) kind {
	first, isMoment := t.momentOfNumber(filled[0])
	allCounts := !slices.ContainsFunc(filled, func(cell string) bool { return !isCount(cell) })
	belowADay := !slices.ContainsFunc(filled[:min(len(filled), 20)], func(cell string) bool {
		m, ok := t.momentOfNumber(cell)
		return !ok || !m.date.IsZero()
	})

	switch {
	case isMoment && !first.date.IsZero(), !allCounts && belowADay && t.Native:
		return kindOfMoments(filled, t.momentOfNumber)
	case !allCounts:
		return hourNumber // in fractions of an hour
	}

	return kindOfCount(heading)
}

func (t *table) momentOfNumber(cell string) (moment, bool) {
	v, err := t.Parse(cell)
	if err != nil {
		return moment{}, false
	}

	return numericMoment(v, t.From1904)
}

// kindOfCount goes by the heading of a column of whole numbers.
func kindOfCount(heading string) kind {
	const hourWords cells.Vocabulary = "h hr he hb stunde heure hora"

	switch word := cells.Squash(heading); {
	case strings.Contains(word, "half"):
		return periodNumber
	case strings.Contains(word, "hour") || hourWords.HasWordOf(heading):
		return hourNumber
	case strings.Contains(word, "minute") || slices.Contains(cells.Words(heading), "min"):
		return minuteNumber
	case strings.Contains(word, "day"):
		return dayNumber
	case strings.Contains(word, "month"):
		return monthNumber
	case strings.Contains(word, "year"):
		return yearNumber
	}

	return periodNumber
}

// findUnnamedCounts finds the columns that only number the rows or the loads, whatever they are called.
func (t *table) findUnnamedCounts() {
	for _, c := range t.ofKind(values) {
		if len(t.ofKind(values)) == 1 || len(t.body) == 1 || c.unit.isNamed() {
			continue
		}

		timed := t.firstOfKind(stamps, times, hourNumber, periodNumber) != nil
		couldBeLoad := isLoadHeading(c.heading) || isRegion(c.heading)
		countsRows := cells.CountsUp(c.sample[:min(len(c.sample), 6)]) && !couldBeLoad

		switch {
		case countsRows && !timed:
			c.kind = periodNumber
		case countsRows, IsLabel(c.heading) && isNumbering(c.sample[:min(len(c.sample), sampleRows)]):
			c.kind = labels
		}
	}
}

// isNumbering reports whether cells hold each whole number from 1, or 0, up to their greatest.
func isNumbering(sample []string) bool {
	var numbers []int

	for _, cell := range sample {
		number, ok := cells.Whole(cell)
		if !ok {
			return false
		}

		numbers = append(numbers, number)
	}

	slices.Sort(numbers)
	numbers = slices.Compact(numbers)

	lowest, highest := numbers[0], numbers[len(numbers)-1]

	return (lowest == 0 || lowest == 1) && highest > 0 && highest-lowest+1 == len(numbers)
}
