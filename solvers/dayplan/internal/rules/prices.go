package rules

import (
	"math"
	"slices"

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
	byHour := day.Table[float64](s.Hours, s.Buses())

	for r, price := range prices {
		if price != 0 {
			name := rows[r].Name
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

	byHour := day.Table[float64](s.Hours, len(s.Network.Lines))

	for r, price := range prices {
		if name := rows[r].Name; name.Rule == Line {
			byHour[name.Hour][name.Item] = math.Abs(price)
		}
	}

	return byHour
}

// Buses returns how many there are.
func (s *System) Buses() int { return len(s.islandOfEachBus()) }

// LinkEnds returns where each link is from, and where it goes to.
func (s *System) LinkEnds() [][2]int {
	if s.network == nil {
		return nil
	}

	return s.network.LinkBuses
}

// Corridors returns the lines, grouped by the two buses that they join.
func (s *System) Corridors() [][]int {
	if s.network == nil {
		return nil
	}

	return s.network.corridors
}

func corridorsOf(lineBuses [][2]int) (corridors [][]int) {
	index := map[[2]int]int{}

	for line, ends := range lineBuses {
		slices.Sort(ends[:])

		if _, isKnown := index[ends]; !isKnown {
			index[ends] = len(corridors)
			corridors = append(corridors, nil)
		}

		corridors[index[ends]] = append(corridors[index[ends]], line)
	}

	return corridors
}

// Perturbation is a small change to a day, in MW. Either function may be nil.
type Perturbation struct {
	// Load is added at a bus, and Room to both limits of a line.
	Load, Room func(hour, item int) float64
}

// Perturb changes some rows, in place.
func (s *System) Perturb(by Perturbation, rows []Row) {
	for r := range rows {
		row := &rows[r]
		t := int(row.Name.Hour)

		if by.Load != nil {
			s.eachBusIn(row.Name, func(bus int, factor float64) {
				row.Low += factor * by.Load(t, bus)
				row.High += factor * by.Load(t, bus)
			})
		}

		if by.Room != nil && row.Name.Rule == Line {
			room := max(by.Room(t, int(row.Name.Item)), (row.Low-row.High)/4)
			row.Low -= room
			row.High += room
		}
	}
}
