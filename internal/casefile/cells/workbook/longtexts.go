package workbook

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/dispatch"
)

// LongTextSheet holds the texts that are too long for a cell. Such a cell holds a label instead,
// and the row of this sheet that begins with that label goes on with the text's parts.
const LongTextSheet = "Long texts"

var longTextLabel = regexp.MustCompile(`^\[long text \d+\]$`)

// LongTexts are the rows of [LongTextSheet], as a workbook is written.
type LongTexts [][]string

// Fit returns what a text's cell should hold: the text itself, or the label of a new row.
func (l *LongTexts) Fit(text string) string {
	// A rune takes one or two of the units that Excel counts.
	const partLength = excelize.TotalCellChars / 2

	isLong := len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars
	if !isLong && !longTextLabel.MatchString(text) {
		return text
	}

	label := fmt.Sprintf("[long text %d]", len(*l)+1)

	row := []string{label}
	for part := range slices.Chunk([]rune(text), partLength) {
		row = append(row, string(part))
	}

	*l = append(*l, row)

	return label
}

// label is what stands in a cell for a long text.
type label string

// readLongTexts finds none in a workbook that lacks their sheet, or has another of that name.
func (b *book) readLongTexts() error {
	if !slices.Contains(b.GetSheetList(), LongTextSheet) {
		return nil
	}

	rows, err := b.savedValues(LongTextSheet)
	if err != nil {
		return err
	}

	b.longTexts = map[label]string{}

	for _, row := range rows {
		if len(row) > 1 && longTextLabel.MatchString(row[0]) {
			b.longTexts[label(row[0])] = strings.Join(row[1:], "")
		}
	}

	return nil
}

// restoreLongTexts puts each label's text in its place.
func (b *book) restoreLongTexts(sheet string, values grid) error {
	for i, row := range values {
		for k, cell := range row {
			if !longTextLabel.MatchString(cell) {
				continue
			}

			text, ok := b.longTexts[label(cell)]
			if !ok {
				return dispatch.Invalid("file", "%s, cell %s: %s stands for a row of the sheet %q, which is missing; "+
					"export the case again", sheet, position{i, k}, cell, LongTextSheet)
			}

			// A label may be copied to any number of cells.
			b.restored += len(text)
			if b.restored > maxUnpacked {
				return dispatch.Invalid("file", "with its long texts in place, the workbook is past the limit of %d MB",
					maxUnpacked>>20)
			}

			row[k] = text
		}
	}

	return nil
}
