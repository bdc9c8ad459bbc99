package fleet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/load"
	"github.com/wattfront/wattfront/internal/present"
)

// shape is what a block looks like.
type shape int

const (
	// bareNumbers stand under no heading that is known.
	bareNumbers shape = iota
	unitRows
	unitColumns
	fuelRows
	demandRows
	// partRows are stores, buses, lines or links.
	partRows
	captionedMatrix
	// captionedList is B0 or B00, under its label.
	captionedList
	// A setting is one row, of a label and its values. A title is one of words. Neither is listed as a block.
	setting
	title
)

// block is a heading, which may be empty, and the rows under it.
type block struct {
	id      string
	shape   shape
	sheet   *cells.Sheet
	heading cells.Row
	rows    []cells.Row
	// role is empty until it is settled.
	role   Role
	chosen bool
	account.Doubt
}

// allRows returns the rows with the heading, if there is one.
func (b *block) allRows() []cells.Row {
	if b.heading.Cells == nil || len(b.rows) > 0 && b.rows[0].Line == b.heading.Line {
		return b.rows
	}

	return slices.Insert(slices.Clone(b.rows), 0, b.heading)
}

// place names the block for a message.
func (b *block) place() string {
	rows := b.allRows()
	if b.sheet.Variable != nil {
		return b.sheet.Name
	}

	place := b.sheet.Place(rows[0], cells.WholeRow)
	if len(rows) > 1 {
		place = strings.Replace(place, "row ", "rows ", 1) + fmt.Sprint(" to ", rows[len(rows)-1].Line)
	}

	return place
}

// label names the block as the user must, with its place.
func (b *block) label() string {
	if b.sheet.Variable != nil {
		return b.id
	}

	return b.id + " (" + b.place() + ")"
}

func (b *block) isListed() bool { return b.shape != setting && b.shape != title }

// mostBlocks leaves room for a row of settings for each row of the largest B matrix.
const mostBlocks = 1200

func tooManyBlocks() error {
	return dispatch.Invalid("file", "the files have over %s titles and separate blocks, more than any case needs",
		present.Readable(mostBlocks))
}

// findBlocks cuts every sheet into blocks, and numbers them.
func (r *reader) findBlocks(sheets []*cells.Sheet) error {
	for _, s := range sheets {
		parts, rest := takeParts(s)

		found, err := blocksOf(rest)
		if err != nil {
			return err
		}

		r.blocks = slices.Concat(r.blocks, found, parts)
		if len(r.blocks) > mostBlocks {
			r.blocks = nil
			return tooManyBlocks()
		}
	}

	count := 0
	for _, b := range r.blocks {
		if b.isListed() && b.id == "" {
			count++
			b.id = fmt.Sprint("#", count)
		}
	}

	return nil
}

func blocksOf(s *cells.Sheet) ([]*block, error) {
	// The most rows leave room for a year of quarter hours under the units.
	const mostTitles, mostRows = 50, 40_000

	if s.Variable != nil {
		return []*block{blockOfVariable(s)}, nil
	}

	opening := s.Rows[:min(len(s.Rows), mostTitles)]
	k := slices.IndexFunc(opening, func(r cells.Row) bool { return headedShape(r) == unitRows })

	isLong := len(s.Rows) > mostRows

	switch {
	case len(s.Rows) == 0:
		return nil, nil
	case k < 0 && load.IsStamped(s) && (isLong || load.IsNamed(s)):
		return []*block{{shape: demandRows, sheet: s, rows: s.Rows}}, nil
	case isLong:
		return nil, dispatch.Invalid("file", "the file has over %s rows, and no dates; the limit is %s units",
			present.Readable(mostRows), present.Readable(dispatch.MaxUnits))
	case k < 0:
		return cut(s)
	}

	var blocks []*block

	for _, part := range sideBySide(s, s.Rows[k]) {
		found, err := cut(part)
		if err != nil {
			return nil, err
		}

		blocks = append(blocks, found...)
	}

	return blocks, nil
}

// sideBySide parts a sheet where an empty column stands between the units and a table of demand or of fuels.
func sideBySide(s *cells.Sheet, heading cells.Row) []*cells.Sheet {
	const mostColumns = 100

	width := cells.Width(s.Rows)

	for column := heading.Start(); column < min(len(heading.Cells), mostColumns) && width <= mostColumns; column++ {
		fills := func(r cells.Row) bool { return r.At(column) != "" }
		if fills(heading) || slices.ContainsFunc(s.Rows, fills) {
			continue
		}

		left := headedShape(cells.Row{Cells: heading.Cells[:column]})
		right := headedShape(cells.Row{Cells: cells.Row{Cells: heading.Cells[column:]}.Filled()})

		if left != bareNumbers && right != bareNumbers && (left == unitRows) != (right == unitRows) {
			return []*cells.Sheet{s.Columns(0, column), s.Columns(column+1, width)}
		}
	}

	return []*cells.Sheet{s}
}
