// Package rules states a day's rules once, for every method of the day planner.
//
// [Compile] turns a case into resources and couplings. A resource is something that is
// planned, such as a unit. It has variables, and rules that it can keep on its own. A coupling
// is a family of rows over those variables, such as the balance.
//
// The Lagrangian relaxation puts a price on each coupling's row, and asks each resource for its
// best response. A [Program] holds the same rows beside the resources' own, for HiGHS to solve.
// Each family of rules is one file.
package rules

import (
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// System is a compiled day. It is read-only.
type System struct {
	*day.Day
	// Units are the resources that can be committed. Identical units of the fleet share one.
	Units []*Unit

	stores []*store
	links  []*link
	// network is nil if the case has none.
	network *network

	resources []resource
	couplings []coupling
	balance   *balance
	reserve   fixedRows
	variables int
}

// resource is something that is planned.
type resource interface {
	// newResponder returns the resource's part of the relaxation.
	newResponder() responder
	// formulate gives the resource's variables their meaning in a program, and adds its own rows.
	formulate(p *Program)
	// read writes the resource's part of a plan, from the values of a program's variables.
	read(p *Program, values Vector, plan dispatch.Plan)
}

// responder answers prices for one resource. It is not safe for concurrent use.
type responder interface {
	// respond minimises Σ charge·variable under the resource's own rules. It writes the minimiser into
	// values, adds to their [Cost] and [Emission], and returns a lower bound on the minimum.
	respond(charges, values Vector) float64
}

// coupling is a family of rows that the relaxation prices.
type coupling interface {
	// appendRows gives the same names, in the same order, in every setting.
	appendRows(rows []Row, at Setting) []Row
}

// fixedRows is a coupling whose rows do not depend on the setting.
type fixedRows []Row

func (f fixedRows) appendRows(rows []Row, _ Setting) []Row { return append(rows, f...) }

// Setting is what rows depend on, beside the case.
type Setting struct {
	Goal solvers.Goal
	// Around holds the outputs at which the loss is linearised.
	Around [][]float64
	// Relaxed asks for rows that every feasible plan keeps. Otherwise they are exact at Around.
	Relaxed bool
}

// Compile lists a day's resources and couplings.
func Compile(d *day.Day) (*System, error) {
	s := &System{Day: d, variables: int(firstOwnVariable)}

	s.Units = s.compileUnits()
	for _, u := range s.Units {
		s.resources = append(s.resources, u)
	}

	s.setShares()

	for k := range s.Storage {
		s.stores = append(s.stores, s.newStore(k))
		s.resources = append(s.resources, s.stores[k])
	}

	s.balance = newBalance(s)
	balances := coupling(s.balance)

	if s.Network != nil {
		var err error

		balances, err = s.compileNetwork()
		if err != nil {
			return nil, err
		}
	}

	s.reserve = newReserve(s)
	s.couplings = []coupling{balances, s.reserve, newSpinningReserve(s), newRamps(s), newFinalLevels(s), limit{}}

	return s, nil
}

// Rows returns the rows of all couplings. A row has the same index in every setting.
func (s *System) Rows(at Setting) []Row {
	var rows []Row
	for _, c := range s.couplings {
		rows = c.appendRows(rows, at)
	}

	return rows
}

// Variable is a quantity that rows speak of, such as a unit's output in an hour.
type Variable int32

// The plan's totals are variables too, to which each resource adds its part.
const (
	Cost Variable = iota
	Emission
	firstOwnVariable
)

// Vector holds a number for each variable.
type Vector []float64

// NewVector returns a vector of zeros.
func (s *System) NewVector() Vector { return make(Vector, s.variables) }

// Weights returns the goal that a vector of charges puts on the totals.
func (v Vector) Weights() solvers.Goal {
	return solvers.Goal{CostWeight: v[Cost], EmissionWeight: v[Emission]}
}

// series is a variable for each hour.
type series struct {
	first Variable
	hours int
}

func (s *System) newVariable() Variable {
	s.variables++

	return Variable(s.variables - 1)
}

func (s *System) newSeries() series {
	first := Variable(s.variables)
	s.variables += s.Hours

	return series{first: first, hours: s.Hours}
}

func (s series) at(t int) Variable { return s.first + Variable(t) }

// in returns the series' part of a vector.
func (s series) in(v Vector) []float64 { return v[s.first:s.at(s.hours)] }

// Responses is the relaxation's subproblem: each resource alone. It is not safe for concurrent use.
type Responses []responder

// NewResponses returns a subproblem for one task.
func (s *System) NewResponses() Responses {
	var all Responses
	for _, r := range s.resources {
		all = append(all, r.newResponder())
	}

	return all
}

// Minimise sets values to every resource's best response, and returns a lower bound on Σ charge·variable.
func (r Responses) Minimise(charges, values Vector) float64 {
	values[Cost] = 0
	values[Emission] = 0

	least := 0.0
	for _, resource := range r {
		least += resource.respond(charges, values)
	}

	return least
}

// Convex reports whether each unit's weighted curve is convex, with no gap. Then an LP can dispatch a commitment.
func (s *System) Convex(weights solvers.Goal) bool {
	return !slices.ContainsFunc(s.Units, func(u *Unit) bool { return !u.curve.convex(weights) })
}

// Rippled reports whether valve points show in the weighted curves.
func (s *System) Rippled(weights solvers.Goal) bool {
	return weights.CostWeight > 0 && slices.ContainsFunc(s.Units, func(u *Unit) bool { return u.curve.rippled })
}

// Straight reports whether the weighted curves are made of straight lines, which a program holds exactly.
func (s *System) Straight(weights solvers.Goal) bool {
	return !slices.ContainsFunc(s.Units, func(u *Unit) bool { return !u.curve.straight(weights) })
}
