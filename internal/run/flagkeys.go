package run

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/whatif"
	"github.com/wattfront/wattfront/solvers"
)

// FlagKeys are the flags of solve that may be repeated, as keys of a request's JSON.
// [Request.ReadFlagKeys] turns them into changes and parameters.
type FlagKeys struct {
	FuelPrice FlagTexts `json:"fuel_price,omitempty"`
	Retire    FlagTexts `json:"retire,omitempty"`
	Out       FlagTexts `json:"out,omitempty"`
	Derate    FlagTexts `json:"derate,omitempty"`
	Add       FlagTexts `json:"add,omitempty"`
	GrowLoad  FlagTexts `json:"grow_load,omitempty"`
	LineLimit FlagTexts `json:"line_limit,omitempty"`
	ScaleCost FlagTexts `json:"scale_cost,omitempty"`
	Param     FlagTexts `json:"param,omitempty"`
}

// ReadFlagKeys adds what the flag keys say to the request's changes and parameters, and clears them.
func (r *Request) ReadFlagKeys() error {
	keys := r.FlagKeys
	r.FlagKeys = FlagKeys{}

	changes := []struct {
		flag  whatif.Flag
		texts FlagTexts
	}{
		{whatif.FuelPriceFlag, keys.FuelPrice},
		{whatif.RetireFlag, keys.Retire},
		{whatif.OutFlag, keys.Out},
		{whatif.DerateFlag, keys.Derate},
		{whatif.AddFlag, keys.Add},
		{whatif.GrowLoadFlag, keys.GrowLoad},
		{whatif.LineLimitFlag, keys.LineLimit},
		{whatif.ScaleCostFlag, keys.ScaleCost},
	}

	for _, key := range changes {
		for _, text := range key.texts {
			change, err := key.flag.Parse(text)
			if err != nil {
				return badFlagText(key.flag.Name, text, err)
			}

			r.Changes = append(r.Changes, change)
		}
	}

	for _, text := range keys.Param {
		name, value, err := ParsePair("param", ParamForm, text)
		if err != nil {
			return badFlagText("param", text, err)
		}

		r.Params = append(r.Params, solvers.Param{Name: name, Value: value})
	}

	return nil
}

func badFlagText(flag, text string, cause error) error {
	key := strings.ReplaceAll(flag, "-", "_")

	return dispatch.Invalid(key, "%q: %s", present.Shorten(text, 80), dispatch.Reason(cause))
}

// ParamForm is how a solver's parameter is written in one text.
const ParamForm = "NAME=VALUE"

// ParsePair reads a name and a number, such as population=50. Its errors name the field, or show the form.
func ParsePair(field, form, text string) (name string, value float64, err error) {
	name, number, err := whatif.SplitPair(text, form)
	if err != nil {
		return "", 0, err
	}

	value, err = present.ParseNumber(field, number)

	return name, value, err
}

// FlagTexts are what a flag is given each time. In JSON they are one text or number, a list of those,
// or an object whose entries each stand for NAME=VALUE.
type FlagTexts []string

// UnmarshalJSON reads any of those forms.
func (f *FlagTexts) UnmarshalJSON(data []byte) error {
	var (
		list   []flagText
		one    flagText
		object map[string]flagText
	)

	*f = nil

	switch {
	case json.Unmarshal(data, &list) == nil:
		for _, text := range list {
			*f = append(*f, string(text))
		}
	case json.Unmarshal(data, &one) == nil:
		*f = FlagTexts{string(one)}
	case json.Unmarshal(data, &object) == nil:
		for _, name := range slices.Sorted(maps.Keys(object)) {
			*f = append(*f, name+"="+string(object[name]))
		}
	default:
		// The decoder names the key in an error of this type.
		return &json.UnmarshalTypeError{Value: present.Shorten(string(data), 40), Type: reflect.TypeFor[string]()}
	}

	return nil
}

// flagText is a JSON string, or a number as it is written.
type flagText string

func (t *flagText) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(t)) == nil {
		return nil
	}

	return json.Unmarshal(data, (*json.Number)(t))
}
