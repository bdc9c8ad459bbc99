package export

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wattfront/wattfront/internal/present"
)

// pixel is the size on paper of a pixel in a series' sizes.
const pixel = vg.Length(0.6)

// series draws itself on a gonum plot.
type series present.Series

// Plot implements [plot.Plotter].
func (s series) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)

	var tops, bottoms []vg.Point
	for _, m := range s.Marks {
		tops = append(tops, vg.Point{X: toX(m.X), Y: toY(m.Y)})
		if s.Kind == present.Boxes || s.Kind == present.Band {
			bottoms = append(bottoms, vg.Point{X: toX(m.X), Y: toY(m.Low)})
		}
	}

	colour := ink(s.Tone)

	switch s.Kind {
	case present.Line:
		style := draw.LineStyle{Color: colour, Width: vg.Length(s.Size) * pixel}
		if s.Dashed {
			style.Dashes = []vg.Length{4, 3}
		}
		c.StrokeLines(style, tops)

	case present.Band:
		slices.Reverse(bottoms)
		colour.A = 0x29
		c.FillPolygon(colour, append(tops, bottoms...))

	case present.Boxes:
		slot := min(toX(1)-toX(0), 72*pixel)
		width := max(slot*vg.Length(s.Size), 0.3)

		for k, top := range tops {
			left := top.X + slot*vg.Length(s.Offset-s.Size/2)
			right := left + width

			bottom := bottoms[k].Y
			if m := s.Marks[k]; m.Y == m.Low && m.Y != 0 {
				bottom -= 2 * pixel
			}

			c.FillPolygon(colour, []vg.Point{
				{X: left, Y: bottom},
				{X: left, Y: top.Y},
				{X: right, Y: top.Y},
				{X: right, Y: bottom},
			})
		}

	case present.Bars:
		half := min(toY(1)-toY(0), 40*pixel) * vg.Length(s.Size) / 2

		for k, end := range tops {
			start := vg.Point{X: toX(s.Marks[k].Low), Y: end.Y - half}

			c.SetColor(colour)
			c.Fill(vg.Rectangle{Min: start, Max: vg.Point{X: end.X, Y: end.Y + half}}.Path())
		}
	case present.Dots:
		for _, at := range tops {
			drawDot(&c, at, s.Shape, s.Tone, vg.Length(s.Size)*pixel/2)
			s.label(&c, at)
		}
	case present.Tags:
		for _, at := range tops {
			s.tag(&c, at)
		}
	}
}

// tag writes the label on a pale ground, so that it can be read on any colour.
func (s series) tag(c *draw.Canvas, at vg.Point) {
	style := lettering(present.Ink)
	style.Font.Size = 6.5
	style.XAlign = text.XCenter
	style.YAlign = text.YCenter

	half := vg.Point{X: style.Width(s.Label)/2 + 2, Y: 4}

	c.SetColor(color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xdd})
	c.Fill(vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}.Path())
	c.FillText(style, at, s.Label)
}

func (s series) label(c *draw.Canvas, at vg.Point) {
	if s.Label == "" {
		return
	}

	style := lettering(present.Ink)
	offset := vg.Point{X: 10, Y: 1}

	switch s.Side {
	case present.Above:
		style.XAlign = text.XRight
		offset = vg.Point{X: 4, Y: 6}
	case present.Left:
		style.XAlign = text.XRight
		offset = vg.Point{X: -9, Y: -7}
	}

	c.FillText(style, at.Add(offset), s.Label)
}

func drawDot(c *draw.Canvas, at vg.Point, shape present.Shape, tone present.Tone, r vg.Length) {
	var colour color.Color = ink(tone)
	polygon := func(corners ...vg.Point) {
		for k := range corners {
			corners[k] = at.Add(corners[k].Scale(r))
		}
		c.FillPolygon(colour, corners)
	}

	switch shape {
	case present.Square:
		polygon(vg.Point{X: -1, Y: -1}, vg.Point{X: -1, Y: 1}, vg.Point{X: 1, Y: 1}, vg.Point{X: 1, Y: -1})
	case present.Triangle:
		polygon(vg.Point{X: -1, Y: -1}, vg.Point{Y: 1}, vg.Point{X: 1, Y: -1})
	case present.Diamond:
		polygon(vg.Point{X: -1}, vg.Point{Y: 1}, vg.Point{X: 1}, vg.Point{Y: -1})
	case present.Ring:
		for _, radius := range []vg.Length{r, r - 0.4} { // gonum's ring is a hairline
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.RingGlyph{}}, at)
		}
	case present.Circle:
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: r, Shape: draw.CircleGlyph{}}, at)
	}
}
