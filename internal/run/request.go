package run

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/whatif"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers"
)

// Request is what the form, the API and the command line all ask for.
type Request struct {
	Case CaseRef `json:"case"`
	// Demand, if it is not nil, replaces the case's own.
	Demand *dispatch.Demand `json:"demand,omitempty"`
	// Demands, if there are any, ask for a run at each.
	Demands []float64 `json:"demands,omitempty"`
	// Solvers, if there are any, ask for a run with each.
	Solvers []string        `json:"solvers,omitempty"`
	Changes []whatif.Change `json:"changes,omitempty"`
	// These two are CarbonPrice and MaxEmission in tonnes, whatever mass the case counts in.
	PricePerTonne *float64 `json:"carbon_price_per_tonne,omitempty"`
	MaxTonnes     *float64 `json:"max_tonnes,omitempty"`
	Options
	Labels
	FlagKeys

	// note tells the user of something that the request inherited.
	note string
}

// Options say how to solve. They are the flags of the solve command.
type Options struct {
	// Solver is empty for the case's default.
	Solver        string               `json:"solver"`
	Seed          int64                `json:"seed"`
	Weights       int                  `json:"weights"`
	Points        int                  `json:"points"`
	AsPublished   bool                 `json:"as_published"`
	Evaluations   int                  `json:"evaluations,omitempty"`
	Params        solvers.Params       `json:"params,omitempty"`
	Scalarisation pareto.Scalarisation `json:"scalarisation"`
	Objective     Objective            `json:"objective"`
	// SwitchOff lets units be off for one demand.
	SwitchOff bool `json:"switch_off,omitempty"`
	// At most one of these four is set; each asks for one point. Emission is in the case's own unit.
	MaxEmission *float64 `json:"max_emission,omitempty"`
	MaxCost     *float64 `json:"max_cost,omitempty"`
	CarbonPrice *float64 `json:"carbon_price,omitempty"`
	// Cut is a percentage of the baseline's emission.
	Cut *float64 `json:"cut,omitempty"`
}

// Objective is what a run minimises.
type Objective string

// The objectives.
const (
	Both     Objective = "both"
	Cost     Objective = "cost"
	Emission Objective = "emission"
)

// NewRequest returns a request with every default and no case.
func NewRequest() Request {
	return Request{Options: Options{Seed: 1, Weights: 21, Points: 41, Scalarisation: pareto.Normalised, Objective: Both}}
}

// NextRequest returns the request that a what-if on the run begins with. [Request.After] completes it.
func (r *Run) NextRequest() Request {
	req := r.Request()
	req.Cut = nil

	return req
}

// After completes a what-if on an earlier run. That run's changes carry over unless it has its own,
// and the parameters of a solver that it no longer uses do not. A new question takes the place of the earlier one.
func (r Request) After(earlier *Run) Request {
	asked := earlier.Request()

	if r.Changes == nil {
		r.Changes = asked.Changes
	}

	if r.Solver != asked.Solver && slices.Equal(r.Params, asked.Params) {
		r.Params = nil
	}

	r.dropQuestion(asked)
	r.inheritCut(earlier)

	return r
}

// CaseRef is a case's name, or a whole case. In JSON it is a string or an object.
type CaseRef struct {
	Name  string
	Whole *dispatch.Case
}

// UnmarshalJSON reads a name or a whole case.
func (r *CaseRef) UnmarshalJSON(data []byte) (err error) {
	*r = CaseRef{}

	if json.Unmarshal(data, &r.Name) == nil {
		return nil
	}

	r.Whole, err = dispatch.ParseCase(data)

	return Within("case", err)
}

// Within puts a prefix on the field of an input error.
func Within(prefix string, err error) error {
	if fault, ok := errors.AsType[*dispatch.InputError](err); ok {
		placed := *fault
		placed.Field = strings.TrimSuffix(prefix+"."+fault.Field, ".")

		return &placed
	}

	return err
}

// DecodeJSON reads a JSON object over the defaults in into. A key may be spelt
// as its flag is, with hyphens. Every fault is an input error that names its field.
func DecodeJSON[T any](data []byte, into *T) error {
	var object map[string]json.RawMessage
	if err := json.Unmarshal(data, &object); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return dispatch.Invalid("", "the JSON is not valid at byte %d: %v; numbers must be finite", syntax.Offset, err)
		}

		return dispatch.Invalid("", "the JSON must be one object")
	}

	respelt := make(map[string]json.RawMessage, len(object))
	for key, value := range object {
		respelt[strings.ReplaceAll(key, "-", "_")] = value
	}

	data, err := json.Marshal(respelt)
	if err != nil {
		return err
	}

	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()

	return explainJSON(decoder.Decode(into))
}

func explainJSON(err error) error {
	if _, ok := errors.AsType[*dispatch.InputError](err); ok || err == nil {
		return err
	}

	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := mismatch.Field[strings.LastIndex(mismatch.Field, ".")+1:]

		return dispatch.Invalid(field,
			"cannot be %s; it must be a value of type %s", mismatch.Value, mismatch.Type.Kind())
	}

	if key, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return dispatch.Invalid(strings.Trim(key, `"`), "the key %s is unknown", key)
	}

	return dispatch.Invalid("", "%v", err)
}
