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
func (m *model) search(genes []gene, weights []int32) [][]int {
	m.reset(genes, weights)
	n := len(genes)
	for a := range n {
		for b := range a {
			m.gains[a*n+b] = m.gain(&m.groups[a], &m.groups[b])
		}
	}
	for {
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

func (m *model) reset(genes []gene, weights []int32) {
	m.weights = weights
	if m.groups == nil {
		var total int32
		for _, w := range weights {
			total += w
		}
		m.groups, m.gains = make([]group, len(genes)), make([]float64, len(genes)*len(genes))
		m.bitsPerParameter, m.information = math.Log2(float64(total+1)), make([]float64, total+1)
		for c := 1; c <= int(total); c++ {
			m.information[c] = float64(c) * math.Log2(float64(total)/float64(c))
		}
	}
	for i := range genes {
		g := &m.groups[i]
		g.genes, g.codes = append(g.genes[:0], i), append(g.codes[:0], genes[i].codes...)
		g.distinct = int32(len(genes[i].intervals))
		g.size, g.bits = float64(g.distinct), m.jointBits(g, g)
	}
}

// gain returns the fall in combined complexity from merging two groups.
func (m *model) gain(a, b *group) float64 {
	if len(a.genes) == 0 || len(b.genes) == 0 {
		return 0
	}
	// A group has one parameter fewer than its size.
	dearer := m.bitsPerParameter * (a.size - 1) * (b.size - 1)
	if dearer >= min(a.bits, b.bits) { // no pair shares more than either holds
		return 0
	}
	return a.bits + b.bits - m.jointBits(a, b) - dearer
}

// jointBits returns N times the entropy of two groups taken together.
func (m *model) jointBits(a, b *group) float64 {
	counts := m.table(a, b)
	for k, weight := range m.weights {
		counts[a.codes[k]*b.distinct+b.codes[k]] += weight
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

func (m *model) merge(into, from int) {
	a, b := &m.groups[into], &m.groups[from]
	a.bits = m.jointBits(a, b)
	numbers, distinct := m.table(a, b), int32(0)
	for k := range a.codes {
		cell := a.codes[k]*b.distinct + b.codes[k]
		if numbers[cell] == 0 {
			distinct++
			numbers[cell] = distinct
		}
		a.codes[k] = numbers[cell] - 1
	}
	a.genes, a.distinct, a.size = append(a.genes, b.genes...), distinct, a.size*b.size
	b.genes = b.genes[:0]
	n := len(m.groups)
	for other := range n {
		if other != into {
			m.gains[max(into, other)*n+min(into, other)] = m.gain(a, &m.groups[other])
		}
		m.gains[max(from, other)*n+min(from, other)] = 0
	}
}
