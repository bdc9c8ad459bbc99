// Package fleettest supplies cases to tests: built-in ones, and small random
// fleets that are as awkward as the model allows.
package fleettest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/pareto"
)

// Builtin returns a built-in case.
func Builtin(tb testing.TB, name string) *dispatch.Case {
	tb.Helper()
	c, ok := cases.Named(name)
	if !ok {
		tb.Fatalf("no built-in case %q", name)
	}
	return c
}

// Near fails the test unless got is within a relative tolerance of want.
func Near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		tb.Errorf("%s = %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

// Cases generates feasible single-period cases of one to most units.
func Cases(most int) *rapid.Generator[*dispatch.Case] {
	return rapid.Custom(func(t *rapid.T) *dispatch.Case {
		r := Seeded(t)
		return Random(r, 1+r.IntN(most))
	})
}

// Random returns a feasible case of n units. It mixes linear, concave and
// rippled curves, fixed and identical units, zones, fuels, ramps, loss matrices
// that need not be definite or symmetric, and demands at the fleet's limits.
func Random(r *rand.Rand, n int) *dispatch.Case {
	c := &dispatch.Case{Format: 1, Name: "random", CostUnit: "$/h", EmissionUnit: "t/h"}

	for i := range n {
		u := randomUnit(r)

		if i > 0 && r.IntN(4) == 0 {
			u = c.Units[i-1]
		}

		u.Name = fmt.Sprintf("G%d", i+1)
		c.Units = append(c.Units, u)
	}

	if r.IntN(2) == 0 {
		c.Loss = randomLoss(r, n)
	}

	output := make([]float64, n)
	place := r.IntN(10)

	for i, u := range c.Units {
		low := u.Pmin
		high := u.Pmax

		if u.P0 != nil {
			low, high = u.Reach(*u.P0)
		}

		pieces := u.Pieces(low, high)
		piece := pieces[r.IntN(len(pieces))]

		switch place {
		case 0:
			output[i] = pieces[0].Low
		case 1:
			output[i] = pieces[len(pieces)-1].High
		default:
			output[i] = between(r, piece.Low, piece.High)
		}

		c.Demand.MW += output[i]
	}

	c.Demand.MW -= c.Loss.At(output)
	if c.Feasible() != nil {
		return Random(r, n)
	}

	return c
}

func between(r *rand.Rand, low, high float64) float64 { return low + r.Float64()*(high-low) }

func randomUnit(r *rand.Rand) dispatch.Unit {
	u := dispatch.Unit{Pmin: float64(r.IntN(6) * 10)}
	width := float64(20 + r.IntN(180))

	if r.IntN(10) == 0 {
		width = 0
	}

	u.Pmax = u.Pmin + width
	at := func(share float64) float64 { return u.Pmin + share*width }
	u.Curve = randomCurve(r, u.Pmin, u.Pmax)

	if width == 0 {
		return u
	}

	if r.IntN(5) == 0 {
		meet := at(between(r, 0.2, 0.8))

		u.Fuels = []dispatch.Fuel{
			{Pmin: u.Pmin, Pmax: meet, Curve: u.Curve},
			{Pmin: meet, Pmax: u.Pmax, Curve: randomCurve(r, meet, u.Pmax)},
		}

		u.Curve = dispatch.Curve{}
	}

	if r.IntN(4) == 0 {
		u.Zones = [][2]float64{{at(between(r, -0.1, 0.2)), at(0.3)}, {at(0.6), at(between(r, 0.65, 1))}}
	}

	if r.IntN(6) == 0 {
		u.P0 = new(at(0.45))
		u.RampUp = width * between(r, 0.1, 0.7)
		u.RampDown = width * between(r, 0.1, 0.7)
	}

	return u
}

func randomCurve(r *rand.Rand, low, high float64) dispatch.Curve {
	c := dispatch.Curve{
		CostConst: between(r, -20, 300), CostLinear: between(r, 5, 20),
		EmisConst: between(r, 200, 400), EmisLinear: between(r, -1, 2),
	}

	switch r.IntN(6) {
	case 0: // linear
	case 1:
		c.CostQuad = between(r, -0.015, 0)
		c.EmisQuad = between(r, -0.001, 0.01)
	case 2:
		for k := range 4 {
			p := low + (high-low+3)*float64(k)/3.5
			c.CostPoints = append(c.CostPoints, [2]float64{p, between(r, 0, 200)})
			c.EmisPoints = append(c.EmisPoints, [2]float64{p + 0.5, between(r, 0, 40)})
		}
	default:
		c.CostQuad = between(r, 0, 0.1)
		c.EmisQuad = between(r, 0, 0.03)
	}

	if r.IntN(2) == 0 {
		c.ValveAmp = between(r, -50, 250)
		c.ValveFreq = between(r, -0.03, 0.1)
	}

	if r.IntN(3) == 0 {
		c.EmisExpAmp = between(r, -0.2, 1)
		c.EmisExpRate = between(r, -0.02, 0.025)
	}

	return c
}

func randomLoss(r *rand.Rand, n int) *dispatch.Loss {
	l := &dispatch.Loss{B00: between(r, 0, 2)}
	offDiagonal := []float64{0.2, 2}[r.IntN(2)] // the larger is seldom definite

	for i := range n {
		row := make([]float64, n)

		for j := range row {
			row[j] = between(r, -1, 1) * offDiagonal * 3e-4 / float64(n)
		}

		row[i] = between(r, -0.1, 1) * 3e-4
		l.B = append(l.B, row)
		l.B0 = append(l.B0, between(r, -0.02, 0.02))
	}

	if r.IntN(6) == 0 {
		l.B = nil
	}

	return l
}

// Figures reads a CSV file of numbers under one header row.
func Figures(tb testing.TB, path string) (rows [][]float64) {
	tb.Helper()

	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}

	for _, line := range strings.Fields(string(data))[1:] {
		var row []float64

		for text := range strings.SplitSeq(line, ",") {
			v, err := strconv.ParseFloat(text, 64)
			if err != nil {
				tb.Fatal(err)
			}

			row = append(row, v)
		}

		rows = append(rows, row)
	}

	return rows
}

// HypervolumeShare returns a front's share of the hypervolume of the reference front in a CSV file.
func HypervolumeShare(tb testing.TB, front []pareto.Objectives, path string) float64 {
	tb.Helper()
	var reference []pareto.Objectives
	for _, row := range Figures(tb, path) {
		reference = append(reference, pareto.Objectives{Cost: row[0], Emission: row[1]})
	}
	yardstick, _ := pareto.NewYardstick(reference)
	return yardstick.Hypervolume(front) / yardstick.Hypervolume(reference)
}
