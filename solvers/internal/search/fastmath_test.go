package search

import (
	"math"
	"testing"
)

func TestFastFunctionsKeepTheirErrorBounds(t *testing.T) {
	r := NewRandom(1)
	for range 500_000 {
		x := r.Between(-1e5, 1e5) * math.Pow(10, -float64(r.Below(7)))
		if got, want := absCosPi(x), math.Abs(math.Cos(math.Pi*math.Remainder(x, 1))); math.Abs(got-want) > 1e-12 {
			t.Fatalf("absCosPi(%v) = %v, want %v", x, got, want)
		}
		x /= 500
		if got, want := exp(x), math.Exp(x); math.Abs(got-want) > 1e-13*want {
			t.Fatalf("exp(%v) = %v, want %v", x, got, want)
		}
	}
}
