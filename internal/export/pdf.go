package export

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	"codeberg.org/go-pdf/fpdf"

	"github.com/wattfront/wattfront/internal/present"
)

// The page is A4, in millimetres.
const (
	pageMargin = 18.0
	textWidth  = 210 - 2*pageMargin
	pageBottom = 297 - 20.0
)

type pdf struct {
	*fpdf.Fpdf
	layout
	figures int
	// waiting are the figures that did not fit where they belong. They open the next page.
	waiting []present.Figure
}

// layout is one way to set a document.
type layout struct {
	// scale multiplies the height of figures, and the space between the rows of tables.
	scale float64
	// isDraft leaves the pictures blank, since they take most of the time.
	isDraft bool
}

// writePDF puts a warning, if there is one, under the title.
func writePDF(w io.Writer, d *present.Document, warning string) error {
	return setPDF(d, warning, layout{scale: bestScale(d, warning)}).Output(w)
}

// bestScale returns the scale nearest to 1 that fills most of the last page, or else the one that fills more.
func bestScale(d *present.Document, warning string) (best float64) {
	leastRoom := math.Inf(1)

	for _, scale := range []float64{1, 0.85, 0.7, 1.2, 1.45, 1.7} {
		draft := setPDF(d, warning, layout{scale: scale, isDraft: true})

		if draft.PageNo() == 1 || draft.room() < 0.45*(pageBottom-pageMargin) {
			return scale
		}

		if draft.room() < leastRoom {
			best = scale
			leastRoom = draft.room()
		}
	}

	return best
}

func setPDF(d *present.Document, warning string, l layout) *pdf {
	p := newPDF(d.Title, l)

	p.AddPage()
	p.paragraph(d.Title, "B", 17, present.Ink)
	p.paragraph(d.Subtitle, "", 8.5, present.Muted)
	p.paragraph(warning, "", 8.5, present.Warning)
	p.Ln(1)
	p.paragraph(d.Finding, "B", 11, present.Accent)

	for _, s := range d.Readable() {
		p.section(s)
	}

	for p.waiting != nil {
		p.newPage()
	}

	return p
}

func newPDF(title string, l layout) *pdf {
	p := &pdf{Fpdf: fpdf.New("P", "mm", "A4", ""), layout: l}

	// fpdf writes into a font's bytes as it subsets them, so each document gets its own.
	p.AddUTF8FontFromBytes("sans", "", bytes.Clone(dejavusans.TTF))
	p.AddUTF8FontFromBytes("sans", "B", bytes.Clone(dejavusansbold.TTF))

	p.SetMargins(pageMargin, pageMargin, pageMargin)
	p.SetAutoPageBreak(true, 297-pageBottom)
	p.SetCellMargin(0)
	p.SetTitle(drawable(title), true)
	p.SetCreator("Wattfront", true)

	p.SetFooterFunc(func() {
		p.SetY(-13)
		p.style("", 7.5, present.Muted)
		p.CellFormat(textWidth-20, 4, "Wattfront · "+present.Shorten(drawable(title), 80), "", 0, "L", false, 0, "")
		p.CellFormat(20, 4, fmt.Sprint(p.PageNo()), "", 0, "R", false, 0, "")
	})

	return p
}

func (p *pdf) style(weight string, size float64, tone present.Tone) {
	p.SetFont("sans", weight, size)
	c := ink(tone)
	p.SetTextColor(int(c.R), int(c.G), int(c.B))
}

func (p *pdf) paragraph(text, weight string, size float64, tone present.Tone) {
	if text == "" {
		return
	}

	p.style(weight, size, tone)

	left := p.GetX()
	for line := range strings.SplitSeq(text, "\n") {
		p.SetX(left)
		p.MultiCell(0, size*0.5, drawable(line), "", "L", false)
	}

	p.Ln(1.5)
}

// heightOf is the room that [pdf.paragraph] takes for a plain text, in a column of some width.
func (p *pdf) heightOf(text string, size, width float64) float64 {
	if text == "" {
		return 0
	}

	p.style("", size, present.Ink)

	lines := 0
	for line := range strings.SplitSeq(text, "\n") {
		lines += max(1, len(p.SplitText(drawable(line), width)))
	}

	return float64(lines)*size*0.5 + 1.5
}

// room is the height that is left on this page.
func (p *pdf) room() float64 { return pageBottom - p.GetY() }

// need starts new pages until one has so much room left.
func (p *pdf) need(height float64) {
	for p.room() < height && p.GetY() > pageMargin {
		p.newPage()
	}
}

// newPage opens with the figures that were waiting for it, as far as they fit.
func (p *pdf) newPage() {
	p.AddPage()

	waiting := p.waiting
	p.waiting = nil

	for _, f := range waiting {
		p.figure(f)
	}
}

func (p *pdf) section(s present.Section) {
	if s.Heading != "" {
		p.Ln(3)
		p.need(p.openingOf(s))
		p.paragraph(s.Heading, "B", 12, present.Ink)
	}

	for _, text := range s.Text {
		p.need(min(p.heightOf(text, 9, textWidth), 30))
		p.paragraph(text, "", 9, present.Ink)
	}

	isDrawn := false
	if s.FillsPage {
		isDrawn = p.fillPage(s.Figures)
	}

	if !isDrawn {
		for _, f := range s.Figures {
			p.figure(f)
		}
	}

	for _, t := range s.Tables {
		p.table(t, s.Caption(t))
	}

	for _, text := range s.Bullets {
		p.need(min(p.heightOf(text, 8.5, textWidth-4), 30))
		p.style("", 8.5, present.Ink)
		p.CellFormat(4, 4.25, "•", "", 0, "L", false, 0, "")
		p.paragraph(text, "", 8.5, present.Ink)
	}
}

// openingOf is the room that a heading needs, to stay with the start of what it heads.
func (p *pdf) openingOf(s present.Section) float64 {
	const heading, someLines = 8, 12

	switch {
	case len(s.Text) == 1 && len(s.Figures) == 0 && len(s.Tables) > 0:
		return heading + min(p.heightOf(s.Text[0], 9, textWidth), 30) + leastTableHeight(s.Tables[0])
	case len(s.Text) > 0:
		return heading + max(min(p.heightOf(s.Text[0], 9, textWidth), 30), someLines)
	case len(s.Figures) > 0 && (len(s.Tables) == 0 || leastHeight(s.Figures[0]) <= leastFigure):
		return heading + min(leastHeight(s.Figures[0])+p.captionsOf(s.Figures[0], textWidth), 240)
	case len(s.Tables) > 0:
		return heading + leastTableHeight(s.Tables[0])
	}

	return heading + someLines
}
