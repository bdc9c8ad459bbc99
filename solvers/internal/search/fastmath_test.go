package search

import (
	"math"
	"testing"
)

const samples = 500_000

// atAnyScale draws a number between ±most, and then makes it up to a million times smaller.
func atAnyScale(r *Random, most float64) float64 {
	return r.Between(-most, most) * math.Pow10(-r.Below(7))
}

func TestFastCosineKeepsItsErrorBound(t *testing.T) {
	r := NewRandom(1)
	for range samples {
		x := atAnyScale(r, 1e5)

		got := absCosPi(x)
		want := math.Abs(math.Cos(math.Pi * math.Remainder(x, 1)))
		if math.Abs(got-want) > 1e-12 {
			t.Fatalf("absCosPi(%v) = %v, want %v", x, got, want)
		}
	}
}

// A trial and the search for a slack unit both give up early, trusting that a ripple can only add.
func TestFastCosineIsNeverNegative(t *testing.T) {
	for _, x := range around(0.5) {
		if absCosPi(x) < 0 {
			t.Errorf("absCosPi(%v) = %v", x, absCosPi(x))
		}
	}
}

func TestFastExponentialKeepsItsErrorBound(t *testing.T) {
	r := NewRandom(1)
	for range samples {
		x := atAnyScale(r, 200)

		got := exp(x)
		want := math.Exp(x)
		if math.Abs(got-want) > 1e-13*want {
			t.Fatalf("exp(%v) = %v, want %v", x, got, want)
		}
	}
}
