package rules

import (
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// expression is what a variable means in a program: a constant plus a sum over columns.
// A variable that is fixed has no columns, so what is fixed never reaches HiGHS.
type expression struct {
	constant float64
	terms    []highs.Term
}

func (e *expression) add(factor float64, other *expression) {
	if factor == 0 {
		return
	}

	e.constant += factor * other.constant
	for _, t := range other.terms {
		e.terms = append(e.terms, highs.Term{Factor: factor * t.Factor, Column: t.Column})
	}
}

func (e *expression) at(columns []float64) float64 {
	value := e.constant
	for _, t := range e.terms {
		value += t.Factor * columns[t.Column]
	}

	return value
}

// addTo adds a multiple of one variable to what another means.
func (p *Program) addTo(sum Variable, factor float64, v Variable) {
	p.expressions[sum].add(factor, &p.expressions[v])
}

// addFigures adds a vertex's cost and emission, times a variable, to the totals.
func (p *Program) addFigures(v Vertex, times Variable) {
	p.addTo(Cost, v.Cost, times)
	p.addTo(Emission, v.Emission, times)
}

// makeContinuous makes a variable a column, or a constant if it has only one value.
func (p *Program) makeContinuous(v Variable, low, high float64) {
	if low == high {
		p.expressions[v] = expression{constant: low}
		return
	}

	column := p.model.Continuous(low, high)
	p.expressions[v] = expression{terms: []highs.Term{{Factor: 1, Column: column}}}
	p.ownColumns = append(p.ownColumns, ownColumn{variable: v, column: column})
}

func (p *Program) addConstant(sum Variable, constant float64) {
	p.expressions[sum].constant += constant
}

// makeInteger makes a variable a column of whole values, or a constant if it has only one.
func (p *Program) makeInteger(v Variable, low, high float64) {
	if low == high {
		p.expressions[v] = expression{constant: low}
		return
	}

	p.expressions[v] = expression{terms: []highs.Term{{Factor: 1, Column: p.model.Integer(low, high)}}}
}

// newInteger and newContinuous add a variable that only its own family of rules knows of.

func (p *Program) newInteger(low, high float64) Variable {
	return p.newVariable(p.model.Integer(low, high))
}

func (p *Program) newContinuous(low, high float64) Variable {
	return p.newVariable(p.model.Continuous(low, high))
}

func (p *Program) newVariable(column highs.Column) Variable {
	p.expressions = append(p.expressions, expression{terms: []highs.Term{{Factor: 1, Column: column}}})

	return Variable(len(p.expressions) - 1)
}

// bounds returns the least and the most that a variable can be, by its columns' bounds alone.
func (p *Program) bounds(v Variable) (low, high float64) { return p.rangeOf(&p.expressions[v]) }

func (p *Program) isZero(v Variable) bool {
	low, high := p.bounds(v)

	return low == 0 && high == 0
}

func (p *Program) rangeOf(e *expression) (low, high float64) {
	low, high = e.constant, e.constant

	for _, t := range e.terms {
		if t.Factor != 0 {
			least, most := p.model.Bounds(t.Column)
			low += min(t.Factor*least, t.Factor*most)
			high += max(t.Factor*least, t.Factor*most)
		}
	}

	return low, high
}

// expand writes a sum of variables as a sum over columns, each once. The next call overwrites it.
func (p *Program) expand(scale float64, terms []Term) *expression {
	sum := &p.scratch
	*sum = expression{terms: sum.terms[:0]}

	for _, t := range terms {
		sum.add(scale*t.Factor, &p.expressions[t.Variable])
	}

	for len(p.placeOf) < p.model.Columns() {
		p.placeOf = append(p.placeOf, 0)
	}

	// A column's place is out of date unless the term there is its own.
	merged := sum.terms[:0]
	for _, t := range sum.terms {
		place := p.placeOf[t.Column]

		if place < len(merged) && merged[place].Column == t.Column {
			merged[place].Factor += t.Factor
		} else {
			p.placeOf[t.Column] = len(merged)
			merged = append(merged, t)
		}
	}

	sum.terms = merged

	return sum
}
