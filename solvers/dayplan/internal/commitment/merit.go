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

// offer is an output and its weighted value.
type offer struct{ mw, value float64 }

// supplyCurve is what is offered at the lowest of prices, at each price of a merit order, and at the highest.
type supplyCurve []offer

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
	// need is each hour's demand and likely loss.
	need []float64
	// dearest is the largest value of a MW, which scales penalties.
	dearest float64
}

// NewMeritOrder returns the merit order for Σ charge·variable + constant.
// It takes the loss to be that at the given outputs.
func NewMeritOrder(
	task *day.Search, s *rules.System, charges rules.Vector, constant float64, around [][]float64,
) *MeritOrder {
	m := &MeritOrder{
		System:    s,
		task:      task,
		charges:   charges,
		constant:  constant,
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

	for k, u := range s.Units {
		m.addCurves(u, &hulls[k])
	}

	for t, demand := range s.Demand.Hourly {
		m.need = append(m.need, demand+s.Loss.At(around[t]))
	}

	return m
}

func (m *MeritOrder) supply(t, unit int) supplyCurve { return m.curves[m.resources[unit]][t] }

// choosePrices takes some of each unit's incremental values, with and without its charges.
func (m *MeritOrder) choosePrices(hulls []rules.Hull) {
	const fewestEach = 6

	var all []float64
	curves := len(hulls)

	for k, u := range m.Units {
		slopes := hulls[k].Slopes
		all = append(all, spread(slopes, max(mostPrices/len(hulls), fewestEach))...)

		for t := range m.Hours {
			if onOutput, _ := u.HourlyCharges(m.charges, t); onOutput != 0 {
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

// isPlain reports whether a unit has its whole range in an hour, and no charge.
func (m *MeritOrder) isPlain(u *rules.Unit, t int) bool {
	onOutput, onRunning := u.HourlyCharges(m.charges, t)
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
	onOutput, onRunning := u.HourlyCharges(m.charges, t)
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

// add adds another curve, times a sign.
func (sum supplyCurve) add(other supplyCurve, sign float64) {
	for k, o := range other[:len(sum)] {
		sum[k].mw += sign * o.mw
		sum[k].value += sign * o.value
	}
}

// clearing is where a supply curve meets a demand: a share of the way from one price to the next.
type clearing struct {
	low, high int
	share     float64
	// missed is the MW by which the demand lies off the end of the curve.
	missed float64
}

// clear finds where sum + sign·other meets a demand.
func (sum supplyCurve) clear(other supplyCurve, sign, demand float64) clearing {
	supplied := func(k int) float64 { return sum[k].mw + sign*other[k].mw }
	low, high := 0, len(sum)-1

	switch {
	case supplied(high) <= demand:
		return clearing{low: high, high: high, missed: demand - supplied(high)}
	case supplied(low) >= demand:
		return clearing{missed: supplied(low) - demand}
	}

	for high-low > 1 {
		middle := (low + high) / 2
		if supplied(middle) < demand {
			low = middle
		} else {
			high = middle
		}
	}

	return clearing{low: low, high: high, share: (demand - supplied(low)) / (supplied(high) - supplied(low))}
}

// at returns what a curve offers at a clearing.
func (sum supplyCurve) at(c clearing) offer {
	low, high := sum[c.low], sum[c.high]

	return offer{mw: low.mw + c.share*(high.mw-low.mw), value: low.value + c.share*(high.value-low.value)}
}

// Dispatch returns a commitment's outputs by merit order, and the price at which each hour clears.
func (m *MeritOrder) Dispatch(on [][]bool) (outputs [][]float64, prices []float64) {
	outputs = day.Grid[float64](m.Day)
	prices = make([]float64, m.Hours)

	for t, running := range on {
		if m.task.Cancelled() {
			break
		}

		sum := m.newSum()
		for i := range running {
			if running[i] {
				sum.add(m.supply(t, i), 1)
			}
		}

		cleared := sum.clear(sum, 0, m.need[t])
		for i := range running {
			if running[i] {
				outputs[t][i] = m.supply(t, i).at(cleared).mw
			}
		}

		if len(m.prices) > 0 {
			prices[t] = m.prices[min(max(cleared.low-1, 0), len(m.prices)-1)]
		}
	}

	return outputs, prices
}

// signOf returns 1 for a unit that joins a sum, and -1 for one that leaves it.
func signOf(joins bool) float64 {
	if joins {
		return 1
	}

	return -1
}
