package dispatch_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// Flows are right if each bus balances, and one set of angles gives them all.
func TestFlowsKeepKirchhoffsLawsAndFollowTheShiftFactors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := fleettest.Seeded(t)
		c := fleettest.StraightDay(r, 1, 1)
		fleettest.AddNetwork(r, c, 2+r.IntN(150))

		f, err := dispatch.NewPowerFlow(c)
		if err != nil || len(c.Network.Lines) == 0 {
			return
		}

		// Each island's first bus takes up the rest.
		injections := make([]float64, len(f.Island))
		firstBus := map[int]int{}

		for bus, island := range f.Island {
			if _, isSeen := firstBus[island]; !isSeen {
				firstBus[island] = bus
			}

			mw := 100 * r.NormFloat64()
			injections[bus] += mw
			injections[firstBus[island]] -= mw
		}

		flows := f.Flows(injections)
		expectBalance(t, f, injections, flows)
		expectAngles(t, c.Network, f, flows)

		line := r.IntN(len(flows))
		idle := f.Flows(make([]float64, len(injections)))[line]

		if got := idle + floats.Dot(f.ShiftFactors(line), injections); math.Abs(got-flows[line]) > 1e-6 {
			t.Fatalf("the shift factors give %v MW, and the flow is %v", got, flows[line])
		}
	})
}

func expectBalance(t rapid.TB, f *dispatch.PowerFlow, injections, flows []float64) {
	left := slices.Clone(injections)
	for line, ends := range f.LineBuses {
		left[ends[0]] -= flows[line]
		left[ends[1]] += flows[line]
	}

	if worst := floats.Norm(left, math.Inf(1)); !(worst < 1e-6) {
		t.Fatalf("a bus is off balance by %v MW", worst)
	}
}

// expectAngles spreads angles along the lines, and checks each line that closes a loop.
func expectAngles(t rapid.TB, n *dispatch.Network, f *dispatch.PowerFlow, flows []float64) {
	angles := map[int]float64{}

	var spread func(bus int, angle float64)
	spread = func(bus int, angle float64) {
		if known, isKnown := angles[bus]; isKnown {
			if math.Abs(known-angle) > 1e-7 {
				t.Fatalf("bus %d has the angles %v and %v", bus, known, angle)
			}

			return
		}

		angles[bus] = angle

		for line, ends := range f.LineBuses {
			drop := flows[line]/n.Lines[line].MWPerRadian + n.Lines[line].ShiftRadians

			switch bus {
			case ends[0]:
				spread(ends[1], angle-drop)
			case ends[1]:
				spread(ends[0], angle+drop)
			}
		}
	}

	for bus := range f.Island {
		spread(bus, angles[bus])
	}
}

// A series capacitor that cancels its line leaves the bus between them no pivot. The two are then a short circuit.
func TestReactancesThatCancelInSeriesCarryAllTheFlow(t *testing.T) {
	c := parse(t, `{"demand_mw": 90, "units": [{"bus": "A", "pmax": 100}], "network": {
		"buses": [{"name": "A"}, {"name": "Between"}, {"name": "C", "load_mw": 1}],
		"lines": [{"from": "A", "to": "Between", "mw_per_radian": 100},
			{"from": "Between", "to": "C", "mw_per_radian": -100},
			{"from": "A", "to": "C", "mw_per_radian": 100}]}}`)

	audit, err := dispatch.Inspect(c, single(90), dispatch.Tolerance, dispatch.Tolerance)
	if err != nil || !floats.EqualApprox(audit.Flows[0], []float64{90, 90, 0}, 1e-9) {
		t.Errorf("the flows are %v: %v", audit.Flows, err)
	}
}
