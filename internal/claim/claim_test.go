package claim_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func TestVerdicts(t *testing.T) {
	const table4 = "55 80 106.9396 100.5763 81.5020 83.0210 300 340 470 470"
	for _, test := range []struct {
		name    string
		claim   claim.Claim
		verdict claim.Verdict
		want    string
	}{
		{
			"eed-40", claim.Claim{Cost: "124187.87", Emission: "233544.88"}, claim.Dominated,
			"had for 124,139.15 $/h, which is 48.72 less",
		},
		{"eed-40", claim.Claim{Cost: "123638", Emission: "188963"}, claim.Impossible, "costs at least 126,516."},
		{"eed-40", claim.Claim{Cost: "130000", Emission: "170000"}, claim.Impossible, "emits less than 176,682.26"},
		{"eed-40", claim.Claim{Cost: "124,115.15", Emission: "234,225.08"}, claim.Optimal, ""},
		{"eed-40", claim.Claim{Cost: "121412.54", Emission: "359901.4"}, claim.Optimal, ""},
		{"eed-40", claim.Claim{Cost: "121412.54", Emission: "400000"}, claim.Dominated, "359,90"},
		{"eed-40", claim.Claim{Cost: "129995.27", Emission: "176682.26"}, claim.Optimal, ""},
		{"eed-40", claim.Claim{Cost: "1.2141e5"}, claim.Optimal, ""},
		{"eed-40", claim.Claim{Cost: "121410"}, claim.Impossible, "less than 121,412.5"},
		{"eed-40", claim.Claim{Cost: "121462.3591"}, claim.Dominated, "49.82 less"},
		{"eed-6", claim.Claim{Cost: "63976", Emission: "1360.1"}, claim.Optimal, ""},
		{"eed-6", claim.Claim{Cost: "64884", Emission: "1285"}, claim.Dominated, ""},
		{"eed-10", claim.Claim{Dispatch: table4}, claim.Optimal, ""},
		{
			"eed-10", claim.Claim{Dispatch: table4, Cost: "111400"}, claim.Inconsistent,
			"claimed cost is 111,400, but the dispatch gives 111,497.6",
		},
		{"valve-3", claim.Claim{Dispatch: "P1 300,27\nP2 400\nP3 149,73"}, claim.Optimal, ""},
		{"valve-3", claim.Claim{Dispatch: `"P1","300.27","P2","400.00","P3","149.73"`}, claim.Optimal, ""},
		{"valve-3", claim.Claim{Dispatch: "1\t400.00\n2\t300.00\n3\t150.00"}, claim.Dominated, "met for 8,234.07"},
		{"valve-3", claim.Claim{Dispatch: "240.0, 410.0, 200.0"}, claim.Infeasible, "G2 at 410 MW is outside its limits"},
		{"smooth-3", claim.Claim{Dispatch: "198.978 77.240 31.688"}, claim.Infeasible, "4.258"},
	} {
		j, err := claim.Judge(t.Context(), test.claim, fleettest.Builtin(t, test.name))
		if err != nil {
			t.Fatal(err)
		}

		text := j.Summary + strings.Join(j.Mismatches, " ")
		if j.Verdict != test.verdict || !strings.Contains(text, test.want) {
			t.Errorf("%s %+v: %s: %s", test.name, test.claim, j.Verdict, text)
		}
	}
}

func TestJSONKeepsTheDigitsAsPrinted(t *testing.T) {
	var c claim.Claim
	if err := json.Unmarshal([]byte(`{"cost": 8234.10, "dispatch": [300.270, 400, 149.730]}`), &c); err != nil {
		t.Fatal(err)
	}
	j, err := claim.Judge(t.Context(), c, fleettest.Builtin(t, "valve-3"))
	if err != nil || c.Cost != "8234.10" || !strings.Contains(j.Rounding, "0.0005 MW") {
		t.Errorf("%+v, %+v, %v", c, j, err)
	}
}

func FuzzClaim(f *testing.F) {
	f.Add("P1 300,27\nP2 400\nP3 149,73", "8.234e3")
	f.Add("[300.5, 400, 149.5]", "")

	c := fleettest.Builtin(f, "valve-3")

	f.Fuzz(func(t *testing.T, outputs, cost string) {
		j, err := claim.Judge(t.Context(), claim.Claim{Dispatch: claim.Printed(outputs), Cost: claim.Printed(cost)}, c)
		if err == nil {
			_, err = json.Marshal(j)
		}

		if _, ok := errors.AsType[*dispatch.InputError](err); err != nil && !ok {
			t.Fatal(err)
		}
	})
}

func TestASystemsFiguresAreJudgedAndItsDispatchIsRefused(t *testing.T) {
	c := fleettest.TwoBuses()

	j, err := claim.Judge(t.Context(), claim.Claim{Cost: "5000"}, c)
	if err != nil || j.Verdict != claim.Impossible {
		t.Errorf("a cost that is too low gives %+v, %v", j, err)
	}

	for want, asked := range map[string]claim.Claim{
		"cannot be checked on a case with spinning reserve": {Dispatch: "20 0 80  110 50 40  150 130 0"},
		"this case has data for each of 3 hours":            {Cost: "5000", Demand: &dispatch.Demand{MW: 100}},
	} {
		if _, err := claim.Judge(t.Context(), asked, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
