package dispatch

import (
	"fmt"
	"math"
)

func (c *Case) validateLoss() error {
	l := c.Loss
	n := len(c.Units)

	switch {
	case l == nil:
		return nil
	case len(l.B) > 0 && n > MaxUnitsWithLoss:
		return Invalid("loss.b", "the case has %d units; the limit with a B matrix is %d", n, MaxUnitsWithLoss)
	case len(l.B) > 0 && len(l.B) != n:
		return Invalid("loss.b", "B has %d rows; with %d units it must be %d by %d", len(l.B), n, n, n)
	case len(l.B0) > 0 && len(l.B0) != n:
		return Invalid("loss.b0", "B0 has %d values; it needs one for each of the %d units", len(l.B0), n)
	case !(math.Abs(l.B00) <= largestMW):
		return Invalid("loss.b00", "B00 is %g; give a finite number of MW", l.B00)
	}

	for i, row := range l.B {
		if len(row) != n {
			return Invalid(fmt.Sprintf("loss.b[%d]", i),
				"row %d of B has %d values; with %d units it must be %d by %d", i+1, len(row), n, n, n)
		}

		for j, b := range row {
			if !(math.Abs(b) <= largestValue) {
				return Invalid(fmt.Sprintf("loss.b[%d][%d]", i, j), "is %g; give a finite number", b)
			}
		}
	}

	for i, b := range l.B0 {
		if !(math.Abs(b) < 1) {
			return Invalid(fmt.Sprintf("loss.b0[%d]", i),
				"is %g; give a fraction of the unit's output between -1 and 1", b)
		}
	}

	return c.validateLossSlopes()
}

// validateLossSlopes refuses losses that can grow as fast as output. Every
// solver relies on more output delivering more power.
func (c *Case) validateLossSlopes() error {
	l := c.Loss

	for i, row := range l.B {
		steepest := 0.0
		if len(l.B0) > 0 {
			steepest = l.B0[i]
		}

		for j, u := range c.Units {
			b := row[j] + l.B[j][i]
			steepest += max(b*u.Pmin, b*u.Pmax)
		}

		if steepest >= 1 {
			return Invalid("loss.b", "one more MW from %s can add %.3g MW of loss, more than it gives; "+
				"B is in 1/MW, so divide a per-unit matrix by its base (often 100)", c.Units[i].Name, steepest)
		}
	}

	return nil
}
