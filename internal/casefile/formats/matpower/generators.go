package matpower

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/present"
)

// The models of gencost.
const (
	piecewise  = 1
	polynomial = 2
)

func (s *system) readGenerators(d *account.Draft) error {
	isolated := s.isolatedBuses()

	var out, loads []string

	for i := range s.gen.Rows {
		row := s.gen.Row(i)
		u := dispatch.Unit{Name: fmt.Sprint("G", i+1), FuelType: s.fuelOf(i), Pmin: row[genPmin], Pmax: row[genPmax]}

		if row[genStatus] <= 0 || isolated[row[genBus]] {
			out = append(out, u.Name)
			continue
		}

		if err := setCost(&u, s.gencost.Row(i)); err != nil {
			return dispatch.Invalid("file", "gencost row %d: %v", i+1, err)
		}

		if d.Optional.Network != nil {
			u.Bus = busName(row[genBus])
		}

		if u.Pmin < 0 && u.Pmax == 0 {
			loads = append(loads, u.Name)
		}

		if err := d.Add(u, account.Gaps{Emission: true, InitialState: true}); err != nil {
			return err
		}
	}

	d.BoundUnlimited()

	if out != nil {
		d.Assume("Left out, as out of service or isolated: %s (%s). Units are named by their row.",
			present.Plural(len(out), "unit"), present.Some(out, 12))
	}

	if loads != nil {
		d.Assume("These rows are dispatchable loads, and have negative output and cost: %s.", present.Some(loads, 12))
	}

	return nil
}

func (s *system) isolatedBuses() map[float64]bool {
	isolated := map[float64]bool{}

	for i := range s.bus.Rows {
		row := s.bus.Row(i)
		if row[busType] == isolatedBus {
			isolated[row[busNumber]] = true
		}
	}

	return isolated
}

var fuelComment = regexp.MustCompile(`^[A-Za-z_]{2,12}$`)

// fuelOf returns a generator's fuel from genfuel or, as pglib-opf has it, from the comment on its row.
func (s *system) fuelOf(i int) string {
	if s.genfuel != nil && len(s.genfuel.Texts) == s.gen.Rows {
		return s.genfuel.Texts[i]
	}

	comments := s.gen.Comments
	if len(comments) == s.gen.Rows && fuelComment.MatchString(comments[0]) && fuelComment.MatchString(comments[i]) {
		return comments[i]
	}

	return ""
}

// setCost reads a row of gencost, whose N counts points or coefficients.
func setCost(u *dispatch.Unit, row []float64) error {
	model := row[costModel]
	n := row[costCount]
	values := row[costValues:]

	count := n
	switch model {
	case piecewise:
		count = 2 * n
	case polynomial:
	default:
		return fmt.Errorf("the model is %g; it must be 1 (points) or 2 (polynomial)", model)
	}

	if !(count >= 0 && count <= float64(len(values))) || n != math.Trunc(n) {
		return fmt.Errorf("N is %g, but the row has room for %d values", n, len(values))
	}

	values = slices.Clone(values[:int(count)])
	if model == polynomial {
		return setPolynomial(u, values)
	}

	for pair := range slices.Chunk(values, 2) {
		u.CostPoints = append(u.CostPoints, [2]float64(pair))
	}

	return nil
}

// setPolynomial takes coefficients with the highest power first.
func setPolynomial(u *dispatch.Unit, coefficients []float64) error {
	slices.Reverse(coefficients)
	coefficients = append(coefficients, 0, 0, 0)

	if slices.ContainsFunc(coefficients[3:], func(v float64) bool { return v != 0 }) {
		return errors.New("the polynomial has a term above P²; give the curve as points (model 1)")
	}

	u.CostConst = coefficients[0]
	u.CostLinear = coefficients[1]
	u.CostQuad = coefficients[2]

	return nil
}
