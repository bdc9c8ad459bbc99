package dispatch

import "math"

// fuelOverlap is how far past its range, in MW, a fuel still counts as meeting the next.
const fuelOverlap = 1e-9

// At returns the unit's cost and emission when it runs at p MW.
// Where two fuels meet, the cheaper burns.
func (u *Unit) At(p float64) (cost, emission float64) {
	if len(u.Fuels) == 0 {
		return u.at(u.Pmin, p)
	}

	// An output a rounding error outside every range burns the nearest fuel.
	within := min(max(p, u.Fuels[0].Pmin), u.Fuels[len(u.Fuels)-1].Pmax)

	cost, emission = math.Inf(1), math.Inf(1)
	for i := range u.Fuels {
		f := &u.Fuels[i]
		if !f.covers(within) {
			continue
		}

		c, e := f.at(f.Pmin, p)
		if c < cost || c == cost && e < emission {
			cost, emission = c, e
		}
	}

	return cost, emission
}

func (f *Fuel) covers(p float64) bool { return p >= f.Pmin-fuelOverlap && p <= f.Pmax+fuelOverlap }

func (c *Curve) at(pmin, p float64) (cost, emission float64) {
	cost = c.CostConst + c.CostLinear*p + c.CostQuad*p*p + math.Abs(c.ValveAmp*math.Sin(c.ValveFreq*(pmin-p)))
	emission = c.EmisConst + c.EmisLinear*p + c.EmisQuad*p*p
	if c.EmisExpAmp != 0 {
		emission += c.EmisExpAmp * math.Exp(c.EmisExpRate*p)
	}
	return cost + interpolate(c.CostPoints, p), emission + interpolate(c.EmisPoints, p)
}

func interpolate(points [][2]float64, p float64) float64 {
	from, slope := segment(points, p)
	return from[1] + slope*(p-from[0])
}

// segment returns the start and slope of the straight line that applies at p.
func segment(points [][2]float64, p float64) (from [2]float64, slope float64) {
	switch len(points) {
	case 0:
		return from, 0
	case 1:
		return points[0], 0
	}

	k := 0
	for k+2 < len(points) && points[k+1][0] <= p {
		k++
	}

	return points[k], (points[k+1][1] - points[k][1]) / (points[k+1][0] - points[k][0])
}

// At returns the loss in MW for one hour's outputs. A nil Loss is no loss.
func (l *Loss) At(output []float64) float64 {
	if l == nil {
		return 0
	}

	loss := l.B00
	for i, row := range l.B {
		for j, b := range row {
			loss += output[i] * b * output[j]
		}
	}

	for i, b := range l.B0 {
		loss += b * output[i]
	}

	return loss
}

// StartsCold reports whether a start is cold, and not hot, after so many hours off.
func (c *Commitment) StartsCold(hoursOff float64) bool { return hoursOff > c.MinDown+c.ColdHours }

// StartCost returns the cost of starting a unit that has been off for so many hours.
func (c *Commitment) StartCost(hoursOff float64) float64 {
	if c.StartsCold(hoursOff) {
		return c.ColdStart
	}

	return c.HotStart
}

// Reach returns the outputs that the limits and ramps allow in the hour after
// the unit ran at the given output.
func (u *Unit) Reach(before float64) (low, high float64) {
	low, high = u.Pmin, u.Pmax
	if u.RampDown > 0 {
		low = max(low, before-u.RampDown)
	}
	if u.RampUp > 0 {
		high = min(high, before+u.RampUp)
	}
	return low, high
}

// firstReach returns the outputs that the limits and ramps allow in the first hour.
func (u *Unit) firstReach() (low, high float64) {
	low, high = u.Limits(0)
	if u.P0 == nil {
		return low, high
	}

	lowest, highest := u.Reach(*u.P0)

	return max(low, lowest), min(high, highest)
}
