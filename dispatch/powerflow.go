package dispatch

import (
	"fmt"
	"math"
	"slices"

	"github.com/wattfront/wattfront/dispatch/internal/laplacian"
)

// PowerFlow is a case's network, factorised. Buses, lines and links go by their
// indices in the [Network]. It is read-only, and safe to share between goroutines.
type PowerFlow struct {
	// UnitBus and StoreBus hold where each unit and store is.
	UnitBus, StoreBus []int
	// LineBuses and LinkBuses hold where each line and link is from, and where it goes to.
	LineBuses, LinkBuses [][2]int
	// Island numbers each bus's island: the buses that lines join it to. They count from 0 to Islands - 1.
	Island  []int
	Islands int

	c       *Case
	lines   []laplacian.Edge
	factors *laplacian.Factors
}

// NewPowerFlow prepares the network of a valid case that has one.
// It returns an [*InputError] if the lines' reactances cancel, so that the flows are not determined.
func NewPowerFlow(c *Case) (*PowerFlow, error) {
	n := c.Network
	f := &PowerFlow{c: c}

	buses := newNames("bus")
	for _, bus := range n.Buses {
		buses.add(bus.Name)
	}
	at := buses.index

	for i := range c.Units {
		f.UnitBus = append(f.UnitBus, at[c.Units[i].Bus])
	}

	for _, store := range c.Storage {
		f.StoreBus = append(f.StoreBus, at[store.Bus])
	}

	for _, link := range n.Links {
		f.LinkBuses = append(f.LinkBuses, [2]int{at[link.From], at[link.To]})
	}

	for _, line := range n.Lines {
		f.LineBuses = append(f.LineBuses, [2]int{at[line.From], at[line.To]})
		f.lines = append(f.lines, laplacian.Edge{From: at[line.From], To: at[line.To], Susceptance: line.MWPerRadian})
	}

	factors, faultyBus := laplacian.Factorise(len(n.Buses), f.lines)
	if factors == nil {
		return nil, Invalid("network.lines",
			"the mw_per_radian of the lines around bus %s cancel each other, so their flows are not determined",
			n.Buses[faultyBus].Name)
	}

	f.factors = factors
	f.Island = factors.Island
	f.Islands = factors.Islands

	return f, nil
}

// Loads returns each bus's load in an hour: its share of the demand.
func (f *PowerFlow) Loads(hour int) []float64 {
	n := f.c.Network
	scale := f.c.Demand.Hours()[hour] / n.totalLoad(hour)

	loads := make([]float64, len(n.Buses))
	for k, bus := range n.Buses {
		loads[k] = scale * bus.Load.At(hour)
	}

	return loads
}

// Injections returns what each bus gives to the lines in an hour of a plan that has the case's shape.
func (f *PowerFlow) Injections(p Plan, hour int) []float64 {
	injections := f.Loads(hour)
	for k, load := range injections {
		injections[k] = -load
	}

	for i, bus := range f.UnitBus {
		injections[bus] += p.Output[hour][i]
	}

	for k, bus := range f.StoreBus {
		injections[bus] += p.Discharge[hour][k] - p.Charge[hour][k]
	}

	for k, ends := range f.LinkBuses {
		injections[ends[0]] -= p.Links[hour][k]
		injections[ends[1]] += p.Links[hour][k]
	}

	return injections
}

// Flows returns each line's flow. Whatever an island's injections leave over is taken up at its first bus.
func (f *PowerFlow) Flows(injections []float64) []float64 {
	lines := f.c.Network.Lines

	// A phase shift acts as an injection at one end of its line, and a load at the other.
	shifted := slices.Clone(injections)
	for k, edge := range f.lines {
		push := edge.Susceptance * lines[k].ShiftRadians
		shifted[edge.From] += push
		shifted[edge.To] -= push
	}

	angles := f.factors.Angles(shifted)

	flows := make([]float64, len(lines))
	for k, edge := range f.lines {
		flows[k] = edge.Susceptance * (angles[edge.From] - angles[edge.To] - lines[k].ShiftRadians)
	}

	return flows
}

// ShiftFactors returns, for each bus, how much a line's flow rises for one MW
// that is injected there and taken up at the first bus of its island.
func (f *PowerFlow) ShiftFactors(line int) []float64 {
	edge := f.lines[line]

	// The matrix is symmetric, so a row of its inverse is a column too.
	across := make([]float64, len(f.Island))
	across[edge.From] = edge.Susceptance
	across[edge.To] = -edge.Susceptance

	return f.factors.Angles(across)
}

// IslandName names an island by its first bus: "the island of bus 101".
func (f *PowerFlow) IslandName(island int) string {
	var buses []string
	for k, own := range f.Island {
		if own == island {
			buses = append(buses, f.c.Network.Buses[k].Name)
		}
	}

	if len(buses) == 1 {
		return "bus " + buses[0]
	}

	return "the island of bus " + buses[0]
}

// surpluses adds up the injections of each island.
func (f *PowerFlow) surpluses(injections []float64) []float64 {
	surpluses := make([]float64, f.Islands)
	for bus, injection := range injections {
		surpluses[f.Island[bus]] += injection
	}

	return surpluses
}

// network checks every hour's islands, lines and links, and keeps the lines' flows.
func (in *inspection) network() error {
	f, err := NewPowerFlow(in.c)
	if err != nil {
		return err
	}

	for t := range in.Hours {
		injections := f.Injections(in.plan, t)
		in.islands(f, t, injections)

		flows := f.Flows(injections)
		in.Flows = append(in.Flows, flows)

		for k, flow := range flows {
			in.branch(t, "line", &in.c.Network.Lines[k].Branch, flow)
		}

		for k := range in.c.Network.Links {
			in.branch(t, "link", &in.c.Network.Links[k], in.plan.Links[t][k])
		}
	}

	return nil
}

// islands checks the balance of each island. That of a whole network is the hour's own.
func (in *inspection) islands(f *PowerFlow, t int, injections []float64) {
	if f.Islands == 1 {
		return
	}

	for island, surplus := range f.surpluses(injections) {
		if text := imbalance(surplus, in.balanceTolerance); text != "" {
			in.fault(t, fmt.Sprintf("in %s, output is %s its load", f.IslandName(island), text))
		}
	}
}

func (in *inspection) branch(t int, kind string, b *Branch, flow float64) {
	nearest := b.nearest(flow)

	if !(math.Abs(flow-nearest) <= in.gridTolerance()) {
		in.fault(t, fmt.Sprintf("%s %s carries %s MW, past its limit of %s MW", kind, b.Name, mw(flow), mw(nearest)))
	}
}
