package margins_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/margins"
	"github.com/wattfront/wattfront/internal/run"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

// In the first hour coal serves all. In the second the link is full, and in the third so is the gas.
const linked = `{"demand_mw": [50, 120, 180], "emission_unit": "t/h", "units": [
	{"name": "Coal", "bus": "A", "pmax": 300, "cost_linear": 20, "emis_linear": 1},
	{"name": "Gas", "bus": "B", "pmax": 100, "cost_linear": 50, "emis_linear": 0.4}],
	"network": {"buses": [{"name": "A"}, {"name": "B", "load_mw": 1}],
		"links": [{"name": "Cable", "from": "B", "to": "A", "min_mw": -80, "max_mw": 80}]}}`

func solved(t *testing.T, text string, carbonPrice *float64) *run.Run {
	t.Helper()

	c, err := dispatch.ParseCase([]byte(text))
	if err != nil {
		t.Fatal(err)
	}

	req := run.NewRequest()
	req.CarbonPrice = carbonPrice

	if carbonPrice == nil {
		req.Objective = run.Cost
	}

	r, err := run.New(req, c)
	if err != nil {
		t.Fatal(err)
	}

	r.Outcome = r.Solve(t.Context(), 0, nil)
	if r.Err() != nil {
		t.Fatal(r.Err())
	}

	return r
}

func marginsOf(t *testing.T, r *run.Run) *margins.Point {
	t.Helper()

	p, err := margins.Of(t.Context(), r, 0)
	if err != nil {
		t.Fatal(err)
	}

	return p
}

func expect(t *testing.T, what string, got margins.Hourly, want ...float64) {
	t.Helper()

	for hour, value := range want {
		if math.IsNaN(got[hour]) != math.IsNaN(value) || math.Abs(got[hour]-value) > 1e-4 {
			t.Errorf("%s: got %v, want %v", what, got, want)
		}
	}
}

func TestAFullLinkSavesTheRiseInPriceAlongIt(t *testing.T) {
	p := marginsOf(t, solved(t, linked, nil))
	cable := p.Links[0]

	expect(t, "the flow", cable.Flow, -50, -80, -80)
	expect(t, "the saving", cable.Saving, 0, 30, 30)
	expect(t, "the price at B", p.Bus("B").Price, 20, 50, math.NaN())
	expect(t, "the marginal emission at B", p.Bus("B").Emission, 1, 0.4, math.NaN())

	if cable.IsFull(0) || !cable.IsFull(1) {
		t.Error("the cable is full from the second hour")
	}

	text, err := json.Marshal(p.Bus("B"))
	if err != nil || strings.Count(string(text), ",null]") != 2 {
		t.Errorf("the JSON is %s, %v", text, err)
	}
}

func TestPricesCountEmissionAtTheRunsCarbonPrice(t *testing.T) {
	p := marginsOf(t, solved(t, linked, new(10.0)))

	expect(t, "the carbon price", margins.Hourly{*p.CarbonPrice}, 10)
	expect(t, "the price at B", p.Bus("B").Price, 30, 54)
	expect(t, "the saving", p.Links[0].Saving, 0, 24)
}

func TestARefusalKeepsTheFlows(t *testing.T) {
	p := marginsOf(t, solved(t, strings.Replace(linked, `"pmax": 300,`, `"pmax": 300, "zones": [[10, 20]],`, 1), nil))

	if p.IsPriced() || !strings.Contains(p.Refusal, "no single price") || p.Buses[0].Price != nil {
		t.Errorf("got %+v", p)
	}

	expect(t, "the flow", p.Links[0].Flow, -50, -80, -80)
}

func TestACancelledSolveIsNoRefusal(t *testing.T) {
	r := solved(t, linked, nil)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()

	if p, err := margins.Of(ctx, r, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v, %v", p, err)
	}
}
