package load

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/measure"
	"github.com/wattfront/wattfront/internal/present"
)

// table is a sheet of loads, with a row for each moment.
type table struct {
	*cells.Sheet
	heading cells.Row
	body    []cells.Row
	// titles are the rows above and below them.
	titles  []cells.Row
	columns []*column
	// dateParts are the columns of the year, the month and the day, if it has all three.
	dateParts []int
	// loads are the columns that add up to the load.
	loads []*column
	// isAvailability is true if the values are what units can give, and so may be percentages.
	isAvailability bool
}

// firstSample returns the first row that holds data, or -1.
func firstSample(rows []cells.Row) int {
	const mostTitles = 100

	for k, r := range rows[:min(len(rows), mostTitles)] {
		if isSample(r) || k > 0 && isUnderHeading(r, rows[k-1]) {
			return k
		}
	}

	return -1
}

// isSample reports whether a row holds data by its own look: numbers alone, or numbers with a time or a count.
func isSample(r cells.Row) bool {
	numbers := r.Numbers()

	switch {
	case numbers == 0:
		return false
	case numbers == len(r.Filled()):
		return true
	case slices.ContainsFunc(r.Cells, IsTimeWord):
		return false
	}

	return numbers > 2 || isCount(r.First()) || slices.ContainsFunc(r.Cells, isMoment)
}

// isUnderHeading reports whether a row of labels and numbers has a row of words above it that is as wide.
func isUnderHeading(r, above cells.Row) bool {
	if r.Numbers() == 0 || len(r.Cells) < 2 || IsTimeWord(r.First()) {
		return false
	}

	return above.Numbers() == 0 && len(above.Cells) >= len(r.Cells)
}

func isCount(cell string) bool {
	_, ok := countIn(cell)

	return ok
}

// IsStamped reports whether a sheet is a table with a date or a time on each row, as an operator's export is.
func IsStamped(s *cells.Sheet) bool {
	const rowsLooked = 3

	first := firstSample(s.Rows)
	if first < 0 || len(s.Rows) < first+rowsLooked {
		return false
	}

	hasDateParts := first > 0 && slices.ContainsFunc(s.Rows[first-1].Cells, func(cell string) bool {
		return cells.Squash(cell) == "month"
	})

	return hasDateParts || !slices.ContainsFunc(s.Rows[first:][:rowsLooked], func(r cells.Row) bool {
		return !slices.ContainsFunc(r.Cells, isMoment)
	})
}

// IsNamed reports whether a sheet's name or a heading on it speaks of load.
func IsNamed(s *cells.Sheet) bool { return firstSample(s.Rows) >= 0 && !lacksLoadWord(s) }

// findTable cuts a sheet down to its heading and its rows of data, lays those out with a row
// for each moment, and tells what each column holds.
func findTable(s *cells.Sheet, a *account.Account) (*table, error) {
	t := &table{Sheet: s}
	t.titles = t.cut(s.Rows)

	if err := t.checkSize(); err != nil {
		return nil, err
	}

	if t.runsAcross() {
		rows := t.body
		if t.heading.Cells != nil {
			rows = slices.Insert(slices.Clone(rows), 0, t.heading)
		}

		t.cut(s.Turn(rows))
	}

	t.titles = slices.Concat(t.titles, t.dropFooter())
	t.dropRepeatedHeadings()
	t.stackRepeatedColumns()
	t.stackHours(a)

	if len(t.titles) > 0 {
		var places []string
		for _, r := range t.titles {
			places = append(places, fmt.Sprintf("%s (%s)", s.Place(r, cells.WholeRow), quoted(r.First())))
		}

		a.Note("Passed over, as titles or totals: %s.", present.Some(places, 6))
	}

	if err := t.checkWidths(a); err != nil {
		return nil, err
	}

	t.classify()

	return t, t.refuseDurations()
}

// refuseDurations is for a table whose rows each last some hours, which would be read as one each.
func (t *table) refuseDurations() error {
	const durationWords cells.Vocabulary = "duration length weight weighting weightings"

	for _, c := range t.columns {
		k := slices.IndexFunc(t.numbers(c), func(hours float64) bool { return hours > 1 })

		if durationWords.HasWordOf(c.heading) && k >= 0 && t.firstOfKind(stamps, times) == nil {
			return t.Fault(t.heading, c.index,
				"rows that stand for more than an hour are not read; give a row for each hour")
		}
	}

	return nil
}

// The largest table of loads: a column or a zone for each bus of a large grid, and ten years of hours.
const (
	mostZones = 5000
	mostHours = 10 * 8784
)

// checkSize refuses at once what would be slow to lay out. The limit on cells bounds a table with dates down its side.
func (t *table) checkSize() error {
	width := max(len(t.heading.Cells), cells.Width(t.body))
	_, hours := t.hourColumns()

	switch {
	case width > mostZones && (len(t.body) > 1 || width > mostHours || !t.runsAcross()):
		return dispatch.Invalid("file", "the table of loads has over %s columns", present.Readable(mostZones))
	case len(t.body)*len(hours) > 2*mostHours, len(t.body) > 2*mostHours && !IsStamped(t.Sheet):
		return dispatch.Invalid("file", "the table has over %s loads; export less of it", present.Readable(2*mostHours))
	}

	return nil
}

// cut sets the heading and the body, and returns the rows above them.
func (t *table) cut(rows []cells.Row) (titles []cells.Row) {
	first := firstOfBody(rows)

	t.heading = cells.Row{}
	t.body = rows[first:]

	switch {
	case first > 1 && t.takeHeadingAndUnits(rows[first-2], rows[first-1]):
		return rows[:first-2]
	case first == 0:
		return nil
	case isTitle(rows[first-1], t.body[0]) && (first == 1 || !isUnitsRow(rows[first-1])):
		return rows[:first]
	}

	t.heading = rows[first-1]

	return rows[:first-1]
}

// firstOfBody returns the row at which the loads begin.
func firstOfBody(rows []cells.Row) int {
	first := max(firstSample(rows), 0)

	// The first rows may lack their loads.
	for first > 0 && beginAlikeWithTimes(rows[first-1], rows[first]) {
		first--
	}

	// A row of all the hours is a heading.
	if first+1 < len(rows) && isHourRow(rows[first].Filled()) {
		first++
	}

	return first
}

func beginAlikeWithTimes(a, b cells.Row) bool {
	return isMoment(a.First()) && isMoment(b.First()) && a.Start() == b.Start()
}

// takeHeadingAndUnits joins a row of units to the heading above it, and reports whether the rows are such a pair.
func (t *table) takeHeadingAndUnits(heading, units cells.Row) bool {
	isWideEnough := len(heading.Cells) >= max(len(units.Cells), len(t.body[0].Cells))
	if units.Gap || !isUnitsRow(units) || !isWideEnough {
		return false
	}

	t.heading = heading
	t.heading.Cells = slices.Clone(heading.Cells)

	for k, unit := range units.Cells {
		if unitOf(unit).isNamed() && !unitOf(heading.Cells[k]).isNamed() {
			t.heading.Cells[k] += " (" + strings.Trim(unit, "()[]") + ")"
		}
	}

	return true
}

// isTitle reports whether a row is one cell over a wider one.
func isTitle(r, data cells.Row) bool { return len(r.Cells) < len(data.Cells) && len(r.Filled()) < 2 }

// isUnitsRow reports whether a row holds only the units of the headings above it.
func isUnitsRow(r cells.Row) bool {
	const formats cells.Vocabulary = "date he text yyyymmdd hhmm c degc °c"

	return !slices.ContainsFunc(r.Filled(), func(cell string) bool {
		word := cells.Squash(cell)
		_, isUnit := measure.Parse(word)

		return !isUnit && !formats.Has(word) && !unitAlone.MatchString(word)
	})
}

// dropFooter takes off the last rows that are words or totals, and returns them.
func (t *table) dropFooter() (footer []cells.Row) {
	const summaries cells.Vocabulary = "total sum average mean avg max maximum min minimum peak"

	for len(t.body) > 1 {
		last := t.body[len(t.body)-1]

		isWords := last.Numbers() == 0 && !cells.IsBlank(last.First()) && !slices.ContainsFunc(last.Cells, isMoment)
		if !isWords && !summaries.Has(cells.Squash(last.First())) {
			break
		}

		footer = append(footer, last)
		t.body = t.body[:len(t.body)-1]
	}

	return footer
}

// dropRepeatedHeadings is for exports that were joined end to end.
func (t *table) dropRepeatedHeadings() {
	t.body = slices.DeleteFunc(slices.Clone(t.body), func(r cells.Row) bool {
		return slices.Equal(r.Cells, t.heading.Cells)
	})
}

// checkWidths makes sure that, with no heading to go by, the values line up.
func (t *table) checkWidths(a *account.Account) error {
	if len(t.body) == 0 {
		return t.Fault(t.heading, cells.WholeRow, "there are no loads under this heading")
	}

	width := len(t.body[0].Cells)

	for k, r := range t.body {
		if t.heading.Cells == nil && len(r.Cells) != width {
			return t.Fault(r, cells.WholeRow,
				"it has %d values and the first row has %d; put the loads on one line, or one on each line",
				len(r.Cells), width)
		}

		if t.heading.Cells != nil && len(r.Cells) > len(t.heading.Cells) && r.Numbers() > 1 {
			return t.Fault(r, len(t.heading.Cells),
				"there is a value beyond the last heading; "+
					"a decimal comma or a stray separator may have shifted the row")
		}

		if k > 0 && r.Gap && len(r.Cells) == 1 && !t.body[min(k+1, len(t.body)-1)].Gap {
			a.Warn("The empty line above %s was not counted as an hour.", t.Place(r, cells.WholeRow))
		}
	}

	return nil
}

// sample returns the heading and the first rows, as a page shows them.
func (t *table) sample() [][]string {
	const rows, columns = 4, 30

	shown := t.columns[:min(len(t.columns), columns)]
	sample := make([][]string, 1+min(len(t.body), rows))

	for _, c := range shown {
		sample[0] = append(sample[0], c.name())
		for k := range sample[1:] {
			sample[k+1] = append(sample[k+1], present.Shorten(t.body[k].At(c.index), 40))
		}
	}

	return sample
}
