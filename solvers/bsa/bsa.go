// Package bsa is the backtracking search algorithm, as Bhattacharjee,
// Bhattacharya and Halder nee Dey apply it in "Backtracking search optimization
// based economic environmental power dispatch problems" (2015).
//
// It departs from the paper in two ways. The crossover map marks the genes that
// mutate, which the printed pseudo-code fails to do. And a trial is repaired by
// moving units in random order, because a single slack unit rejects most trials
// on a large fleet.
package bsa

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/search"
)

var (
	population = solvers.Option{Name: "population", Label: "Population", Help: "Dispatches in each generation.", Default: 50, Min: 4, Max: 2000, Whole: true}
	mixrate    = solvers.Option{Name: "mixrate", Label: "Mixrate", Help: "The largest share of units that one trial changes.", Default: 1, Min: 0.01, Max: 1}
	amplitude  = solvers.Option{Name: "amplitude", Label: "Amplitude", Help: "Each generation's step is this times a normal random number.", Default: 3, Min: 0.01, Max: 10}
)

// Solver is BSA.
type Solver struct{}

// Accepts takes one period, or a day on which all units run.
func (Solver) Accepts(c *dispatch.Case) error {
	if c.IsDayPlan() && day.Switches(c) {
		return dispatch.Invalid("solver", "it runs every unit, and this day has units that may be switched off")
	}
	return nil
}

// Info describes the method.
func (Solver) Info() solvers.Info {
	return solvers.Info{
		Name: "bsa", Title: "Backtracking search (BSA)", Polished: true,
		Summary: "A population search that steps towards dispatches it remembers from earlier generations.",
		Options: []solvers.Option{population, mixrate, amplitude},
	}
}

// Prepare returns BSA's search on a case.
func (Solver) Prepare(c *dispatch.Case, s solvers.Settings) (solvers.Search, error) {
	if c.IsDayPlan() {
		d, err := day.New(c)
		return daySearch{d, s}, err
	}
	run := func(p *search.Problem) {
		e := evolution{Problem: p, mixrate: s.Params.Get(mixrate), amplitude: s.Params.Get(amplitude)}
		e.run(int(s.Params.Get(population)))
	}
	return search.Method{Published: 200_000, Polished: 36_000, Run: run}.Prepare(c, s)
}

type evolution struct {
	*search.Problem
	mixrate, amplitude float64

	population []*search.Candidate
	historical [][]float64
	genes      []int32 // a permutation, twice over
	mutant     []float64
}

func (e *evolution) run(size int) {
	e.initialise(size)
	for {
		e.selectHistory()
		step := e.amplitude * e.Random.Normal()
		many := e.Random.Uint64()&1 == 0
		if n := e.Units(); many {
			search.Shuffle(e.Random, e.genes[:n])
			copy(e.genes[n:], e.genes)
		}
		for k, c := range e.population {
			if e.Done() {
				return
			}
			e.mutate(c, e.historical[k], step, e.crossover(many))
			e.KeepIfBetter(c) // selection II
		}
	}
}

// initialise is equations 12 and 13.
func (e *evolution) initialise(size int) {
	e.population = e.Population(size)
	for range e.population {
		e.historical = append(e.historical, e.RandomOutput())
	}
	for i := range e.Units() {
		e.genes = append(e.genes, int32(i))
	}
	e.genes, e.mutant = slices.Repeat(e.genes, 2), make([]float64, e.Units())
}

// selectHistory is selection I, equations 14 and 15.
func (e *evolution) selectHistory() {
	if e.Random.Uint64()&1 == 0 {
		for k, c := range e.population {
			copy(e.historical[k], c.Output)
		}
	}
	search.Shuffle(e.Random, e.historical)
}

// crossover picks the genes that mutate: one, or a share set by the mixrate.
// They are a random stretch of the generation's shuffled genes.
func (e *evolution) crossover(many bool) []int32 {
	n, count := e.Units(), 1
	if many {
		count = min(1+int(e.mixrate*e.Random.Float()*float64(n)), n)
	}
	return e.genes[e.Random.Below(n):][:count]
}

// mutate is equation 16.
func (e *evolution) mutate(c *search.Candidate, old []float64, step float64, genes []int32) {
	output := c.Output
	old, low, high := old[:len(output)], e.Fleet.Low[:len(output)], e.Fleet.High[:len(output)]
	mutant, draw := e.mutant[:len(genes)], e.Random.Uint64()|1
	for k, i := range genes {
		draw *= 0xd1342543de82ef95 // a multiplicative generator: its high bits are ample here
		mutant[k] = controlBoundary(output[i]+step*(old[i]-output[i]), low[i], high[i], draw)
	}
	c.SetAll(genes, mutant)
}

// controlBoundary is equation 17: a gene past a limit takes that limit or a fresh
// value, by the high 33 bits of the draw. The outcome is looked up by sign bits,
// since a branch here would be mispredicted half of the time.
func controlBoundary(x, low, high float64, draw uint64) float64 {
	fresh := low + float64(int64(draw>>32))*0x1p-32*(high-low)
	outcomes := [8]float64{x, low, high, x, x, fresh, fresh, x}
	return outcomes[math.Float64bits(x-low)>>63|math.Float64bits(high-x)>>63<<1|draw>>29&4]
}
