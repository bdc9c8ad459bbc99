// Package bcga is the binary-coded baseline of the real-coded GA. Its study only
// names it, so this is the textbook form, with one-point crossover and bit
// flips, inside the same generation loop and penalty.
package bcga

import (
	"math"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

var (
	population = solvers.Option{
		Name:    "population",
		Label:   "Population",
		Help:    "Chromosomes in each generation.",
		Default: 30,
		Min:     4,
		Max:     2000,
		Whole:   true,
	}
	bits = solvers.Option{
		Name:    "bits",
		Label:   "Bits",
		Help:    "The bits for each unit's output.",
		Default: 12,
		Min:     2,
		Max:     30,
		Whole:   true,
	}
	crossover = solvers.Option{
		Name:    "crossover",
		Label:   "Crossover probability",
		Help:    "The chance that two parents swap their tails.",
		Default: 0.8,
		Min:     0,
		Max:     1,
	}
	mutation = solvers.Option{
		Name:    "mutation",
		Label:   "Flips",
		Help:    "How many bits of a child flip, on average.",
		Default: 3,
		Min:     0,
		Max:     100,
	}
)

// Solver is the binary-coded GA.
type Solver struct{ search.SinglePeriod }

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name:     "bcga",
		Title:    "Binary-coded GA",
		Polished: true,
		Summary:  "The classic genetic algorithm on strings of bits, with a penalty for imbalance.",
		Options:  []solvers.Option{population, bits, crossover, mutation},
	}
}

// Prepare returns the GA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	run := func(p *search.Problem) {
		code := coding{p, int(s.Params.Get(bits)), s.Params.Get(mutation)}
		search.Genetic[uint32]{Encode: code.encode, Decode: code.decode, Cross: code.onePointCrossover, Mutate: code.flipBits}.
			Evolve(p, int(s.Params.Get(population)), s.Params.Get(crossover))
	}
	return search.Method{Published: 30 * 300, Polished: 24_000, Run: run}.Prepare(c, s)
}

// coding keeps each unit's bits in a word of their own.
type coding struct {
	*search.Problem
	bits  int
	flips float64
}

func (c coding) step(unit int) float64 {
	return (c.Fleet.High[unit] - c.Fleet.Low[unit]) / float64(uint32(1)<<c.bits-1)
}

func (c coding) encode(output []float64) []uint32 {
	genome := make([]uint32, len(output))
	for i, x := range output {
		if step := c.step(i); step > 0 {
			genome[i] = uint32(math.Round(max(x-c.Fleet.Low[i], 0) / step))
		}
	}
	return genome
}

func (c coding) decode(genome []uint32, output []float64) {
	for i, word := range genome {
		output[i] = c.Fleet.Low[i] + float64(word)*c.step(i)
	}
}

func (c coding) onePointCrossover(a, b []uint32) {
	cut, mask := c.Random.Below(len(a)), uint32(1)<<c.Random.Below(c.bits+1)-1
	for i := cut; i < len(a); i, mask = i+1, math.MaxUint32 {
		swapped := (a[i] ^ b[i]) & mask
		a[i] ^= swapped
		b[i] ^= swapped
	}
}

// flipBits flips each bit with the same chance, by drawing the gaps between flips.
func (c coding) flipBits(genome []uint32) {
	length := float64(len(genome) * c.bits)
	gap := func() float64 {
		return math.Floor(math.Log(1-c.Random.Float()) / math.Log1p(-min(c.flips/length, 0.5)))
	}
	for at := gap(); c.flips > 0 && at < length; at += 1 + gap() {
		genome[int(at)/c.bits] ^= 1 << (int(at) % c.bits)
	}
}
