package casefile

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// wideGap stands for two blanks or more as a separator, and ' ' for any blanks.
const wideGap = '_'

var (
	separatorLine = regexp.MustCompile(`(?i)^\s*"?sep=(.)"?[,;\t]*\n`)
	wideGaps      = regexp.MustCompile(`\s{2,}|\t`)
)

// readDelimited splits text by the separator that makes most sense of its start.
func readDelimited(name, text string) (*sheet, error) {
	if declared := separatorLine.FindStringSubmatch(text); declared != nil {
		return split(name, strings.Repeat("\n", strings.Count(declared[0], "\n"))+text[len(declared[0]):], []rune(declared[1])[0])
	}
	sample := text
	if len(sample) > 1<<16 {
		sample = sample[:1<<16]
	}
	best, most := ',', 0
	for _, separator := range []rune{'\t', ';', ',', '|', wideGap, ' '} {
		if s, err := split(name, sample, separator); err == nil {
			if sense := s.sense(); sense > most {
				best, most = separator, sense
			}
		}
	}
	return split(name, text, best)
}

// sense scores a way of splitting: first by the headers that it reveals, and then
// by the rows that it turns wholly into numbers, but for a label or two.
func (s *sheet) sense() int {
	headers, down, numeric := 0, 0, 0
	for _, r := range s.rows[:min(len(s.rows), 60)] {
		known, numbers := 0, 0
		for _, cell := range r.cells[:min(len(r.cells), 100)] {
			if looksNumeric(cell) {
				numbers++
			} else if isKnownHeader(cell) || isLoadWord(cell) || len(cell) < 12 && !strings.ContainsAny(cell, ",;\t|") && isTimeWord(cell) {
				known++
			}
		}
		if headers = max(headers, known); numbers > 0 && isKnownHeader(r.at(r.start())) {
			down++
		}
		if numbers > 0 && min(len(r.filled()), 100)-numbers <= 2 {
			numeric++
		}
	}
	// A title can be split into words that look like headers, but it has no numbers under it.
	if numeric == 0 {
		return min(headers, 1)
	}
	return 100*max(headers, down) + numeric
}

func split(name, text string, separator rune) (*sheet, error) {
	s, cells := &sheet{name: name, separator: separator}, 0
	if separator == ' ' || separator == wideGap {
		line := 0
		for content := range strings.Lines(text) {
			if line++; len(content) > maxCells || cells > maxCells {
				return nil, tooManyCells()
			}
			fields := words(content)
			if separator == wideGap {
				fields = wideGaps.Split(strings.TrimSpace(content), -1)
			}
			cells += len(fields)
			s.add(line, fields)
		}
		return s, nil
	}
	if strings.Count(text, string(separator)) > 4*maxCells {
		return nil, tooManyCells()
	}
	records := csv.NewReader(strings.NewReader(text))
	records.Comma, records.FieldsPerRecord, records.LazyQuotes, records.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for {
		record, err := records.Read()
		if errors.Is(err, io.EOF) {
			return s, nil
		} else if err != nil {
			return nil, dispatch.Invalid("file", "%v", err)
		}
		line, _ := records.FieldPos(0)
		before := len(s.rows)
		if s.add(line, record); len(s.rows) > before {
			cells += len(s.rows[before].cells)
		}
		if cells > maxCells {
			return nil, tooManyCells()
		}
	}
}

// words splits a line at blanks. Quotes hold a cell together, and a unit in
// brackets stays with the header before it.
func words(line string) (cells []string) {
	quoted := false
	for _, word := range strings.FieldsFunc(line, func(r rune) bool {
		quoted = quoted != (r == '"')
		return !quoted && blankRune(r)
	}) {
		last := len(cells) - 1
		if last >= 0 && strings.ContainsAny(word[:1], "([") && !looksNumeric(cells[last]) && !strings.ContainsAny(cells[last][:1], "([") {
			cells[last] += " " + word
		} else if word = strings.Trim(word, `"`); word != "" {
			cells = append(cells, word)
		} else {
			cells = append(cells, " ")
		}
	}
	return cells
}
