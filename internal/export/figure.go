package export

import (
	"bytes"
	"cmp"
	"image/color"
	"io"
	"math"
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

// figureHeight gives a front more room than a row of bars.
func figureHeight(f present.Figure) vg.Length {
	if f.Y.Categories != nil {
		return 70 + vg.Length(min(12*len(f.Y.Categories), 560))
	}
	if f.IsLayered() {
		return 3.4 * vg.Inch
	}
	if f.X.Categories != nil {
		return 2.7 * vg.Inch
	}
	return 3.9 * vg.Inch
}

func writeSVG(w io.Writer, f present.Figure) error {
	canvas := vgsvg.New(figureWidth, figureHeight(f))
	drawFigure(draw.New(canvas), f)
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// A viewer that lacks the font should fall back on another without serifs.
	_, err := w.Write(bytes.ReplaceAll(svg.Bytes(), []byte(`style="font-family:DejaVu Sans;`), []byte(`style="font-family:DejaVu Sans,Verdana,sans-serif;`)))
	return err
}

func writePNG(w io.Writer, f present.Figure) error {
	canvas := vgimg.NewWith(vgimg.UseWH(figureWidth, figureHeight(f)), vgimg.UseDPI(220))
	drawFigure(draw.New(canvas), f)
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

func lettering(tone present.Tone) text.Style {
	return text.Style{Color: ink(tone), Font: font.From(sans().Font, 8), Handler: text.Plain{Fonts: font.NewCache(font.Collection{sans()})}}
}

func drawFigure(canvas draw.Canvas, f present.Figure) {
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Rectangle.Path())
	canvas = drawLegend(draw.Crop(canvas, 4, -12, 4, -4), f)

	p, grid := plot.New(), plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 0xe8}, color.Gray{Y: 0xe8}
	if f.X.Categories != nil {
		grid.Vertical.Color = nil
	}
	p.Add(grid)
	var xs, ys []float64
	for _, s := range f.Series {
		p.Add(series(s))
		for _, m := range s.Marks {
			if xs, ys = append(xs, m.X), append(ys, m.Y); s.Kind == present.Boxes || s.Kind == present.Band {
				ys = append(ys, m.Low)
			}
		}
	}
	setAxis(&p.X, f.X, xs)
	setAxis(&p.Y, f.Y, ys)
	if f.Y.Categories != nil { // each row has room for its name
		var ticks plot.ConstantTicks
		for k, name := range f.Y.Categories {
			ticks = append(ticks, plot.Tick{Value: float64(k), Label: present.Shorten(drawable(name), 20)})
		}
		p.Y.Tick.Marker, p.Y.Tick.Label.Font.Size = ticks, 6
	}
	p.Draw(canvas)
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
	style, at := lettering(present.Muted), vg.Point{X: canvas.Min.X + 6, Y: canvas.Max.Y - 6}
	style.YAlign = text.YCenter
	for _, s := range named {
		name := drawable(s.Name)
		if at.X+style.Width(name)+8 > canvas.Max.X {
			at = vg.Point{X: canvas.Min.X + 6, Y: at.Y - rowHeight}
		}
		drawKey(&canvas, at, s)
		canvas.FillText(style, vg.Point{X: at.X + 7, Y: at.Y}, name)
		at.X += style.Width(name) + 22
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

func setAxis(axis *plot.Axis, a present.Axis, values []float64) {
	label := lettering(present.Muted)
	axis.Label.Text, axis.Label.Padding, axis.Padding = drawable(a.Label), 5, 0
	for _, style := range []*text.Style{&axis.Label.TextStyle, &axis.Tick.Label} {
		style.Color, style.Font, style.Handler = label.Color, label.Font, label.Handler
	}
	axis.LineStyle.Color, axis.Tick.Color, axis.Tick.Length = ink(present.Faint), ink(present.Faint), 3
	if a.FromZero || len(values) == 0 {
		values = append(values, 0)
	}
	low, high := slices.Min(values), slices.Max(values)
	switch {
	case a.Categories != nil:
		axis.Min, axis.Max, axis.Tick.Marker = -0.6, float64(len(a.Categories))-0.4, categoryTicks(a.Categories, label)
	case a.Log:
		axis.Min, axis.Max, axis.Scale = max(low, 1e-300)/1.2, max(high, 1e-300)*1.2, plot.LogScale{}
		axis.Tick.Marker = plot.TickerFunc(decadeTicks)
	default:
		margin := cmp.Or(0.06*(high-low), 0.01*math.Abs(high), 1)
		if axis.Min, axis.Max = low-margin, high+margin; a.FromZero && low == 0 {
			axis.Min = 0
		}
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
}

func roundTicks(low, high float64) (ticks []plot.Tick) {
	step := present.RoundStep(high - low)
	for k := range 9 {
		if v := (math.Ceil(low/step) + float64(k)) * step; v <= high {
			ticks = append(ticks, plot.Tick{Value: v, Label: present.Fixed(v, present.Decimals(step, 1))})
		}
	}
	return ticks
}

func decadeTicks(low, high float64) (ticks []plot.Tick) {
	for power := math.Ceil(math.Log10(low)); power <= math.Log10(high); power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow(10, power), Label: present.Readable(math.Pow(10, power))})
	}
	return ticks
}

// categoryTicks labels as many categories as fit.
func categoryTicks(names []string, style text.Style) (ticks plot.ConstantTicks) {
	var widest vg.Length
	labels := make([]string, len(names))
	for k, name := range names {
		labels[k] = present.Shorten(drawable(name), max(14, 80/len(names)))
		widest = max(widest, style.Width(labels[k])+5)
	}
	for k := 0; k < len(names); k += 1 + int(widest*vg.Length(len(names))/(figureWidth-60)) {
		ticks = append(ticks, plot.Tick{Value: float64(k), Label: labels[k]})
	}
	return ticks
}
