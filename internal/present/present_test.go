package present_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/present"
)

func TestMain(m *testing.M) { fleettest.Main(m) }

func TestNumbersAreGroupedAndRounded(t *testing.T) {
	for _, test := range [][2]string{
		{present.Fixed(121412.5355, 1), "121,412.5"},
		{present.Fixed(-1234567, 0), "-1,234,567"},
		{present.Fixed(-0.0001, 2), "0.00"},
		{present.Fixed(math.NaN(), 2), "–"},
		{present.Readable(0.1941785), "0.194179"},
		{present.Readable(10500), "10,500"},
		{present.Percent(0.02226), "2.2%"},
		{present.Percent(0.3492), "34.9%"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %s, want %s", test[0], test[1])
		}
	}
}

func TestWrittenNumbersReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64().Draw(t, "v")
		if back, err := present.ParseNumber("", present.Exact(v)); back != v || err != nil {
			t.Fatalf("%s read back as %v, %v", present.Exact(v), back, err)
		}

		back, err := present.ParseNumber("", present.Fixed(v, 3))
		if math.Abs(v) < 1e12 && (math.Abs(back-v) > 1e-3 || err != nil) {
			t.Fatalf("%s read back as %v, %v", present.Fixed(v, 3), back, err)
		}
	})

	for _, text := range []string{"", "10,5", "0,500", "Inf", "nan", "1e999", "0x10"} {
		if v, err := present.ParseNumber("", text); err == nil {
			t.Errorf("%q read as %v", text, v)
		}
	}
}

func TestCSVKeepsDigitsAndDisarmsFormulas(t *testing.T) {
	table := present.Table{Columns: []string{"@name", "x"}}
	table.Add(present.Text("=1+1"), present.Number(-1.0/3, 1))
	var out strings.Builder
	if err := table.WriteCSV(&out); err != nil || out.String() != "'@name,x\n'=1+1,-0.3333333333333333\n" {
		t.Errorf("%q, %v", out.String(), err)
	}
}
