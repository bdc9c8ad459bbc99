package study

import (
	"math"
	"slices"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
)

// Student's sleep data. The figures are those that R's t.test and wilcox.test print.
var (
	sleepA = []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0}
	sleepB = []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
)

func TestWelchOnTheSleepData(t *testing.T) {
	statistic, freedom, p, _ := welch(sleepA, sleepB)
	fleettest.Near(t, "t", statistic, -1.8608, 3e-5)
	fleettest.Near(t, "degrees of freedom", freedom, 17.776, 3e-5)
	fleettest.Near(t, "p", p, 0.07939, 1e-4)
	if _, _, _, ok := welch([]float64{1, 1}, []float64{2, 2}); ok {
		t.Error("samples with no spread were tested")
	}
}

// The ECGA paper tests its 100 costs against two made-up samples. Its Table 6
// fixes the spread of those costs, and its Table 7 must then follow.
func TestWelchReproducesTheECGAPaper(t *testing.T) {
	rival := func(rest float64) []float64 {
		return slices.Concat(slices.Repeat([]float64{122252.265}, 47), slices.Repeat([]float64{rest}, 53))
	}
	const mean = 121777.649963
	square := func(x float64) float64 { return x * x }
	rivalVariance := 47 * 53 * square(122750-122252.265) / 100 / 99
	half := math.Sqrt((100*square((122516.06455-mean)/27.8068829451749) - rivalVariance) * 99 / 100)
	statistic, _, _, _ := welch(rival(122500), slices.Repeat([]float64{mean - half, mean + half}, 50))
	fleettest.Near(t, "t", statistic, 39.4214198098397, 1e-6)
}

func TestRankSumWithAndWithoutTies(t *testing.T) {
	u, p := rankSum(sleepA, sleepB)
	fleettest.Near(t, "U", u, 25.5, 0)
	fleettest.Near(t, "p", p, 0.06933, 1e-4)
	// Hollander and Wolfe's permeability data, with a one-sided p of 0.1272.
	u, p = rankSum([]float64{0.80, 0.83, 1.89, 1.04, 1.45, 1.38, 1.91, 1.64, 0.73, 1.46},
		[]float64{1.15, 0.88, 0.90, 0.74, 1.21})
	fleettest.Near(t, "U", u, 35, 0)
	fleettest.Near(t, "exact p", p, 2*0.1272, 2e-4)
	_, p = rankSum([]float64{1, 2, 3, 4, 5}, []float64{6, 7, 8, 9, 10})
	fleettest.Near(t, "p of the most extreme of 252 orders", p, 2.0/252, 1e-12)

	if _, p := rankSum([]float64{1, 1}, []float64{1, 1}); p != 1 {
		t.Errorf("equal samples have p = %v", p)
	}
}

func TestHolmStepsDown(t *testing.T) {
	p := []float64{0.01, 0.04, 0.03, 0.005}
	holm([]*float64{&p[0], &p[1], &p[2], &p[3]})
	for k, want := range []float64{0.03, 0.06, 0.06, 0.02} {
		fleettest.Near(t, "adjusted p", p[k], want, 1e-12)
	}
}
