// Package casefile reads cases from the files that people have, and writes them back.
package casefile

import (
	"encoding/json"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Key is a unit's key in JSON, which is also its column in a table.
type Key string

// The keys that are not plain numbers.
const (
	keyName       Key = "name"
	keyFuelType   Key = "fuel_type"
	keyP0         Key = "p0"
	keyZones      Key = "zones"
	keyCostPoints Key = "cost_points"
	keyEmisPoints Key = "emis_points"
	keyFuels      Key = "fuels"
)

// Keys lists every unit key, in the order of a table's columns.
var Keys = []Key{
	keyName, keyFuelType, "pmin", "pmax", "cost_const", "cost_linear", "cost_quad", "valve_amp", "valve_freq", keyCostPoints,
	"emis_const", "emis_linear", "emis_quad", "emis_exp_amp", "emis_exp_rate", keyEmisPoints, keyZones, keyFuels,
	keyP0, "ramp_up", "ramp_down", "initial_hours", "min_up", "min_down", "hot_start", "cold_start", "cold_hours",
}

// number returns the field behind a key that is a plain number, or nil.
func (k Key) number(u *dispatch.Unit) *float64 {
	switch k {
	case "pmin":
		return &u.Pmin
	case "pmax":
		return &u.Pmax
	case "cost_const":
		return &u.CostConst
	case "cost_linear":
		return &u.CostLinear
	case "cost_quad":
		return &u.CostQuad
	case "valve_amp":
		return &u.ValveAmp
	case "valve_freq":
		return &u.ValveFreq
	case "emis_const":
		return &u.EmisConst
	case "emis_linear":
		return &u.EmisLinear
	case "emis_quad":
		return &u.EmisQuad
	case "emis_exp_amp":
		return &u.EmisExpAmp
	case "emis_exp_rate":
		return &u.EmisExpRate
	case "ramp_up":
		return &u.RampUp
	case "ramp_down":
		return &u.RampDown
	case "initial_hours":
		return &u.InitialHours
	case "min_up":
		return &u.MinUp
	case "min_down":
		return &u.MinDown
	case "hot_start":
		return &u.HotStart
	case "cold_start":
		return &u.ColdStart
	case "cold_hours":
		return &u.ColdHours
	}
	return nil
}

// pairs returns the field behind a key that is a list of pairs, or nil.
func (k Key) pairs(u *dispatch.Unit) *[][2]float64 {
	switch k {
	case keyZones:
		return &u.Zones
	case keyCostPoints:
		return &u.CostPoints
	case keyEmisPoints:
		return &u.EmisPoints
	}
	return nil
}

// Cell returns a unit's value for the key. It is empty where the key is absent;
// lists are written as JSON.
func (k Key) Cell(u *dispatch.Unit) present.Cell {
	if v := k.number(u); v != nil && (*v != 0 || k == "pmin" || k == "pmax") {
		return present.Given(*v)
	}
	switch pairs := k.pairs(u); {
	case pairs != nil && len(*pairs) > 0:
		return listCell(*pairs)
	case k == keyFuels && len(u.Fuels) > 0:
		return listCell(u.Fuels)
	case k == keyP0 && u.P0 != nil:
		return present.Given(*u.P0)
	case k == keyName:
		return present.Text(u.Name)
	case k == keyFuelType:
		return present.Text(u.FuelType)
	}
	return present.Cell{}
}

func listCell[T any](list []T) present.Cell {
	data, _ := json.Marshal(list) // a valid unit holds only finite numbers
	return present.Text(strings.ReplaceAll(string(data), ",", ", "))
}

// UnitTable lists a case's units under the keys that any of them has.
func UnitTable(c *dispatch.Case) present.Table { return new(unitRows(c)).Compact() }

func unitRows(c *dispatch.Case) present.Table {
	t := present.Table{Title: "Units"}
	for _, k := range Keys {
		t.Columns = append(t.Columns, string(k))
	}
	for i := range c.Units {
		row := make([]present.Cell, len(Keys))
		for j, k := range Keys {
			row[j] = k.Cell(&c.Units[i])
		}
		t.Add(row...)
	}
	return t
}
