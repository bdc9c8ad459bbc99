package frontfile

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/text"
)

// mostBytes leaves room for the most points, each with the outputs of a large fleet beside it.
const mostBytes = 4 << 20

// split turns text into cells.
func split(content string) (*cells.Sheet, error) {
	if len(content) > mostBytes {
		return nil, refuse("this is over %d MB; keep just the cost and the emission of each point", mostBytes>>20)
	}

	content = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content)
	if lines, isList := ListAsLines([]byte(content)); isList {
		content = lines
	}

	s, err := text.Read(withoutLaTeX(content))
	if err != nil {
		return nil, refuse("%s", dispatch.Reason(err))
	}

	s.Rows = slices.DeleteFunc(s.Rows, isRule)
	if cells.Width(s.Rows) == 1 {
		return s, splitPairs(s)
	}

	return s, nil
}

// ListAsLines writes a JSON list of lists, or of points with a cost and an emission, as a line for each.
// It keeps the digits as they stand, and reports false for anything else.
func ListAsLines(data []byte) (string, bool) {
	rows, isList := jsonRows(data)
	if !isList {
		return "", false
	}

	lines := make([]string, len(rows))
	for k, row := range rows {
		var words []string
		for _, word := range row {
			words = append(words, string(word))
		}

		lines[k] = strings.Join(words, ", ")
	}

	return strings.Join(lines, "\n"), true
}

func jsonRows(data []byte) ([][]json.RawMessage, bool) {
	var lists [][]json.RawMessage
	if json.Unmarshal(data, &lists) == nil {
		return lists, true
	}

	var points []struct {
		Cost     json.RawMessage `json:"cost"`
		Emission json.RawMessage `json:"emission"`
	}

	if json.Unmarshal(data, &points) != nil {
		return nil, false
	}

	rows := make([][]json.RawMessage, len(points))
	for k, p := range points {
		if p.Cost == nil && p.Emission == nil {
			return nil, false
		}

		rows[k] = []json.RawMessage{p.Cost, p.Emission}
	}

	return rows, true
}

var (
	latexRule   = regexp.MustCompile(`\\(hline|toprule|midrule|bottomrule)|\\(begin|end)\{tabular\}.*|\\\\`)
	latexMarkup = strings.NewReplacer("&", "\t", `\$`, "$", `\textbf`, "", "{", "", "}", "")
)

// withoutLaTeX turns the rows of a tabular into tab-separated ones.
func withoutLaTeX(content string) string {
	if !strings.Contains(content, "&") || !strings.Contains(content, `\\`) {
		return content
	}

	content = strings.ReplaceAll(content, "\t", " ")

	return latexMarkup.Replace(latexRule.ReplaceAllString(content, ""))
}

// isRule reports whether a row is a line drawn across a table, as in Markdown.
func isRule(r cells.Row) bool {
	line := strings.Join(r.Cells, "")

	return len(line) > 2 && strings.Trim(line, "-=_:+| ") == ""
}

var groupedNumber = regexp.MustCompile(`^[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$`)

// splitPairs parts lines such as 63976,1360, which the text reader takes for one number each.
func splitPairs(s *cells.Sheet) error {
	numbers := slices.DeleteFunc(slices.Clone(s.Rows), func(r cells.Row) bool { return r.Numbers() == 0 })
	isParted := func(r cells.Row) bool { return !groupedNumber.MatchString(r.First()) }

	if len(numbers) > 0 && !slices.ContainsFunc(numbers, isParted) {
		return placeOf(s, numbers[0]).fault("%s may be one number or two; put a semicolon between cost and emission",
			quoted(numbers[0].First()))
	}

	whole := s.Rows
	s.Rows = nil
	s.Separator = ','

	for _, r := range whole {
		parts := strings.Split(r.First(), ",")
		if len(parts) == 1 && r.Numbers() > 0 {
			parts = strings.Fields(r.First())
		}

		s.Add(r.Line, parts)
	}

	return nil
}

// isBlankSeparated reports whether an empty cell, or a blank within one, would shift the rest of its row.
func isBlankSeparated(s *cells.Sheet) bool { return s.Separator == ' ' }
