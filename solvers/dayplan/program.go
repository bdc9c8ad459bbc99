package dayplan

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/solvers/internal/day"
	"github.com/wattfront/wattfront/solvers/internal/highs"
)

var unbounded = math.Inf(1)

// twins groups the units that the program may count instead of telling apart,
// as in Knueven, Ostrowski and Watson, "Exploiting Identical Generators in Unit Commitment".
func twins(m *model) (groups [][]int) {
	for i, u := range m.day.Fleet {
		k := slices.IndexFunc(groups, func(g []int) bool {
			other := *m.day.Fleet[g[0]].Unit
			other.Name = u.Name
			return other.Pmax == u.Pmax && other.CostLinear == u.CostLinear && reflect.DeepEqual(&other, u.Unit)
		})
		if k < 0 || m.day.Loss != nil || !m.curves[i].convex || min(u.Up, u.Down) < unbounded || u.P0 != nil || u.HotStart > u.ColdStart {
			k, groups = len(groups), append(groups, nil)
		}
		groups[k] = append(groups[k], i)
	}
	return groups
}

// program is the day's rules as a mixed-integer linear program, with no objective.
type program struct {
	highs.Model
	*planner
	// cells is indexed [group][hour].
	cells [][]cell
	// startTerms add up to the cost of the starts.
	startTerms []highs.Term
}

// cell is a group in an hour: how many of its units run, start and stop, and their output above pmin.
type cell struct{ on, start, stop, above highs.Column }

func term(factor float64, c highs.Column) highs.Term { return highs.Term{Factor: factor, Column: c} }

func (p *planner) newProgram() *program {
	g := &program{planner: p}
	for _, group := range p.groups {
		u, count, cells := &p.Fleet[group[0]], float64(len(group)), make([]cell, p.Hours)
		for t := range cells {
			least, most := 0.0, 0.0
			if must, may := u.Bound(t); must {
				least, most = count, count
			} else if may {
				most = count
			}
			c := cell{g.Whole(0, least, most), g.Whole(0, 0, count), g.Whole(0, 0, count), g.Real(0, 0, count*(u.Pmax-u.Pmin))}
			cells[t] = c
			g.outputRows(u, c, t)
			g.switchRows(u, cells[:t+1], count)
		}
		g.startRows(u, cells, count)
		g.cells = append(g.cells, cells)
	}
	return g
}

func (g *program) outputRows(u *day.Unit, c cell, t int) {
	low, high := u.Window(t)
	if g.Row(-unbounded, 0, term(1, c.above), term(u.Pmin-high, c.on)); low > u.Pmin {
		g.Row(0, unbounded, term(1, c.above), term(u.Pmin-low, c.on))
	}
	if len(u.Zones) == 0 {
		return
	}
	choose, floor, ceiling := []highs.Term{term(-1, c.on)}, []highs.Term{term(1, c.above)}, []highs.Term{term(1, c.above)}
	for _, s := range u.Pieces {
		chosen := g.Whole(0, 0, 1)
		choose, floor, ceiling = append(choose, term(1, chosen)), append(floor, term(u.Pmin-s.Low, chosen)), append(ceiling, term(u.Pmin-s.High, chosen))
	}
	g.Row(0, 0, choose...)
	g.Row(0, unbounded, floor...)
	g.Row(-unbounded, 0, ceiling...)
}

// switchRows ties the last of some hours to those before. The minimum times take
// the form of Rajan and Takriti, "Minimum Up/Down Polytopes of the Unit Commitment Problem with Start-Up Costs".
func (g *program) switchRows(u *day.Unit, cells []cell, count float64) {
	t := len(cells) - 1
	c, initially := cells[t], 0.0
	if t > 0 {
		before, room := cells[t-1], u.Pmax-u.Pmin
		g.Row(0, 0, term(1, c.on), term(-1, before.on), term(-1, c.start), term(1, c.stop))
		if u.Up < unbounded {
			g.Row(-unbounded, 0, term(1, c.above), term(-1, before.above), term(-u.Up, c.on), term(u.Up-room, c.start))
		}
		if u.Down < unbounded {
			g.Row(-unbounded, 0, term(1, before.above), term(-1, c.above), term(-u.Down, before.on), term(u.Down-room, c.stop))
		}
	} else {
		if u.InitialHours >= 0 {
			initially = count
		}
		g.Row(initially, initially, term(1, c.on), term(-1, c.start), term(1, c.stop))
	}
	started, stopped := []highs.Term{term(-1, c.on)}, []highs.Term{term(1, c.on)}
	for _, earlier := range cells[max(t+1-shortest(u.MinUp), 0):] {
		started = append(started, term(1, earlier.start))
	}
	for _, earlier := range cells[max(t+1-shortest(u.MinDown), 0):] {
		stopped = append(stopped, term(1, earlier.stop))
	}
	g.Row(-unbounded, 0, started...)
	g.Row(-unbounded, count, stopped...)
}

// startRows charges each start as cold, and corrects those that can be matched with a recent stop.
func (g *program) startRows(u *day.Unit, cells []cell, count float64) {
	matches := make([][]highs.Term, len(cells)+1) // by the hour of the stop, plus one; 0 is before the plan
	for t, c := range cells {
		if g.startTerms = append(g.startTerms, term(u.ColdStart, c.start)); u.HotStart == u.ColdStart || u.InitialHours == 0 {
			continue
		}
		hot := []highs.Term{term(-1, c.start)}
		for s := -1; s <= t-shortest(u.MinDown) || s < 0; s++ {
			off := float64(t - s)
			if s < 0 {
				off = float64(t) - u.InitialHours
			}
			if off > u.MinDown+u.ColdHours || s < 0 && u.InitialHours > 0 {
				continue
			}
			match := g.Real(0, 0, count)
			hot, matches[s+1], g.startTerms = append(hot, term(1, match)), append(matches[s+1], term(1, match)), append(g.startTerms, term(u.HotStart-u.ColdStart, match))
		}
		g.Row(-unbounded, 0, hot...)
		if u.HotStart > u.ColdStart { // a match then costs, so it has to be forced
			if u.InitialHours < 0 && float64(t)-u.InitialHours <= u.MinDown+u.ColdHours {
				g.Row(0, unbounded, hot...)
			}
			for s := t - 1; s >= 0 && float64(t-s) <= u.MinDown+u.ColdHours; s-- {
				g.Row(-1, unbounded, append(slices.Clone(hot), term(-1, cells[s].stop))...)
			}
		}
	}
	for s, terms := range matches {
		if terms != nil && s == 0 {
			g.Row(-unbounded, count, terms...)
		} else if terms != nil {
			g.Row(-unbounded, 0, append(terms, term(-1, cells[s-1].stop))...)
		}
	}
}

// hourTerms returns the sums that an hour's balance and reserve constrain.
func (g *program) hourTerms(t int, b balance) (delivered, capacity []highs.Term) {
	for k, group := range g.groups {
		u, c, delivery := &g.Fleet[group[0]], g.cells[k][t], b.delivery[group[0]]
		delivered = append(delivered, term(delivery, c.above), term(delivery*u.Pmin, c.on))
		capacity = append(capacity, term(u.Pmax, c.on))
	}
	return delivered, capacity
}

// guess passes on a known commitment.
func (g *program) guess(on [][]bool) {
	for k, group := range g.groups {
		for t, c := range g.cells[k] {
			count := 0.0
			for _, i := range group {
				if on[t][i] {
					count++
				}
			}
			g.Guess(c.on, count)
		}
	}
}

// read turns a solution into a plan. Of a group's units, the one that has run
// longest stops first, and the one whose hot start would lapse soonest starts first.
func (g *program) read(values []float64) dispatch.Plan {
	plan := dispatch.Plan{Output: day.Grid[float64](g.Day), On: day.Grid[bool](g.Day)}
	for k, group := range g.groups {
		u := &g.Fleet[group[0]]
		streaks := slices.Repeat([]float64{cmp.Or(u.InitialHours, 1)}, len(group))
		readiness := func(streak float64) float64 {
			switch {
			case streak > 0 || -streak < u.MinDown:
				return -1
			case -streak > u.MinDown+u.ColdHours:
				return 0
			}
			return -streak
		}
		for t, c := range g.cells[k] {
			next := make([]float64, len(group))
			for n, streak := range streaks {
				next[n] = streak + math.Copysign(1, streak)
			}
			for range int(math.Round(values[c.stop])) {
				n := slices.Index(streaks, slices.Max(streaks))
				streaks[n], next[n] = 1e-9, -1
			}
			for range int(math.Round(values[c.start])) {
				n := slices.Index(streaks, slices.MaxFunc(streaks, func(a, b float64) int { return cmp.Compare(readiness(a), readiness(b)) }))
				streaks[n], next[n] = 1e-9, 1
			}
			streaks = next
			for n, i := range group {
				if plan.On[t][i] = streaks[n] > 0; plan.On[t][i] {
					plan.Output[t][i] = u.Pmin + values[c.above]/max(math.Round(values[c.on]), 1)
				}
			}
		}
	}
	return plan
}
