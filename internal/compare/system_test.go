package compare

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/fleettest"
	"github.com/wattfront/wattfront/internal/run"
)

func differencesFrom(vary func(*dispatch.Case)) (lines []string) {
	other := fleettest.TwoBuses()
	vary(other)

	for _, d := range caseDifferences([]*run.Run{{Case: fleettest.TwoBuses()}, {Case: other}}) {
		lines = append(lines, fmt.Sprintf("%s: %s | %s", d.Input, d.Values[0], d.Values[1]))
	}

	return lines
}

func TestDifferencesInASystemAreNamed(t *testing.T) {
	got := differencesFrom(func(c *dispatch.Case) {
		c.Units[0].Bus = "Town"
		c.Units[1].StopCost = 40
		c.Units[2].PmaxHourly = []float64{90, 45, 5}
		c.ReserveMW = nil
		c.Storage[0].EnergyMWh = 120
		c.Network.Buses[1].Load = dispatch.Series{1, 1, 2}
		c.Network.Lines[0].MaxMW = nil
	})

	want := []string{
		"Dock stop_cost: none | 40",
		"Ridge pmax_hourly in hour 2 (and 1 more): 40 | 45",
		"reserve_mw in hour 1 (and 2 more): 10 | none",
		"Quarry bus: Hill | Town",
		"Store Cells energy_mwh: 60 | 120",
		"Bus Town load_mw in hour 3: 1 | 2",
		"Line Valley max_mw: 150 | none",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestDifferencesInANetworkAreShort(t *testing.T) {
	got := differencesFrom(func(c *dispatch.Case) { c.Network = nil })
	if want := []string{"Network: 2 buses, 1 line | none enforced"}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}

	got = differencesFrom(func(c *dispatch.Case) {
		for k := range 500 {
			c.Network.Buses = append(c.Network.Buses, dispatch.Bus{Name: fmt.Sprint(k)})
		}
	})
	if len(got) != 12 || got[11] != "490 more differences in the buses:  | " {
		t.Errorf("got %q", got)
	}
}
