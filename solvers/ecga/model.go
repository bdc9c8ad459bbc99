package ecga

import (
	"math"
	"slices"
)

// model is the greedy search for a marginal product model: the partition of
// the genes with the least combined complexity (equations 6 to 8), in bits.
type model struct {
	weights []int32
	groups  []group
	gains   []float64 // bits saved by merging each pair of groups, row by row
	result  [][]int

	bitsPerParameter float64   // log2(N + 1)
	information      []float64 // c log2(N / c) for each count c
	counts           []int32
}

type group struct {
	genes []int // empty once merged into another group
	// codes numbers the distinct combinations of the genes' codes, from 0 to
	// below distinct, with one entry for each parent.
	codes    []int32
	distinct int32
	size     float64 // the product of the genes' code counts
	bits     float64 // the compressed population complexity
}

// search starts with each gene alone, and merges the pair that saves most until none saves anything.
// That takes seconds on a large fleet, so it can be cancelled.
func (m *model) search(genes []gene, weights []int32, cancelled func() bool) [][]int {
	m.reset(genes, weights)

	n := len(genes)
	for a := 0; a < n && !cancelled(); a++ {
		for b := range a {
			m.setGain(a, b, m.gain(&m.groups[a], &m.groups[b]))
		}
	}

	for !cancelled() {
		best := slices.Max(m.gains)
		if best <= 0 {
			break
		}

		pair := slices.Index(m.gains, best)
		m.merge(pair/n, pair%n)
	}

	m.result = m.result[:0]
	for _, g := range m.groups {
		if len(g.genes) > 0 {
			m.result = append(m.result, g.genes)
		}
	}

	return m.result
}

// reset puts each gene in a group of its own.
func (m *model) reset(genes []gene, weights []int32) {
	m.weights = weights
	if m.groups == nil {
		m.allocate(len(genes))
	}

	for i := range genes {
		g := &m.groups[i]
		g.genes = append(g.genes[:0], i)
		g.codes = append(g.codes[:0], genes[i].codes...)
		g.distinct = int32(len(genes[i].intervals))
		g.size = float64(g.distinct)
		g.bits = m.jointBits(g, g)
	}
}

// allocate makes the tables that serve every generation, since the parents' weights always sum to the same N.
func (m *model) allocate(genes int) {
	m.groups = make([]group, genes)
	m.gains = make([]float64, genes*genes)

	total := 0
	for _, weight := range m.weights {
		total += int(weight)
	}

	m.bitsPerParameter = math.Log2(float64(total + 1))
	m.information = make([]float64, total+1)
	for c := 1; c <= total; c++ {
		m.information[c] = float64(c) * math.Log2(float64(total)/float64(c))
	}
}

// setGain notes the gain of a pair of groups, in the lower triangle of the table.
func (m *model) setGain(a, b int, gain float64) {
	row, column := max(a, b), min(a, b)
	m.gains[row*len(m.groups)+column] = gain
}

// gain returns the fall in combined complexity from merging two groups. A group has one
// parameter fewer than its size, so the model complexity grows by
//
//	log2(N + 1) · ((a·b - 1) - (a - 1) - (b - 1)) = log2(N + 1) · (a - 1) · (b - 1)
func (m *model) gain(a, b *group) float64 {
	if len(a.genes) == 0 || len(b.genes) == 0 {
		return 0
	}

	modelGrowth := m.bitsPerParameter * (a.size - 1) * (b.size - 1)
	if modelGrowth >= min(a.bits, b.bits) { // no pair shares more than either holds
		return 0
	}

	mutualInformation := a.bits + b.bits - m.jointBits(a, b)

	return mutualInformation - modelGrowth
}

// jointBits returns N times the entropy of two groups taken together.
func (m *model) jointBits(a, b *group) float64 {
	counts := m.table(a, b)
	for k, weight := range m.weights {
		cell := a.codes[k]*b.distinct + b.codes[k]
		counts[cell] += weight
	}

	bits := 0.0
	for _, c := range counts {
		bits += m.information[c]
	}

	return bits
}

// table returns zeroed scratch with a cell for each pair of codes.
func (m *model) table(a, b *group) []int32 {
	cells := int(a.distinct * b.distinct)
	m.counts = slices.Grow(m.counts[:0], cells)[:cells]
	clear(m.counts)

	return m.counts
}

// merge moves one group's genes into another, and updates the gains of both.
func (m *model) merge(into, from int) {
	a, b := &m.groups[into], &m.groups[from]

	a.bits = m.jointBits(a, b)
	m.joinCodes(a, b)
	a.size *= b.size
	a.genes = append(a.genes, b.genes...)
	b.genes = b.genes[:0]

	for other := range m.groups {
		if other != into {
			m.setGain(into, other, m.gain(a, &m.groups[other]))
		}
		m.setGain(from, other, 0)
	}
}

// joinCodes gives group a a code for each pair of the two groups' codes that occurs.
func (m *model) joinCodes(a, b *group) {
	numbers := m.table(a, b) // from 1, so that 0 marks a pair that has not been seen
	a.distinct = 0

	for k := range a.codes {
		cell := a.codes[k]*b.distinct + b.codes[k]
		if numbers[cell] == 0 {
			a.distinct++
			numbers[cell] = a.distinct
		}

		a.codes[k] = numbers[cell] - 1
	}
}
