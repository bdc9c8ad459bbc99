package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/solvers"
)

// around lists outputs on an edge and at every scale on both sides of it, each with its two neighbouring numbers.
func around(edge float64) []float64 {
	var outputs []float64
	for _, step := range []float64{0, 1e-12, 1e-10, 5e-10, 1e-9, 2e-9, 4e-9, 1e-8, 1e-7, 1e-6, 1e-5} {
		for _, x := range []float64{edge - step, edge + step} {
			outputs = append(outputs, math.Nextafter(x, math.Inf(-1)), x, math.Nextafter(x, math.Inf(1)))
		}
	}

	return outputs
}

func TestFastCurvesAgreeWithThePlainFormulasAtEveryEdge(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for k := range 400 {
		c := fleettest.Random(r, 1+k%3)
		if k%2 == 0 {
			c = fleettest.MultiFuel(r, 1+k%3)
		}

		fleet, err := dispatch.NewFleet(c)
		if err != nil {
			t.Fatal(err)
		}

		p := NewTwoObjectives(t.Context(), c, fleet, solvers.Task{})
		for i := range c.Units {
			for _, edge := range fleettest.Edges(&c.Units[i]) {
				for _, x := range around(edge) {
					agreeAt(t, p, c, i, x)
				}
			}
		}
	}
}

// agreeAt scores one unit at the allowed output nearest to x, as a trial does and as the polish does.
func agreeAt(t *testing.T, p *Problem, c *dispatch.Case, unit int, x float64) {
	t.Helper()

	trial := p.NewCandidate()
	trial.Set(unit, x)
	x = trial.Output[unit]
	cost, emission := c.Units[unit].At(x)

	inTrial := p.evaluateChange(trial, []int32{int32(unit)}, math.Inf(1))
	inPolish := p.termAt(unit, x)

	for _, fast := range []term{inTrial, inPolish} {
		if math.Abs(fast.value-cost) > 1e-8 || math.Abs(fast.limited-emission) > 1e-8 {
			t.Fatalf("at %v MW the fast curves give %v, and the plain formulas %v and %v, for %+v",
				x, fast, cost, emission, c.Units[unit])
		}
	}
}
