package rules

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

// Scope says which part of the problem a program holds, and how closely.
type Scope struct {
	// States is indexed [hour][unit].
	States [][]State
	// Relaxed asks for lines that lie under all of each curve, so that the program gives a bound.
	// Otherwise they lie above the part of each curve that the first plan is on, so that a dispatch keeps its limit.
	Relaxed bool
	// Around are plans near which the lines follow the curves closely, most of all near the first that runs a unit.
	Around   []dispatch.Plan
	Accuracy Accuracy
	// MoveLimit, if it is not 0, is how many MW an LP may move an output from the first plan's.
	MoveLimit float64
	// Held, if it is not nil, marks the outputs that an LP leaves as the first plan has them.
	Held [][]bool
	// IdleStores holds every store's powers at 0, which leaves an LP's hours apart.
	IdleStores bool
}

// Program is a day's rules as a linear or mixed-integer program.
type Program struct {
	system *System
	scope  Scope
	model  highs.Model

	// expressions is indexed by variable, with the system's first.
	expressions []expression
	// required counts the couplings' rows, and rows lists those of them that the model needs.
	required   int
	rows       []programRow
	slacks     []slack
	segments   []segment
	ownColumns []ownColumn
	// angles is indexed [hour][bus], and is nil in an hour that has none. Their columns are freeColumns.
	angles      [][]Variable
	freeColumns []highs.Column
	// names has one for each row of the model.
	names []Name

	// The model's objective is scale × (the goal's value - offset).
	scale, offset float64

	scratch expression
	placeOf []int
}

// programRow is a coupling's row in the model.
type programRow struct {
	// index is its place among the rows that were required, and row its place in the model.
	index, row int
	scale      float64
}

// slack is a column by which a row may be missed.
type slack struct {
	name   Name
	text   string
	column highs.Column
}

// scaledSize is what the objective and the limit are scaled to, since HiGHS's tolerances are absolute.
const scaledSize = 1e6

// NewProgram returns a program with every resource's own rules, and as yet no couplings and no objective.
func (s *System) NewProgram(scope Scope) *Program {
	p := &Program{system: s, scope: scope, expressions: make([]expression, s.variables), scale: 1}
	p.angles = make([][]Variable, s.Hours)

	for _, r := range s.resources {
		r.formulate(p)
	}

	return p
}

// Minimise sets the objective. The size is about that of its value.
func (p *Program) Minimise(goal solvers.Goal, size float64) {
	p.scale = scaledSize / size

	objective := p.expand(p.scale, []Term{{goal.CostWeight, Cost}, {goal.EmissionWeight, Emission}})
	p.offset = objective.constant / p.scale

	for _, t := range objective.terms {
		p.model.AddCost(t.Column, t.Factor)
	}

	if !p.scope.Relaxed {
		for _, st := range p.system.stores {
			st.preferRest(p)
		}
	}
}

// Require adds couplings' rows.
func (p *Program) Require(rows []Row) { p.RequireOrPay(rows, func(*Rule) float64 { return 0 }) }

// RequireOrPay adds couplings' rows. Those of a rule that has a price may be missed at that price, in the
// goal's units, for each unit of the row. A rule whose price is 0 must be kept.
func (p *Program) RequireOrPay(rows []Row, price func(*Rule) float64) {
	p.addAnglesFor(rows)

	for _, row := range rows {
		row = p.byAngles(row)

		if price := price(row.Name.Rule); price > 0 {
			row = p.withSlacks(row, price)
		}

		place := p.model.Rows()
		p.add(row)

		if p.model.Rows() > place {
			p.rows = append(p.rows, programRow{index: p.required, row: place, scale: p.scaleOf(&row)})
		}

		p.required++
	}
}

func (p *Program) withSlacks(row Row, price float64) Row {
	row.Terms = slices.Clone(row.Terms)

	if row.Low > -unbounded {
		row.Terms = append(row.Terms, p.newSlack(&row, 1, row.Name.Rule.Short, price))
	}

	if row.High < unbounded {
		row.Terms = append(row.Terms, p.newSlack(&row, -1, row.Name.Rule.Over, price))
	}

	return row
}

func (p *Program) newSlack(row *Row, sign float64, text string, price float64) Term {
	column := p.model.Continuous(0, unbounded)
	p.model.AddCost(column, price*p.scale/p.scaleOf(row))
	p.slacks = append(p.slacks, slack{name: row.Name, text: text, column: column})

	return Term{sign / p.scaleOf(row), p.newVariable(column)}
}

// scaleOf returns the factor for a row. All but the limit are in MW, or count units.
func (p *Program) scaleOf(row *Row) float64 {
	if row.Name.Rule != Limit || row.Terms == nil {
		return 1
	}

	limited := solvers.Goal{CostWeight: row.Terms[0].Factor, EmissionWeight: row.Terms[1].Factor}

	return scaledSize / p.system.SizeOf(limited, row.High)
}

// add adds a row, unless its columns' bounds already keep it.
func (p *Program) add(row Row) {
	const rounding = 1e-9

	scale := p.scaleOf(&row)
	sum := p.expand(scale, row.Terms)
	low := scale * row.Low
	high := scale * row.High

	least, most := p.rangeOf(sum)
	if least >= low-rounding && most <= high+rounding {
		return
	}

	p.model.AddRow(low-sum.constant, high-sum.constant, sum.terms...)
	p.names = append(p.names, row.Name)
}

// Entries returns the number of coefficients in the program, which measures the work of one simplex iteration.
func (p *Program) Entries() int { return p.model.Entries() }

// Choices returns the number of integer columns.
func (p *Program) Choices() int { return p.model.Integers() }
