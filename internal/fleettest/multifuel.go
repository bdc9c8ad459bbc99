package fleettest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
)

// MultiFuelCases generates [MultiFuel] cases of two to most units.
func MultiFuelCases(most int) *rapid.Generator[*dispatch.Case] {
	return rapid.Custom(func(t *rapid.T) *dispatch.Case {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		return MultiFuel(r, 2+r.IntN(most-1))
	})
}

// MultiFuel returns a feasible case of n units, most of which have two or three fuels.
// Its edges are whole MW, as people type them. Some units also have a zone or valve points,
// some fuels emit nothing, and some cases have a loss.
func MultiFuel(r *rand.Rand, n int) *dispatch.Case {
	c := &dispatch.Case{Format: 1, Name: "multi-fuel", CostUnit: "$/h", EmissionUnit: "t/h"}

	var least, most float64
	for i := range n {
		u := multiFuelUnit(r)
		u.Name = fmt.Sprintf("G%d", i+1)
		c.Units = append(c.Units, u)

		least += u.Pmin
		most += u.Pmax
	}

	if r.IntN(4) == 0 {
		c.Loss = randomLoss(r, n)
	}

	c.Demand.MW = math.Round(10*(least+between(r, 0.1, 0.9)*(most-least))) / 10
	if c.Feasible() != nil || !c.HasEmission() {
		return MultiFuel(r, n)
	}

	return c
}

func multiFuelUnit(r *rand.Rand) dispatch.Unit {
	width := 30 + r.IntN(200)
	u := dispatch.Unit{Pmin: float64(r.IntN(2) * r.IntN(60))}
	u.Pmax = u.Pmin + float64(width)
	inside := func() float64 { return u.Pmin + float64(1+r.IntN(width-1)) }

	if r.IntN(5) == 0 {
		low := inside()
		u.Zones = [][2]float64{{low, min(low+float64(1+r.IntN(20)), u.Pmax)}}
	}

	edges := []float64{u.Pmin, u.Pmax}
	for range [...]int{0, 1, 1, 2, 2}[r.IntN(5)] {
		edges = append(edges, inside())
	}

	slices.Sort(edges)
	edges = slices.Compact(edges)
	if len(edges) == 2 {
		u.Curve = fuelCurve(r)
		return u
	}

	// Where costs join without a step, which fuel burns at the edge is decided by rounding.
	joined := r.IntN(4) == 0
	for k, high := range edges[1:] {
		f := dispatch.Fuel{Pmin: edges[k], Pmax: high, Curve: fuelCurve(r)}
		if joined && k > 0 {
			f.CostConst += costOf(u.Fuels[k-1], f.Pmin) - costOf(f, f.Pmin)
		}

		u.Fuels = append(u.Fuels, f)
	}

	return u
}

func fuelCurve(r *rand.Rand) dispatch.Curve {
	c := dispatch.Curve{
		CostConst:  float64(r.IntN(360)),
		CostLinear: float64(10+r.IntN(70)) / 2,
		EmisLinear: between(r, 0.1, 1.1),
	}

	if r.IntN(2) == 0 {
		c.CostQuad = between(r, 0, 0.03)
		c.EmisQuad = between(r, 0, 0.003)
	}

	if r.IntN(8) == 0 {
		c.EmisLinear = 0
		c.EmisQuad = 0
	}

	if r.IntN(5) == 0 {
		c.ValveAmp = between(r, 20, 200)
		c.ValveFreq = between(r, 0.03, 0.1)
	}

	return c
}

func costOf(f dispatch.Fuel, p float64) float64 {
	alone := dispatch.Unit{Pmin: f.Pmin, Pmax: f.Pmax, Curve: f.Curve}
	cost, _ := alone.At(p)

	return cost
}

// Awkward generates cases of both kinds, [Cases] and [MultiFuelCases], of up to most units.
func Awkward(most int) *rapid.Generator[*dispatch.Case] {
	return rapid.OneOf(Cases(most), MultiFuelCases(most))
}
