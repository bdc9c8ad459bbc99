package casefile

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

var (
	captionScale = regexp.MustCompile(`(?i)(?:1e|10\^?[({]?)(-\d)`)
	captionBase  = regexp.MustCompile(`(?i)(\d+) ?mva`)
	perUnit      = regexp.MustCompile(`(?i)per.unit|\bp\.?u\b`)
)

// readMatrices reads B from under a caption, or from a bare square of the fleet's size.
func (r *reader) readMatrices(blocks []*block) error {
	n := len(r.Case.Units)
	for _, b := range blocks {
		rows := slices.DeleteFunc(slices.Clone(b.rows), func(r row) bool { return numbersIn(r) == 0 })
		if len(rows) == n+1 && isCount(rows[0]) {
			rows = rows[1:]
		}
		if len(rows) == 0 || b.kind == looseBlock && !slices.ContainsFunc(rows, func(r row) bool { return numbersIn(r) > 1 }) {
			continue // titles
		}
		if b.kind == looseBlock && (len(rows) != n || numbersIn(rows[0]) < n) {
			r.warn("%s", dispatch.Reason(b.sheet.fault(rows[0], -1, "these numbers are not used. If they are the B matrix, it must be %d by %d.", n, n)))
			continue
		}
		if r.Case.Loss != nil && r.Case.Loss.B != nil {
			return b.sheet.fault(rows[0], -1, "this is a second B matrix; keep one")
		}
		for k, at := range rows {
			from := at.start()
			if label := at.at(from); !looksNumeric(label) || len(at.filled()) == n+1 && (label == strconv.Itoa(k+1) || k < n && label == r.Case.Units[k].Name) {
				from++
			}
			values, err := b.sheet.numbers(at, from, false)
			if err != nil {
				return err
			}
			if len(values) != n || len(rows) != n {
				return b.sheet.fault(at, -1, "B has %d rows, and %d values in this one; with %d units it must be %d by %d", len(rows), len(values), n, n, n)
			}
			r.loss().B = append(r.loss().B, values)
		}
		if err := r.applyCaption(b); err != nil {
			return err
		}
	}
	return nil
}

// isCount reports whether a row numbers the columns 1, 2, 3 and so on.
func isCount(r row) bool {
	cells := slices.DeleteFunc(r.filled(), func(cell string) bool { return !looksNumeric(cell) })
	for k, cell := range cells {
		if cell != strconv.Itoa(k+1) {
			return false
		}
	}
	return true
}

// applyCaption scales B as the words over it say, unless the options already do.
func (r *reader) applyCaption(b *block) error {
	var parts []string
	for _, at := range append([]row{b.heading}, b.rows...) {
		if numbersIn(at) < len(r.Case.Units) {
			parts = append(parts, at.cells...)
		} else if len(at.cells) > 0 && !looksNumeric(at.at(at.start())) {
			parts = append(parts, at.at(at.start()))
		}
	}
	caption := " " + respell.Replace(strings.Join(parts, " "))
	if r.LossScale != 0 {
		return nil
	}
	if m := captionScale.FindStringSubmatch(caption); m != nil {
		power, _ := strconv.Atoi(m[1]) // the pattern admits only digits
		scaleMatrix(r.loss().B, math.Pow10(power))
		r.note("B was multiplied by 1e%d, as its caption says.", power)
	}
	if !perUnit.MatchString(caption) || r.BaseMVA != 0 {
		return nil
	}
	base := 0
	if m := captionBase.FindStringSubmatch(caption); m != nil {
		base, _ = strconv.Atoi(m[1]) // too many digits leave it 0
	}
	if base <= 0 || r.loss().B00 != 0 {
		return dispatch.Invalid("loss_scale", "B is per unit; give the factor that turns it into 1/MW (--loss-scale), which is 0.01 on a 100 MVA base, and give B00 in MW")
	}
	scaleMatrix(r.loss().B, 1/float64(base))
	r.note("B was converted from per unit on %d MVA, as its caption says.", base)
	return nil
}

func scaleMatrix(b [][]float64, by float64) {
	for _, values := range b {
		for j := range values {
			values[j] = scaled(values[j], by)
		}
	}
}

// scaled multiplies, and keeps every digit of a value that needs no scaling.
func scaled(v, by float64) float64 {
	if by == 1 {
		return v
	}
	return present.Tidy(v * by)
}

// fromPerUnit converts a case whose powers are per unit.
func (r *reader) fromPerUnit() {
	c, base := r.Case, r.BaseMVA
	times := func(by float64, values ...*float64) {
		for _, v := range values {
			*v = scaled(*v, by)
		}
	}
	convert := func(curve *dispatch.Curve) {
		times(1/base, &curve.CostLinear, &curve.ValveFreq, &curve.EmisLinear, &curve.EmisExpRate)
		times(1/(base*base), &curve.CostQuad, &curve.EmisQuad)
		for _, points := range [][][2]float64{curve.CostPoints, curve.EmisPoints} {
			for k := range points {
				times(base, &points[k][0])
			}
		}
	}
	for i := range c.Units {
		u := &c.Units[i]
		times(base, &u.Pmin, &u.Pmax, &u.RampUp, &u.RampDown, cmp.Or(u.P0, new(0.0)))
		convert(&u.Curve)
		for k := range u.Zones {
			times(base, &u.Zones[k][0], &u.Zones[k][1])
		}
		for k := range u.Fuels {
			times(base, &u.Fuels[k].Pmin, &u.Fuels[k].Pmax)
			convert(&u.Fuels[k].Curve)
		}
	}
	for t := range c.Demand.Hourly {
		times(base, &c.Demand.Hourly[t])
	}
	if times(base, &c.Demand.MW); c.Loss != nil {
		times(base, &c.Loss.B00)
		scaleMatrix(c.Loss.B, 1/base)
	}
	r.note("Powers, coefficients and losses were converted from per unit on %s MVA.", present.Readable(base))
}
