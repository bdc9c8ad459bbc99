package casefile_test

import (
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/fleet"
	"github.com/wattfront/wattfront/internal/fleettest"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sample(name string) string { return string(must(os.ReadFile("testdata/" + name))) }

func read(o casefile.Options, texts ...string) (*casefile.Reading, error) {
	var files []casefile.File
	for _, text := range texts {
		files = append(files, casefile.File{Data: []byte(text)})
	}
	return casefile.Read(files, o)
}

func tables(o fleet.Options) casefile.Options { return casefile.Options{Options: o} }

func mustRead(t *testing.T, o casefile.Options, texts ...string) *casefile.Reading {
	t.Helper()
	r, err := read(o, texts...)
	if err != nil {
		t.Fatalf("%v\nin:\n%.600s", err, texts[0])
	}
	return r
}

func refused(t *testing.T, want string, o casefile.Options, texts ...string) {
	t.Helper()
	_, err := read(o, texts...)
	if _, ok := errors.AsType[*dispatch.InputError](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q, from:\n%.400s", err, want, texts[0])
	}
}

func sameJSON[T any](t *testing.T, what string, got T, want string) {
	t.Helper()
	if text := string(must(json.Marshal(got))); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}

func turned(text string) string {
	var columns []string

	for line := range strings.Lines(text) {
		for k, cell := range strings.Split(strings.TrimSpace(line), ",") {
			if k == len(columns) {
				columns = append(columns, cell)
			} else {
				columns[k] += "," + cell
			}
		}
	}

	return strings.Join(columns, "\n")
}

func TestFilesAsPeopleSaveThemGiveTheSameCase(t *testing.T) {
	clean := sample("fleet.csv")
	header, body, _ := strings.Cut(clean, "\n")
	european := strings.NewReplacer(",", ";", ".", ",").Replace(clean)
	want := mustRead(t, casefile.Options{}, clean).Case.Units
	if want[0].Name != "Rivière Nord" || want[0].Pmax != 1250.5 ||
		want[0].CostLinear != 18.125 || want[0].EmisLinear != -0.85 {
		t.Fatalf("the clean file gives %+v", want[0])
	}

	for name, text := range map[string]string{
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16": must(
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))),
		"UTF-16BE, no BOM": must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		"Windows-1252":     must(charmap.Windows1252.NewEncoder().String(clean)),
		"decimal commas":   european,
		"grouped":          strings.Replace(strings.Replace(european, "1250,5", "1.250,5", 1), "1100", "1\u00a0100", 1),
		"sep line":         "sep=|\n" + strings.ReplaceAll(clean, ",", "|"),
		"titles and gaps": "Fleet data, 2026\n\n,,\n" + header + "\n\n" +
			strings.ReplaceAll(body, "\n", ",,\n\n") + "Source: our own\n",
		"upper case": strings.ToUpper(strings.ReplaceAll(header, "_", " ")) + "\n" + body,
		"units": "Unit,Fuel,Pmin (MW),P max [MW],c ($/h),b ($/MWh),a ($/MW²h),e ($/h),f (rad/MW),α (t/h),β " +
			"(t/MWh),γ (t/MW^2h)\n" + body,
		"a row of units": "Unit,Fuel,Pmin,Pmax,a,b,c,d,e,alpha,beta,gamma\n" +
			",,MW,MW,$/h,$/MWh,$/MW2h,$/h,1/MW,t/h,t/MWh,t/MW2h\n" + body,
		"units as columns": "Our fleet\n" + turned(clean),
		"blanks":           regexp.MustCompile(`(?m)^(\S+ \S+?),`).ReplaceAllString(clean, `"$1",`),
		"spellings": strings.NewReplacer("1600.25", `"$1,600.25"`, "-0.85", "−0.85", "0.0012",
			"1.2×10^-3", "0.004", "4E-3", "350", "350 MW").Replace(clean),
		"a total": clean + "Total,,240.5,1800.5\n",
	} {
		if name == "blanks" {
			text = strings.ReplaceAll(text, ",", " ")
		}

		if got := mustRead(t, casefile.Options{}, text).Case.Units; !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v", name, got)
		}
	}
}

func TestFaultsNameTheRowTheColumnAndTheCause(t *testing.T) {
	const head = "name,pmin,pmax,cost_linear"
	for _, test := range [][2]string{
		{head + "\nA,0,100,5\n\nB,0,1O0,6", `row 4, column C: under pmax, "1O0" is not a finite number`},
		{head + "\nA,0,NaN,5", `row 2, column C`},
		{head + "\nA,200,100,5", "row 2, column B: A: pmin is 200 MW, above pmax"},
		{"name,A,B\npmin,0,0\npmax,100,x\ncost_linear,5,6", "row 3, column C"},
		{"name;pmin;pmax;cost_linear\nA;0;1.500;5", `row 2, column C: under pmax, "1.500" could be 1500 or about 1`},
		{head + "\nA,0,100,5,25", "row 2, column E: there is a value beyond the last heading"},
		{head + "\nA,0,100,5\nB,0,100", "row 3: the unit has no cost"},
		{head + ",demand_mw\nA,0,100,5,50\nB,0,100,5,60", "row 3, column E: demand_mw is one value"},
		{head + "\nA,0,,5", "greatest output is missing"},
		{head + ",cost_qaud\nA,0,100,5,1", `"cost_qaud" is unknown`},
		{head + ",max\nA,0,100,5,1", "both mean pmax"},
		{"pmax (hp),cost_linear\n1,1", `the unit "hp" is not known`},
		{"pmax (p.u.),cost_linear\n1,1", "give the base in MVA"},
		{head + ",emis_linear\nA,0,100,5,1\nB,0,100,5,\nC,0,9,5,n/a", "2 units have no emission data: B, C"},
		{head + "\nA,0,100,5\nB,0,100,5\n\nB matrix\n0.0001,0\n0,0.0001,0", "must be 2 by 2"},
		{"pmax,heat rate\n100,8", "needs a fuel price"},
		{"pmax,cost function\n100,1+2P+3P^3", "P^2 at most"},
		{"just words", "no table of units"},
		{"\x89PNG\x00\x00\x01\x02\x03\x04\x05\x06\x07\x08", "not a text file"},
		{head + strings.Repeat("\nA,0,1,1", 2001), "limit of 2,000"},
	} {
		refused(t, test[1], casefile.Options{}, test[0])
	}
}

func TestLettersAreNeverGuessedSilently(t *testing.T) {
	const text = "Unit,Pmin,Pmax,a,b,c,e,f,alpha,beta,gamma\n1,10,100,0.002,8,300,50,0.06,20,-0.5,0.004"
	const want = `[{"name":"1","pmin":10,"pmax":100,"cost_const":300,"cost_linear":8,"cost_quad":0.002,"valve_amp":50,` +
		`"valve_freq":0.06,"emis_const":20,"emis_linear":-0.5,"emis_quad":0.004}]`
	refused(t, "--columns 'a=cost_quad,b=cost_linear,c=cost_const,e=valve_amp,f=valve_freq,alpha=emis_const,",
		casefile.Options{}, text)
	sameJSON(t, "the accepted reading", mustRead(t, tables(fleet.Options{Accept: true}), text).Case.Units, want)

	swapped := tables(fleet.Options{
		Accept: true, Choices: []fleet.Choice{{Column: "A", Key: "cost_const"}, {Column: "#6", Key: "cost_quad"}},
	})
	if u := mustRead(t, swapped, text).Case.Units[0]; u.CostConst != 0.002 || u.CostQuad != 300 {
		t.Errorf("the user's reading gives %+v", u)
	}

	const bare = "1 0.002 8 300 10 100\n2 0.003 9 200 20 150\n"
	refused(t, "'#2=cost_quad,#3=cost_linear,#4=cost_const,#5=pmin,#6=pmax'", casefile.Options{}, bare)
}

func TestOtherWaysToGiveACase(t *testing.T) {
	for _, test := range []struct {
		name    string
		options casefile.Options
		texts   []string
		want    string
	}{
		{
			"heat rates",
			casefile.Options{},
			[]string{
				"Plant,Capacity (kW),Heat rate (BTU/kWh),Fuel price (€/MMBtu),VOM,CO2 (kg/MMBtu)\nA,100000,8000,3,2,53\n\n" +
					"Demand: 50 MW",
			},
			`"cost_unit":"€/h","emission_unit":"kg/h","pollutant":"CO2","fuel_unit":"MMBtu","demand_mw":50,` +
				`"units":[{"name":"A","pmin":0,"pmax":100,"cost_linear":26,"emis_linear":424,`,
		},
		{
			"a formula and a file of loads",
			casefile.Options{},
			[]string{"heat rate equation,P min,P max,fuel cost\n100+8P+0.01P^2,5,90,0.5", "name,power\nnorth,20\nsouth,30"},
			`"demand_mw":50,"units":[{"name":"G1","pmin":5,"pmax":90,"cost_const":50,"cost_linear":4,"cost_quad":0.005,`,
		},
		{
			"a file of fuels",
			casefile.Options{},
			[]string{
				"Resource,Existing_Cap_MW,Min_power,Fuel,Heat_rate_MMBTU_per_MWh\ncc,200,0.25,gas,7",
				"Fuel,Cost_per_MMBtu,CO2_content_tons_per_MMBtu\ngas,3,0.05",
			},
			`"pmin":50,"pmax":200,"cost_linear":21,"emis_linear":0.35,`,
		},
		{
			"tables under titles",
			casefile.Options{},
			[]string{
				"Generators\npmax,cost_linear\n60,5\n60,6\n\nDemand\nHour,Load (MW)\n1,50\n2,70\n\nB matrix (×10^-4)\n" +
					",G1,G2\nG1,1,0.2\nG2,0.2,3",
			},
			`"demand_mw":[50,70],"units":[{"name":"G1","pmin":0,"pmax":60,"cost_linear":5},{"name":"G2","pmin":0,"pmax":60,` +
				`"cost_linear":6}],"loss":{"b":[[0.0001,0.00002],[0.00002,0.0003]]}`,
		},
		{
			"per unit",
			tables(fleet.Options{BaseMVA: 100}),
			[]string{"pmin,pmax,cost_linear,cost_quad\n0.05,1.5,200,100\ndemand,1", "0.02"},
			`"demand_mw":100,"units":[{"name":"G1","pmin":5,"pmax":150,"cost_linear":2,"cost_quad":0.01}]`,
		},
		{
			"zones and fuels by row",
			casefile.Options{},
			[]string{"unit,pmin,pmax,cost_linear,POZ,P0,UR\nA,10,50,5,20-25; 30-35,40,9\nA,50,90,4"},
			`"fuels":[{"pmin":10,"pmax":50,"cost_linear":5},{"pmin":50,"pmax":90,"cost_linear":4}],` +
				`"zones":[[20,25],[30,35]],"p0":40,"ramp_up":9}`,
		},
		{
			"factors",
			casefile.Options{
				Factors: []casefile.Factor{{For: "COAL", Value: 1}, {For: "B", Value: 0.9}, {For: "*", Value: 0}},
			},
			[]string{"name,fuel,pmax,cost_linear\nA,coal,9,1\nB,coal,9,1\nC,sun,9,0"},
			`"emis_linear":1},{"name":"B","fuel_type":"coal","pmin":0,"pmax":9,"cost_linear":1,"emis_linear":0.9},`,
		},
	} {
		got := string(must(json.Marshal(mustRead(t, test.options, test.texts...).Case)))
		if !strings.Contains(got, test.want) {
			t.Errorf("%s:\n got %s\nwant %s", test.name, got, test.want)
		}
	}
}
