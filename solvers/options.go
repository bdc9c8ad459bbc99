package solvers

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// Option declares one parameter of a method.
type Option struct {
	Name    string  `json:"name"`
	Label   string  `json:"label"`
	Help    string  `json:"help"`
	Default float64 `json:"default"`
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`
	Whole   bool    `json:"whole"`
}

// Settings are a user's choices for a method.
type Settings struct {
	Params Params
	// AsPublished asks for the method as its paper gives it, with no polish.
	AsPublished bool
}

// Param is a value for the option of that name.
type Param struct {
	Name  string
	Value float64
}

// Params are the options that a user has set. In JSON they are one object.
type Params []Param

// Get returns the value set for an option, or its default.
func (p Params) Get(o Option) float64 {
	for _, param := range slices.Backward(p) {
		if param.Name == o.Name {
			return param.Value
		}
	}
	return o.Default
}

// Validate returns a [*dispatch.InputError] for a parameter that the method
// does not declare, or whose value is out of range.
func (p Params) Validate(method Info) error {
	var names []string
	for _, o := range method.Options {
		names = append(names, o.Name)
	}

	for _, param := range p {
		field := "params." + param.Name
		k := slices.Index(names, param.Name)

		switch {
		case len(names) == 0:
			return dispatch.Invalid(field, "%s has no parameters", method.Name)
		case k < 0:
			return dispatch.Invalid(field, "%s has no such parameter; it has %s", method.Name, strings.Join(names, ", "))
		}

		o := method.Options[k]

		kind := "a number"
		if o.Whole {
			kind = "a whole number"
		}

		isInRange := param.Value >= o.Min && param.Value <= o.Max
		if !isInRange || o.Whole && param.Value != math.Trunc(param.Value) {
			return dispatch.Invalid(field, "%s is %g; give %s from %g to %g", o.Label, param.Value, kind, o.Min, o.Max)
		}
	}

	return nil
}

// MarshalJSON writes an object of names and values.
func (p Params) MarshalJSON() ([]byte, error) {
	object := make(map[string]float64, len(p))
	for _, param := range p {
		object[param.Name] = param.Value
	}
	return json.Marshal(object)
}

// UnmarshalJSON reads an object of names and values.
func (p *Params) UnmarshalJSON(data []byte) error {
	var object map[string]float64
	if json.Unmarshal(data, &object) != nil {
		return dispatch.Invalid("params", `must be an object of names and numbers, such as {"population": 50}`)
	}
	*p = nil
	for _, name := range slices.Sorted(maps.Keys(object)) {
		*p = append(*p, Param{name, object[name]})
	}
	return nil
}
