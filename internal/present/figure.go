package present

import "slices"

// Figure is a chart, described apart from the library that draws it.
type Figure struct {
	Title string
	// Summary says in words what the chart shows, for those who cannot see it.
	Summary string
	// Note stands under the chart, and says what it leaves out.
	Note   string
	X, Y   Axis
	Series []Series
	// Stacked says that the series of boxes stand on each other, so that a box's value is its Y less its Low.
	Stacked bool
}

// IsLayered reports whether the figure is a stack of so many series that it needs more height than a row of bars.
func (f Figure) IsLayered() bool { return f.Stacked && len(f.Series) > 6 }

// HasBars reports whether the figure's rows are bars on their sides.
func (f Figure) HasBars() bool {
	return slices.ContainsFunc(f.Series, func(s Series) bool { return s.Kind == Bars })
}

// Axis is a scale. With Categories, the values 0, 1, 2 ... stand for those names.
type Axis struct {
	Label      string
	Categories []string
	Log        bool
	// FromZero keeps zero in view; otherwise the axis fits the data.
	FromZero bool
}

// Kind is how a series is drawn.
type Kind int

// The kinds of series.
const (
	Dots  Kind = iota
	Line       // joins its marks
	Boxes      // a bar from Low to Y at each mark
	Band       // the area between Low and Y along the marks
	Tags       // the series' Label, centred on each mark
	Bars       // a bar on its side, from Low to X in the row Y
)

// Shape is the symbol of a dot.
type Shape int

// The shapes of dots.
const (
	Circle Shape = iota
	Ring
	Square
	Triangle
	Diamond
)

// Side is where a dot's label stands.
type Side int

// The sides. A label above its dot ends there.
const (
	Right Side = iota
	Above
	Left
)

// Tone is a colour by its role. The tones from Accent on form a palette, and those of [FuelTone] follow it.
type Tone int

// The tones.
const (
	Ink Tone = iota
	Muted
	Faint
	Warning
	Accent
)

// PaletteSize is the number of tones from Accent on.
const PaletteSize = 8

// Palette returns the tone for the k-th of several like series.
func Palette(k int) Tone { return Accent + Tone(k%PaletteSize) }

// Series is marks that are drawn alike.
type Series struct {
	// Name is the series' entry in the legend; with none it has no entry.
	Name string
	// ID lets the page's script find the series.
	ID    string
	Kind  Kind
	Shape Shape
	Tone  Tone
	// Size is a dot's diameter or a line's width in pixels, or a box's share of its slot.
	Size float64
	// Offset moves a box sideways, by a share of its slot.
	Offset float64
	Dashed bool
	// Label is written beside each dot, on its Side.
	Label string
	Side  Side
	Marks []Mark
}

// Mark is one datum.
type Mark struct {
	X, Y float64
	Low  float64
	// Tip is shown on hovering.
	Tip string
}

// Reworded returns a copy of the figure with each text that is drawn passed through a function.
func (f Figure) Reworded(reword func(string) string) Figure {
	for _, axis := range []*Axis{&f.X, &f.Y} {
		axis.Label = reword(axis.Label)
		axis.Categories = slices.Clone(axis.Categories)

		for k, name := range axis.Categories {
			axis.Categories[k] = reword(name)
		}
	}

	f.Series = slices.Clone(f.Series)

	for k, s := range f.Series {
		f.Series[k].Name = reword(s.Name)
		f.Series[k].Label = reword(s.Label)
	}

	return f
}

// Texts lists the texts that are drawn.
func (f Figure) Texts() (texts []string) {
	f.Reworded(func(text string) string {
		texts = append(texts, text)
		return text
	})

	return texts
}
