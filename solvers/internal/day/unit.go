package day

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers"
)

// Unit is a unit with what follows from its data.
type Unit struct {
	*dispatch.Unit
	Pieces []dispatch.Piece
	// Breakpoints are the ends of the pieces and the valve points, in rising order.
	Breakpoints []float64
	// Up and Down are the ramp limits, infinite where they cannot bind.
	Up, Down float64
	// First and Last are the highest outputs in the first and the last hour of a run, and at most pmax.
	First, Last float64

	// windows has one for each hour, or is nil if all but the first hour's are the unit's limits.
	windows []window
}

// window is a range of output. It is empty if high is below low.
type window struct{ low, high float64 }

func newUnit(given *dispatch.Unit, hours int) Unit {
	u := Unit{Unit: given, Pieces: given.Pieces(given.Pmin, given.Pmax)}
	u.Up = u.bindingRamp(u.RampUp)
	u.Down = u.bindingRamp(u.RampDown)

	for _, piece := range u.Pieces {
		u.Breakpoints = append(u.Breakpoints, Breakpoints(piece)...)
	}
	u.Breakpoints = slices.Compact(u.Breakpoints)

	startRamp, stopRamp := u.SwitchingRamps()
	u.First = u.switchingLimit(startRamp)
	u.Last = u.switchingLimit(stopRamp)

	if len(u.PminHourly)+len(u.PmaxHourly) > 0 {
		u.windows = u.hourlyWindows(hours)
	}

	return u
}

// switchingLimit takes a limit that is a rounding error below pmin to be pmin, as [dispatch.Check] allows.
func (u *Unit) switchingLimit(mw float64) float64 {
	switch {
	case u.MustRun():
		return u.Pmax
	case mw < u.Pmin && mw >= u.Pmin-dispatch.Tolerance/2:
		return u.Pmin
	}

	return min(mw, u.Pmax)
}

// hourlyWindows returns the hours' limits. Those of a unit that must run
// are narrowed by its ramps, so that from anywhere in one it can reach the next.
func (u *Unit) hourlyWindows(hours int) []window {
	windows := make([]window, hours)

	for t := range windows {
		low, high := u.Window(t)
		pmin, pmax := u.Limits(t)
		windows[t] = window{low: max(low, pmin), high: min(high, pmax)}
	}

	for t := hours - 2; t >= 0 && u.MustRun(); t-- {
		own := &windows[t]
		next := windows[t+1]

		own.low = min(max(own.low, next.low-u.Up), own.high)
		own.high = max(min(own.high, next.high+u.Down), own.low)
	}

	return windows
}

func (u *Unit) bindingRamp(ramp float64) float64 {
	if ramp == 0 || ramp >= u.Pmax-u.Pmin {
		return math.Inf(1)
	}

	return ramp
}

// MustRun reports whether the unit runs in every hour.
func (u *Unit) MustRun() bool { return u.InitialHours == 0 }

// HasRamp reports whether a ramp limit can tie one of the unit's hours to the next.
func (u *Unit) HasRamp() bool { return min(u.Up, u.Down) < math.Inf(1) }

// Overshoot returns the MW by which a change between two running hours breaks a ramp limit.
func (u *Unit) Overshoot(from, to float64) float64 {
	return ramp{up: u.Up, down: u.Down}.overshoot(to - from)
}

// Window returns the outputs that a running unit's limits allow in an hour, with its ramp from p0.
func (u *Unit) Window(t int) (low, high float64) {
	switch {
	case u.windows != nil:
		return u.windows[t].low, u.windows[t].high
	case t == 0 && u.P0 != nil:
		return u.Reach(*u.P0)
	}

	return u.Pmin, u.Pmax
}

// CanRun reports whether the unit has any allowed output in an hour.
func (u *Unit) CanRun(t int) bool { return u.CanRunBelow(t, u.Pmax) }

// CanRunBelow reports whether it has one that is no higher than a ceiling.
func (u *Unit) CanRunBelow(t int, ceiling float64) bool {
	low, high := u.Window(t)
	high = min(high, ceiling)

	return slices.ContainsFunc(u.Pieces, func(p dispatch.Piece) bool { return max(p.Low, low) <= min(p.High, high) })
}

// mostValvePoints is how many of a piece's valve points count as breakpoints; with more, none does.
const mostValvePoints = 100

// HasDenseRipple reports whether a piece has more valve points than are worth listing.
func HasDenseRipple(piece dispatch.Piece) bool {
	return (piece.High-piece.Low)*piece.ValveFreq/math.Pi > mostValvePoints
}

// Breakpoints returns a piece's ends and the valve points between them.
func Breakpoints(piece dispatch.Piece) []float64 {
	points := []float64{piece.Low}

	if piece.ValveAmp != 0 && !HasDenseRipple(piece) {
		period := math.Pi / piece.ValveFreq
		first := math.Floor((piece.Low-piece.ValveOrigin)/period) + 1

		for k := first; piece.ValveOrigin+k*period < piece.High; k++ {
			points = append(points, max(piece.Low, piece.ValveOrigin+k*period))
		}
	}

	return append(points, piece.High)
}

// value returns a running unit's weighted figures, or infinity where it may not run.
func (u *Unit) value(t int, mw float64, weights solvers.Goal) float64 {
	const slack = 1e-10 // MW

	low, high := u.Window(t)
	if !(mw >= low-slack && mw <= high+slack) {
		return math.Inf(1)
	}

	for k := range u.Pieces {
		piece := &u.Pieces[k]
		if mw >= piece.Low-slack && mw <= piece.High+slack {
			return weights.Value(piece.At(mw))
		}
	}

	return math.Inf(1)
}

// nearest returns the output from low to high that is closest to mw and in no zone.
func (u *Unit) nearest(mw, low, high float64) float64 {
	mw = min(max(mw, low), high)
	if len(u.Zones) == 0 {
		return mw
	}

	nearest := mw
	distance := math.Inf(1)

	for _, piece := range u.Pieces {
		allowed := min(max(mw, piece.Low), piece.High)
		if allowed >= low && allowed <= high && math.Abs(allowed-mw) < distance {
			nearest = allowed
			distance = math.Abs(allowed - mw)
		}
	}

	return nearest
}

// rippleSlope returns the slope of the unit's weighted ripple at a valve point.
func (u *Unit) rippleSlope(weights solvers.Goal) float64 {
	return weights.CostWeight * u.Pieces[0].ValveAmp * u.Pieces[0].ValveFreq
}
