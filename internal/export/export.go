// Package export writes a report as a file: PDF, HTML, XLSX, CSV, JSON, SVG or PNG.
package export

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Subject is something that can be exported. Its parts are built only when a format needs them.
type Subject struct {
	// Name is the file's name before it is made safe and given an extension.
	Name     string
	Document func() (present.Document, error)
	// Outline, if it is set, is a quicker document with the same first figure.
	Outline func() (present.Document, error)
	// Data is the table behind the CSV file.
	Data func() present.Table
	JSON func(io.Writer) error
}

// JSONOf returns a function that writes a value as JSON, with every digit.
func JSONOf[T any](value T) func(io.Writer) error {
	return func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(value)
	}
}

// Format is a kind of file.
type Format struct {
	Name, Label, MediaType string
	// write returns a warning if the file cannot show all that it should.
	write func(io.Writer, Subject) (warning string, err error)
}

// Formats lists the kinds of file that every subject can be written as.
var Formats = []Format{
	{"pdf", "PDF report", "application/pdf", writePDFOf},
	{"html", "HTML report", "text/html; charset=utf-8", ofDocument(writeHTML)},
	{
		"xlsx", "Excel workbook", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
		ofDocument(writeXLSX),
	},
	{"csv", "CSV data", "text/csv; charset=utf-8", writeCSVOf},
	{"json", "JSON data", "application/json", writeJSONOf},
	{"svg", "Chart as SVG", "image/svg+xml", writeSVGOf},
	{"png", "Chart as PNG", "image/png", writePNGOf},
}

// otherFormats are offered only where they are wanted.
var otherFormats = []Format{
	{"tex", "LaTeX tables", "application/x-tex", ofDocument(writeLaTeX)},
	{"table", "Text", "text/plain; charset=utf-8", ofDocument(writeText)},
}

func writeCSVOf(w io.Writer, s Subject) (string, error) { return "", new(s.Data()).WriteCSV(w) }

func writeJSONOf(w io.Writer, s Subject) (string, error) { return "", s.JSON(w) }

func ofDocument(write func(io.Writer, *present.Document) error) func(io.Writer, Subject) (string, error) {
	return func(w io.Writer, s Subject) (string, error) {
		d, err := s.Document()
		if err != nil {
			return "", err
		}

		return "", write(w, &d)
	}
}

func writePDFOf(w io.Writer, s Subject) (string, error) {
	d, err := s.Document()
	if err != nil {
		return "", err
	}

	warning := ScriptWarning(d.Texts()...)

	return warning, writePDF(w, &d, warning)
}

func writeSVGOf(w io.Writer, s Subject) (string, error) {
	f, err := s.mainFigure()
	if err != nil {
		return "", err
	}

	return "", writeSVG(w, f)
}

func writePNGOf(w io.Writer, s Subject) (string, error) {
	f, err := s.mainFigure()
	if err != nil {
		return "", err
	}

	return ScriptWarning(f.Texts()...), writePNG(w, f, naturalSize(f))
}

func (s Subject) mainFigure() (present.Figure, error) {
	document := s.Document
	if s.Outline != nil {
		document = s.Outline
	}

	d, err := document()
	if err != nil {
		return present.Figure{}, err
	}

	f, ok := d.MainFigure()
	if !ok {
		return f, dispatch.Invalid("format", "there is no chart to export; choose a report or data format")
	}

	return f, nil
}

// File is an export that is ready to send.
type File struct {
	Name, MediaType string
	Content         []byte
	// Warning says what the file could not show, in plain ASCII.
	Warning string
}

func formatNamed(name string) (Format, error) {
	var names []string
	for _, f := range slices.Concat(Formats, otherFormats) {
		if f.Name == name {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Format{}, dispatch.Invalid("format", "%q is not a format; choose one of %s", name, strings.Join(names, ", "))
}

// CheckFormat returns an input error unless there is a format of that name.
func CheckFormat(name string) error {
	_, err := formatNamed(name)
	return err
}

// Render returns the subject as a file of the named format.
func Render(s Subject, format string) (File, error) {
	f, err := formatNamed(format)
	if err != nil {
		return File{}, err
	}
	var content bytes.Buffer

	warning, err := f.write(&content, s)

	return File{Name: fileName(s.Name, f.Name), MediaType: f.MediaType, Content: content.Bytes(), Warning: warning}, err
}

// fileName keeps a name's letters and digits, so that it is safe on any system and in any header.
func fileName(name, extension string) string {
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	words := strings.FieldsFunc(strings.ReplaceAll(name, ",", ""), isSeparator)

	stem := []rune(strings.Join(words, "-"))
	if len(stem) == 0 {
		stem = []rune("wattfront")
	}

	return fmt.Sprintf("%s.%s", string(stem[:min(len(stem), 60)]), extension)
}

func writeText(w io.Writer, d *present.Document) error {
	var out strings.Builder
	lines := func(prefix string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				out.WriteString(prefix + present.Printable(text) + "\n")
			}
		}
	}

	lines("", d.Title, d.Subtitle, d.Finding)

	for _, s := range d.Readable() {
		out.WriteString("\n")
		lines("", strings.ToUpper(s.Heading))
		lines("", s.Text...)

		for _, t := range s.Tables {
			t.Title = s.Caption(t)
			if err := t.WriteText(&out); err != nil {
				return io.ErrShortWrite
			}
		}

		lines("- ", s.Bullets...)
	}

	_, err := io.WriteString(w, out.String())

	return err
}
