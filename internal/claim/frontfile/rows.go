package frontfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
)

const (
	summaries cells.Vocabulary = "total totals sum mean average avg median std sd"
	footnotes cells.Vocabulary = "source note notes"
)

// figureInText finds what may be a figure in a row that was not parted as the others were.
var figureInText = regexp.MustCompile(`(^|[\s;,|])[-+]?\d`)

// pointRows parts the rows of points from those that are passed over: comments, repeated headings, and what follows.
// Other words between points are refused, since they may begin another front.
func pointRows(s *cells.Sheet, rows []cells.Row, heading cells.Row) (points, passed []cells.Row, err error) {
	var words *cells.Row

	for _, r := range rows {
		switch {
		case isComment(r) || isSummary(r) || slices.Equal(r.Cells, heading.Cells):
			passed = append(passed, r)
		case isWords(r):
			passed = append(passed, r)
			words = &r
		case words != nil:
			return nil, nil, placeOf(s, *words).fault("%s stands among the points; give one front, and remove this line",
				quoted(lineOf(*words)))
		default:
			points = append(points, r)
		}
	}

	if points == nil {
		return nil, nil, noPoints()
	}

	return points, passed, nil
}

func noPoints() error {
	return refuse("no points were found; give a line for each, with its cost and its emission")
}

// labelOrError matches "#1" and "#DIV/0!", which begin a point and not a comment.
var labelOrError = regexp.MustCompile(`^#(\d+|[A-Z/0]+[!?]|N/A|#+)$`)

func isComment(r cells.Row) bool {
	first := r.First()

	return strings.IndexAny(first, "#%") == 0 && !labelOrError.MatchString(first)
}

// isSummary reports whether a row is a statistic of the points.
func isSummary(r cells.Row) bool {
	words := cells.Words(r.First())

	return len(words) == 1 && summaries.Has(words[0])
}

func isWords(r cells.Row) bool {
	line := lineOf(r)
	words := cells.Words(line)
	figures := figureInText.FindAllStringIndex(line, 2)

	switch {
	case labelOrError.MatchString(r.First()):
		return false
	case len(words) > 0 && footnotes.Has(words[0]):
		return true
	case len(r.Filled()) == 1 && len(figures) == 1:
		return figures[0][0] > 0
	}

	return len(figures) == 0
}
