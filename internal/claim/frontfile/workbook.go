package frontfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/text"
	"github.com/wattfront/wattfront/internal/casefile/cells/workbook"
	"github.com/wattfront/wattfront/internal/present"
)

// Decode returns the text of a file, or reports that it is a workbook.
func Decode(data []byte) (content string, isWorkbook bool, err error) {
	if workbook.Is(data) {
		return "", true, nil
	}

	if workbook.IsLegacy(data) {
		return "", false, refuse("this is an XLS workbook, or one with a password; save it as XLSX or CSV")
	}

	content, _, err = text.Decode(data)
	if err != nil {
		return "", false, refuse("the file is empty, or is not CSV, TSV, text or XLSX")
	}

	return content, false, nil
}

// ReadWorkbook reads a front from the one sheet of an XLSX file that holds one.
func ReadWorkbook(data []byte, c *dispatch.Case) (*Front, error) {
	var noticed account.Account

	sheets, err := workbook.Read(data, false, &noticed)
	if err != nil {
		return nil, refuse("%s", dispatch.Reason(err))
	}

	s, err := chooseSheet(sheets)
	if err != nil {
		return nil, err
	}

	shortenNumbers(s)

	front, err := readSheet(s, c)
	if err != nil {
		return nil, err
	}

	stored := "The figures are from " + s.Name + ", with the digits that it stores, whatever it shows."
	front.Notes = append(front.Notes, stored)

	for _, warning := range noticed.Warnings {
		advice := " They can be read too (--hidden-sheets)." // that flag is for the case's file
		front.Notes = append(front.Notes, strings.TrimSuffix(warning, advice))
	}

	return front, nil
}

// chooseSheet returns the only sheet that names a cost and an emission, or else the only one with numbers.
func chooseSheet(sheets []*cells.Sheet) (*cells.Sheet, error) {
	var named, numeric []*cells.Sheet

	for _, s := range sheets {
		if headingRow(s) >= 0 || hasLabelledRows(s) {
			named = append(named, s)
		}

		if slices.ContainsFunc(s.Rows, isData) {
			numeric = append(numeric, s)
		}
	}

	candidates := named
	if named == nil {
		candidates = numeric
	}

	if len(candidates) > 1 {
		var names []string
		for _, s := range candidates {
			names = append(names, s.Name)
		}

		return nil, refuse("the front could be on any of %s; paste the one that you mean, or save it as CSV",
			present.Some(names, 6))
	}

	return cmp.Or(append(candidates, sheets[0])...), nil
}

// shortenNumbers drops the digits that a spreadsheet adds in storing a number: 0.29 may be 0.28999999999999998.
func shortenNumbers(s *cells.Sheet) {
	const typedDigits = 15 // the most that a spreadsheet takes

	for _, r := range s.Rows {
		for k, stored := range r.Cells {
			value, err := strconv.ParseFloat(stored, 64)
			if err == nil && len(digitsOf(stored)) > typedDigits {
				r.Cells[k] = present.Exact(value)
			}
		}
	}
}
