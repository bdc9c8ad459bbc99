package export

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/wattfront/wattfront/internal/present"
)

func setAxis(axis *plot.Axis, a present.Axis, values []float64) {
	styleAxis(axis, a.Label)

	if a.FromZero || len(values) == 0 {
		values = append(values, 0)
	}

	low, high := slices.Min(values), slices.Max(values)

	switch {
	case a.Categories != nil:
		axis.Min = -0.6
		axis.Max = float64(len(a.Categories)) - 0.4

	case a.Log:
		axis.Min = max(low, 1e-300) / 1.2
		axis.Max = max(high, 1e-300) * 1.2
		axis.Scale = plot.LogScale{}
		axis.Tick.Marker = plot.TickerFunc(decadeTicks)

	default:
		margin := marginOf(low, high)
		axis.Min = low - margin
		axis.Max = high + margin
		axis.Tick.Marker = roundTicks(8)

		if a.FromZero && low == 0 {
			axis.Min = 0
		}
	}
}

// marginOf is the room beyond an axis' data. Data that differ only in their last digits are drawn as one value.
func marginOf(low, high float64) float64 {
	if high-low > 1e-6*math.Abs(high) {
		return 0.06 * (high - low)
	}

	return cmp.Or(0.01*math.Abs(high), 1)
}

func styleAxis(axis *plot.Axis, name string) {
	label := lettering(present.Muted)

	axis.Label.Text = name
	axis.Label.Padding = 5
	axis.Padding = 0

	for _, style := range []*text.Style{&axis.Label.TextStyle, &axis.Tick.Label} {
		style.Color = label.Color
		style.Font = label.Font
		style.Handler = label.Handler
	}

	axis.LineStyle.Color = ink(present.Faint)
	axis.Tick.Color = ink(present.Faint)
	axis.Tick.Length = 3
}

// roundTicks marks round numbers, in at most so many steps.
func roundTicks(steps int) plot.TickerFunc {
	return func(low, high float64) (ticks []plot.Tick) {
		step := present.RoundStep((high - low) * 8 / float64(steps))

		for k := range steps + 1 {
			if v := (math.Ceil(low/step) + float64(k)) * step; v <= high {
				ticks = append(ticks, plot.Tick{Value: v, Label: present.Fixed(v, present.Decimals(step, 1))})
			}
		}

		return ticks
	}
}

func decadeTicks(low, high float64) (ticks []plot.Tick) {
	for power := math.Ceil(math.Log10(low)); power <= math.Log10(high); power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow(10, power), Label: present.Readable(math.Pow(10, power))})
	}

	return ticks
}

// ticksAt labels every step-th category.
func ticksAt(labels []string, step int) (ticks plot.ConstantTicks) {
	for k := 0; k < len(labels); k += step {
		ticks = append(ticks, plot.Tick{Value: float64(k), Label: labels[k]})
	}

	return ticks
}

func shortened(names []string, most int) (labels []string) {
	for _, name := range names {
		labels = append(labels, present.Shorten(name, most))
	}

	return labels
}

func widestOf(labels []string, style text.Style) (widest vg.Length) {
	for _, label := range labels {
		widest = max(widest, style.Width(label))
	}

	return widest
}

// nameRows gives each row its name. Beside a bar there is room for two lines.
func nameRows(axis *plot.Axis, f present.Figure, width vg.Length) {
	if !f.HasBars() {
		axis.Tick.Label.Font.Size = 6
		axis.Tick.Marker = ticksAt(shortened(f.Y.Categories, 20), 1)

		return
	}

	axis.Tick.Label.Font.Size = 7
	axis.Tick.Length = 0

	var labels []string
	for _, name := range shortened(f.Y.Categories, 44) {
		labels = append(labels, wrap(name, axis.Tick.Label, max(width/3, 95)))
	}

	axis.Tick.Marker = ticksAt(labels, 1)
}

// nameColumns gives each column its name: wrapped if it must be, or else slanted.
// Only of numbers, or of very many, are some left out.
func nameColumns(axis *plot.Axis, names []string, width vg.Length) {
	const gap, leastSlanted, mostLines = 5, 9, 3

	style := axis.Tick.Label
	slot := (width - 50) / vg.Length(len(names))

	_, err := strconv.Atoi(names[0])
	areNumbers := err == nil

	var wrapped []string

	lines := 0

	for _, name := range shortened(names, 48) {
		wrapped = append(wrapped, wrap(name, style, slot-gap))
		lines = max(lines, 1+strings.Count(wrapped[len(wrapped)-1], "\n"))
	}

	switch {
	case lines <= mostLines && widestOf(wrapped, style) <= slot-gap:
		axis.Tick.Marker = ticksAt(wrapped, 1)

	case !areNumbers && slot >= leastSlanted:
		axis.Tick.Marker = ticksAt(shortened(names, 22), 1)
		axis.Tick.Label.Font.Size = 6.5
		axis.Tick.Label.Rotation = math.Pi / 3
		axis.Tick.Label.XAlign = text.XRight
		axis.Tick.Label.YAlign = text.YCenter

	default:
		labels := shortened(names, 14)
		axis.Tick.Marker = ticksAt(labels, 1+int((widestOf(labels, style)+gap)/slot))
	}
}

// wrap breaks a name between its words, to fit a width as far as it can.
func wrap(name string, style text.Style, width vg.Length) string {
	var lines []string

	for word := range strings.FieldsSeq(name) {
		last := len(lines) - 1

		if last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}

	return strings.Join(lines, "\n")
}
