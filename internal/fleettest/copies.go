package fleettest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
)

// Copies returns a case with so many copies of a built-in case's units and demand.
// Each coefficient is varied by up to the given share.
func Copies(tb testing.TB, name string, count int, varied float64) *dispatch.Case {
	tb.Helper()

	c := Builtin(tb, name)
	c.Units = slices.Repeat(c.Units, count)
	c.Demand.MW *= float64(count)
	floats.Scale(float64(count), c.Demand.Hourly)

	r := rand.New(rand.NewPCG(1, 1))
	for i := range c.Units {
		u := &c.Units[i]
		u.Name = fmt.Sprint("G", i+1)

		for _, coefficient := range []*float64{
			&u.CostConst, &u.CostLinear, &u.CostQuad, &u.ValveAmp, &u.ValveFreq,
			&u.EmisConst, &u.EmisLinear, &u.EmisQuad, &u.EmisExpAmp, &u.EmisExpRate,
		} {
			*coefficient *= 1 + varied*(2*r.Float64()-1)
		}
	}

	return c
}
