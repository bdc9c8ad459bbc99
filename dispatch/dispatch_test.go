package dispatch_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func single(output ...float64) dispatch.Plan { return dispatch.Plan{Output: [][]float64{output}} }

// The dispatch and its figures are Table 4 of the BSA paper.
func TestPublishedDispatchRecomputes(t *testing.T) {
	plan := single(55, 80, 106.9395807, 100.5762919, 81.5019997, 83.0209509, 300, 340, 470, 470)
	got, err := dispatch.Check(fleettest.Builtin(t, "eed-10"), plan)
	if err != nil {
		t.Fatal(err)
	}
	fleettest.Near(t, "cost", got.Cost, 111497.6308105, 1e-9)
	fleettest.Near(t, "emission", got.Emission, 4572.1939662, 1e-9)
	fleettest.Near(t, "loss", got.Loss, 87.0388231, 1e-8)
}

func TestCheckNamesWhatIsBroken(t *testing.T) {
	c := fleettest.Builtin(t, "valve-3")
	c.Units[0].Zones = [][2]float64{{310, 330}}
	c.Units[1].P0 = new(400.0)
	c.Units[1].RampDown = 50

	for _, test := range []struct {
		plan dispatch.Plan
		want string
	}{
		{single(300, 400, 149), "1 MW short of demand"},
		{single(240, 400, 210), "G3 at 210 MW is outside its limits of 50 to 200 MW"},
		{single(320, 400, 130), "prohibited zone of 310 to 330"},
		{single(400, 300, 150), "can ramp to from 400 MW"},
		{single(400, 450), "has 2 values"},
		{single(400, 400, math.NaN()), "G3 is not a finite number"},
	} {
		if _, err := dispatch.Check(c, test.plan); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("Check(%v) = %v, want %q", test.plan.Output, err, test.want)
		}
	}
}

func TestBadCasesNameTheFieldAndTheFix(t *testing.T) {
	const one = `"units":[{"pmin":10,"pmax":100,"cost_linear":5}]`
	for _, test := range []struct{ json, field, want string }{
		{`{"demand_mw":13000,` + one + `}`, "demand_mw", "Demand is 13,000 MW; this fleet gives 10 to 100 MW"},
		{`{"demand_mw":95,"reserve_fraction":0.25,` + one + `}`, "demand_mw", "at most 80 MW"},
		{`{"demand_mw":"lots",` + one + `}`, "demand_mw", "finite number"},
		{`{"demand_mw":50,"units":[{"pmin":120,"pmax":100}]}`, "units[0].pmin", "lower pmin or raise pmax"},
		{`{"demand_mw":50,"units":[{"pmax":NaN}]}`, "units[0].pmax", "finite number"},
		{`{"demand_mw":50,"units":[{"pmax":100,"cost_quad":1e999}]}`, "units[0].cost_quad", "finite number"},
		{`{"demand_mw":50,"units":[{"pmax":100,"a":1}]}`, "units[0].a", "unknown"},
		{`{"demand_mw":50,"units":[{"pmax":100,"pmax":90}]}`, "units[0]", "twice"},
		{`{"demand_mw":50,"units":[{"pmax":100,"zones":[[1,2,3]]}]}`, "units[0].zones", "pair"},
		{
			`{"demand_mw":50,"units":[{"pmax":100,"zones":[[40,70]]}]}`, "demand_mw",
			"nearest this fleet gives are 40 and 70 MW",
		},
		{`{"demand_mw":90,"units":[{"pmax":100,"p0":20,"ramp_up":30}]}`, "demand_mw", "0 to 50 MW within its ramp limits"},
		{
			`{"demand_mw":50,"units":[{"pmax":100,"fuels":[{"pmin":0,"pmax":40},{"pmin":50,"pmax":100}]}]}`,
			"units[0].fuels[1].pmin", "must start at 40",
		},
		{`{"demand_mw":50,"units":[{"name":"A","pmax":9},{"name":"A","pmax":90}]}`, "units[1].name", "same name"},
		{`{"demand_mw":50,` + one + `,"loss":{"b":[[0,0],[0,0]]}}`, "loss.b", "must be 1 by 1"},
		{`{"demand_mw":50,` + one + `,"loss":{"b":[[0.02]]}}`, "loss.b", "per-unit"},
		{`{"format":2,"demand_mw":50,` + one + `}`, "format", "reads format 1"},
		{"{\n\"demand_mw\":50,\n" + one + ",}", "", "line 3"},
	} {
		c, err := dispatch.ParseCase([]byte(test.json))
		if err == nil {
			err = c.Feasible()
		}

		fault, ok := errors.AsType[*dispatch.InputError](err)
		if !ok || fault.Field != test.field || !strings.Contains(fault.Reason, test.want) {
			t.Errorf("%s:\n got %v\nwant %s: ...%s...", test.json, err, test.field, test.want)
		}
	}
}

func TestFuelsInheritAndTheCheaperBurns(t *testing.T) {
	c, err := dispatch.ParseCase([]byte(`{"demand_mw":50,"units":[{"pmax":100,"emis_linear":2,"fuels":[
		{"pmin":0,"pmax":50,"cost_linear":10},{"pmin":50,"pmax":100,"cost_linear":8,"emis_linear":3}]}]}`))
	if err != nil {
		t.Fatal(err)
	}

	for _, want := range [][3]float64{{40, 400, 80}, {50, 400, 150}, {60, 480, 180}} {
		if cost, emission := c.Units[0].At(want[0]); cost != want[1] || emission != want[2] {
			t.Errorf("At(%v) = %v, %v, want %v", want[0], cost, emission, want[1:])
		}
	}
}

func TestPointsAreExtendedPastTheirEnds(t *testing.T) {
	u := dispatch.Unit{
		Pmax: 100, Curve: dispatch.Curve{CostConst: 1, CostPoints: [][2]float64{{10, 100}, {20, 200}, {60, 1000}}},
	}

	for _, want := range [][2]float64{{0, 1}, {15, 151}, {40, 601}, {80, 1401}} {
		if cost, _ := u.At(want[0]); cost != want[1] {
			t.Errorf("At(%v) = %v, want %v", want[0], cost, want[1])
		}
	}
}

func TestBuiltInCasesAreFeasibleAndCredited(t *testing.T) {
	for _, c := range cases.All() {
		if err := c.Feasible(); err != nil || c.Source == "" || c.Title == "" {
			t.Errorf("%s: %v, source %q, title %q", c.Name, err, c.Source, c.Title)
		}
	}
}

func TestRepairMeetsTheBalanceAndUndoRestores(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Cases(12).Draw(t, "case")
		fleet, err := dispatch.NewFleet(c)
		if err != nil {
			t.Fatal(err)
		}
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "moves"), 0))
		draft := fleet.NewDraft(fleet.Low)
		for round := range 20 {
			before := slices.Clone(draft.Output)
			draft.Set(r.IntN(len(c.Units)), r.Float64()*400-50)
			draft.Repair(r.Uint64())
			if got, err := dispatch.Check(c, single(draft.Output...)); err != nil || math.Abs(got.Surplus) > 1e-7 {
				t.Fatalf("after repair: surplus %g, %v", got.Surplus, err)
			}
			if round%2 == 0 {
				draft.Keep()
				continue
			}

			draft.Undo()

			if !slices.Equal(draft.Output, before) {
				t.Fatalf("Undo gave %v, want %v", draft.Output, before)
			}
		}
	})
}

func TestPiecesAgreeWithThePlainFormulas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, u := range fleettest.Awkward(5).Draw(t, "case").Units {
			for _, piece := range u.Pieces(u.Pmin, u.Pmax) {
				middle := (piece.Low + piece.High) / 2
				for _, p := range []float64{
					piece.Low, min(piece.Low+5e-10, middle), middle, max(piece.High-5e-10, middle), piece.High,
				} {
					cost, emission := piece.At(p)
					wantCost, wantEmission := u.At(p)

					if math.Abs(cost-wantCost) > 1e-8 || math.Abs(emission-wantEmission) > 1e-8 {
						t.Fatalf("at %v MW the piece gives %v, %v; the unit %v, %v", p, cost, emission, wantCost, wantEmission)
					}
				}
			}
		}
	})
}

func TestCasesSurviveJSONAndCloning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := fleettest.Cases(6).Draw(t, "case")
		data, err := json.Marshal(c.Clone())
		if err != nil {
			t.Fatal(err)
		}

		if back, err := dispatch.ParseCase(data); err != nil || !reflect.DeepEqual(back, c) {
			t.Fatalf("round trip changed the case (%v): %s", err, data)
		}
	})
}

func FuzzParseCase(f *testing.F) {
	f.Add([]byte(`{"demand_mw":[50,60],"units":[{"pmax":100,"zones":[[1,2]],"initial_hours":-1,` +
		`"fuels":[{"pmax":100,"cost_points":[[0,1],[5,9]]}]}]}`))
	f.Add([]byte(`{"demand_mw":50,"units":[{"pmax":100,"p0":40,"ramp_up":30,"valve_amp":1,"valve_freq":2}],` +
		`"loss":{"b":[[1e-5]],"b0":[0],"b00":1}}`))

	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := dispatch.ParseCase(data)
		if err == nil {
			err = c.Feasible()
		}

		if _, ok := errors.AsType[*dispatch.InputError](err); err != nil && !ok {
			t.Fatalf("not an input error: %v", err)
		}
	})
}
