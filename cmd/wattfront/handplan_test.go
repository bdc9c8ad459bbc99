package main

// This file works the plans of testdata/planner/utility.tsv out by hand, at 1,600 MW.
// Wind and sun are free, and give 0.35 × 300 + 0.25 × 200 MW, which leaves the rest to the plants.

const (
	utility       = "testdata/planner/utility.tsv"
	thermalMW     = 1600 - 105 - 50
	tonnesInPound = 0.45359237e-3
)

// plant has its heat rate in MMBtu/MWh, its fuel's price in $/MMBtu, O&M in $/MWh and CO2 in lb/MMBtu.
type plant struct{ heatRate, fuelPrice, operation, co2 float64 }

var (
	coal1     = plant{10.2, 2.1, 4.5, 205}
	coal2     = plant{10.8, 2.1, 5, 205}
	riverside = plant{6.9, 4.2, 2.8, 117}
	harbor    = plant{7.4, 4.2, 3, 117}
	peaker    = plant{10.9, 4.2, 5.5, 117}
	bayside   = plant{6.4, 4.2, 2.5, 117}
)

func (p plant) cost() float64   { return p.heatRate*p.fuelPrice + p.operation }
func (p plant) tonnes() float64 { return p.heatRate * p.co2 * tonnesInPound }

// handPlan gives each plant's MW.
type handPlan map[plant]float64

func (h handPlan) sum(each func(plant) float64) (total float64) {
	for p, mw := range h {
		total += mw * each(p)
	}

	return total
}

func (h handPlan) cost() float64   { return h.sum(plant.cost) }
func (h handPlan) tonnes() float64 { return h.sum(plant.tonnes) }

// gasBill is the fuel of the gas plants, without their O&M.
func (h handPlan) gasBill() float64 {
	return h.sum(func(p plant) float64 {
		if p.co2 != riverside.co2 {
			return 0
		}

		return p.heatRate * p.fuelPrice
	})
}

// meeting shares the rest of the load between two plants, so that the plan emits just so much.
func (h handPlan) meeting(tonnes float64, dirty, clean plant) handPlan {
	rest := thermalMW - h.sum(func(plant) float64 { return 1 })

	h[dirty] = (tonnes - h.tonnes() - rest*clean.tonnes()) / (dirty.tonnes() - clean.tonnes())
	h[clean] = rest - h[dirty]

	return h
}

// priceOfSwap is the cost of a tonne that is saved by moving output from one plant to another.
func priceOfSwap(dirty, clean plant) float64 {
	return (clean.cost() - dirty.cost()) / (dirty.tonnes() - clean.tonnes())
}

var (
	// The cheapest plan loads the plants in the order of their costs.
	handBaseline = handPlan{coal1: 500, coal2: 300, riverside: 535, harbor: 90, peaker: 20}
	handTarget   = 0.8 * handBaseline.tonnes()

	// A cut makes the swaps in the order of their prices, and the last one only in part.
	handCut     = handPlan{coal2: 100, riverside: 550, harbor: 400}.meeting(handTarget, coal1, peaker)
	handRetired = handPlan{riverside: 550, harbor: 400}.meeting(handTarget, coal1, peaker)
	handBuilt   = handPlan{bayside: 400, harbor: 90, peaker: 20}.meeting(handTarget, coal1, riverside)

	// Dearer gas changes the price of each swap, but not their order.
	handDearGas = handCut.cost() + handCut.gasBill()/2
)
