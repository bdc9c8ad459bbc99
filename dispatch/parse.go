package dispatch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// ParseCase reads a case from JSON and validates it. An unknown or repeated
// key is an error. A fuel inherits the curve keys that it lacks from its unit,
// and a unit with no name is called G1, G2 and so on by its place, a store S1, a line L1 and a link K1.
// A unit with [FuelUse] and no curve gets the curve that it implies. A null is an absent
// key, and is named in the case's ImportNotes. With a network and no demand, the demand is the sum of the buses' loads.
func ParseCase(data []byte) (*Case, error) {
	nulls, err := checkSyntax(data)
	if err != nil {
		return nil, err
	}

	var file struct {
		Case
		Format     float64           `json:"format"` // some writers give 1.0
		Units      []json.RawMessage `json:"units"`
		Storage    []json.RawMessage `json:"storage"`
		Network    *networkFile      `json:"network"`
		Unenforced *networkFile      `json:"unenforced_network"`
		Demand     *Demand           `json:"demand_mw"`
	}
	if err := decodeStrictly(data, &file, ""); err != nil {
		return nil, err
	}

	format := min(max(math.Ceil(file.Format), -1), 1e6)

	c := &file.Case
	c.Format = cmp.Or(int(format), caseFormat)

	c.Units = make([]Unit, len(file.Units))
	for i, raw := range file.Units {
		if err := parseUnit(raw, i, &c.Units[i]); err != nil {
			return nil, err
		}
	}

	c.Storage, err = parseEach(file.Storage, "storage", parseStore)
	if err != nil {
		return nil, err
	}

	c.Network, err = file.Network.parse("network")
	if err != nil {
		return nil, err
	}

	c.UnenforcedNetwork, err = file.Unenforced.parse("unenforced_network")
	if err != nil {
		return nil, err
	}

	switch {
	case file.Demand != nil:
		c.Demand = *file.Demand
	case c.Network != nil:
		if err := c.takeDemandFromBuses(); err != nil {
			return nil, err
		}
	}

	c.noteOn(nulls, "These values are null, and were read as 0 or as no limit: %s.")
	if err := c.settleFuelUse(file.Units); err != nil {
		return nil, err
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return c, nil
}

func parseUnit(raw []byte, index int, u *Unit) error {
	place := fmt.Sprintf("units[%d]", index)

	var file struct {
		Unit
		Fuels []json.RawMessage `json:"fuels"`
	}
	if err := decodeCurves(raw, &file, place); err != nil {
		return err
	}

	*u = file.Unit

	for k, raw := range file.Fuels {
		fuel := Fuel{Curve: file.clone()}
		if err := decodeCurves(raw, &fuel, fmt.Sprintf("%s.fuels[%d]", place, k)); err != nil {
			return err
		}

		u.Fuels = append(u.Fuels, fuel)
		u.Curve = Curve{}
	}

	if u.Name == "" {
		u.Name = "G" + strconv.Itoa(index+1)
	}

	if u.InitialHours < 0 && u.P0 != nil && *u.P0 == 0 {
		u.P0 = nil // it says no more than that the unit was off
	}

	return nil
}

// decodeCurves decodes a unit or a fuel. It counts the numbers of each pair
// itself, because encoding/json pads or cuts an array without a word.
func decodeCurves[T any](raw []byte, into *T, place string) error {
	if err := decodeStrictly(raw, into, place); err != nil {
		return err
	}

	var lists struct {
		Zones      [][]float64 `json:"zones"`
		CostPoints [][]float64 `json:"cost_points"`
		EmisPoints [][]float64 `json:"emis_points"`
		HeatPoints [][]float64 `json:"heat_points"`
	}
	err := json.Unmarshal(raw, &lists)

	keys := []string{"zones", "cost_points", "emis_points", "heat_points"}
	for k, list := range [][][]float64{lists.Zones, lists.CostPoints, lists.EmisPoints, lists.HeatPoints} {
		if err != nil || slices.ContainsFunc(list, func(pair []float64) bool { return len(pair) != 2 }) {
			return Invalid(join(place, keys[k]), "each entry must be a pair of numbers, such as [100, 120]")
		}
	}

	return nil
}

func decodeStrictly[T any](data []byte, into *T, place string) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()

	err := decoder.Decode(into)
	if err == nil {
		return nil
	}

	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		// The path names embedded Go types too; only they begin with a capital.
		keys := slices.DeleteFunc(strings.Split(mismatch.Field, "."), func(k string) bool { return k < "a" })
		field := join(place, strings.Join(keys, "."))

		return Invalid(field, "must be %s, not %s", wanted(mismatch.Type.Kind()), mismatch.Value)
	}

	if key, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return Invalid(join(place, strings.Trim(key, `"`)),
			"the key %s is unknown; keys have names such as demand_mw, pmax, cost_quad and emis_linear", key)
	}

	return err
}

func wanted(kind reflect.Kind) string {
	switch kind {
	case reflect.Float64:
		return "a finite number"
	case reflect.String:
		return "text"
	case reflect.Slice, reflect.Array:
		return "a list"
	default:
		return "an object"
	}
}

func join(place, key string) string {
	if place == "" || key == "" {
		return place + key
	}
	return place + "." + key
}

// checkSyntax finds bad syntax and repeated keys, and names their place. It returns the places of any nulls.
func checkSyntax(data []byte) (nulls []string, err error) {
	w := walker{Decoder: json.NewDecoder(bytes.NewReader(data)), data: data}
	w.UseNumber()
	if err := w.value(); err != nil {
		return nil, err
	}
	if _, err := w.Token(); !errors.Is(err, io.EOF) {
		return nil, w.fault("there is more text after the case's closing brace")
	}
	return w.nulls, nil
}

type walker struct {
	*json.Decoder
	data  []byte
	path  []step
	nulls []string
}

// step is a key of an object or, with no key, an index of a list.
type step struct {
	key   string
	index int
}

func (w *walker) value() error {
	const deepest, mostKeys = 8, 64

	token, err := w.Token()
	if err != nil {
		return w.syntaxFault(err)
	}

	if token == nil {
		w.nulls = append(w.nulls, w.place())
	}

	if token != json.Delim('{') && token != json.Delim('[') {
		return nil
	}

	if len(w.path) == deepest {
		return w.fault("lists or objects are nested deeper than any case needs")
	}

	var seen []string
	for index := 0; w.More(); index++ {
		next := step{index: index}
		if token == json.Delim('{') {
			key, err := w.Token()
			if err != nil {
				return w.syntaxFault(err)
			}

			next.key = strings.ToLower(fmt.Sprint(key))
			if slices.Contains(seen, next.key) {
				return w.fault(fmt.Sprintf("the key %q is given twice; keep one", next.key))
			}

			seen = append(seen, next.key)
			if len(seen) > mostKeys {
				return w.fault("an object has more keys than any case needs")
			}
		} else if most, limit := w.longestList(); index >= most {
			return w.fault("the list is too long; the limit is " + fmt.Sprintf(limit, mw(float64(most))))
		}

		w.path = append(w.path, next)
		if err := w.value(); err != nil {
			return err
		}
		w.path = w.path[:len(w.path)-1]

	}

	if _, err := w.Token(); err != nil {
		return w.syntaxFault(err)
	}

	return nil
}

// longestList returns how many entries the list in hand may have, and words with a place for that.
func (w *walker) longestList() (most int, limit string) {
	if len(w.path) > 0 {
		switch w.path[len(w.path)-1].key {
		case "storage":
			return MaxStores, "%s stores"
		case "buses":
			return MaxBuses, "%s buses"
		case "lines", "links":
			return MaxBranches, "%s lines and links"
		}
	}

	return MaxUnits, "%s units, and as many entries in any list"
}

func (w *walker) syntaxFault(err error) error {
	rest := bytes.TrimLeft(w.data[w.InputOffset():], ":, \t\r\n-+")
	for _, word := range []string{"nan", "inf"} {
		if len(rest) >= 3 && strings.EqualFold(string(rest[:3]), word) {
			return w.fault("must be a finite number; leave the key out if it does not apply")
		}
	}

	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return w.fault("the JSON ends too early")
	}

	return w.fault("this is not valid JSON: " + err.Error())
}

func (w *walker) fault(reason string) error {
	return Invalid(w.place(), "line %d: %s", 1+bytes.Count(w.data[:w.InputOffset()], []byte("\n")), reason)
}

func (w *walker) place() (place string) {
	for _, s := range w.path {
		if s.key == "" {
			place += fmt.Sprintf("[%d]", s.index)
		}
		place = join(place, s.key)
	}
	return place
}
