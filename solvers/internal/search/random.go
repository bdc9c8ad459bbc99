package search

import (
	"math/bits"
	"math/rand/v2"
)

// Random is a seeded generator (wyrand) whose common draws inline.
type Random struct {
	state uint64
	slow  *rand.Rand
}

// NewRandom returns a generator that repeats for a seed.
func NewRandom(seed uint64) *Random {
	r := &Random{state: rand.NewPCG(seed, seed).Uint64()}
	r.slow = rand.New(r)
	return r
}

// Uint64 returns 64 random bits.
func (r *Random) Uint64() uint64 {
	r.state += 0xa0761d6478bd642f
	high, low := bits.Mul64(r.state, r.state^0xe7037ed1a0b428db)
	return high ^ low
}

// Float returns a number in [0, 1).
func (r *Random) Float() float64 { return float64(int64(r.Uint64()>>11)) * 0x1p-53 }

// Between returns a number in [low, high).
func (r *Random) Between(low, high float64) float64 { return low + r.Float()*(high-low) }

// Below returns a whole number in [0, n).
func (r *Random) Below(n int) int {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(high)
}

// Normal returns a standard normal number.
func (r *Random) Normal() float64 { return r.slow.NormFloat64() }

// Shuffle puts a slice in random order.
func Shuffle[T any](r *Random, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
