package whatif

import (
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Kind is what is added.
type Kind string

// The kinds of addition.
const (
	Plant   Kind = "plant"
	Wind    Kind = "wind"
	Solar   Kind = "solar"
	Battery Kind = "battery"
)

// Kinds lists every kind of addition.
var Kinds = []Kind{Plant, Wind, Solar, Battery}

// Addition is a new plant, farm or battery. [Kind.Fields] says which keys each takes.
type Addition struct {
	Kind Kind     `json:"kind"`
	Name string   `json:"name,omitempty"`
	Bus  string   `json:"bus,omitempty"`
	MW   *float64 `json:"mw,omitempty"`

	Fuel  string   `json:"fuel,omitempty"`
	MinMW *float64 `json:"min_mw,omitempty"`
	// HeatRate is fuel for each MWh. With it, FuelPrice and Emission default to those of the fleet's same fuel.
	HeatRate  *float64 `json:"heat_rate,omitempty"`
	FuelPrice *float64 `json:"fuel_price,omitempty"`
	// Cost is for each MWh: O&M beside a heat rate, and without one the whole running cost.
	Cost *float64 `json:"cost,omitempty"`
	// Emission is for each MWh, in [Terms.Emission].
	Emission *float64 `json:"emission,omitempty"`

	// CapacityFactor is a percentage. Without it a farm follows the fleet's others.
	CapacityFactor *float64 `json:"capacity_factor,omitempty"`

	// Hours is how long a battery can give its MW. Efficiency is that of a round trip, in percent.
	Hours      *float64 `json:"hours,omitempty"`
	Efficiency *float64 `json:"efficiency,omitempty"`
}

func (a *Addition) size() float64 { return valueOr(a.MW, 0) }

func valueOr(v *float64, absent float64) float64 {
	if v == nil {
		return absent
	}

	return *v
}

// Field is one key of an addition. It holds a text or a number.
type Field struct {
	Key    string
	kinds  []Kind
	text   func(*Addition) *string
	number func(*Addition) **float64
}

var (
	plants    = []Kind{Plant}
	farms     = []Kind{Wind, Solar}
	batteries = []Kind{Battery}
)

var fields = []Field{
	{Key: "name", kinds: Kinds, text: func(a *Addition) *string { return &a.Name }},
	{Key: "bus", kinds: Kinds, text: func(a *Addition) *string { return &a.Bus }},
	{Key: "fuel", kinds: plants, text: func(a *Addition) *string { return &a.Fuel }},
	{Key: "mw", kinds: Kinds, number: func(a *Addition) **float64 { return &a.MW }},
	{Key: "min_mw", kinds: plants, number: func(a *Addition) **float64 { return &a.MinMW }},
	{Key: "heat_rate", kinds: plants, number: func(a *Addition) **float64 { return &a.HeatRate }},
	{Key: "fuel_price", kinds: plants, number: func(a *Addition) **float64 { return &a.FuelPrice }},
	{Key: "capacity_factor", kinds: farms, number: func(a *Addition) **float64 { return &a.CapacityFactor }},
	{Key: "hours", kinds: batteries, number: func(a *Addition) **float64 { return &a.Hours }},
	{Key: "efficiency", kinds: batteries, number: func(a *Addition) **float64 { return &a.Efficiency }},
	{Key: "cost", kinds: Kinds, number: func(a *Addition) **float64 { return &a.Cost }},
	{Key: "emission", kinds: plants, number: func(a *Addition) **float64 { return &a.Emission }},
}

// Fields lists the keys that a kind takes.
func (k Kind) Fields() []Field {
	return slices.DeleteFunc(slices.Clone(fields), func(f Field) bool { return !slices.Contains(f.kinds, k) })
}

// Keys lists the keys that a kind takes, for people.
func (k Kind) Keys() string {
	var keys []string
	for _, f := range k.Fields() {
		keys = append(keys, f.Key)
	}

	return strings.Join(keys, ", ")
}

// IsNumber reports whether the field holds a number.
func (f Field) IsNumber() bool { return f.number != nil }

// Get returns the field as it would be typed, or nothing if it is not set.
func (f Field) Get(a *Addition) string {
	if !f.IsNumber() {
		return *f.text(a)
	}

	if v := *f.number(a); v != nil {
		return present.Exact(*v)
	}

	return ""
}

// Set reads the field as it was typed. Nothing leaves it unset.
func (f Field) Set(a *Addition, text string) error {
	text = strings.TrimSpace(text)

	switch {
	case text == "":
		return nil
	case !f.IsNumber():
		*f.text(a) = text
		return nil
	case f.Key == "capacity_factor" || f.Key == "efficiency":
		text = strings.TrimSuffix(text, "%")
	}

	v, err := present.ParseNumber(f.Key, text)
	*f.number(a) = &v

	return err
}

// ParseAddition reads a kind and its keys, such as "plant,name=Bayside,fuel=gas,mw=400,heat-rate=6.4".
func ParseAddition(text string) (*Addition, error) {
	parts := strings.Split(text, ",")
	a := &Addition{Kind: Kind(strings.ToLower(strings.TrimSpace(parts[0])))}

	if !slices.Contains(Kinds, a.Kind) {
		return nil, dispatch.Invalid("add", "begin with plant, wind, solar or battery, as in wind,mw=200")
	}

	own := a.Kind.Fields()

	for _, part := range parts[1:] {
		key, value, isPair := strings.Cut(part, "=")
		key = strings.ReplaceAll(strings.TrimSpace(key), "-", "_")

		k := slices.IndexFunc(own, func(f Field) bool { return f.Key == key })
		if k < 0 || !isPair {
			return nil, dispatch.Invalid("add", "%q is not KEY=VALUE with a key of %s: %s", part, a.Kind, a.Kind.Keys())
		}

		if err := own[k].Set(a, value); err != nil {
			return nil, dispatch.Invalid("add", "%v", err)
		}
	}

	return a, nil
}
