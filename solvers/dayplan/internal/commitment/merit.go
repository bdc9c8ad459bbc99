// Package commitment is a quick search for which units should run. It keeps each hour's balance and reserve, by
// merit order, and sees the other couplings only through their prices. So what it finds is for an LP to dispatch.
package commitment

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers/dayplan/internal/rules"
	"github.com/wattfront/wattfront/solvers/internal/day"
)

// A supply curve has mostPrices offers. It has as few as fewestPrices if all curves together
// would have over mostOffers, or if adding up a commitment would take over mostAdditions.
const (
	mostPrices    = 384
	fewestPrices  = 32
	mostOffers    = 2_000_000
	mostAdditions = 40_000_000
)

// MeritOrder tabulates the units' supply curves at the same prices, so that an hour's
// dispatch is a search along the sum of the running units' curves. It is read-only.
type MeritOrder struct {
	*rules.System
	// task can be cancelled, after which nothing that is returned is of use.
	task     *day.Search
	charges  rules.Vector
	constant float64
	prices   []float64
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
}

// Likely is what a merit order takes as given.
type Likely struct {
	// Outputs give the loss.
	Outputs [][]float64
	// Values say what the stores do.
	Values rules.Vector
}

// NewMeritOrder returns the merit order for Σ charge·variable + constant.
func NewMeritOrder(task *day.Search, s *rules.System, charges rules.Vector, constant float64, l Likely) *MeritOrder {
	m := &MeritOrder{
		System:    s,
		task:      task,
		charges:   charges,
		constant:  constant + s.FixedValue(charges, l.Values),
		resources: make([]int, len(s.Fleet)),
		dearest:   1e-12,
	}

	hulls := make([]rules.Hull, len(s.Units))
	for k, u := range s.Units {
		hulls[k] = u.Hull(charges.Weights())

		for _, i := range u.Members {
			m.resources[i] = k
		}
	}

	m.choosePrices(hulls)

	m.nothing = supply{curve: m.newSum(), limit: &noLimit}

	for k, u := range s.Units {
		m.addCurves(u, &hulls[k])
		m.addLimits(u, &hulls[k])
	}

	for t, fromStorage := range s.FromStorage(l.Values) {
		m.need = append(m.need, s.Demand.Hourly[t]+s.Loss.At(l.Outputs[t])-fromStorage)
	}

	return m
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

// choosePrices takes some of each unit's incremental values, with and without its charges.
func (m *MeritOrder) choosePrices(hulls []rules.Hull) {
	const fewestEach = 6

	var all []float64
	curves := len(hulls)

	for k, u := range m.Units {
		slopes := hulls[k].Slopes
		all = append(all, spread(slopes, max(mostPrices/len(hulls), fewestEach))...)

		for t := range m.Hours {
			if onOutput, _ := u.HourlyCharges(m.charges, t, u.Highest()); onOutput != 0 {
				curves++

				for _, slope := range spread(slopes, 2) {
					all = append(all, slope+onOutput)
				}
			}
		}
	}

	slices.Sort(all)

	count := min(mostPrices, mostOffers/curves, mostAdditions/m.Size())
	m.prices = spread(slices.Compact(all), max(count, fewestPrices))
}

func (m *MeritOrder) addCurves(u *rules.Unit, h *rules.Hull) {
	curves := make([]supplyCurve, m.Hours)

	var plain supplyCurve
	for t := range curves {
		switch {
		case !u.CanRunUnder(t, u.Highest()):
			curves[t] = m.nothing.curve
		case !m.isPlain(u, t):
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

// spread returns at most so many of some values, evenly spaced, with the first and the last.
func spread(values []float64, most int) []float64 {
	if len(values) <= most {
		return values
	}

	chosen := make([]float64, most)
	for k := range chosen {
		chosen[k] = values[k*(len(values)-1)/(most-1)]
	}

	return chosen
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
	for k, price := range m.prices {
		curve[k+1] = curve[k]

		for vertex < len(h.Slopes) && h.Slopes[vertex]+onOutput < price {
			vertex++
			curve[k+1] = offerAt(vertex)
		}
	}

	return curve
}

func (m *MeritOrder) newSum() supplyCurve { return make(supplyCurve, len(m.prices)+2) }

// Dispatch returns a commitment's outputs by merit order, and the price at which each hour clears.
func (m *MeritOrder) Dispatch(on [][]bool) (outputs [][]float64, prices []float64) {
	outputs = day.Grid[float64](m.Day)
	prices = make([]float64, m.Hours)

	s := m.newState()
	s.load(on)

	for t, h := range s.hours {
		cleared := h.supply.clear(&m.nothing, &m.nothing, m.need[t])

		for i := range m.Fleet {
			own := m.supply(t, i, s.under[i][t])
			outputs[t][i] = own.at(cleared).mw
		}

		if len(m.prices) > 0 {
			prices[t] = m.prices[min(max(cleared.low-1, 0), len(m.prices)-1)]
		}
	}

	return outputs, prices
}
