package casefile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// MATPOWER's columns, counted from 0.
const (
	busType, busLoad             = 1, 2
	genStatus, genPmax, genPmin  = 7, 8, 9
	costModel, costCount, costAt = 0, 3, 4
	isolatedBus                  = 4
)

var fuelRemark = regexp.MustCompile(`^[A-Za-z_]{2,12}$`)

func (r *reader) readMATPOWER(text string) error {
	r.Kind = "MATPOWER case"
	s, err := followScript(text)
	if err != nil {
		return err
	}
	bus, gen, costs := s.known[s.prefix+"bus"], s.known[s.prefix+"gen"], s.known[s.prefix+"gencost"]
	switch {
	case bus == nil || gen == nil || bus.columns <= busLoad || gen.columns <= genPmin:
		return dispatch.Invalid("file", "a MATPOWER case needs a bus matrix of at least 3 columns and a gen matrix of at least 10")
	case costs == nil || costs.rows == 0:
		return dispatch.Invalid("file", "the case has no cost data (gencost), so there is nothing to dispatch by; add a gencost row for each generator")
	case costs.rows != gen.rows && costs.rows != 2*gen.rows || costs.columns <= costCount:
		return dispatch.Invalid("file", "gencost has %d rows of %d values for %d generators; it needs one row for each, or two with reactive costs", costs.rows, costs.columns, gen.rows)
	}
	isolated := map[float64]bool{}
	for i := range bus.rows {
		if row := bus.row(i); row[busType] == isolatedBus {
			isolated[row[0]] = true
		} else {
			r.Case.Demand.MW += row[busLoad]
		}
	}
	r.Case.Demand.MW, r.Case.CostUnit, r.hasDemand = present.Tidy(r.Case.Demand.MW), "$/h", true
	var out, loads []string
	for i := range gen.rows {
		row := gen.row(i)
		u := dispatch.Unit{Name: fmt.Sprint("G", i+1), FuelType: fuelOf(s, i), Pmin: row[genPmin], Pmax: row[genPmax]}
		if row[genStatus] <= 0 || isolated[row[0]] {
			out = append(out, u.Name)
			continue
		}
		if len(r.Case.Units) == dispatch.MaxUnits {
			return tooManyUnits()
		}
		if err := setMATPOWERCost(&u, costs.row(i)); err != nil {
			return dispatch.Invalid("file", "gencost row %d: %v", i+1, err)
		}
		if u.Pmin < 0 && u.Pmax == 0 {
			loads = append(loads, u.Name)
		}
		r.Case.Units, r.lacks = append(r.Case.Units, u), append(r.lacks, true)
	}
	r.boundUnlimited()
	r.note("Left out: the network (lines, voltages, losses and shunts), start and stop costs, and ramp rates. Demand is the sum of the buses' loads.")
	if costs.rows > gen.rows {
		r.note("Left out: the costs of reactive power.")
	}
	if len(out) > 0 {
		r.note("Left out, as out of service or isolated: %s (%s). Units are named by their row.", present.Plural(len(out), "unit"), someOf(out, 12))
	}
	if len(loads) > 0 {
		r.note("These rows are dispatchable loads, and have negative output and cost: %s.", someOf(loads, 12))
	}
	return nil
}

// fuelOf returns a generator's fuel from genfuel or, as pglib-opf has it, from the comment on its row.
func fuelOf(s *script, i int) string {
	gen := s.known[s.prefix+"gen"]
	if fuels := s.known[s.prefix+"genfuel"]; fuels != nil && len(fuels.texts) == gen.rows {
		return fuels.texts[i]
	}
	if len(gen.remarks) == gen.rows && fuelRemark.MatchString(gen.remarks[i]) && fuelRemark.MatchString(gen.remarks[0]) {
		return gen.remarks[i]
	}
	return ""
}

// boundUnlimited replaces an infinite Pmax by the most that the unit could be asked for.
func (r *reader) boundUnlimited() {
	most := r.Case.Demand.MW
	for _, u := range r.Case.Units {
		most -= min(u.Pmin, 0)
	}
	for i := range r.Case.Units {
		if u := &r.Case.Units[i]; math.IsInf(u.Pmax, 1) {
			u.Pmax = max(most, u.Pmin)
			r.note("%s has no upper limit, so it was given one of %s MW, the whole load.", u.Name, present.Readable(u.Pmax))
		}
	}
}

func setMATPOWERCost(u *dispatch.Unit, row []float64) error {
	const piecewise, polynomial = 1, 2
	model, count, values := row[costModel], row[costCount], row[costAt:]
	if model == piecewise {
		count *= 2
	} else if model != polynomial {
		return fmt.Errorf("the model is %g; it must be 1 (points) or 2 (polynomial)", model)
	}
	if !(count >= 0 && count <= float64(len(values))) || row[costCount] != math.Trunc(row[costCount]) {
		return fmt.Errorf("N is %g, but the row has room for %d values", row[costCount], len(values))
	}
	values = slices.Clone(values[:int(count)])
	if model == piecewise {
		for pair := range slices.Chunk(values, 2) {
			u.CostPoints = append(u.CostPoints, [2]float64(pair))
		}
		return nil
	}
	slices.Reverse(values) // the file has the highest power first
	values = append(values, 0, 0, 0)
	if slices.ContainsFunc(values[3:], func(v float64) bool { return v != 0 }) {
		return errors.New("the polynomial has a term above P²; give the curve as points (model 1)")
	}
	u.CostConst, u.CostLinear, u.CostQuad = values[0], values[1], values[2]
	return nil
}
