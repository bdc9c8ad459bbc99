package exact

import "math"

const (
	// mostCuts is how many cuts a node keeps.
	mostCuts = 24

	// mostPivots ends a solve that rounding has sent round in a cycle.
	mostPivots = 4 * mostCuts

	// faceTolerance is how far, relative to its height, a face of the box may be violated.
	faceTolerance = 1e-12
	// weightTolerance is how far below zero rounding may take a weight before the basis is given up.
	weightTolerance = 1e-7
	// pivotTolerance is the least pivot, relative to the terms that it is summed from, that is not just rounding.
	pivotTolerance = 1e-10
)

// The master's first constraints are the faces of the box that the multipliers stay in. The rest are cuts.
const (
	lambdaCeiling = iota
	lambdaFloor
	muCeiling
	muFloor
	boxFaces
)

// constraint is a row of the master problem:
//
//	normal.z·z ≤ height + normal.lambda·λ + normal.mu·μ
//
// normal.z is 1 for a cut, and 0 for a face of the box.
type constraint struct {
	height float64
	normal vector
}

// master is the cutting-plane method's linear program: maximise z over (z, λ, μ), subject to the constraints.
//
// Its optimum is a vertex, where three constraints meet. Their dual values are weights that blend the cuts'
// dispatches into one that meets the balance and the limit, unless a face of the box is among them.
type master struct {
	constraints []constraint

	// basis lists the constraints that meet at the vertex.
	basis [3]int
	// inverse is that of the matrix of their normals, with a row for each. The rows' z are the weights.
	inverse [3]vector

	// top is z at the vertex, and maximiser is λ and μ there.
	top       float64
	maximiser multipliers
}

// dropCuts leaves only the faces of the box, whose heights are still to be set.
func (m *master) dropCuts() {
	faces := [boxFaces]constraint{
		lambdaCeiling: {normal: vector{lambda: -1}},
		lambdaFloor:   {normal: vector{lambda: 1}},
		muCeiling:     {normal: vector{mu: -1}},
		muFloor:       {normal: vector{mu: 1}},
	}

	m.constraints = append(m.constraints[:0], faces[:]...)
}

func (m *master) cuts() int {
	return len(m.constraints) - boxFaces
}

func isCut(k int) bool {
	return k >= boxFaces
}

// makeRoom returns the index for a new cut. If none is free, the cut with the most slack gives up its own.
func (m *master) makeRoom() int {
	if m.cuts() < mostCuts {
		m.constraints = append(m.constraints, constraint{})

		return len(m.constraints) - 1
	}

	loosest := boxFaces
	mostSlack := math.Inf(-1)

	for k := boxFaces; k < len(m.constraints); k++ {
		slack := m.slack(k)
		if slack > mostSlack && !m.inBasis(k) {
			loosest = k
			mostSlack = slack
		}
	}

	return loosest
}

func (m *master) inBasis(k int) bool {
	return k == m.basis[0] || k == m.basis[1] || k == m.basis[2]
}

// slack returns by how much the vertex keeps a constraint. Below zero, it violates it.
func (m *master) slack(k int) float64 {
	c := &m.constraints[k]

	return c.height - c.normal.z*m.top + c.normal.lambda*m.maximiser.lambda + c.normal.mu*m.maximiser.mu
}

// weight returns the weight of the i-th constraint of the basis, in a blend that
// keeps the limit by a further margin.
func (m *master) weight(i int, margin float64) float64 {
	return max(0, m.inverse[i].z-margin*m.inverse[i].mu)
}

func (m *master) clampToBox(at multipliers) multipliers {
	box := m.constraints

	return multipliers{
		lambda: clamp(at.lambda, -box[lambdaFloor].height, box[lambdaCeiling].height),
		mu:     clamp(at.mu, -box[muFloor].height, box[muCeiling].height),
	}
}

// resetBasis puts the vertex at the highest point of one cut within the box. No weight is negative there,
// which is what the dual simplex method starts from.
func (m *master) resetBasis(cut int) {
	slope := m.constraints[cut].normal

	lambdaFace := lambdaFloor
	if slope.lambda > 0 {
		lambdaFace = lambdaCeiling
	}

	muFace := muFloor
	if slope.mu > 0 {
		muFace = muCeiling
	}

	m.basis = [3]int{cut, lambdaFace, muFace}
}

// dualSimplex pivots until no cut is violated by more than noise.
// If rounding spoils the basis, it falls back on the given cut alone.
func (m *master) dualSimplex(fallback int, noise float64) {
	sound := m.solveBasis()

	for pivots := 0; sound && pivots < mostPivots; pivots++ {
		entering := m.mostViolated(noise)
		if entering == none {
			return
		}

		pivoted := m.pivot(entering)
		if !pivoted {
			return
		}

		sound = m.solveBasis()
	}

	if !sound {
		m.resetBasis(fallback)
		m.solveBasis()
	}
}

// solveBasis inverts the basis by Cramer's rule, and finds its vertex.
// It reports whether the vertex is finite and no weight is negative.
func (m *master) solveBasis() bool {
	a := &m.constraints[m.basis[0]]
	b := &m.constraints[m.basis[1]]
	c := &m.constraints[m.basis[2]]

	cofactors := b.normal.cross(c.normal)
	overDeterminant := 1 / cofactors.dot(a.normal)

	rowA := cofactors.times(overDeterminant)
	rowB := c.normal.cross(a.normal).times(overDeterminant)
	rowC := a.normal.cross(b.normal).times(overDeterminant)
	m.inverse = [3]vector{rowA, rowB, rowC}

	// Each of the three holds as normal·(z, -λ, -μ) = height.
	vertex := rowA.times(a.height).plus(rowB.times(b.height)).plus(rowC.times(c.height))
	m.top = vertex.z
	m.maximiser = multipliers{lambda: -vertex.lambda, mu: -vertex.mu}

	finite := math.Abs(vertex.z+vertex.lambda+vertex.mu) < math.MaxFloat64

	return finite && min(rowA.z, rowB.z, rowC.z) > -weightTolerance
}

// mostViolated returns the constraint that should enter the basis, or none if the vertex is optimal.
func (m *master) mostViolated(noise float64) int {
	entering := none
	worst := 0.0

	for k := range m.constraints {
		allowed := noise
		if !isCut(k) {
			allowed = faceTolerance * (1 + math.Abs(m.constraints[k].height))
		}

		violation := -m.slack(k)
		if violation > worst && violation > allowed && !m.inBasis(k) {
			entering = k
			worst = violation
		}
	}

	return entering
}

// pivot brings a constraint into the basis, and reports whether any could leave for it.
func (m *master) pivot(entering int) bool {
	leaving := m.ratioTest(m.constraints[entering].normal)
	if leaving == none {
		return false
	}

	m.basis[leaving] = entering

	return true
}

// ratioTest returns the position in the basis whose weight runs out first as an entering constraint's grows.
func (m *master) ratioTest(entering vector) int {
	leaving := none
	least := math.Inf(1)

	for i := range m.inverse {
		row := m.inverse[i]
		rate := row.dot(entering)
		ratio := max(row.z, 0) / rate

		if rate > pivotTolerance*row.absDot(entering) && ratio < least {
			leaving = i
			least = ratio
		}
	}

	return leaving
}
