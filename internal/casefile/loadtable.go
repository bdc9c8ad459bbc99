package casefile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// loadTable is a sheet of loads, with what its columns hold.
type loadTable struct {
	*sheet
	reader  *reader
	heading row
	body    []row
	// moments are the columns of dates and hours, and year, month and day are -1 if absent.
	moments, loads   []int
	year, month, day int
	// across is true if a row holds a whole day.
	across bool
}

// isSample reports whether a row has a number and no heading.
func isSample(r row) bool {
	numbers := numbersIn(r)
	return numbers > 0 && !slices.ContainsFunc(r.cells, isTimeWord) && (slices.ContainsFunc(r.cells, isMoment) || numbers == len(r.filled()) || numbers > 2)
}

func isTimeWord(cell string) bool {
	word := squash(cell)
	return among(word, "year month day h hr he t no period interval step index") || strings.HasPrefix(word, "hour") && len(word) > 3 && !strings.HasPrefix(word, "hourly") && !strings.ContainsAny(word, "0123456789") ||
		strings.Contains(word, "date") || strings.Contains(word, "time") && !strings.Contains(word, "load")
}

func (t *loadTable) findColumns(asked string) error {
	first := slices.IndexFunc(t.rows, isSample)
	if t.body = t.rows[first:]; first > 0 && len(t.rows[first-1].cells) >= len(t.body[0].cells) {
		t.heading = t.rows[first-1]
	}
	if first > 1 && !t.rows[first-1].gap && len(t.rows[first-2].filled()) == len(t.body[0].cells) && len(t.body[0].cells) > 1 { // a row of units lies between
		t.heading = row{cells: slices.Clone(t.rows[first-2].cells)}
		for column, unit := range t.rows[first-1].cells {
			if demandScale(unit) != 1 && column < len(t.heading.cells) {
				t.heading.cells[column] += " " + unit
			}
		}
	}
	if last := t.body[len(t.body)-1]; len(t.body) > 1 && among(squash(last.at(0)), "total sum average mean") {
		t.body = t.body[:len(t.body)-1]
	}
	named := func(word string) int {
		return slices.IndexFunc(t.heading.cells, func(cell string) bool { return squash(cell) == word })
	}
	t.year, t.month, t.day = named("year"), named("month"), named("day")
	for column := range max(len(t.heading.cells), len(t.body[0].cells)) {
		cell := t.body[0].at(column)
		switch {
		case column == t.year || column == t.month || column == t.day && !isMoment(cell):
		case isMoment(cell) || isTimeWord(t.heading.at(column)) && looksNumeric(cell) || t.counts(column):
			t.moments = append(t.moments, column)
		case slices.ContainsFunc(t.body[:min(len(t.body), 48)], func(r row) bool { return looksNumeric(r.at(column)) }):
			t.loads = append(t.loads, column)
		}
	}
	t.across = t.heading.cells == nil && len(t.body) == 1 || len(t.loads) >= 23 && (len(t.body) == 1 || t.datesDiffer())
	for _, r := range t.body {
		if t.heading.cells == nil && len(r.cells) != len(t.body[0].cells) {
			return t.fault(r, -1, "it has %d values and the first row has %d; put the loads on one line, or one on each line", len(r.cells), len(t.body[0].cells))
		}
	}
	if t.across || len(t.loads) == 1 && asked == "" && len(t.heading.cells) <= len(t.body[0].cells) {
		return nil
	}
	return t.pickLoads(asked)
}

// counts reports whether a column numbers the hours, whatever it is called.
func (t *loadTable) counts(column int) bool {
	first, err := strconv.Atoi(t.body[0].at(column))
	for k, r := range t.body[:min(len(t.body), 6)] {
		if r.at(column) != strconv.Itoa(first+k) {
			return false
		}
	}
	return err == nil && first <= 1 && len(t.body) > 1 && column < len(t.body[0].cells)-1
}

func (t *loadTable) datesDiffer() bool {
	first, _ := t.moment(t.body[0], true)
	second, _ := t.moment(t.body[1], true)
	return !first.date.Equal(second.date)
}

// pickLoads takes the column asked for, a total, the one that is called a load, or the sum of regions.
func (t *loadTable) pickLoads(asked string) error {
	where := func(words ...string) []int {
		return slices.DeleteFunc(slices.Clone(t.loads), func(column int) bool {
			return !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(squash(t.heading.at(column)), word) })
		})
	}
	names := func() (all []string) {
		for _, column := range t.loads {
			all = append(all, t.heading.at(column))
		}
		return all
	}
	k := slices.IndexFunc(names(), func(name string) bool { return strings.EqualFold(name, strings.TrimSpace(asked)) })
	switch totals, loads := where("total", "system"), where("load", "demand"); {
	case t.heading.cells == nil || t.loads == nil:
		return dispatch.Invalid("file", "it is not clear which column is the load; put the loads on one line, or give each column a heading")
	case asked != "" && k >= 0:
		t.loads = t.loads[k : k+1]
	case asked == "" && len(totals) == 1:
		t.loads = totals
	case asked == "" && len(loads) == 1:
		t.loads = loads
	case asked != "" || len(totals) > 0 || len(where("forecast", "actual", "price", "temp", "wind", "solar", "net")) > 0 || len(loads) > 0 && len(loads) < len(t.loads):
		return dispatch.Invalid("column", "name the column that holds the load: %s", someOf(names(), 12))
	default:
		t.reader.note("The load is the sum of columns %s.", someOf(names(), 12))
		return nil
	}
	t.reader.note("The load is column %s.", names()[0])
	return nil
}
