// Package commitment is a quick search for which units should run. It keeps each hour's balance and reserve, by
// merit order, and sees the other couplings only through their prices. So what it finds is for an LP to dispatch.
package commitment

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// MeritOrder tabulates the units' supply curves at the same prices, so that an hour's
// dispatch is a search along the sum of the running units' curves. It is read-only.
type MeritOrder struct {
	*rules.System
	// task can be cancelled, after which nothing that is returned is of use.
	task *day.Search
	// joining holds the weights, and the charges of the rows that join the hours. Charges holds all rows'.
	joining, charges rules.Vector
	// constant is the rest of the Lagrangian, but for what lies within each hour, which is in rest.
	constant float64
	rest     []float64
	hulls    []rules.Hull
	// prices is indexed by the hour. Unless they are focused, all hours have the same.
	prices    [][]float64
	isFocused bool
	// resources is indexed by the fleet's units, and holds indices in the system's.
	resources []int
	// curves is indexed [resource][hour]. The hours in which it is plain share one.
	curves [][]supplyCurve
	// limits is indexed [resource][ceiling][hour], for the ceilings below each one's highest.
	limits [][][]limit
	// nothing is the supply of a unit that is off.
	nothing supply
	// need is each hour's demand and likely loss, less what the stores give.
	need []float64
	// dearest is the largest value of a MW, which scales penalties.
	dearest float64
	// penaltyScale scales the first penalty down where that MW is far dearer than any that is likely to be needed.
	penaltyScale float64
}

// Setting is what a merit order takes as given.
type Setting struct {
	Weights solvers.Goal
	// Prices are for the rows that it cannot keep itself. It passes over those of the others. There may be none.
	Rows   []rules.Row
	Prices []float64
	// Outputs give the loss, and Stores say what the stores do.
	Outputs [][]float64
	Stores  rules.Vector
	// Focused asks for supply curves that are finest near the Prices of the balances.
	Focused bool
}

// NewMeritOrder returns the merit order for some weights and prices.
func NewMeritOrder(task *day.Search, s *rules.System, at Setting) *MeritOrder {
	m := &MeritOrder{System: s, task: task, resources: make([]int, len(s.Fleet)), isFocused: at.Focused, dearest: 1e-12}
	m.setCharges(at)

	hulls := make([]rules.Hull, len(s.Units))
	for k, u := range s.Units {
		hulls[k] = u.Hull(at.Weights)

		for _, i := range u.Members {
			m.resources[i] = k
		}
	}

	m.hulls = hulls
	m.choosePrices(at)

	m.nothing = supply{curve: m.newSum(), limit: &noLimit}

	for k, u := range s.Units {
		m.addCurves(u, &hulls[k])
		m.addLimits(u, &hulls[k])
	}

	m.penaltyScale = m.penaltyScaleAt(at)

	for t, fromStorage := range s.FromStorage(at.Stores) {
		m.need = append(m.need, s.Demand.Hourly[t]+s.Loss.At(at.Outputs[t])-fromStorage)
	}

	return m
}

func (m *MeritOrder) penaltyScaleAt(at Setting) float64 {
	const (
		usualRatio = 4 // of the dearest MW to the highest price of power
		mildest    = 1e-6
	)

	highest := 0.0
	for r, price := range at.Prices {
		if at.Rows[r].Name.Rule == rules.Balance {
			highest = max(highest, math.Abs(price))
		}
	}

	if highest == 0 {
		return 1
	}

	return min(max(usualRatio*highest/m.dearest, mildest), 1)
}

func (m *MeritOrder) setCharges(at Setting) {
	within := make([]float64, len(at.Prices))
	joining := make([]float64, len(at.Prices))

	for r, price := range at.Prices {
		switch rule := at.Rows[r].Name.Rule; {
		case m.InMeritOrder(rule) || rule == rules.Limit:
		case rule.IsWithinHour():
			within[r] = price
		default:
			joining[r] = price
		}
	}

	m.joining = m.NewVector()
	m.constant = rules.Charges(at.Weights, at.Rows, joining, m.joining)
	m.constant += m.StorageValue(m.joining, at.Stores)

	hours := m.PriceHours(at.Rows, within, at.Stores)
	m.rest = hours.Rest
	m.charges = hours.Charges
	floats.Add(m.charges, m.joining)
}

func (m *MeritOrder) unit(i int) *rules.Unit { return m.Units[m.resources[i]] }

// supply returns what a unit offers in an hour, under a ceiling.
func (m *MeritOrder) supply(t, unit int, c rules.Ceiling) supply {
	if c == rules.NotRunning {
		return m.nothing
	}

	k := m.resources[unit]
	if int(c) == len(m.limits[k]) {
		return supply{curve: m.curves[k][t], limit: &noLimit}
	}

	return supply{curve: m.curves[k][t], limit: &m.limits[k][c][t]}
}

func (m *MeritOrder) addCurves(u *rules.Unit, h *rules.Hull) {
	curves := make([]supplyCurve, m.Hours)

	var plain supplyCurve
	for t := range curves {
		switch {
		case !u.CanRunUnder(t, u.Highest()):
			curves[t] = m.nothing.curve
		case m.isFocused || !m.isPlain(u, t):
			curves[t] = m.tabulate(u, h, t)
		case plain == nil:
			plain = m.tabulate(u, h, t)
			curves[t] = plain
		default:
			curves[t] = plain
		}
	}

	m.curves = append(m.curves, curves)

	if u.Pmax > 0 {
		for _, end := range []rules.Vertex{h.Vertices[0], h.Vertices[len(h.Slopes)]} {
			m.dearest = max(m.dearest, math.Abs(end.Value(m.charges.Weights()))/u.Pmax)
		}
	}
}

func (m *MeritOrder) addLimits(u *rules.Unit, h *rules.Hull) {
	limits := make([][]limit, u.Highest())

	for c := range u.Highest() {
		highest := u.Lower(h, h.Vertices[len(h.Slopes)], c)

		for t := range m.Hours {
			onOutput, onRunning := u.HourlyCharges(m.charges, t, u.Highest())
			_, underCeiling := u.HourlyCharges(m.charges, t, c)
			value := highest.Value(m.charges.Weights()) + onOutput*highest.MW + onRunning

			limits[c] = append(limits[c], limit{highest: offer{highest.MW, value}, extra: underCeiling - onRunning})
		}
	}

	m.limits = append(m.limits, limits)
}

// isPlain reports whether a unit has its whole range in an hour, and no charge.
func (m *MeritOrder) isPlain(u *rules.Unit, t int) bool {
	onOutput, onRunning := u.HourlyCharges(m.charges, t, u.Highest())
	low, high := u.Window(t)

	return onOutput == 0 && onRunning == 0 && low == u.Pmin && high == u.Pmax
}

func (m *MeritOrder) tabulate(u *rules.Unit, h *rules.Hull, t int) supplyCurve {
	onOutput, onRunning := u.HourlyCharges(m.charges, t, u.Highest())
	offerAt := func(vertex int) offer {
		v := u.Clamp(h, vertex, t)
		return offer{mw: v.MW, value: v.Value(m.charges.Weights()) + onOutput*v.MW + onRunning}
	}

	curve := m.newSum()
	curve[0] = offerAt(0)
	curve[len(curve)-1] = offerAt(len(h.Slopes))

	vertex := 0
	for k, price := range m.prices[t] {
		curve[k+1] = curve[k]

		for vertex < len(h.Slopes) && h.Slopes[vertex]+onOutput < price {
			vertex++
			curve[k+1] = offerAt(vertex)
		}
	}

	return curve
}

func (m *MeritOrder) newSum() supplyCurve { return make(supplyCurve, len(m.prices[0])+2) }

// Dispatch returns a commitment's outputs by merit order, and the price at which each hour clears.
func (m *MeritOrder) Dispatch(on [][]bool) (outputs [][]float64, prices []float64) {
	return m.newState().Dispatch(on)
}
