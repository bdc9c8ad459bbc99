package text

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
)

// The start of a file that shows its separator.
const (
	sampleBytes = 1 << 16
	sampleRows  = 60
	sampleCells = 100
)

// marks are the separators that are one character, the surest first.
const marks = "\t;|,"

// fit says how well a separator splits the sample.
type fit struct {
	separator rune
	// headed is true if a row of words stands over a row of data as wide.
	headed bool
	// rows counts the rows of data, and numbers their numbers.
	rows, numbers int
}

// findSeparator prefers a separator that puts a heading over the data, and then
// the one that finds the most rows of data. A mark beats blanks that do as well.
func findSeparator(text string) rune {
	sample := text[:min(len(text), sampleBytes)]

	best := fit{separator: '\t'}
	for _, mark := range marks {
		if next := fitOf(sample, mark); next.beats(best) {
			best = next
		}
	}

	if best.headed {
		return best.separator
	}

	for _, blanks := range []rune{wideGap, anyBlanks} {
		next := fitOf(sample, blanks)
		if next.headed {
			return blanks
		}

		if next.rows > best.rows {
			best = next
		}
	}

	if isOneColumn(sample) {
		return '\t'
	}

	// A file with no data has only its heading to go by.
	at := strings.IndexAny(sample, marks)
	isOneLine := !strings.Contains(strings.TrimSpace(sample), "\n")

	if at >= 0 && isOneLine && best.rows == 0 {
		return rune(sample[at])
	}

	return best.separator
}

func (f fit) beats(other fit) bool {
	switch {
	case f.headed != other.headed:
		return f.headed
	case f.rows != other.rows:
		return f.rows > other.rows
	}

	return f.numbers > other.numbers
}

func fitOf(sample string, separator rune) fit {
	f := fit{separator: separator}

	s, err := split(sample, separator)
	if err != nil {
		return f
	}

	var above []cells.Row // the rows of words since the last row of data
	for _, r := range s.Rows[:min(len(s.Rows), sampleRows)] {
		r.Cells = r.Cells[:min(len(r.Cells), sampleCells)]

		switch {
		case r.Numbers() == 0:
			above = append(above, r)
			continue
		case isData(r):
			f.rows++
			f.numbers += r.Numbers()
			f.headed = f.headed || isHeaded(above, r, separator)
		}

		above = nil
	}

	return f
}

// isData reports whether a row that has a number has been split wholly.
func isData(r cells.Row) bool {
	return len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells, isRunTogether)
}

// isRunTogether reports whether a cell holds several numbers that another separator would part.
func isRunTogether(cell string) bool {
	if cells.LooksNumeric(cell) || strings.ContainsAny(cell, "[{") {
		return false
	}

	byBlanks := cells.Row{Cells: strings.Fields(cell)}
	if len(byBlanks.Cells) > 1 && byBlanks.Numbers() == len(byBlanks.Cells) {
		return true
	}

	byMarks := cells.Row{Cells: strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(marks, r) })}

	return byMarks.Numbers() > 1
}

// isHeaded reports whether one of the last rows of words suits a row of data. A row of units may lie between.
func isHeaded(above []cells.Row, data cells.Row, separator rune) bool {
	return slices.ContainsFunc(above[max(len(above)-2, 0):], func(heading cells.Row) bool {
		width := len(heading.Cells)

		// The names may have no heading. Between marks, the last cells may also be empty.
		if separator == anyBlanks || separator == wideGap {
			return width > 1 && (width == len(data.Cells) || width == len(data.Cells)-1)
		}

		return width > 1 && width >= len(data.Cells)-1
	})
}

// isOneColumn reports whether each line that is not words is one number, such as
// 750,5 or 1 850. Lines that begin 1, 2, 3 are two columns, whatever they look like.
func isOneColumn(sample string) bool {
	var leading []string

	lines := strings.SplitN(sample, "\n", sampleRows+1)
	for _, line := range lines[:min(len(lines), sampleRows)] {
		line = strings.TrimSpace(line)
		parts := strings.FieldsFunc(line, func(r rune) bool { return r == ',' || r == ' ' })

		switch {
		case cells.LooksNumeric(line) && len(parts) <= 2:
			leading = append(leading, parts[0])
		case cells.Row{Cells: parts}.Numbers() > 1, strings.ContainsAny(line, marks) && leading != nil:
			return false
		}
	}

	return leading != nil && (len(leading) < 3 || !cells.CountsUp(leading))
}

// headingSeparator returns the commonest mark of the first line that has any, or else a comma.
func headingSeparator(text string) rune {
	const mostTitles = 10

	lines := strings.SplitN(text, "\n", mostTitles+1)

	for _, line := range lines[:min(len(lines), mostTitles)] {
		count := func(mark rune) int { return strings.Count(line, string(mark)) }

		mark := slices.MaxFunc([]rune(marks), func(a, b rune) int { return count(a) - count(b) })
		if count(mark) > 0 {
			return mark
		}
	}

	return ','
}
