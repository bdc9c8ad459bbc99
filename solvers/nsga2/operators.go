package nsga2

import (
	"math"

	"github.com/wattfront/wattfront/solvers/internal/search"
)

// simulatedBinaryCrossover crosses about half of two parents' genes, in place. For a spread factor β,
//
//	children = (a + b)/2 ± β·(a - b)/2
func simulatedBinaryCrossover(r *search.Random, a, b []float64, index float64) {
	for i := range a {
		// Two bits of one draw are two tosses of a coin.
		draw := r.Uint64()
		skipped := draw&1 == 0
		swapped := draw&2 == 0
		if skipped {
			continue
		}

		middle := (a[i] + b[i]) / 2
		offset := spreadFactor(r.Float(), index) * (a[i] - b[i]) / 2
		if swapped {
			offset = -offset
		}

		a[i] = middle + offset
		b[i] = middle - offset
	}
}

// spreadFactor turns a uniform draw u into β, for a distribution index η:
//
//	β^(η+1) = 2u up to u = 1/2, and 1/(2(1 - u)) above
func spreadFactor(u, index float64) float64 {
	power := 2 * u
	if u > 0.5 {
		power = 1 / (2 * (1 - u))
	}

	return math.Pow(power, 1/(index+1))
}

// polynomialMutation moves one gene, on average. For a draw u between -1 and 1, and a distribution index η,
//
//	step = sign(u) · (1 - |u|^(1/(η+1))) · (high - low)
func polynomialMutation(p *search.Problem, output []float64, index float64) {
	for i := range output {
		mutates := p.Random.Below(len(output)) == 0
		if !mutates {
			continue
		}

		u := p.Random.Between(-1, 1)
		share := 1 - math.Pow(math.Abs(u), 1/(index+1))
		output[i] += math.Copysign(share, u) * (p.Fleet.High[i] - p.Fleet.Low[i])
	}
}
