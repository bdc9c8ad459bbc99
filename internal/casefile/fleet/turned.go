package fleet

import (
	"math"

	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
)

var transposeQuestion = account.Question{
	Field:   "transpose",
	Label:   "Each unit is",
	Choices: []account.Choice{{Value: "false", Label: "A row"}, {Value: "true", Label: "A column"}},
}

// saysTurned reports whether the user says that the units are columns.
func (o *Options) saysTurned() bool { return o.Transpose != nil && *o.Transpose }

// isTurned reports whether the units of a block are its columns: as the user says, or as its labels do.
// Numbers alone only give cause to ask.
func (r *reader) isTurned(b *block) (bool, error) {
	if b.sheet.Variable != nil && b.isList() {
		return false, nil
	}

	q := transposeQuestion
	turned := b.shape == unitColumns

	switch {
	case r.Transpose != nil:
		turned = *r.Transpose
	case b.shape == bareNumbers && looksTurned(b):
		return false, r.Ask(q,
			"the numbers along each row are alike, as if the units are columns; say whether they are")
	case turned:
		q.Taken = "a column"
	default:
		q.Taken = "a row"
	}

	r.Offer(q)

	return turned, nil
}

// looksTurned reports whether a block's numbers are far more alike along its rows than down its columns.
// One quantity spans a power of ten or two across a fleet, and one unit's quantities span five or more.
func looksTurned(b *block) bool {
	const mostLooked = 60

	rows := b.rows[:min(len(b.rows), mostLooked)]
	if len(rows) < 3 || cells.Width(rows) > 50*mostLooked {
		return false
	}

	return meanSpread(b.sheet, rows) < meanSpread(b.sheet, b.sheet.Turn(rows))/2
}

// meanSpread returns the mean over some rows of the powers of ten between a row's least and greatest number.
func meanSpread(s *cells.Sheet, rows []cells.Row) float64 {
	total := 0.0

	for _, r := range rows {
		least := math.Inf(1)
		greatest := 0.0

		for _, cell := range r.Cells {
			v, err := s.Parse(cell)
			if err == nil && v != 0 {
				least = min(least, math.Abs(v))
				greatest = max(greatest, math.Abs(v))
			}
		}

		if greatest > 0 {
			total += math.Log10(greatest / least)
		}
	}

	return total / float64(len(rows))
}
