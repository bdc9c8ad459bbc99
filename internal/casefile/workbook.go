package casefile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/wattfront/wattfront/dispatch"
)

// maxPartBytes bounds one part of a workbook. The largest case needs under 20 MB.
const maxPartBytes = 32 << 20

func notAWorkbook(err error) error {
	return dispatch.Invalid("file", "this is not a workbook that can be read (%v); save it again as XLSX or CSV", err)
}

func readWorkbook(f File) (sheets []*sheet, err error) {
	if err := inspectArchive(f.Data); err != nil {
		return nil, err
	}
	defer func() {
		if recover() != nil { // excelize can panic on a damaged file
			sheets, err = nil, notAWorkbook(io.ErrUnexpectedEOF)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(f.Data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxPartBytes})
	if err != nil {
		return nil, notAWorkbook(err)
	}
	defer func() { err = cmp.Or(err, book.Close()) }()
	cells := 0
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		s := &sheet{name: "sheet " + name}
		if err := readTab(book, name, s, &cells); err != nil {
			return nil, err
		}
		sheets = append(sheets, s)
	}
	if sheets == nil {
		return nil, dispatch.Invalid("file", "the workbook has no visible sheet")
	}
	return sheets, nil
}

func readTab(book *excelize.File, name string, s *sheet, cells *int) error {
	rows, err := book.Rows(name)
	if err != nil {
		return notAWorkbook(err)
	}
	defer func() { _ = rows.Close() }() // it only releases a temporary file
	for line := 1; rows.Next(); line++ {
		values, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return notAWorkbook(err)
		}
		if *cells += len(values); *cells > maxCells {
			return tooManyCells()
		}
		s.add(line, values)
	}
	if err := rows.Error(); err != nil {
		return notAWorkbook(err)
	}
	if learnNumerals(s, "").comma {
		markTextNumbers(book, name, s)
	}
	return nil
}

// markTextNumbers puts an apostrophe before each "1.250" that is text. Among
// decimal commas it is a thousand, while a numeric cell that reads the same is not.
func markTextNumbers(book *excelize.File, name string, s *sheet) {
	for _, r := range s.rows {
		for k, cell := range r.cells {
			if !threeAfter.MatchString(cell) || !isPlain(cell) {
				continue
			}
			place, _ := excelize.CoordinatesToCellName(k+1, r.line) // both came from the sheet
			if kind, _ := book.GetCellType(name, place); kind == excelize.CellTypeSharedString || kind == excelize.CellTypeInlineString {
				r.cells[k] = "'" + cell
			}
		}
	}
}

// uncomputed matches a cell with a formula and no saved value, which would read as empty.
var uncomputed = regexp.MustCompile(`^<c [^>]*?r="(\w+)"[^>]*><f[^>]*>[^<]*</f>\s*(<v\s*/>|<v></v>)?\s*</c>`)

// inspectArchive refuses a workbook that is too large from its directory and a
// quick count of its cells, before any of it is parsed.
func inspectArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return notAWorkbook(err)
	}
	var unpacked, parsed uint64
	for _, part := range archive.File {
		// archive/zip fails a part that is longer than it declares, so these sizes hold.
		if unpacked += min(part.UncompressedSize64, maxUnpacked+1); unpacked > maxUnpacked {
			return dispatch.Invalid("file", "the workbook unpacks to more than the limit of 200 MB")
		}
		if strings.HasSuffix(part.Name, ".xml") || strings.HasSuffix(part.Name, ".rels") {
			parsed += part.UncompressedSize64
		}
	}
	if parsed > maxPartBytes {
		return tooManyCells()
	}
	cells := 0
	for _, part := range archive.File {
		if !strings.Contains(part.Name, "worksheets/") {
			continue
		}
		content, err := readPart(part)
		if err != nil {
			return notAWorkbook(err)
		}
		if cells += bytes.Count(content, []byte("</c>")); cells > maxCells {
			return tooManyCells()
		}
		if err := checkFormulas(content); err != nil {
			return err
		}
	}
	return nil
}

func readPart(part *zip.File) ([]byte, error) {
	content, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(io.LimitReader(content, maxPartBytes))
}

func checkFormulas(content []byte) error {
	for {
		end := bytes.Index(content, []byte("</f>"))
		if end < 0 {
			return nil
		}
		cell := content[max(bytes.LastIndex(content[:end], []byte("<c ")), 0):min(end+40, len(content))]
		// A formula that gives empty text is saved the same way, but marked as text.
		if m := uncomputed.FindSubmatch(cell); m != nil && (len(m[2]) == 0 || !bytes.Contains(m[0], []byte(`t="str"`))) {
			return dispatch.Invalid("file", "cell %s has a formula with no saved value; open the workbook in a spreadsheet and save it again", m[1])
		}
		content = content[end+4:]
	}
}
