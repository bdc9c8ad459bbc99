package rules

import (
	"math"

	"github.com/wattfront/wattfront/solvers/internal/day"
)

// This file reads an LP's prices in a planner's terms. With no network there is one bus.

func (s *System) islandOfEachBus() []int {
	if s.network == nil {
		return []int{0}
	}

	return s.network.Island
}

// eachBusIn visits the buses whose load a balance or a line's row depends on, with the rise in its bounds for each MW.
func (s *System) eachBusIn(name Name, visit func(bus int, factor float64)) {
	switch name.Rule {
	case Line:
		for bus, factor := range s.network.shiftFactors[name.Item]() {
			visit(bus, factor)
		}
	case Balance:
		for bus, island := range s.islandOfEachBus() {
			if island == max(int(name.Item), 0) {
				visit(bus, 1)
			}
		}
	}
}

// BusPrices returns the price of one more MW of load at each bus, [hour][bus], from the prices of some rows:
//
//	price[bus] = price of its island's balance + Σ price[line]·shiftFactor[line][bus]
func (s *System) BusPrices(rows []Row, prices []float64) [][]float64 {
	byHour := day.Table[float64](s.Hours, len(s.islandOfEachBus()))

	for r, price := range prices {
		if name := rows[r].Name; price != 0 {
			s.eachBusIn(name, func(bus int, factor float64) { byHour[name.Hour][bus] += price * factor })
		}
	}

	return byHour
}

// LinePrices returns what one more MW of each line's limit would save, [hour][line].
func (s *System) LinePrices(rows []Row, prices []float64) [][]float64 {
	if s.network == nil {
		return nil
	}

	byHour := make([][]float64, s.Hours)
	for t := range byHour {
		byHour[t] = make([]float64, len(s.Network.Lines))
	}

	for r, price := range prices {
		if name := rows[r].Name; name.Rule == Line {
			byHour[name.Hour][name.Item] = math.Abs(price)
		}
	}

	return byHour
}

// SmallLoad returns the MW for each bus that are too few to matter, and yet well above HiGHS's tolerances.
func (s *System) SmallLoad() float64 { return max(1e-3/float64(len(s.islandOfEachBus())), 1e-5) }

// AddLoad changes some rows, in place, for so many more MW at every bus in every hour.
func (s *System) AddLoad(rows []Row, mw float64) {
	for r := range rows {
		row := &rows[r]

		s.eachBusIn(row.Name, func(_ int, factor float64) {
			row.Low += factor * mw
			row.High += factor * mw
		})
	}
}
