package present

import "slices"

// Document is a report, described apart from the medium that carries it.
type Document struct {
	Title, Subtitle string
	// Finding is the result in a sentence.
	Finding  string
	Sections []Section
}

// Section is a heading and what stands under it, in this order.
type Section struct {
	Heading string
	Text    []string
	Figures []Figure
	Tables  []Table
	Bullets []string
	// FillsPage sizes the figures to what is left of a printed page, so that they stay with what is above them.
	FillsPage bool
	// DataOnly keeps the section to a workbook: it is too large to read.
	DataOnly bool
}

// Readable returns the sections that are meant for reading.
func (d *Document) Readable() (sections []Section) {
	for _, s := range d.Sections {
		if !s.DataOnly {
			sections = append(sections, s)
		}
	}
	return sections
}

// MainFigure returns the first figure, if there is one.
func (d *Document) MainFigure() (Figure, bool) {
	for _, s := range d.Sections {
		if len(s.Figures) > 0 {
			return s.Figures[0], true
		}
	}
	return Figure{}, false
}

// Caption returns a table's title, or nothing if the section's heading serves.
func (s *Section) Caption(t Table) string {
	if len(s.Tables) == 1 && s.Heading != "" {
		return ""
	}
	return t.Title
}

// Texts lists every text that is meant for reading.
func (d *Document) Texts() []string {
	texts := []string{d.Title, d.Subtitle, d.Finding}

	for _, s := range d.Readable() {
		texts = slices.Concat(texts, []string{s.Heading}, s.Text, s.Bullets)

		for _, f := range s.Figures {
			texts = append(texts, f.Title, f.Note)
			texts = append(texts, f.Texts()...)
		}

		for _, t := range s.Tables {
			texts = append(texts, t.Title, t.Note)
			texts = append(texts, t.Columns...)

			for _, row := range t.Rows {
				texts = append(texts, Texts(row)...)
			}
		}
	}

	return texts
}
