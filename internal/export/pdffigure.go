package export

import (
	"bytes"
	"fmt"
	"slices"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"

	"github.com/wattfront/wattfront/internal/present"
)

// These are in millimetres.
const (
	leastFigure = 48.0
	figureTitle = 5.0
	figureGap   = 3.0
)

func naturalHeight(f present.Figure) float64 { return float64(naturalSize(f).Y / vg.Millimeter) }

// leastHeight is how low a figure may be drawn. One with named rows needs room for each.
func leastHeight(f present.Figure) float64 {
	if f.Y.Categories != nil {
		return 0.85 * naturalHeight(f)
	}

	return leastFigure
}

// captionsOf is the room that a figure takes beside its picture.
func (p *pdf) captionsOf(f present.Figure, width float64) float64 {
	return figureTitle + p.heightOf(f.Note, 7.5, width) + figureGap
}

// figure draws a figure here, lower than usual if it must be. One that does not fit even so waits for the next page,
// and what follows it fills this one.
func (p *pdf) figure(f present.Figure) {
	height := max(p.scale*naturalHeight(f), leastHeight(f))
	height = min(height, p.room()-p.captionsOf(f, textWidth))
	isAtTop := p.GetY() <= pageMargin

	if !isAtTop && (height < leastHeight(f) || p.waiting != nil) {
		p.waiting = append(p.waiting, f)
		return
	}

	p.picture(f, pageMargin, textWidth, height)
}

// fillPage shares the rest of the page among some figures: one above the other, or else side by side.
// It reports false if there is too little for either.
func (p *pdf) fillPage(figures []present.Figure) bool {
	const mostStretch = 1.25

	if len(figures) == 0 {
		return true
	}

	p.Ln(2)

	// The first figure takes what the others leave.
	heights := []float64{p.room() - p.captionsOf(figures[0], textWidth)}

	for _, f := range figures[1:] {
		heights = append(heights, naturalHeight(f))
		heights[0] -= naturalHeight(f) + p.captionsOf(f, textWidth)
	}

	if heights[0] < leastFigure+10 {
		return p.sideBySide(figures)
	}

	heights[0] = min(heights[0], mostStretch*naturalHeight(figures[0]))

	for k, f := range figures {
		p.picture(f, pageMargin, textWidth, heights[k])
	}

	return true
}

func (p *pdf) sideBySide(figures []present.Figure) bool {
	const gutter = 4

	count := float64(len(figures))
	width := (textWidth - gutter*(count-1)) / count
	top := p.GetY()

	height := naturalHeight(figures[0])
	for _, f := range figures {
		height = min(height, p.room()-p.captionsOf(f, width))
	}

	if slices.ContainsFunc(figures, func(f present.Figure) bool { return height < leastHeight(f) }) {
		return false
	}

	bottom := top

	for k, f := range figures {
		p.SetY(top)
		p.picture(f, pageMargin+float64(k)*(width+gutter), width, height)
		bottom = max(bottom, p.GetY())
	}

	p.SetY(bottom)

	return true
}

// picture draws a figure under its title and above its note, in a column of the page.
func (p *pdf) picture(f present.Figure, left, width, height float64) {
	top := p.GetY()

	p.style("B", 9, present.Ink)
	p.Text(left, top+3.2, drawable(f.Title))

	if !p.isDraft {
		p.image(f, left, top+figureTitle, width, height)
	}

	p.SetXY(left, top+figureTitle+height)

	p.SetRightMargin(pageMargin + textWidth + pageMargin - left - width)
	p.paragraph(f.Note, "", 7.5, present.Muted)
	p.SetRightMargin(pageMargin)

	p.Ln(figureGap)
}

func (p *pdf) image(f present.Figure, left, top, width, height float64) {
	size := vg.Point{X: vg.Length(width), Y: vg.Length(height)}.Scale(vg.Millimeter)

	var image bytes.Buffer
	if err := writePNG(&image, f, size); err != nil {
		p.SetError(err)
		return
	}

	p.figures++
	name := fmt.Sprint("figure", p.figures)
	options := fpdf.ImageOptions{ImageType: "PNG"}

	p.RegisterImageOptionsReader(name, options, &image)
	p.ImageOptions(name, left, top, width, height, false, options, 0, "")
}
