package tradeoff

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/pareto"
)

// Supply is a plan with the case that names its units.
type Supply struct {
	Case *dispatch.Case
	Plan *pareto.Point
}

// Supply returns the answer's plan.
func (a Answer) Supply() Supply { return Supply{a.Holder.Case, a.Plan()} }

// BaselineSupply returns the run's baseline, which it must have.
func (a Answer) BaselineSupply() Supply { return Supply{a.Run.Case, a.Baseline()} }

// Move is what a unit or a fuel gives in each of several plans: MW, or over a day plan MWh.
type Move struct {
	Name string
	// Fuel is the label that gives it its colour.
	Fuel    string
	Outputs []float64
}

// Change returns the output in a plan, less that in the first.
func (m Move) Change(plan int) float64 {
	const least = 0.005 // below what any table shows

	change := m.Outputs[plan] - m.Outputs[0]
	if math.Abs(change) < least {
		return 0
	}

	return change
}

// Size returns the largest change in any plan.
func (m Move) Size() (size float64) {
	for k := range m.Outputs {
		size = max(size, math.Abs(m.Change(k)))
	}

	return size
}

// NetStorage names what all stores give, less what they take. NoFuel stands for the fuel of a unit that has none.
const (
	NetStorage = "Storage, net"
	NoFuel     = "No fuel given"
)

// FuelOf returns a unit's fuel, or words that say it has none.
func FuelOf(u *dispatch.Unit) string { return cmp.Or(u.FuelType, NoFuel) }

// ByFuel sums each plan's output by fuel.
func ByFuel(plans ...Supply) []Move {
	moves := sumBy(plans, FuelOf)
	storage := Move{Name: NetStorage, Fuel: NetStorage, Outputs: make([]float64, len(plans))}
	hasStorage := false

	for k, s := range plans {
		for i := range s.Case.Storage {
			storage.Outputs[k] += s.Plan.Discharge.Energy(i) - s.Plan.Charge.Energy(i)
			hasStorage = true
		}
	}

	if hasStorage {
		moves = append(moves, storage)
	}

	return moves
}

// ByUnit matches units by name. One that a case lacks gives 0 there.
func ByUnit(plans ...Supply) []Move {
	return sumBy(plans, func(u *dispatch.Unit) string { return u.Name })
}

func sumBy(plans []Supply, nameOf func(*dispatch.Unit) string) (moves []Move) {
	places := map[string]int{}

	for k, s := range plans {
		for i := range s.Case.Units {
			u := &s.Case.Units[i]
			name := nameOf(u)

			if _, isKnown := places[name]; !isKnown {
				places[name] = len(moves)
				moves = append(moves, Move{Name: name, Fuel: u.FuelType, Outputs: make([]float64, len(plans))})
			}

			moves[places[name]].Outputs[k] += s.Plan.Output.Energy(i)
		}
	}

	return moves
}

// Moving returns those that change at all, the largest change first.
func Moving(moves []Move) []Move {
	moves = slices.DeleteFunc(slices.Clone(moves), func(m Move) bool { return m.Size() == 0 })
	slices.SortStableFunc(moves, func(a, b Move) int { return cmp.Compare(b.Size(), a.Size()) })

	return moves
}
