package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
)

// An LP needs convex curves, and to keep a limit it needs them to lie above the true ones. So whatever is concave
// is replaced by its tangent at the expected output. Repeating that is the convex-concave procedure.

// chords returns a convex polyline that lies nowhere below the curves, and meets them at an expected output.
// It spans as much of a window as it can, without a gap, a jump or a concave kink.
func (c *curve) chords(window span, expected float64, knots []float64) stretch {
	line := polyline{matters: bothFigures}

	for _, piece := range c.pieces {
		m := newMajorant(piece, expected)

		own := knots
		if piece.ValveAmp != 0 {
			own = slices.Sorted(slices.Values(append([]float64{m.arch.low, m.arch.high}, knots...)))
		}

		for k, mw := range cutsOn(&piece, window, own, bothFigures) {
			if k == 0 {
				line.moveTo(m.at(mw))
			} else {
				line.lineTo(m.at(mw))
			}
		}
	}

	distance := func(s stretch) float64 { return max(s[0].MW-expected, expected-s[len(s)-1].MW) }

	return slices.MinFunc(line.stretches, func(a, b stretch) int { return cmp.Compare(distance(a), distance(b)) })
}

// majorant is a convex function that lies above a piece, and touches it at one output.
type majorant struct {
	// smooth is the piece with its concave terms made straight, and with no ripple.
	smooth dispatch.Piece

	// On the arch that holds that output the ripple is concave, so it lies under its tangent.
	// Beyond the arch it rises no more steeply than at a valve point.
	arch          span
	touches       float64
	ripple, slope float64
	steepest      float64
}

func newMajorant(piece dispatch.Piece, touches float64) majorant {
	m := majorant{smooth: piece, touches: touches}
	m.smooth.ValveAmp = 0

	straighten(&m.smooth.Cost, touches)
	straighten(&m.smooth.Emission, touches)

	if piece.ExpAmp < 0 {
		exponential := piece.ExpAmp * math.Exp(piece.ExpRate*touches)
		m.smooth.Emission[0] += exponential * (1 - piece.ExpRate*touches)
		m.smooth.Emission[1] += exponential * piece.ExpRate
		m.smooth.ExpAmp = 0
	}

	if piece.ValveAmp != 0 {
		m.fitRipple(&piece)
	}

	return m
}

// straighten replaces a negative square by its tangent: P² ≥ 2·x·P - x².
func straighten(terms *[3]float64, x float64) {
	if terms[2] < 0 {
		terms[0] -= terms[2] * x * x
		terms[1] += 2 * terms[2] * x
		terms[2] = 0
	}
}

func (m *majorant) fitRipple(piece *dispatch.Piece) {
	const onValvePoint = 1e-6 // of an arch

	period := math.Pi / piece.ValveFreq
	arches := (m.touches - piece.ValveOrigin) / period
	m.steepest = piece.ValveAmp * piece.ValveFreq

	// At a valve point either arch would do, and with neither it may move both ways at the true slope.
	if math.Abs(arches-math.Round(arches)) < onValvePoint {
		valve := piece.ValveOrigin + math.Round(arches)*period
		m.arch = span{low: valve, high: valve}

		return
	}

	m.arch.low = piece.ValveOrigin + math.Floor(arches)*period
	m.arch.high = m.arch.low + period

	sin, cos := math.Sincos(piece.ValveFreq * (m.touches - m.arch.low))
	m.ripple = piece.ValveAmp * sin
	m.slope = m.steepest * cos
}

func (m *majorant) at(mw float64) Vertex {
	onArch := min(max(mw, m.arch.low), m.arch.high)

	v := vertexOn(&m.smooth, mw)
	v.Cost += m.ripple + m.slope*(onArch-m.touches) + m.steepest*math.Abs(mw-onArch)

	return v
}
