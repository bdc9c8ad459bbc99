package export

import (
	"bytes"
	"fmt"
	"io"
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
	figures int
}

func writePDF(w io.Writer, d *present.Document) error {
	p := &pdf{Fpdf: fpdf.New("P", "mm", "A4", "")}
	// fpdf writes into a font's bytes as it subsets them, so each document gets its own.
	p.AddUTF8FontFromBytes("sans", "", bytes.Clone(dejavusans.TTF))
	p.AddUTF8FontFromBytes("sans", "B", bytes.Clone(dejavusansbold.TTF))
	p.SetMargins(pageMargin, pageMargin, pageMargin)
	p.SetAutoPageBreak(true, 297-pageBottom)
	p.SetCellMargin(0)
	p.SetTitle(drawable(d.Title), true)
	p.SetCreator("Wattfront", true)
	p.SetFooterFunc(func() {
		p.SetY(-13)
		p.style("", 7.5, present.Muted)
		p.CellFormat(textWidth-20, 4, "Wattfront · "+present.Shorten(drawable(d.Title), 80), "", 0, "L", false, 0, "")
		p.CellFormat(20, 4, fmt.Sprint(p.PageNo()), "", 0, "R", false, 0, "")
	})
	p.AddPage()
	p.paragraph(d.Title, "B", 17, present.Ink)
	p.paragraph(d.Subtitle, "", 8.5, present.Muted)
	p.Ln(2)
	p.paragraph(d.Finding, "B", 11, present.Accent)
	for _, s := range d.Readable() {
		p.section(s)
	}
	return p.Output(w)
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

// need starts a new page unless this one has so much room left.
func (p *pdf) need(height float64) {
	if p.GetY()+height > pageBottom {
		p.AddPage()
	}
}

func heightOnPage(f present.Figure) float64 { return textWidth * float64(figureHeight(f)/figureWidth) }

func (p *pdf) section(s present.Section) {
	if s.Heading != "" {
		// A heading stays with the start of what it heads.
		opening := 26 + 9*float64(len(s.Text))
		if len(s.Figures) > 0 {
			opening += heightOnPage(s.Figures[0])
		} else if len(s.Tables) > 0 {
			opening += leastTableHeight(s.Tables[0])
		}
		p.Ln(4)
		p.need(opening)
		p.paragraph(s.Heading, "B", 12, present.Ink)
	}
	for _, text := range s.Text {
		p.paragraph(text, "", 9, present.Ink)
	}
	for _, f := range s.Figures {
		p.figure(f)
	}
	for _, t := range s.Tables {
		p.table(t, s.Caption(t))
	}
	for _, text := range s.Bullets {
		p.need(9)
		p.style("", 9, present.Ink)
		p.CellFormat(4, 4.5, "•", "", 0, "L", false, 0, "")
		p.paragraph(text, "", 9, present.Ink)
	}
}

func (p *pdf) figure(f present.Figure) {
	var image bytes.Buffer
	if err := writePNG(&image, f); err != nil {
		p.SetError(err)
		return
	}
	p.figures++
	name, options := fmt.Sprint("figure", p.figures), fpdf.ImageOptions{ImageType: "PNG"}
	p.RegisterImageOptionsReader(name, options, &image)
	p.need(heightOnPage(f))
	p.ImageOptions(name, pageMargin, p.GetY(), textWidth, heightOnPage(f), true, options, 0, "")
	p.paragraph(f.Note, "", 7.5, present.Muted)
	p.Ln(3)
}
