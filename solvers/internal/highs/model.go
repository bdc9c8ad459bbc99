// Package highs solves mixed-integer linear programs with HiGHS, compiled to
// WebAssembly (npm highs 1.15.3) and run by wazero.
package highs

// Column is a variable of a model.
type Column int32

// Term is a coefficient times a variable.
type Term struct {
	Factor float64
	Column Column
}

// Model is a minimisation. The zero value is an empty one.
type Model struct {
	cost, low, high []float64
	whole           []int32
	rowLow, rowHigh []float64
	starts, columns []int32
	factors         []float64
	guessed         []int32
	guesses         []float64
}

// Real adds a continuous variable.
func (m *Model) Real(cost, low, high float64) Column {
	m.cost, m.low, m.high, m.whole = append(m.cost, cost), append(m.low, low), append(m.high, high), append(m.whole, 0)
	return Column(len(m.cost) - 1)
}

// Whole adds an integer variable.
func (m *Model) Whole(cost, low, high float64) Column {
	c := m.Real(cost, low, high)
	if low < high {
		m.whole[c] = 1
	}
	return c
}

// Charge adds to a variable's cost.
func (m *Model) Charge(c Column, cost float64) { m.cost[c] += cost }

// Row requires low ≤ the sum of the terms ≤ high. No variable may appear twice.
func (m *Model) Row(low, high float64, terms ...Term) {
	m.rowLow, m.rowHigh, m.starts = append(m.rowLow, low), append(m.rowHigh, high), append(m.starts, int32(len(m.columns)))
	for _, t := range terms {
		if t.Factor != 0 {
			m.columns, m.factors = append(m.columns, int32(t.Column)), append(m.factors, t.Factor)
		}
	}
}

// Guess gives a variable's value in a known solution.
func (m *Model) Guess(c Column, value float64) {
	m.guessed, m.guesses = append(m.guessed, int32(c)), append(m.guesses, value)
}

// Limits say when a solve stops.
type Limits struct {
	// Gap is the relative distance between solution and bound that is near enough.
	Gap float64
	// Ticks limits the work. HiGHS reads a clock that advances one tick at each
	// reading, so a solve stops at the same place on every machine.
	Ticks int
}

// Solution is the outcome of a solve.
type Solution struct {
	// Values is indexed by column, and nil if no solution was found.
	Values []float64
	// Bound is proven, within HiGHS's tolerances. It may be minus infinity.
	Bound      float64
	Infeasible bool
	Ticks      int
}
