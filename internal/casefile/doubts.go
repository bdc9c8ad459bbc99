package casefile

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Doubts lists what looks like a mistake in a valid case.
func Doubts(c *dispatch.Case) (doubts []string) {
	add := func(format string, args ...any) { doubts = append(doubts, fmt.Sprintf(format, args...)) }
	largest, middle, total := 0.0, make([]float64, len(c.Units)), 0.0
	var free []string
	for i, u := range c.Units {
		largest, middle[i] = max(largest, u.Pmax), (u.Pmin+u.Pmax)/2
		if cost, _ := u.At(u.Pmax); cost == 0 && u.Pmax > u.Pmin && u.Pmax > 0 {
			free = append(free, u.Name)
		}
		total += middle[i]
	}
	if largest > 0 && largest <= 8 {
		add("No unit is larger than %s MW. If the file is per unit, give its base (--base-mva), often 100.", present.Readable(largest))
	}
	if len(free) > 0 {
		add("These units cost nothing, so they run at pmax where they can; for wind and sun, pmax should be what is available: %s.", someOf(free, 8))
	}
	if share := c.Loss.At(middle) / total; total > 0 && (share > 0.15 || share < 0) {
		add("With every unit in the middle of its range, loss is %s of output; 1%% to 10%% is usual. B may be per unit or scaled (--loss-scale).", present.Percent(share))
	}
	if i, j, found := asymmetry(c.Loss); found {
		add("B is not symmetric: it has %g for %s and %s, but %g the other way round. Their mean is what counts.", c.Loss.B[i][j], c.Units[i].Name, c.Units[j].Name, c.Loss.B[j][i])
	}
	for _, key := range []Key{"cost_const", "cost_linear", "cost_quad", "valve_amp", "valve_freq", "emis_linear", "emis_quad", "emis_exp_rate"} {
		if u, typical := outlier(c.Units, key); u != nil {
			add("%s has a %s of %g, far from the other units' typical %.3g. Is a decimal point misplaced?", u.Name, key, *key.number(u), typical)
		}
	}
	if err := c.Feasible(); err != nil {
		add("%s", present.Sentence(dispatch.Reason(err)))
	}
	return doubts
}

func asymmetry(l *dispatch.Loss) (i, j int, found bool) {
	if l == nil {
		return 0, 0, false
	}
	for i, row := range l.B {
		for j, v := range row[:i] {
			if math.Abs(v-l.B[j][i]) > 1e-6*math.Abs(v) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// outlier returns a unit whose coefficient is several times beyond every other unit's.
func outlier(units []dispatch.Unit, key Key) (odd *dispatch.Unit, typical float64) {
	var sizes []float64
	for i := range units {
		if v := math.Abs(*key.number(&units[i])); v > 0 {
			sizes = append(sizes, v)
		}
	}
	n := len(sizes)
	if slices.Sort(sizes); n < 3 {
		return nil, 0
	}
	typical, extreme := sizes[n/2], 0.0
	switch {
	case sizes[n-1] > 4*sizes[n-2] && sizes[n-1] > 6*typical:
		extreme = sizes[n-1]
	case sizes[0] < sizes[1]/6 && sizes[0] < typical/8:
		extreme = sizes[0]
	default:
		return nil, 0
	}
	return &units[slices.IndexFunc(units, func(u dispatch.Unit) bool { return math.Abs(*key.number(&u)) == extreme })], typical
}
