package dispatch

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/dustin/go-humanize"
)

// InputError is a fault in what the user gave: bad or infeasible input.
type InputError struct {
	// Field is the place, such as "demand_mw" or "units[2].pmin". It may be empty.
	Field string `json:"field"`
	// Reason is the cause and, where possible, what would work.
	Reason string `json:"reason"`
	// Reach is set if the fault is an emission cap or a cost budget that no plan was found to keep.
	Reach *Reach `json:"reach,omitempty"`
}

// Reach says how low an emission or a cost can go.
type Reach struct {
	// Found is the least of any plan that was found.
	Found float64 `json:"least_found"`
	// Bound, if it is not nil, is proven: no plan is below it.
	Bound *float64 `json:"bound,omitempty"`
}

func (e *InputError) Error() string {
	if e.Field == "" {
		return e.Reason
	}
	return e.Field + ": " + e.Reason
}

// Invalid returns an [*InputError] whose reason is formatted as by [fmt.Sprintf].
func Invalid(field, format string, args ...any) error {
	return &InputError{Field: field, Reason: fmt.Sprintf(format, args...)}
}

// Reason returns an error's message without the field that an [*InputError] puts first.
func Reason(err error) string {
	if fault, ok := errors.AsType[*InputError](err); ok {
		return fault.Reason
	}
	return err.Error()
}

// mw writes a power for a message, to the kilowatt.
func mw(v float64) string {
	if math.Abs(v) >= 1e12 {
		return strconv.FormatFloat(v, 'g', 6, 64)
	}
	return humanize.Commaf(math.Round(v*1000)/1000 + 0)
}

// mwAbove and mwBelow round a limit to the side that is allowed, so that the
// figure in a message works when it is typed back.
func mwAbove(v float64) string { return mw(math.Ceil(v*1000-1e-6) / 1000) }
func mwBelow(v float64) string { return mw(math.Floor(v*1000+1e-6) / 1000) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
