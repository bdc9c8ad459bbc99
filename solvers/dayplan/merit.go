package dayplan

import (
	"math"
	"slices"
)

// offer is an output and its weighted value.
type offer struct{ mw, value float64 }

// merit tabulates each unit's response to a ladder of prices, so that an hour's
// dispatch is a search along the sum of the running units' rows.
type merit struct {
	prices []float64
	rows   [][]offer
	// steepest is the largest value of a MW, which scales penalties.
	steepest float64
}

func newMerit(hulls []hull, groups [][]int) *merit {
	const rungs = 384
	m := &merit{rows: make([][]offer, len(hulls)), steepest: 1e-12}
	for _, group := range groups {
		h := hulls[group[0]]
		count := min(len(h.slope), max(rungs/len(groups), 6))
		for k := range count {
			m.prices = append(m.prices, h.slope[k*(len(h.slope)-1)/max(count-1, 1)])
		}
		if top := len(h.mw) - 1; h.mw[top] > 0 {
			m.steepest = max(m.steepest, math.Abs(h.value[top])/h.mw[top], math.Abs(h.value[0])/h.mw[top])
		}
	}
	slices.Sort(m.prices)
	all := slices.Compact(m.prices)
	m.prices = nil
	for k := 0; k < len(all); k += 1 + len(all)/(2*rungs) {
		m.prices = append(m.prices, all[k])
	}
	for _, group := range groups {
		h, k := hulls[group[0]], 0
		row := make([]offer, 0, len(m.prices)+1)
		for _, price := range m.prices {
			for k < len(h.slope) && h.slope[k] < price {
				k++
			}
			row = append(row, offer{h.mw[k], h.value[k]})
		}
		row = append(row, offer{h.mw[len(h.slope)], h.value[len(h.slope)]})
		for _, i := range group {
			m.rows[i] = row
		}
	}
	return m
}

// add adds a unit's row to a sum, times a sign.
func add(sum, row []offer, sign float64) {
	for k, o := range row[:len(sum)] {
		sum[k].mw += sign * o.mw
		sum[k].value += sign * o.value
	}
}

// clearing finds where sum + sign × row meets a demand: a share of the way from
// one rung to the next. It returns the value there and the MW that it misses by.
func clearing(sum, row []offer, sign, demand float64) (low, high int, share, value, missed float64) {
	at := func(k int) offer { return offer{sum[k].mw + sign*row[k].mw, sum[k].value + sign*row[k].value} }
	high = len(sum) - 1
	if top := at(high); top.mw <= demand {
		return high, high, 0, top.value, demand - top.mw
	}
	if bottom := at(0); bottom.mw >= demand {
		return 0, 0, 0, bottom.value, bottom.mw - demand
	}
	for high-low > 1 {
		if middle := (low + high) / 2; sum[middle].mw+sign*row[middle].mw < demand {
			low = middle
		} else {
			high = middle
		}
	}
	a, b := at(low), at(high)
	share = (demand - a.mw) / (b.mw - a.mw)
	return low, high, share, a.value + share*(b.value-a.value), 0
}

// dispatch fills one hour's outputs, and returns the price at which they clear.
func (m *merit) dispatch(on []bool, demand float64, output []float64) float64 {
	sum := make([]offer, len(m.prices)+1)
	for i, running := range on {
		if running {
			add(sum, m.rows[i], 1)
		}
	}
	low, high, share, _, _ := clearing(sum, sum, 0, demand)
	for i, running := range on {
		if output[i] = 0; running {
			output[i] = m.rows[i][low].mw + share*(m.rows[i][high].mw-m.rows[i][low].mw)
		}
	}
	if len(m.prices) == 0 {
		return 0
	}
	return m.prices[min(low, len(m.prices)-1)]
}
