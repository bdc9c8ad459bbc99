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

// The default budgets, in evaluations for each solve. They are those of the real-coded GA.
const (
	publishedBudget = 30 * 300
	polishedBudget  = 24_000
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
		Supports: search.AnyCurveFeatures(),
	}
}

// Prepare returns the GA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	run := func(p *search.Problem) { evolve(p, s.Params) }

	return search.Method{Published: publishedBudget, Polished: polishedBudget, Run: run}.Prepare(c, s)
}

func evolve(p *search.Problem, params solvers.Params) {
	code := coding{Problem: p, bits: int(params.Get(bits)), flips: params.Get(mutation)}
	ga := search.Genetic[uint32]{
		Encode: code.encode,
		Decode: code.decode,
		Cross:  code.onePointCrossover,
		Mutate: code.flipBits,
	}

	ga.Evolve(p, int(params.Get(population)), params.Get(crossover))
}

// coding keeps each unit's bits in a word of their own.
type coding struct {
	*search.Problem
	bits  int     // in each word
	flips float64 // in each child, on average
}

// lowBits returns a word with so many of its lowest bits set.
func lowBits(count int) uint32 { return 1<<count - 1 }

// resolution returns the MW between two neighbouring values of a unit's word.
func (c coding) resolution(unit int) float64 {
	return (c.Fleet.High[unit] - c.Fleet.Low[unit]) / float64(lowBits(c.bits))
}

func (c coding) encode(output []float64) []uint32 {
	genome := make([]uint32, len(output))
	for i, x := range output {
		resolution := c.resolution(i)
		if resolution > 0 {
			aboveLow := max(x-c.Fleet.Low[i], 0)
			genome[i] = uint32(math.Round(aboveLow / resolution))
		}
	}

	return genome
}

func (c coding) decode(genome []uint32, output []float64) {
	for i, word := range genome {
		output[i] = c.Fleet.Low[i] + float64(word)*c.resolution(i)
	}
}

// onePointCrossover swaps two genomes' tails: the low bits of a random word, and all the words after it.
func (c coding) onePointCrossover(a, b []uint32) {
	cut := c.Random.Below(len(a))
	tail := lowBits(c.Random.Below(c.bits + 1))

	x, y := a[cut], b[cut]
	a[cut] = (x &^ tail) | (y & tail)
	b[cut] = (y &^ tail) | (x & tail)

	for i := cut + 1; i < len(a); i++ {
		a[i], b[i] = b[i], a[i]
	}
}

// flipBits flips each bit with the same chance, by drawing the gaps between flips.
func (c coding) flipBits(genome []uint32) {
	// At this chance a child is already pure noise.
	const highestChance = 0.5

	length := float64(len(genome) * c.bits)
	chance := min(c.flips/length, highestChance)

	at := c.geometricGap(chance)
	for c.flips > 0 && at < length {
		word := int(at) / c.bits
		bit := int(at) % c.bits
		genome[word] ^= 1 << bit

		at += 1 + c.geometricGap(chance)
	}
}

// geometricGap draws how many bits pass before one flips, by inverting the geometric distribution:
//
//	gap = ⌊ln(1 - u) / ln(1 - chance)⌋
func (c coding) geometricGap(chance float64) float64 {
	u := c.Random.Float()

	return math.Floor(math.Log(1-u) / math.Log1p(-chance))
}
