package search

import (
	"math/bits"
	"math/rand/v2"
)

// The two constants of the wyrand generator.
const (
	wyrandIncrement = 0xa0761d6478bd642f
	wyrandMask      = 0xe7037ed1a0b428db
)

// significandBits is the precision of a float64.
const significandBits = 53

// Random is a seeded generator (wyrand). Unlike those of a [rand.Rand], its common draws inline.
type Random struct {
	state   uint64
	library *rand.Rand // draws from this same generator, for the other distributions
}

// NewRandom returns a generator that repeats for a seed.
func NewRandom(seed uint64) *Random {
	// The seed is scrambled, so that neighbouring seeds start far apart.
	r := &Random{state: rand.NewPCG(seed, seed).Uint64()}
	r.library = rand.New(r)

	return r
}

// Uint64 returns 64 random bits. It steps a counter, and hashes it by folding a 128-bit product in two.
func (r *Random) Uint64() uint64 {
	r.state += wyrandIncrement
	high, low := bits.Mul64(r.state, r.state^wyrandMask)

	return high ^ low
}

// Float returns a number in [0, 1).
func (r *Random) Float() float64 {
	numerator := int64(r.Uint64() >> (64 - significandBits))

	return float64(numerator) / (1 << significandBits)
}

// Between returns a number in [low, high).
func (r *Random) Between(low, high float64) float64 { return low + r.Float()*(high-low) }

// Below returns a whole number in [0, n): the whole part of n·draw/2⁶⁴.
func (r *Random) Below(n int) int {
	whole, _ := bits.Mul64(r.Uint64(), uint64(n))

	return int(whole)
}

// Coin returns true half of the time.
func (r *Random) Coin() bool { return r.Uint64()%2 == 0 }

// Normal returns a standard normal number.
func (r *Random) Normal() float64 { return r.library.NormFloat64() }

// Shuffle puts a slice in random order, by the Fisher-Yates shuffle.
func Shuffle[T any](r *Random, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
