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
	chart := charts.NewScatter()
	label := func() *opts.AxisLabel {
		return &opts.AxisLabel{Color: "--muted", HideOverlap: opts.Bool(true), Width: 105, Overflow: "truncate"}
	}
	rules := func(show bool) *opts.SplitLine {
		return &opts.SplitLine{Show: opts.Bool(show), LineStyle: &opts.LineStyle{Color: "--rule"}}
	}
	chart.SetGlobalOptions(
		charts.WithXAxisOpts(opts.XAxis{
			Type: axisType(f.X), Name: plain(f.X.Label), NameLocation: "middle", NameGap: 30, Scale: opts.Bool(!f.X.FromZero),
			AxisLabel: label(), SplitLine: rules(f.X.Categories == nil), AxisTick: &opts.AxisTick{Show: opts.Bool(false)},
			AxisLine: &opts.AxisLine{OnZero: opts.Bool(false), LineStyle: &opts.LineStyle{Color: "--faint"}},
		}),
		charts.WithYAxisOpts(opts.YAxis{
			Type: axisType(f.Y), Name: plain(f.Y.Label), Scale: opts.Bool(!f.Y.FromZero),
			Data: categories(f.Y), AxisLabel: label(), SplitLine: rules(f.Y.Categories == nil), AxisLine: &opts.AxisLine{Show: opts.Bool(false)},
		}),
		charts.WithTooltipOpts(opts.Tooltip{Show: opts.Bool(true), Trigger: "item", BackgroundColor: "--card", BorderColor: "--faint"}),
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
	return [...]string{present.Ink: "--ink", present.Muted: "--muted", present.Faint: "--faint", present.Warning: "--warning"}[t]
}

type legendEntry struct {
	Name string `json:"name"`
	Icon string `json:"icon,omitempty"`
}

func legend(f present.Figure) opts.Legend {
	entries := []legendEntry{}
	for _, s := range f.Series {
		entry := legendEntry{Name: plain(s.Name)}
		switch s.Kind {
		case present.Line:
			entry.Icon = "path://M0 0h11v2.5H0z"
			if s.Dashed {
				entry.Icon = "path://M0 0h4v2.5H0zM7 0h4v2.5H7z"
			}
		case present.Boxes, present.Bars, present.Band:
			entry.Icon = "roundRect"
		}
		if s.Name != "" && !slices.ContainsFunc(entries, func(e legendEntry) bool { return e.Name == entry.Name }) {
			entries = append(entries, entry)
		}
	}
	return opts.Legend{
		Show: opts.Bool(len(entries) > 1), Data: entries, Top: "0", ItemWidth: 11, ItemHeight: 11,
		InactiveColor: "--faint", TextStyle: &opts.TextStyle{Color: "--muted"},
	}
}

type datum struct {
	Name  string    `json:"name,omitempty"`
	Value []float64 `json:"value"`
}

func series(s present.Series) charts.SingleSeries {
	tone := colour(s.Tone)
	out := charts.SingleSeries{Name: plain(s.Name), Id: s.ID, ItemStyle: &opts.ItemStyle{Color: tone, Opacity: opts.Float(1)}}
	data := make([]datum, len(s.Marks))
	for k, m := range s.Marks {
		data[k] = datum{plain(m.Tip), []float64{m.X, m.Y}}
		if s.Kind == present.Boxes || s.Kind == present.Bars || s.Kind == present.Band {
			data[k].Value = append(data[k].Value, m.Low, s.Size, s.Offset)
		}
	}
	out.Data = data
	switch s.Kind {
	case present.Dots:
		out.Type, out.SymbolSize = "scatter", s.Size
		out.Symbol = [...]string{present.Circle: "circle", present.Ring: "circle", present.Square: "rect", present.Triangle: "triangle", present.Diamond: "diamond"}[s.Shape]
		if s.Shape == present.Ring {
			out.ItemStyle = &opts.ItemStyle{Color: "transparent", BorderColor: tone, BorderWidth: 1.8, Opacity: opts.Float(1)}
		}
		if s.Label != "" {
			out.Label = dotLabel(s)
		}
	case present.Line:
		out.Type, out.ShowSymbol = "line", opts.Bool(false)
		out.LineStyle = &opts.LineStyle{Color: tone, Width: float32(s.Size)}
		if s.Dashed {
			out.LineStyle.Type = "dashed"
		}
	case present.Tags:
		out.Type = "tags"
		out.Label = &opts.Label{
			Show: opts.Bool(true), Formatter: plain(s.Label), Position: "inside",
			Color: "--ink", BackgroundColor: "--veil", FontSize: 11,
		}
	case present.Boxes:
		out.Type = "boxes"
	case present.Bars:
		out.Type = "bars"
	case present.Band:
		out.Type, out.ItemStyle.Opacity = "band", opts.Float(0.16)
	}
	return out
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
