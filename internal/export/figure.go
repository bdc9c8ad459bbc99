package export

import (
	"bytes"
	"image/color"
	"io"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/wattfront/wattfront/internal/present"
)

const figureWidth = 7 * vg.Inch

// naturalSize gives a front more room than a row of bars.
func naturalSize(f present.Figure) vg.Point {
	rows := vg.Length(len(f.Y.Categories))
	size := vg.Point{X: figureWidth}

	switch {
	case f.HasBars():
		size.Y = 58 + 16*rows
	case rows > 0:
		size.Y = 70 + min(12*rows, 540)
	case f.IsLayered():
		size.Y = 3.2 * vg.Inch
	case f.X.Categories != nil || f.Y.FromZero || f.Y.Log:
		size.Y = 2.5 * vg.Inch
	default:
		size.Y = 3.6 * vg.Inch
	}

	return size
}

// writeSVG leaves its texts for the viewer to set, in any script.
func writeSVG(w io.Writer, f present.Figure) error {
	size := naturalSize(f)
	canvas := vgsvg.New(size.X, size.Y)
	drawFigure(draw.New(canvas), f.Reworded(present.Printable))

	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}

	// A viewer that lacks the font should fall back on another without serifs.
	const family = `style="font-family:DejaVu Sans`

	_, err := w.Write(bytes.ReplaceAll(svg.Bytes(), []byte(family+";"), []byte(family+",Verdana,sans-serif;")))

	return err
}

func writePNG(w io.Writer, f present.Figure, size vg.Point) error {
	canvas := vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(220))
	drawFigure(draw.New(canvas), f.Reworded(drawable))

	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)

	return err
}

func lettering(tone present.Tone) text.Style {
	return text.Style{
		Color:   ink(tone),
		Font:    font.From(sans().Font, 8),
		Handler: text.Plain{Fonts: font.NewCache(font.Collection{sans()})},
	}
}

func drawFigure(canvas draw.Canvas, f present.Figure) {
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Rectangle.Path())
	canvas = drawLegend(draw.Crop(canvas, 4, -12, 4, -4), f)

	p := plot.New()
	p.Add(gridOf(f))

	for _, s := range f.Series {
		p.Add(series(s))
	}

	xs, ys := extent(f)
	setAxis(&p.X, f.X, xs)
	setAxis(&p.Y, f.Y, ys)

	width := canvas.Size().X

	switch {
	case f.X.Categories != nil:
		nameColumns(&p.X, f.X.Categories, width)
	case width < figureWidth*2/3 && !f.X.Log:
		p.X.Tick.Marker = roundTicks(4)
	}

	if f.Y.Categories != nil {
		nameRows(&p.Y, f, width)
	}

	p.Draw(canvas)
}

func gridOf(f present.Figure) *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Horizontal.Color = color.Gray{Y: 0xe8}
	grid.Vertical.Color = grid.Horizontal.Color

	if f.X.Categories != nil {
		grid.Vertical.Color = nil
	}

	if f.HasBars() {
		grid.Horizontal.Color = nil
	}

	return grid
}

// extent lists every value that must be in view.
func extent(f present.Figure) (xs, ys []float64) {
	for _, s := range f.Series {
		for _, m := range s.Marks {
			xs = append(xs, m.X)
			ys = append(ys, m.Y)

			switch s.Kind {
			case present.Boxes, present.Band:
				ys = append(ys, m.Low)
			case present.Bars:
				xs = append(xs, m.Low)
			}
		}
	}

	return xs, ys
}

// drawLegend writes the legend in rows at the top, and returns the space below it.
func drawLegend(canvas draw.Canvas, f present.Figure) draw.Canvas {
	var named []present.Series
	for _, s := range f.Series {
		if s.Name != "" && !slices.ContainsFunc(named, func(n present.Series) bool { return n.Name == s.Name }) {
			named = append(named, s)
		}
	}

	if len(named) < 2 {
		return canvas
	}

	const rowHeight = 13

	style := lettering(present.Muted)
	style.YAlign = text.YCenter

	at := vg.Point{X: canvas.Min.X + 6, Y: canvas.Max.Y - 6}
	for _, s := range named {
		if at.X+style.Width(s.Name)+8 > canvas.Max.X {
			at = vg.Point{X: canvas.Min.X + 6, Y: at.Y - rowHeight}
		}

		drawKey(&canvas, at, s)
		canvas.FillText(style, vg.Point{X: at.X + 7, Y: at.Y}, s.Name)
		at.X += style.Width(s.Name) + 22
	}

	canvas.Max.Y = at.Y - rowHeight

	return canvas
}

// drawKey draws a series' sign in the legend.
func drawKey(canvas *draw.Canvas, at vg.Point, s present.Series) {
	switch s.Kind {
	case present.Dots:
		drawDot(canvas, at, s.Shape, s.Tone, 3)
	case present.Line:
		canvas.StrokeLine2(draw.LineStyle{Color: ink(s.Tone), Width: 1.5}, at.X-4, at.Y, at.X+4, at.Y)
	default:
		drawDot(canvas, at, present.Square, s.Tone, 3)
	}
}
