package views

import (
	"fmt"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/wattfront/wattfront/internal/present"
)

// chartData puts a figure's ECharts option in the page, for charts.js to draw.
// Colours are names of CSS variables, or light-dark pairs, so that one option serves both themes.
func chartData(id string, f present.Figure) templ.Component {
	tooltip := opts.Tooltip{Show: opts.Bool(true), Trigger: "item", BackgroundColor: "--card", BorderColor: "--faint"}

	chart := charts.NewScatter()
	chart.SetGlobalOptions(
		charts.WithXAxisOpts(xAxis(f.X)),
		charts.WithYAxisOpts(yAxis(f.Y)),
		charts.WithTooltipOpts(tooltip),
		charts.WithLegendOpts(legend(f)),
	)

	if f.X.Categories != nil {
		chart.SetXAxis(categories(f.X))
	}

	for _, s := range f.Series {
		chart.MultiSeries = append(chart.MultiSeries, series(s))
	}

	chart.Validate()

	return templ.JSONScript(id, chart.JSON())
}

func xAxis(a present.Axis) opts.XAxis {
	return opts.XAxis{
		Type:         axisType(a),
		Name:         plain(a.Label),
		NameLocation: "middle",
		NameGap:      30,
		Scale:        opts.Bool(!a.FromZero),
		AxisLabel:    axisLabel(),
		SplitLine:    gridLines(a),
		AxisTick:     &opts.AxisTick{Show: opts.Bool(false)},
		AxisLine:     &opts.AxisLine{OnZero: opts.Bool(false), LineStyle: &opts.LineStyle{Color: "--faint"}},
	}
}

func yAxis(a present.Axis) opts.YAxis {
	return opts.YAxis{
		Type:      axisType(a),
		Name:      plain(a.Label),
		Scale:     opts.Bool(!a.FromZero),
		Data:      categories(a),
		AxisLabel: axisLabel(),
		SplitLine: gridLines(a),
		AxisLine:  &opts.AxisLine{Show: opts.Bool(false)},
	}
}

func axisLabel() *opts.AxisLabel {
	return &opts.AxisLabel{Color: "--muted", HideOverlap: opts.Bool(true), Width: 105, Overflow: "truncate"}
}

func gridLines(a present.Axis) *opts.SplitLine {
	return &opts.SplitLine{Show: opts.Bool(a.Categories == nil), LineStyle: &opts.LineStyle{Color: "--rule"}}
}

func categories(a present.Axis) (names []string) {
	for _, name := range a.Categories {
		names = append(names, plain(name))
	}

	return names
}

func axisType(a present.Axis) string {
	switch {
	case a.Categories != nil:
		return "category"
	case a.Log:
		return "log"
	}

	return "value"
}

// plain stops ECharts reading a user's text as its {style|text} or {a} markup.
func plain(text string) string { return strings.ReplaceAll(text, "{", "{\u200b") }

// cssColour is [colour] for a style sheet or an SVG.
func cssColour(t present.Tone) string {
	if name := colour(t); strings.HasPrefix(name, "--") {
		return "var(" + name + ")"
	}

	return colour(t)
}

func colour(t present.Tone) string {
	if fuel, isFuel := t.FuelColours(); isFuel {
		return fmt.Sprintf("light-dark(#%06x, #%06x)", fuel.Light, fuel.Dark)
	}

	if t >= present.Accent {
		return fmt.Sprintf("--series-%d", t-present.Accent)
	}

	return toneVariables[t]
}

var toneVariables = [...]string{
	present.Ink:     "--ink",
	present.Muted:   "--muted",
	present.Faint:   "--faint",
	present.Warning: "--warning",
}

type legendEntry struct {
	Name string `json:"name"`
	Icon string `json:"icon,omitempty"`
}

func legend(f present.Figure) opts.Legend {
	entries := []legendEntry{}

	for _, s := range f.Series {
		name := plain(s.Name)
		isListed := slices.ContainsFunc(entries, func(e legendEntry) bool { return e.Name == name })

		if s.Name != "" && !isListed {
			entries = append(entries, legendEntry{Name: name, Icon: legendIcon(s)})
		}
	}

	return opts.Legend{
		Show:          opts.Bool(len(entries) > 1),
		Data:          entries,
		Top:           "0",
		ItemWidth:     11,
		ItemHeight:    11,
		InactiveColor: "--edge",
		TextStyle:     &opts.TextStyle{Color: "--muted"},
	}
}

// legendIcon is empty for a series that is shown by its own symbol.
func legendIcon(s present.Series) string {
	switch {
	case s.Kind == present.Line && s.Dashed:
		return "path://M0 0h4v2.5H0zM7 0h4v2.5H7z"
	case s.Kind == present.Line:
		return "path://M0 0h11v2.5H0z"
	case isFilled(s):
		return "roundRect"
	}

	return ""
}

// isFilled reports whether a series covers areas, which begin at each mark's Low.
func isFilled(s present.Series) bool {
	return s.Kind == present.Boxes || s.Kind == present.Bars || s.Kind == present.Band
}

type datum struct {
	Name  string    `json:"name,omitempty"`
	Value []float64 `json:"value"`
}

func series(s present.Series) charts.SingleSeries {
	tone := colour(s.Tone)
	out := charts.SingleSeries{
		Name:      plain(s.Name),
		Id:        s.ID,
		ItemStyle: &opts.ItemStyle{Color: tone, Opacity: opts.Float(1)},
		Data:      seriesData(s),
	}

	switch s.Kind {
	case present.Dots:
		drawAsDots(&out, s)

	case present.Line:
		out.Type = "line"
		out.ShowSymbol = opts.Bool(false)
		out.LineStyle = &opts.LineStyle{Color: tone, Width: float32(s.Size)}

		if s.Dashed {
			out.LineStyle.Type = "dashed"
		}

	case present.Tags:
		out.Type = "tags"
		out.Label = tagLabel(s)

	case present.Boxes:
		out.Type = "boxes"

	case present.Bars:
		out.Type = "bars"

	case present.Band:
		out.Type = "band"
		out.ItemStyle.Opacity = opts.Float(0.16)
	}

	return out
}

func seriesData(s present.Series) []datum {
	data := make([]datum, len(s.Marks))

	for k, m := range s.Marks {
		data[k] = datum{plain(m.Tip), []float64{m.X, m.Y}}

		if isFilled(s) {
			data[k].Value = append(data[k].Value, m.Low, s.Size, s.Offset)
		}
	}

	return data
}

var symbols = [...]string{
	present.Circle:   "circle",
	present.Ring:     "circle",
	present.Square:   "rect",
	present.Triangle: "triangle",
	present.Diamond:  "diamond",
}

func drawAsDots(out *charts.SingleSeries, s present.Series) {
	out.Type = "scatter"
	out.Symbol = symbols[s.Shape]
	out.SymbolSize = s.Size

	if s.Shape == present.Ring {
		out.ItemStyle.Color = "transparent"
		out.ItemStyle.BorderColor = colour(s.Tone)
		out.ItemStyle.BorderWidth = 1.8
	}

	if s.Label != "" {
		out.Label = dotLabel(s)
	}
}

func tagLabel(s present.Series) *opts.Label {
	return &opts.Label{
		Show:            opts.Bool(true),
		Formatter:       plain(s.Label),
		Position:        "inside",
		Color:           "--ink",
		BackgroundColor: "--veil",
		FontSize:        11,
	}
}

func dotLabel(s present.Series) *opts.Label {
	label := &opts.Label{Show: opts.Bool(true), Formatter: plain(s.Label), Color: "--ink", FontWeight: "600"}

	switch s.Side {
	case present.Right:
		label.Formatter = "  " + label.Formatter
		label.Position = "right"
		label.VerticalAlign = "bottom"
	case present.Above:
		label.Position = "top"
		label.Align = "right"
	case present.Left:
		label.Formatter += "  "
		label.Position = "left"
		label.VerticalAlign = "top"
	}

	return label
}
