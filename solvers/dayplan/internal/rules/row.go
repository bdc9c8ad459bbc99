package rules

import (
	"fmt"
	"math"

	"github.com/wattfront/wattfront/solvers"
)

// Rule is a kind of row.
type Rule struct {
	Name string
	// Short and Over say, for people, that a row's sum is below or above its bounds. Each has a place
	// for the amount. A rule that has either gives way when a day is impossible, so each of its rows needs an hour.
	Short, Over string
	// PenaltyDivisor, if it is not 0, makes the rule a soft constraint, whose penalty is the balance's over this.
	// One MW that is not served can relieve several rows, and those rows are the better explanation.
	PenaltyDivisor float64
	// Subject, if it is not nil, names a row's item, which Short and Over follow.
	Subject func(s *System, item int) string
	// Hourly says that merit order can keep the rule, hour by hour.
	Hourly bool
}

// Name tells a row from all others.
type Name struct {
	Rule *Rule
	// Item is the index of what the row is about, such as one of [System.Units] or a line, or it is -1.
	// Hour counts from 0, or is -1.
	Item, Hour int32
}

func (r *Rule) inHour(t int) Name { return r.at(-1, t) }

func (r *Rule) of(u *Unit, t int) Name { return r.at(u.index, t) }

func (r *Rule) at(item, t int) Name { return Name{Rule: r, Item: int32(item), Hour: int32(t)} }

func (n Name) String() string {
	return fmt.Sprintf("%s[%d, hour %d]", n.Rule.Name, n.Item, n.Hour)
}

// Term is a coefficient times a variable.
type Term struct {
	Factor   float64
	Variable Variable
}

// Row requires Low ≤ the sum of its terms ≤ High. Either bound may be infinite.
type Row struct {
	Name      Name
	Low, High float64
	Terms     []Term
}

var unbounded = math.Inf(1)

func atMost(name Name, high float64, terms ...Term) Row {
	return Row{Name: name, Low: -unbounded, High: high, Terms: terms}
}

func atLeast(name Name, low float64, terms ...Term) Row {
	return Row{Name: name, Low: low, High: unbounded, Terms: terms}
}

func equal(name Name, value float64, terms ...Term) Row {
	return Row{Name: name, Low: value, High: value, Terms: terms}
}

// Sum returns the sum of the row's terms at some values.
func (r *Row) Sum(values Vector) float64 {
	sum := 0.0
	for _, t := range r.Terms {
		sum += t.Factor * values[t.Variable]
	}

	return sum
}

// sumOf returns a term for each hour of a series from one hour to another, both included.
func sumOf(s series, from, to int) []Term {
	var terms []Term
	for t := max(from, 0); t <= to; t++ {
		terms = append(terms, Term{1, s.at(t)})
	}

	return terms
}

// Charges returns what a goal, and a price on each of some rows, put on each variable. A price is positive where it
// holds a row up to its lower bound, and negative where it holds it down. The constant is the rest of the Lagrangian:
//
//	value + Σ price·(bound - row) = Σ charge·variable + constant
func Charges(goal solvers.Goal, rows []Row, prices []float64, charges Vector) (constant float64) {
	clear(charges)
	charges[Cost] = goal.CostWeight
	charges[Emission] = goal.EmissionWeight

	for r, price := range prices {
		if price == 0 {
			continue
		}

		row := &rows[r]
		for _, term := range row.Terms {
			charges[term.Variable] -= price * term.Factor
		}

		constant += price * row.HeldTo(price)
	}

	return constant
}

// HeldTo returns the bound that a price which is not 0 holds the row to.
func (r *Row) HeldTo(price float64) float64 {
	if price > 0 {
		return r.Low
	}

	return r.High
}
