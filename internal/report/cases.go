package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/field"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// mostCurves keeps a page quick. More lines than this cannot be told apart.
const mostCurves = 200

// CurveFigures draws the cost curves of the given units and, if the case has
// them, their emission curves. Of a very large fleet it draws the largest units.
func CurveFigures(c *dispatch.Case, units []dispatch.Unit) []present.Figure {
	costRate, emissionRate := run.Rates(c)
	output := present.Axis{Label: "Output (MW)"}
	figures := []present.Figure{
		{
			Title:   "Cost curves",
			Summary: "Each unit's cost against its output.",
			X:       output,
			Y:       present.Axis{Label: present.Heading("Cost", costRate)},
		},
		{
			Title:   "Emission curves",
			Summary: "Each unit's emission against its output.",
			X:       output,
			Y:       present.Axis{Label: present.Heading("Emission", emissionRate)},
		},
	}

	if len(units) > mostCurves {
		units = slices.SortedStableFunc(slices.Values(units), func(a, b dispatch.Unit) int {
			return cmp.Compare(b.Pmax, a.Pmax)
		})[:mostCurves]

		for k := range figures {
			figures[k].Title += fmt.Sprintf(" of the %d largest units", mostCurves)
		}
	}

	styles := curveStyles(units, hasFuels(c))

	for i, u := range units {
		for _, stretch := range stretches(&u) {
			style := styles[i]
			if stretch[0].Low == stretch[len(stretch)-1].High {
				style.Kind = present.Dots
				style.Size = 5
			}

			cost, emission := style, style
			cost.Marks, emission.Marks = sampleCurves(stretch, max(16, 2400/len(units)))

			figures[0].Series = append(figures[0].Series, cost)
			figures[1].Series = append(figures[1].Series, emission)
		}
	}

	if emissionRate == "" {
		return figures[:1]
	}

	return figures
}

// curveStyles gives each unit's curve its colour and its entry in the legend. With fuels the colour is the
// fuel's, and the legend names units only if dashes can tell apart those that share one.
func curveStyles(units []dispatch.Unit, byFuel bool) []present.Series {
	styles := make([]present.Series, len(units))
	sharing := map[present.Tone]int{}
	namesUnits := len(units) <= present.PaletteSize

	for i := range units {
		tone := present.Palette(i)
		if byFuel {
			tone = present.FuelTone(tradeoff.FuelOf(&units[i]))
		}

		sharing[tone]++
		namesUnits = namesUnits && sharing[tone] <= 2
		styles[i] = present.Series{Kind: present.Line, Tone: tone, Size: 1.6, Dashed: sharing[tone] == 2}
	}

	for i := range styles {
		styles[i].Dashed = styles[i].Dashed && namesUnits

		if namesUnits {
			styles[i].Name = units[i].Name
		} else if byFuel {
			styles[i].Name = present.Shorten(tradeoff.FuelOf(&units[i]), 20)
		}
	}

	return styles
}

// stretches groups a unit's pieces into the runs that no zone breaks.
func stretches(u *dispatch.Unit) [][]dispatch.Piece {
	var all [][]dispatch.Piece
	pieces := u.Pieces(u.Pmin, u.Pmax)
	for k, piece := range pieces {
		if k == 0 || piece.Low > pieces[k-1].High+dispatch.Tolerance {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], piece)
	}
	return all
}

func sampleCurves(pieces []dispatch.Piece, most int) (cost, emission []present.Mark) {
	for _, piece := range pieces {
		steps := 1
		switch {
		case piece.ValveAmp != 0:
			steps = min(most, 240)
		case piece.Cost[2] != 0 || piece.Emission[2] != 0 || piece.ExpAmp != 0:
			steps = min(max(4, most/4), 16)
		}

		for k := range steps + 1 {
			p := piece.Low + (piece.High-piece.Low)*float64(k)/float64(steps)
			c, e := piece.At(p)
			cost = append(cost, present.Mark{X: p, Y: c})
			emission = append(emission, present.Mark{X: p, Y: e})
		}
	}

	return cost, emission
}

// LossTable lists a case's B and B0 coefficients. It reports false if there are none.
func LossTable(c *dispatch.Case) (present.Table, bool) {
	l := c.Loss
	if l == nil || len(l.B) == 0 && len(l.B0) == 0 {
		return present.Table{}, false
	}

	t := present.Table{
		Title:   "Loss coefficients",
		Note:    "B is in 1/MW. B00 is " + present.Exact(l.B00) + " MW.",
		Columns: append([]string{"B"}, unitNames(c)...),
	}

	add := func(name string, values []float64) {
		row := []present.Cell{present.Text(name)}
		for _, v := range values {
			row = append(row, present.Cell{Text: strconv.FormatFloat(v, 'g', -1, 64), Value: &v})
		}

		t.Add(row...)
	}

	for i, row := range l.B {
		add(c.Units[i].Name, row)
	}

	if len(l.B0) > 0 {
		add("B0", l.B0)
	}

	return t, true
}

// FirstRows cuts a long table of a case's data short, and says where the rest is.
func FirstRows(t present.Table) present.Table {
	const most = 200

	if len(t.Rows) > most {
		t.Note = strings.TrimSpace(fmt.Sprintf(
			"These are the first %d of %s. The editor and a download have them all. %s",
			most, present.Readable(float64(len(t.Rows))), t.Note))
		t.Rows = t.Rows[:most]
	}

	return t
}

// PartTables lists a case's stores, buses, lines and links for reading. A long list is cut short.
func PartTables(c *dispatch.Case) (tables []present.Table) {
	for _, p := range field.Parts {
		t := FirstRows(present.Table{Title: p.Title, Rows: p.Rows(c)})
		if len(t.Rows) == 0 {
			continue
		}

		for k, column := range p.Columns() {
			t.Columns = append(t.Columns, present.Heading(column.Label, column.Unit.In(c)))

			for i, row := range t.Rows {
				if column.IsList {
					row[k] = field.RangeCell(p.Series(c, i, k))
				} else if row[k].Value != nil {
					row[k].Text = present.Readable(*row[k].Value)
				}
			}
		}

		tables = append(tables, t.Compact())
	}

	return tables
}

// CaseFacts describes a case's size in a line.
func CaseFacts(c *dispatch.Case) string {
	return FleetFacts(c) + " Demand " + demandText(slices.Max(c.Demand.Hours()), len(c.Demand.Hourly)) + "."
}

// FleetFacts gives a fleet's size, and its reserve, storage and network if it has them.
func FleetFacts(c *dispatch.Case) string {
	reserve := ""
	if c.Reserve > 0 {
		reserve = ", with " + present.Readable(100*c.Reserve) + "% reserve"
	}

	var low, high float64
	for _, u := range c.Units {
		low += u.Pmin
		high += u.Pmax
	}

	fleet := fmt.Sprintf("%s, %s to %s MW%s.",
		present.Plural(len(c.Units), "unit"), present.Readable(math.Max(low, 0)), present.Readable(high), reserve)

	facts := []string{fleet}
	if most := mostAvailable(c); most < high-dispatch.Tolerance {
		facts = append(facts, "At most "+present.Readable(most)+" MW of that is available.")
	}

	return strings.Join(append(facts, systemFacts(c)...), " ")
}

// mostAvailable is the greatest sum of the units' maximums in any hour.
func mostAvailable(c *dispatch.Case) (most float64) {
	for hour := range c.Demand.Hours() {
		sum := 0.0

		for i := range c.Units {
			if low, high := c.Units[i].Limits(hour); high >= low {
				sum += high
			}
		}

		most = max(most, sum)
	}

	return most
}

// systemFacts has a sentence each for a case's storage, network and spinning reserve.
func systemFacts(c *dispatch.Case) (facts []string) {
	if len(c.Storage) > 0 {
		var power, energy float64
		for _, s := range c.Storage {
			power += s.DischargeMW
			energy += s.EnergyMWh
		}

		facts = append(facts, fmt.Sprintf("%s, %s MW and %s MWh.",
			present.Plural(len(c.Storage), "store"), present.Readable(power), present.Readable(energy)))
	}

	if c.Network != nil {
		facts = append(facts, run.NetworkSize(c.Network)+".")
	}

	if c.UnenforcedNetwork != nil {
		facts = append(facts, run.NetworkSize(c.UnenforcedNetwork)+", not enforced.")
	}

	if len(c.ReserveMW) > 0 {
		facts = append(facts, "Spinning reserve "+present.Range(c.ReserveMW)+" MW.")
	}

	return facts
}

// Formula writes out a unit's curves with its own numbers.
func Formula(c *dispatch.Case, u *dispatch.Unit) string {
	fuels := u.Fuels
	if fuels == nil {
		fuels = []dispatch.Fuel{{Pmin: u.Pmin, Pmax: u.Pmax, Curve: u.Curve}}
	}

	var lines []string
	for _, f := range fuels {
		var ripple, growth string
		if f.ValveAmp != 0 {
			ripple = fmt.Sprintf(" + |%g sin(%g (%g − P))|", f.ValveAmp, f.ValveFreq, f.Pmin)
		}

		if f.EmisExpAmp != 0 {
			growth = fmt.Sprintf(" + %g exp(%g P)", f.EmisExpAmp, f.EmisExpRate)
		}

		lines = append(lines,
			fmt.Sprintf("%s, from %g to %g MW:", u.Name, f.Pmin, f.Pmax),
			"cost = "+sumOf(f.CostConst, f.CostLinear, f.CostQuad, ripple, f.CostPoints))
		if c.HasEmission() {
			lines = append(lines, "emission = "+sumOf(f.EmisConst, f.EmisLinear, f.EmisQuad, growth, f.EmisPoints))
		}
	}

	return strings.Join(lines, "\n")
}

func sumOf(constant, linear, quad float64, more string, points [][2]float64) string {
	var terms strings.Builder
	for k, v := range []float64{constant, linear, quad} {
		if v != 0 {
			fmt.Fprintf(&terms, " + %g%s", present.Significant(v, 8), []string{"", " P", " P²"}[k])
		}
	}

	text := terms.String() + more
	if len(points) > 0 {
		text += " + straight lines through " + present.Plural(len(points), "point")
	}

	text = strings.ReplaceAll(text, "+ -", "− ")
	text = strings.TrimPrefix(text, " + ")

	return cmp.Or(text, "0")
}
