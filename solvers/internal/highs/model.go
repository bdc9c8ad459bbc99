// Package highs solves linear and mixed-integer programs with HiGHS, compiled to
// WebAssembly (npm highs 1.15.3) and run by wazero.
package highs

// Column is a variable of a model.
type Column int32

// Term is a coefficient times a variable.
type Term struct {
	Factor float64
	Column Column
}

// The kinds of variable, as the C API numbers them.
const (
	continuous int32 = 0
	integer    int32 = 1
)

// Model is a minimisation. The zero value is an empty one.
type Model struct {
	cost      []float64
	low, high []float64
	kinds     []int32
	integers  int

	rowLow, rowHigh []float64

	// The matrix is held row by row: a row's entries begin at its start.
	starts  []int32
	columns []int32
	factors []float64
}

// Continuous adds a variable that may take any value from low to high.
func (m *Model) Continuous(low, high float64) Column {
	return m.addColumn(low, high, continuous)
}

// Integer adds a variable that may take the whole values from low to high.
func (m *Model) Integer(low, high float64) Column {
	m.integers++

	return m.addColumn(low, high, integer)
}

func (m *Model) addColumn(low, high float64, kind int32) Column {
	m.cost = append(m.cost, 0)
	m.low = append(m.low, low)
	m.high = append(m.high, high)
	m.kinds = append(m.kinds, kind)

	return Column(len(m.cost) - 1)
}

// AddCost adds to a variable's coefficient in the objective.
func (m *Model) AddCost(c Column, cost float64) { m.cost[c] += cost }

// Bounds returns the least and the most that a variable may be.
func (m *Model) Bounds(c Column) (low, high float64) { return m.low[c], m.high[c] }

// AddRow requires low ≤ the sum of the terms ≤ high. No variable may appear twice.
func (m *Model) AddRow(low, high float64, terms ...Term) {
	m.rowLow = append(m.rowLow, low)
	m.rowHigh = append(m.rowHigh, high)
	m.starts = append(m.starts, int32(len(m.columns)))

	for _, t := range terms {
		if t.Factor != 0 {
			m.columns = append(m.columns, int32(t.Column))
			m.factors = append(m.factors, t.Factor)
		}
	}
}

// Columns returns the number of variables.
func (m *Model) Columns() int { return len(m.cost) }

// Rows returns the number of constraints.
func (m *Model) Rows() int { return len(m.rowLow) }

// Entries returns the number of coefficients in the matrix that are not zero.
func (m *Model) Entries() int { return len(m.factors) }

// Integers returns the number of variables that must be whole.
func (m *Model) Integers() int { return m.integers }

// Status is where a variable, or a row's sum, stands in a basis. The values are those of the C API.
type Status int32

// The statuses.
const (
	AtLow  Status = 0
	Basic  Status = 1
	AtHigh Status = 2
)

// Basis is a vertex of a linear program, from which the simplex method can go on.
type Basis struct {
	Columns []Status
	Rows    []Status
}

// Options say where a solve starts and when it stops.
type Options struct {
	// Ticks limits the work. HiGHS reads a clock that advances one tick at each
	// reading, so a solve stops at the same place on every machine.
	Ticks int
	// Gap is the distance between solution and bound, in the objective's units, that is near enough.
	Gap float64
	// RelativeGap is a share of the solution's value that is near enough too.
	RelativeGap float64
	// Cutoff, if it is not nil, says that only solutions below this value are of interest.
	Cutoff *float64
	// Basis, if it is not nil, has a status for each column and row of a linear program. HiGHS completes it if need be.
	Basis *Basis
}

// Solution is the outcome of a solve.
type Solution struct {
	// Values is indexed by column, and nil if no solution was found.
	Values []float64
	// Bound is proven, within HiGHS's tolerances. It is minus infinity if nothing is
	// known, and infinity if the model has no solution. It is never above the cutoff.
	Bound float64
	// Duals and Basis are those of a linear program that was solved to the end, and otherwise nil.
	// A row's dual is the rise in the objective for each unit that the row's bound rises.
	Duals []float64
	Basis *Basis
	Ticks int
}
