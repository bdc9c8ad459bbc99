package text

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// Separators that are not one character.
const (
	anyBlanks = ' '
	// wideGap is two blanks or more, which leaves names such as "Big Creek" whole.
	wideGap = '_'
)

var (
	separatorLine = regexp.MustCompile(`(?i)^\s*"?sep=(.)"?[,;\t]*\n`)
	wideGaps      = regexp.MustCompile(`\s{2,}|\t`)
)

// mostColumns is the width of a spreadsheet. It leaves room for a year of hours on one line.
const mostColumns = 16_384

// Read splits text into cells, by the separator that it declares or the one that its start shows.
func Read(text string) (*cells.Sheet, error) { return read(text, findSeparator) }

// ReadHeaded is for a table that begins with a heading, which shows the separator even if no row has a number.
func ReadHeaded(text string) (*cells.Sheet, error) { return read(text, headingSeparator) }

func read(text string, find func(text string) rune) (*cells.Sheet, error) {
	text, separator := cutSeparator(text, find)

	s, err := split(text, separator)
	if err != nil {
		return nil, err
	}

	k := slices.IndexFunc(s.Rows, func(r cells.Row) bool { return len(r.Cells) > mostColumns })
	if k >= 0 {
		return nil, s.Fault(s.Rows[k], cells.WholeRow, "it has more cells than the limit of %s",
			present.Readable(mostColumns))
	}

	return s, nil
}

// cutSeparator returns a text's separator, and the text without any line that declares it.
func cutSeparator(text string, find func(text string) rune) (rest string, separator rune) {
	declared := separatorLine.FindStringSubmatch(text)
	if declared == nil {
		return text, find(text)
	}

	emptied := strings.Repeat("\n", strings.Count(declared[0], "\n")) // so that rows keep their numbers

	return emptied + text[len(declared[0]):], []rune(declared[1])[0]
}

func split(text string, separator rune) (*cells.Sheet, error) {
	if separator == anyBlanks || separator == wideGap {
		return splitAtBlanks(text, separator)
	}

	return splitRecords(text, separator)
}

// sheetFor returns an empty sheet with room for a text's rows, since a long list of them is slow to grow.
func sheetFor(text string, separator rune) *cells.Sheet {
	lines := min(strings.Count(text, "\n"), cells.Max) + 1

	return &cells.Sheet{Separator: separator, Rows: make([]cells.Row, 0, lines)}
}

func splitRecords(text string, separator rune) (*cells.Sheet, error) {
	if strings.Count(text, string(separator)) > 4*cells.Max {
		return nil, cells.TooMany()
	}

	records := csv.NewReader(strings.NewReader(text))
	records.Comma = separator
	records.FieldsPerRecord = -1
	records.LazyQuotes = true
	records.TrimLeadingSpace = separator != '\t'

	s := sheetFor(text, separator)
	count := 0

	for count <= cells.Max {
		record, err := records.Read()
		if errors.Is(err, io.EOF) {
			return s, nil
		}

		if err != nil {
			return nil, dispatch.Invalid("file", "%v", err)
		}

		line, _ := records.FieldPos(0)
		before := len(s.Rows)
		s.Add(line, record)
		count += cells.Width(s.Rows[before:])
	}

	return nil, cells.TooMany()
}

func splitAtBlanks(text string, separator rune) (*cells.Sheet, error) {
	s := sheetFor(text, anyBlanks)
	line := 0
	count := 0

	for content := range strings.Lines(text) {
		if len(content) > cells.Max || count > cells.Max {
			return nil, cells.TooMany()
		}

		var fields []string
		if separator == wideGap {
			fields = wideGaps.Split(strings.TrimSpace(content), -1)
		} else {
			fields = words(content)
		}

		line++
		count += len(fields)
		s.Add(line, fields)
	}

	return s, nil
}

// words splits a line at blanks. Quotes hold a cell together, and a unit in
// brackets stays with the heading before it.
func words(line string) (fields []string) {
	quoted := false
	parts := strings.FieldsFunc(line, func(r rune) bool {
		quoted = quoted != (r == '"')
		return !quoted && cells.IsSpace(r)
	})

	for _, word := range parts {
		last := len(fields) - 1
		if last >= 0 && opensBracket(word) && !opensBracket(fields[last]) && !cells.LooksNumeric(fields[last]) {
			fields[last] += " " + word
			continue
		}

		fields = append(fields, strings.Trim(word, `"`))
	}

	return fields
}

func opensBracket(word string) bool {
	return strings.HasPrefix(word, "(") || strings.HasPrefix(word, "[")
}
