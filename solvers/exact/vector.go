package exact

import "math"

// vector has a component for each variable of the master problem.
type vector struct{ z, lambda, mu float64 }

func (a vector) plus(b vector) vector {
	return vector{a.z + b.z, a.lambda + b.lambda, a.mu + b.mu}
}

func (a vector) times(factor float64) vector {
	return vector{a.z * factor, a.lambda * factor, a.mu * factor}
}

func (a vector) dot(b vector) float64 {
	return a.z*b.z + a.lambda*b.lambda + a.mu*b.mu
}

// absDot returns the sum of the absolute terms of the dot product.
func (a vector) absDot(b vector) float64 {
	return math.Abs(a.z*b.z) + math.Abs(a.lambda*b.lambda) + math.Abs(a.mu*b.mu)
}

func (a vector) cross(b vector) vector {
	return vector{
		z:      a.lambda*b.mu - a.mu*b.lambda,
		lambda: a.mu*b.z - a.z*b.mu,
		mu:     a.z*b.lambda - a.lambda*b.z,
	}
}

func clamp(x, low, high float64) float64 {
	return min(max(x, low), high)
}
