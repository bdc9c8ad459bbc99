package exact

import "math"

// mostTangents is how many tangents a node keeps.
const mostTangents = 24

// The first four planes are the walls of the box that the multipliers stay in.
const (
	balanceCeiling = iota
	balanceFloor
	limitCeiling
	limitFloor
	walls
)

// plane is a tangent of the dual function, height + normal[1] λ + normal[2] μ,
// with normal[0] = 1; or a wall, with normal[0] = 0.
type plane struct {
	height float64
	normal [3]float64
}

// envelope finds the highest point under a set of tangents, which is where three
// planes meet. The weights that it puts on those planes blend their dispatches
// into one that meets the balance and the limit, unless a wall is among them.
type envelope struct {
	planes []plane
	corner [3]int
	// inverse is that of the corner's normals, so its first column holds the weights.
	inverse [3][3]float64
	// top is the height of the corner, and multipliers its λ and μ.
	top         float64
	multipliers [2]float64
}

// reset leaves only the walls of the box.
func (e *envelope) reset(low, high [2]float64) {
	e.planes = append(e.planes[:0],
		plane{high[0], [3]float64{0, -1, 0}}, plane{-low[0], [3]float64{0, 1, 0}},
		plane{high[1], [3]float64{0, 0, -1}}, plane{-low[1], [3]float64{0, 0, 1}})
}

// room returns the index for a new tangent, dropping the loosest if there is none free.
func (e *envelope) room() int {
	if len(e.planes) < walls+mostTangents {
		e.planes = append(e.planes, plane{})
		return len(e.planes) - 1
	}
	loosest, most := walls, math.Inf(-1)
	for k := walls; k < len(e.planes); k++ {
		if clearance := e.clearance(k); clearance > most && k != e.corner[0] && k != e.corner[1] && k != e.corner[2] {
			loosest, most = k, clearance
		}
	}
	return loosest
}

// begin puts the corner at the highest point of one tangent within the box.
func (e *envelope) begin(k int) {
	e.corner = [3]int{k, balanceFloor, limitFloor}
	if e.planes[k].normal[1] > 0 {
		e.corner[1] = balanceCeiling
	}
	if e.planes[k].normal[2] > 0 {
		e.corner[2] = limitCeiling
	}
}

// clearance returns how far a plane is above the corner; below zero it cuts the corner off.
func (e *envelope) clearance(k int) float64 {
	p := &e.planes[k]
	return p.height - p.normal[0]*e.top + p.normal[1]*e.multipliers[0] + p.normal[2]*e.multipliers[1]
}

// intersect computes the corner, and reports whether its planes meet in a point.
func (e *envelope) intersect() bool {
	a, b, c := &e.planes[e.corner[0]], &e.planes[e.corner[1]], &e.planes[e.corner[2]]
	e.inverse = [3][3]float64{cross(&b.normal, &c.normal), cross(&c.normal, &a.normal), cross(&a.normal, &b.normal)}
	reciprocal := 1 / dot(&e.inverse[0], &a.normal)
	var y [3]float64
	for j := range 3 {
		for i := range 3 {
			e.inverse[i][j] *= reciprocal
		}
		y[j] = a.height*e.inverse[0][j] + b.height*e.inverse[1][j] + c.height*e.inverse[2][j]
	}
	e.top, e.multipliers = y[0], [2]float64{-y[1], -y[2]}
	return math.Abs(y[0]+y[1]+y[2]) < math.MaxFloat64 && min(e.inverse[0][0], e.inverse[1][0], e.inverse[2][0]) > -1e-7
}

// settle walks from corner to corner until no plane cuts it by more than noise.
// If rounding spoils the corner, it begins again from the given tangent.
func (e *envelope) settle(fallback int, noise float64) {
	for range 4 * mostTangents {
		if !e.intersect() {
			break
		}
		entering, deepest := -1, 0.0
		for k := range e.planes {
			enough := noise
			if k < walls {
				enough = 1e-12 * (1 + math.Abs(e.planes[k].height))
			}
			if cut := -e.clearance(k); cut > max(deepest, enough) && k != e.corner[0] && k != e.corner[1] && k != e.corner[2] {
				entering, deepest = k, cut
			}
		}
		if entering < 0 || !e.exchange(entering) {
			return
		}
	}
	if !e.intersect() {
		e.begin(fallback)
		e.intersect()
	}
}

// exchange swaps a plane into the corner for the one whose weight runs out first.
func (e *envelope) exchange(entering int) bool {
	leaving, least := -1, math.Inf(1)
	normal := &e.planes[entering].normal
	for i := range e.inverse {
		row := &e.inverse[i]
		rate, size := dot(row, normal), math.Abs(row[0]*normal[0])+math.Abs(row[1]*normal[1])+math.Abs(row[2]*normal[2])
		if ratio := max(row[0], 0) / rate; rate > 1e-10*size && ratio < least {
			leaving, least = i, ratio
		}
	}
	if leaving >= 0 {
		e.corner[leaving] = entering
	}
	return leaving >= 0
}

// weight returns the weight of the i-th plane of the corner, in a blend that
// keeps the limit by a further margin.
func (e *envelope) weight(i int, margin float64) float64 {
	return max(0, e.inverse[i][0]-margin*e.inverse[i][2])
}

func cross(a, b *[3]float64) [3]float64 {
	return [3]float64{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

func dot(a, b *[3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
