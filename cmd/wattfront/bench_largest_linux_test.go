package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/pareto"
)

// BenchmarkLargest solves a case at each of the limits on size. It has no targets: it says what those sizes take.
func BenchmarkLargest(b *testing.B) {
	compileHiGHS(b)

	fleet := writeCase(b, fleettest.Copies(b, "eed-40", dispatch.MaxUnits/40, 0.05))
	most := fmt.Sprint(pareto.MaxPoints)

	sizes := []struct {
		name string
		args []string
	}{
		{"501-weights", []string{"eed-40", "--weights", most, "--points", most}},
		{"2000-units", []string{fleet}},
		{"2000-units-exact", []string{fleet, "--solver", "exact"}},
		{"500-units-with-losses", []string{writeCase(b, largestWithLosses(b))}},
		{"500-stores", []string{writeCase(b, largestStorage(b)), "--objective", "cost"}},
		{"5000-buses", []string{writeCase(b, largestNetwork()), "--objective", "cost"}},
		{"2000x168", []string{writeCase(b, largestDay(b))}},
	}

	for _, size := range sizes {
		b.Run(size.name, func(b *testing.B) {
			t := measureT(b)
			r, used := timedSolve(b, size.args...)

			used.report(b)
			againstBaseline(b, "T", used.wall/t, math.Inf(1))
			b.ReportMetric(float64(len(r.Points)), "points")
			b.ReportMetric(slices.Max(gapsInPercent(r)), "%largest-gap")
		})
	}
}

// largestDay is varied copies of commit-10, over a week.
func largestDay(b *testing.B) *dispatch.Case {
	c := fleettest.Copies(b, "commit-10", dispatch.MaxUnits/10, 0.05)
	c.Demand.Hourly = slices.Repeat(c.Demand.Hourly, dispatch.MaxHours/24)

	return c
}

// largestWithLosses is varied copies of eed-10. Each keeps its own B, and has a slight share in all others' losses.
func largestWithLosses(b *testing.B) *dispatch.Case {
	const between = 1e-8

	c := fleettest.Copies(b, "eed-10", dispatch.MaxUnitsWithLoss/10, 0.05)
	own := c.Loss.B

	c.Loss = &dispatch.Loss{}

	for i := range c.Units {
		row := slices.Repeat([]float64{between}, len(c.Units))
		copy(row[i-i%10:], own[i%10])
		c.Loss.B = append(c.Loss.B, row)
	}

	return c
}

// largestStorage is a day of 100 units, with small batteries that all differ.
func largestStorage(b *testing.B) *dispatch.Case {
	c := fleettest.Copies(b, "commit-10", 10, 0.05)
	r := rand.New(rand.NewPCG(1, 1))

	for k := range dispatch.MaxStores {
		mw := 1 + 4*r.Float64()

		c.Storage = append(c.Storage, dispatch.Store{
			Name:             fmt.Sprint("S", k+1),
			ChargeMW:         mw,
			DischargeMW:      mw,
			EnergyMWh:        mw * (1 + 3*r.Float64()),
			ChargeEfficiency: 0.8 + 0.15*r.Float64(),
		})
	}

	return c
}

// largestNetwork is one demand on a grid of buses, each joined to its next in the row and in the column.
func largestNetwork() *dispatch.Case {
	const (
		rowLength = 50
		busLoad   = 20
		lineLimit = 120.0
	)

	r := rand.New(rand.NewPCG(1, 1))
	bus := func(k int) string { return fmt.Sprint("B", k%dispatch.MaxBuses+1) }

	c := &dispatch.Case{Demand: dispatch.Demand{MW: busLoad * dispatch.MaxBuses}, Network: &dispatch.Network{}}

	for k := range dispatch.MaxBuses {
		c.Network.Buses = append(c.Network.Buses, dispatch.Bus{Name: bus(k), Load: dispatch.Series{1}})

		for _, step := range []int{1, rowLength} {
			branch := dispatch.Branch{
				Name:  fmt.Sprint("L", len(c.Network.Lines)+1),
				From:  bus(k),
				To:    bus(k + step),
				MinMW: new(-lineLimit),
				MaxMW: new(lineLimit),
			}

			c.Network.Lines = append(c.Network.Lines, dispatch.Line{Branch: branch, MWPerRadian: 500 + 2000*r.Float64()})
		}
	}

	for k := range dispatch.MaxUnits {
		c.Units = append(c.Units, dispatch.Unit{
			Name:  fmt.Sprint("G", k+1),
			Bus:   bus(r.IntN(dispatch.MaxBuses)),
			Pmax:  50 + 100*r.Float64(),
			Curve: dispatch.Curve{CostLinear: 10 + 40*r.Float64()},
		})
	}

	return c
}
