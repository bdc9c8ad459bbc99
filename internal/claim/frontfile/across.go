package frontfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/present"
)

// labelledRows returns the rows that are a label and then figures, and their labels.
// "Best cost" is not such a label: it is a point's.
func labelledRows(s *cells.Sheet) (rows []cells.Row, labels []cell) {
	for _, r := range s.Rows {
		start := firstNumber(r)
		if start < 1 || 2*r.Numbers() <= len(r.Filled())-start {
			continue
		}

		label := strings.TrimSpace(strings.Join(r.Cells[:start], " "))
		if label != "" && !extremes.HasWordOf(label) {
			rows = append(rows, r)
			labels = append(labels, cell{placeOf(s, r), label})
		}
	}

	return rows, labels
}

func firstNumber(r cells.Row) int { return slices.IndexFunc(r.Cells, cells.LooksNumeric) }

func hasLabelledRows(s *cells.Sheet) bool {
	_, labels := labelledRows(s)

	return holdsBoth(textsOf(labels))
}

// readAcross reads a table with a column for each point, as papers print their dispatches.
func readAcross(s *cells.Sheet) (table, error) {
	rows, labels := labelledRows(s)

	var t table
	var chosen [2]cells.Row
	var figures [2][]string

	for _, q := range quantities {
		k, err := only(labels, q)
		if err != nil {
			return t, err
		}

		t.headings[q] = labels[k]
		chosen[q] = rows[k]
		figures[q] = rows[k].Cells[firstNumber(rows[k]):]
	}

	if err := checkSameStart(s, chosen); err != nil {
		return t, err
	}

	if len(figures[cost]) != len(figures[emission]) {
		return t, t.headings[emission].fault("these emissions do not stand one under each cost of %s",
			t.headings[cost].place)
	}

	for k, costText := range figures[cost] {
		emissionText := figures[emission][k]
		if costText == "" && emissionText == "" {
			continue
		}

		number := len(t.points) + 1
		t.points = append(t.points, pair{
			{t.headings[cost].atPoint(number), costText},
			{t.headings[emission].atPoint(number), emissionText},
		})
	}

	t.notes = append(t.notes, fmt.Sprintf("Read %s: cost from the row %s, and emission from the row %s.",
		present.Plural(len(t.points), "point"), quoted(t.headings[cost].text), quoted(t.headings[emission].text)))

	isChosen := func(r cells.Row) bool { return r.Line == chosen[cost].Line || r.Line == chosen[emission].Line }
	t.noteLines(s, slices.DeleteFunc(slices.Clone(s.Rows), isChosen))

	return t, nil
}

// checkSameStart refuses a row that has no figure where the other has its first.
func checkSameStart(s *cells.Sheet, rows [2]cells.Row) error {
	if isBlankSeparated(s) {
		return nil // each word of a label is a cell
	}

	start := min(firstNumber(rows[cost]), firstNumber(rows[emission]))

	for _, q := range quantities {
		if firstNumber(rows[q]) > start {
			return cell{placeOf(s, rows[q]).atPoint(1), rows[q].At(start)}.notAFigure(q)
		}
	}

	return nil
}
