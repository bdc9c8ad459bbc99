package rules

import "github.com/wattfront/wattfront/dispatch"

// link is the resource for a flow that the plan chooses. Its only rules are its limits.
type link struct {
	index     int
	flow      series
	low, high float64
}

// largestFlow, in MW, stands for no limit in a response, which must be finite. No unit may be as large.
const largestFlow = 1e7

func (s *System) newLink(index int) *link {
	low, high := s.Network.Links[index].Limits()
	l := &link{index: index, flow: s.newSeries()}

	l.low = min(max(low, -largestFlow), high)
	l.high = max(min(high, largestFlow), low)

	return l
}

func (l *link) newResponder() responder { return l }

func (l *link) respond(charges, values Vector) float64 {
	least := 0.0
	flow := l.flow.in(values)

	for t, charge := range l.flow.in(charges) {
		flow[t] = l.best(charge)
		least += charge * flow[t]
	}

	return least
}

// best returns the flow that comes to least at a charge.
func (l *link) best(charge float64) float64 {
	switch {
	case charge > 0:
		return l.low
	case charge < 0:
		return l.high
	}

	return min(max(0, l.low), l.high)
}

func (l *link) formulate(p *Program) {
	low, high := p.system.Network.Links[l.index].Limits()

	for t := range l.flow.hours {
		p.makeContinuous(l.flow.at(t), low, high)
	}
}

func (l *link) read(_ *Program, values Vector, plan dispatch.Plan) {
	for t, flow := range l.flow.in(values) {
		plan.Links[t][l.index] = flow
	}
}
