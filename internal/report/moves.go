package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/tradeoff"
)

// Bar is the change in one fuel's or unit's output.
type Bar struct {
	Name string
	Tone present.Tone
	// Change is in the run's [OutputUnit], and Text is that rounded for reading.
	Change float64
	Text   string
}

// Moves are the largest changes from a run's baseline to one of its plans.
type Moves struct {
	Fuels, Units []Bar
	// Largest is the size of the longest bar.
	Largest float64
}

// MovesOf lists no more than so many bars, of which up to half are for fuels.
func MovesOf(a tradeoff.Answer, most int) (m Moves) {
	if !IsTradeOff(a) {
		return m
	}

	plans := []tradeoff.Supply{a.BaselineSupply(), a.Supply()}
	byFuel := hasFuels(a.Run.Case)

	var fuels []tradeoff.Move
	if byFuel {
		fuels = tradeoff.Moving(tradeoff.ByFuel(plans...))
	}

	units := tradeoff.Moving(tradeoff.ByUnit(plans...))

	fuels = fuels[:min(len(fuels), most/2)]
	units = units[:min(len(units), most-len(fuels))]

	for _, move := range slices.Concat(fuels, units) {
		m.Largest = max(m.Largest, move.Size())
	}

	bars := func(moves []tradeoff.Move) (all []Bar) {
		for _, move := range moves {
			text := signed(move.Change(1), outputDecimals(m.Largest)).Text
			all = append(all, Bar{Name: move.Name, Tone: toneOf(move, byFuel), Change: move.Change(1), Text: text})
		}

		return all
	}

	m.Fuels = bars(fuels)
	m.Units = bars(units)

	return m
}

func outputDecimals(largest float64) int { return min(present.Decimals(largest, 3), 2) }

func toneOf(move tradeoff.Move, byFuel bool) present.Tone {
	switch {
	case !byFuel:
		return present.Accent
	case move.Fuel == "":
		return present.FuelTone(tradeoff.NoFuel)
	}

	return present.FuelTone(move.Fuel)
}

// movesFigure draws a plan's largest changes. It reports false if nothing moves.
func movesFigure(a tradeoff.Answer) (present.Figure, bool) {
	const most = 8

	m := MovesOf(a, most)
	unit := OutputUnit(a.Run)

	f := present.Figure{
		Title:   "What moves",
		Summary: "The largest changes in output from the baseline. The tables have the figures.",
		X:       present.Axis{Label: present.Heading("Change from the baseline", unit), FromZero: true},
	}

	for k := range m.Fuels {
		m.Fuels[k].Name = "All " + m.Fuels[k].Name
	}

	bars := slices.Concat(m.Fuels, m.Units)
	slices.Reverse(bars) // rows count from the bottom

	for row, bar := range bars {
		mark := present.Mark{X: bar.Change, Y: float64(row), Tip: bar.Name + ": " + bar.Text + " " + unit}

		f.Y.Categories = append(f.Y.Categories, bar.Name)
		f.Series = append(f.Series,
			present.Series{Kind: present.Bars, Tone: bar.Tone, Size: 0.62, Marks: []present.Mark{mark}})
	}

	return f, len(bars) > 0
}

// column is a plan in a table of moves.
type column struct {
	name string
	tradeoff.Supply
}

// MovesTables list the fuels and the units that move from a run's baseline to one of its plans.
func MovesTables(a tradeoff.Answer) []present.Table {
	if !IsTradeOff(a) {
		return nil
	}

	return movesTables(answerColumns(a), OutputUnit(a.Run), fewMoves)
}

func answerColumns(a tradeoff.Answer) []column {
	return []column{{"Baseline", a.BaselineSupply()}, {"Change", a.Supply()}}
}

// fewMoves is how many units a table of moves lists.
const fewMoves = 12

// movesTables give the first plan's outputs, and each other's change from them.
func movesTables(columns []column, unit string, mostUnits int) (tables []present.Table) {
	var plans []tradeoff.Supply

	byFuel := false

	for _, c := range columns {
		plans = append(plans, c.Supply)
		byFuel = byFuel || hasFuels(c.Case)
	}

	columns = slices.Clone(columns)
	columns[0].name = present.Heading(columns[0].name, unit)

	if fuels := tradeoff.Moving(tradeoff.ByFuel(plans...)); byFuel && len(fuels) > 0 {
		tables = append(tables, movesTable("Fuel", "Fuels that move", columns, fuels))
	}

	units := tradeoff.Moving(tradeoff.ByUnit(plans...))
	if len(units) == 0 {
		return tables
	}

	t := movesTable("Unit", "Units that move", columns, units[:min(len(units), mostUnits)])
	if len(units) > mostUnits {
		t.Note = fmt.Sprintf("Of %s that move, these move most. The workbook has all.", present.Plural(len(units), "unit"))
	}

	return append(tables, t)
}

func movesTable(noun, title string, columns []column, moves []tradeoff.Move) present.Table {
	t := present.Table{Title: title, Columns: []string{noun}}
	for _, c := range columns {
		t.Columns = append(t.Columns, c.name)
	}

	places := min(outputDecimals(moves[0].Size())+1, 2)

	for _, move := range moves {
		row := []present.Cell{present.Text(move.Name), present.Number(move.Outputs[0], places)}
		for k := 1; k < len(columns); k++ {
			row = append(row, signed(move.Change(k), places))
		}

		t.Add(row...)
	}

	return t
}

// everyMove lists all the units that move, for a workbook, where [movesTables] leaves some out.
func everyMove(columns []column, unit string) []present.Table {
	tables := movesTables(columns, unit, math.MaxInt)
	if len(tables) == 0 || len(tables[len(tables)-1].Rows) <= fewMoves {
		return nil
	}

	whole := tables[len(tables)-1]
	whole.Title = present.Heading("Every unit that moves", unit)

	return []present.Table{whole}
}
