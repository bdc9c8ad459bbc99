// Package lagrange raises a Lagrangian bound by subgradient steps.
//
// Each row gets a price. What is left falls apart into small problems, and the sum of their minima
// is a lower bound whatever the prices are. So the steps decide only how good the bound is, never whether it holds.
package lagrange

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
)

// Dual is the Lagrangian dual of a goal:
//
//	L(y) = min over x of  value(x) + Σ y[r]·(bound[r] - row[r](x))
type Dual struct {
	Rows []rules.Row
	// Prices has one for each row. They are where the next step begins.
	Prices []float64
	// Bound is the highest value so far, and BestPrices are where that was.
	Bound      float64
	BestPrices []float64
	// Response is the subproblem's last answer. Blend is a running mean of its answers, which
	// nearly keeps the rows, as in Barahona and Anbil, "The volume algorithm".
	Response, Blend rules.Vector

	goal       solvers.Goal
	subproblem rules.Responses
	charges    rules.Vector
	moments    []moments
	// limit is the index of the row of the goal's limit, and firstCut that of the first row to be added.
	limit, firstCut int
}

// NewDual returns a dual whose prices are all 0. The rows must include that of the goal's limit.
func NewDual(system *rules.System, goal solvers.Goal, rows []rules.Row) *Dual {
	return &Dual{
		Rows:       rows,
		Prices:     make([]float64, len(rows)),
		Bound:      math.Inf(-1),
		BestPrices: make([]float64, len(rows)),
		Response:   system.NewVector(),
		Blend:      system.NewVector(),
		goal:       goal,
		subproblem: system.NewResponses(),
		charges:    system.NewVector(),
		moments:    make([]moments, len(rows)),
		limit:      rules.LimitRow(rows),
		firstCut:   len(rows),
	}
}

// Cuts returns the rows that have been added.
func (d *Dual) Cuts() []rules.Row { return d.Rows[d.firstCut:] }

// AddCut adds a row that every plan keeps, if it is new, and adds to its price.
func (d *Dual) AddCut(cut rules.Row, price float64) {
	k := slices.IndexFunc(d.Cuts(), func(r rules.Row) bool { return rules.SameCut(&r, &cut) })
	if k >= 0 {
		d.Prices[d.firstCut+k] += price
		return
	}

	d.Rows = append(d.Rows, cut)
	d.Prices = append(d.Prices, price)
	d.BestPrices = append(d.BestPrices, 0)
	d.moments = append(d.moments, moments{})
}

// PricedRow is a row with its price.
type PricedRow struct {
	Row   rules.Row
	Price float64
}

// PricedCuts returns the cuts, each with its price among the best.
func (d *Dual) PricedCuts() []PricedRow {
	var priced []PricedRow
	for k, cut := range d.Cuts() {
		priced = append(priced, PricedRow{Row: cut, Price: d.BestPrices[d.firstCut+k]})
	}

	return priced
}

// SetLimitPrice sets what a unit of the goal's limit costs.
func (d *Dual) SetLimitPrice(price float64) { d.Prices[d.limit] = -price }

// LimitPrice returns what a unit of the goal's limit costs at the best prices.
func (d *Dual) LimitPrice() float64 { return -d.BestPrices[d.limit] }

// BestCharges returns the charges at the best prices. The next step overwrites them.
func (d *Dual) BestCharges() rules.Vector {
	rules.Charges(d.goal, d.Rows, d.BestPrices, d.charges)

	return d.charges
}

// Evaluate finds the response to the prices, and keeps the dual's value there if it is the highest.
func (d *Dual) Evaluate() {
	const rounding = 1e-11 // of the sums that cancel

	constant := rules.Charges(d.goal, d.Rows, d.Prices, d.charges)
	least := d.subproblem.Minimise(d.charges, d.Response)

	value := constant + least - rounding*(math.Abs(constant)+math.Abs(least))
	if value > d.Bound && value < math.Inf(1) {
		d.Bound = value
		copy(d.BestPrices, d.Prices)
	}
}

// Try evaluates the dual at prices from elsewhere, for the first of its rows.
func (d *Dual) Try(prices []float64) {
	clear(d.Prices)
	for r, price := range prices {
		d.Prices[r] = project(&d.Rows[r], price)
	}

	d.Evaluate()
}

// Restart makes the best prices those that the next step begins at, with no memory of the steps so far.
func (d *Dual) Restart() {
	copy(d.Prices, d.BestPrices)
	clear(d.moments)
}

// subgradient returns how far the response is from the bound that a row's price holds it to, or that it breaks.
func (d *Dual) subgradient(r int) float64 {
	row := &d.Rows[r]
	sum := row.Sum(d.Response)

	if d.Prices[r] != 0 {
		return row.HeldTo(d.Prices[r]) - sum
	}

	return min(max(sum, row.Low), row.High) - sum
}
