package dispatch

import "slices"

// Fleet is a single-period case in the form that solvers work on.
// It is read-only, and safe to share between goroutines.
type Fleet struct {
	// Demand is the load plus the constant part of the loss.
	Demand float64
	// Pieces holds each unit's allowed output, with its hourly limits and the ramps from p0 applied.
	Pieces [][]Piece
	// Low and High are the ends of each unit's pieces.
	Low, High []float64
	// B is the symmetric part of the loss matrix, or nil. B0 has a value for each unit.
	B  [][]float64
	B0 []float64

	spans    [][][2]float64 // each unit's output between its zones
	plain    bool           // there are no zones and no B matrix
	balanced []float64      // a dispatch that is known to meet the demand
}

// NewFleet validates a single-period case and prepares it for solving.
// A demand that cannot be met is an [*InputError] that names what can.
func NewFleet(c *Case) (*Fleet, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}

	if c.IsDayPlan() {
		return nil, Invalid("demand_mw",
			"this method plans one period, and the case has a demand for each of %d hours", len(c.Demand.Hourly))
	}

	if feature, isBeyond := c.beyondFleet(); isBeyond {
		return nil, Invalid("solver", "no support for %s", feature.Describe())
	}

	n := len(c.Units)
	f := &Fleet{
		Demand: c.Demand.MW,
		Pieces: make([][]Piece, n),
		spans:  make([][][2]float64, n),
		Low:    make([]float64, n),
		High:   make([]float64, n),
		B0:     make([]float64, n),
	}

	for i := range c.Units {
		u := &c.Units[i]
		low, high := u.firstReach()
		f.Pieces[i] = u.Pieces(low, high)

		spans := u.allowed(low, high)
		f.spans[i] = spans
		f.Low[i] = spans[0][0]
		f.High[i] = spans[len(spans)-1][1]
	}

	if l := c.Loss; l != nil {
		f.Demand += l.B00
		copy(f.B0, l.B0)

		for i := range l.B {
			row := make([]float64, n)
			for j := range row {
				row[j] = (l.B[i][j] + l.B[j][i]) / 2
			}
			f.B = append(f.B, row)
		}
	}

	f.plain = f.B == nil && !slices.ContainsFunc(f.spans, func(s [][2]float64) bool { return len(s) > 1 })

	if err := f.findBalanced(c); err != nil {
		return nil, err
	}

	return f, nil
}

// nearest returns the allowed output of a unit that is closest to p.
func (f *Fleet) nearest(unit int, p float64) float64 {
	spans := f.spans[unit]
	for k, s := range spans {
		switch {
		case p > s[1]:
			continue
		case p >= s[0]:
			return p
		case k > 0 && p-spans[k-1][1] < s[0]-p:
			return spans[k-1][1]
		}

		return s[0]
	}

	return f.High[unit]
}
