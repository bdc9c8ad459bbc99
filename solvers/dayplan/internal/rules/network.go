package rules

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/wattfront/wattfront/dispatch"
)

// Network is the family of rules for a DC power flow. Each island has a balance. A line's limit is a row of shift
// factors, which is dense, and few lines ever bind. So a line gets its row only when a plan overloads it.

// Line is the rule that a line's flow is within its limits.
var Line = &Rule{Name: "line", Short: overloaded, Over: overloaded, PenaltyDivisor: 8, Subject: lineName}

const overloaded = "%s MW past its limit"

func lineName(s *System, item int) string {
	line := &s.Network.Lines[item]

	return fmt.Sprintf("line %s (bus %s to %s)", line.Name, line.From, line.To)
}

type network struct {
	*System
	*dispatch.PowerFlow

	// loads is indexed [hour][bus]. idleFlows, [hour][line], are the flows with nothing but the loads.
	loads, idleFlows [][]float64
	// shiftFactors has a function for each line, which works them out when it is first called.
	shiftFactors []func() []float64
	// corridors groups the lines by the two buses that they join.
	corridors [][]int
}

// compileNetwork lists the links, and returns the islands' balances.
func (s *System) compileNetwork() (fixedRows, error) {
	flow, err := dispatch.NewPowerFlow(s.Case)
	if err != nil {
		return nil, err
	}

	n := &network{System: s, PowerFlow: flow}
	n.corridors = corridorsOf(flow.LineBuses)
	s.network = n

	for k := range s.Network.Links {
		s.links = append(s.links, s.newLink(k))
		s.resources = append(s.resources, s.links[k])
	}

	for line := range s.Network.Lines {
		n.shiftFactors = append(n.shiftFactors, sync.OnceValue(func() []float64 { return flow.ShiftFactors(line) }))
	}

	var rows fixedRows
	nothing := s.NewVector()

	for t := range s.Hours {
		n.loads = append(n.loads, flow.Loads(t))
		n.idleFlows = append(n.idleFlows, n.flows(nothing, t))
		rows = append(rows, n.balances(t)...)
	}

	return rows, nil
}

// eachInjection visits every variable that puts power into a bus in an hour, with its sign.
func (n *network) eachInjection(t int, visit func(bus int, sign float64, v Variable)) {
	for _, u := range n.Units {
		visit(n.UnitBus[u.Members[0]], 1, u.output.at(t))
	}

	for k, st := range n.stores {
		visit(n.StoreBus[k], 1, st.discharge.at(t))
		visit(n.StoreBus[k], -1, st.charge.at(t))
	}

	for k, l := range n.links {
		visit(n.LinkBuses[k][0], -1, l.flow.at(t))
		visit(n.LinkBuses[k][1], 1, l.flow.at(t))
	}
}

// balances returns one row for each island:
//
//	Σ output + Σ (discharge - charge) + Σ link in - Σ link out = Σ load
func (n *network) balances(t int) []Row {
	rows := make([]Row, n.Islands)
	for island := range rows {
		rows[island].Name = Balance.at(island, t)
	}

	for bus, load := range n.loads[t] {
		rows[n.Island[bus]].Low += load
		rows[n.Island[bus]].High += load
	}

	n.eachInjection(t, func(bus int, sign float64, v Variable) {
		row := &rows[n.Island[bus]]
		row.Terms = append(row.Terms, Term{sign, v})
	})

	return rows
}

func (n *network) flows(values Vector, t int) []float64 {
	injections := make([]float64, len(n.Island))
	floats.Sub(injections, n.loads[t])

	n.eachInjection(t, func(bus int, sign float64, v Variable) { injections[bus] += sign * values[v] })

	return n.Flows(injections)
}

// InjectionsOf returns a plan's outputs, stores' powers and links' flows as variables. All others are 0.
func (s *System) InjectionsOf(plan dispatch.Plan) Vector {
	values := s.NewVector()

	for t := range s.Hours {
		for _, u := range s.Units {
			for _, i := range u.Members {
				values[u.output.at(t)] += plan.Output[t][i]
			}
		}

		for k, st := range s.stores {
			values[st.charge.at(t)] = plan.Charge[t][k]
			values[st.discharge.at(t)] = plan.Discharge[t][k]
		}

		for k, l := range s.links {
			values[l.flow.at(t)] = plan.Links[t][k]
		}
	}

	return values
}

// leastShiftFactor is the size below which HiGHS would drop a factor anyway. Most such are rounded zeros.
const leastShiftFactor = 1e-12

// LineRow returns the row of a line in an hour:
//
//	min ≤ idle flow + Σ shiftFactor[bus]·injection[bus] ≤ max
func (s *System) LineRow(name Name) Row {
	n := s.network
	line := int(name.Item)
	t := int(name.Hour)

	low, high := s.Network.Lines[line].Limits()
	idle := n.idleFlows[t][line]
	row := Row{Name: name, Low: low - idle, High: high - idle}

	factors := n.shiftFactors[line]()
	n.eachInjection(t, func(bus int, sign float64, v Variable) {
		if math.Abs(factors[bus]) > leastShiftFactor {
			row.Terms = append(row.Terms, Term{sign * factors[bus], v})
		}
	})

	return row
}

// Overloads names the lines that some values overload, or leave less than some MW of room, but
// for those that are known. It takes at most so many in each hour, those first that are furthest over.
func (s *System) Overloads(values Vector, room float64, isKnown func(Name) bool, mostEachHour int) []Name {
	if s.network == nil {
		return nil
	}

	type overload struct {
		name Name
		mw   float64
	}

	var names []Name

	for t := range s.Hours {
		var found []overload

		for line, flow := range s.network.flows(values, t) {
			low, high := s.Network.Lines[line].Limits()
			over := max(low-flow, flow-high) + room

			if name := Line.at(line, t); over > dispatch.Tolerance && !isKnown(name) {
				found = append(found, overload{name: name, mw: over})
			}
		}

		slices.SortStableFunc(found, func(a, b overload) int { return cmp.Compare(b.mw, a.mw) })
		for _, o := range found[:min(len(found), mostEachHour)] {
			names = append(names, o.name)
		}
	}

	return names
}

// InMeritOrder reports whether merit order keeps a rule, so that the local search needs no price for it.
// It balances all islands together.
func (s *System) InMeritOrder(rule *Rule) bool {
	return rule.Hourly && (rule != Balance || !s.hasIslands())
}

func (s *System) hasIslands() bool { return s.network != nil && s.network.Islands > 1 }
