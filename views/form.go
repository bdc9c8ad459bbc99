// Package views holds the pages: templ components and the options of their charts.
package views

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// Form is what a user typed, and what is wrong with it.
type Form struct {
	url.Values
	fault *dispatch.InputError
	// placed is set once a field has shown the fault.
	placed bool
}

// NewForm returns a form that holds the given values.
func NewForm(values url.Values) *Form {
	if values == nil {
		values = url.Values{}
	}

	return &Form{Values: values}
}

// Refuse shows err on the form if it is an input error, and reports whether it is.
func (f *Form) Refuse(err error) bool { return errors.As(err, &f.fault) }

// Refused reports whether the form shows a fault.
func (f *Form) Refused() bool { return f.fault != nil }

// faultAt returns the fault's message if it belongs to the field.
func (f *Form) faultAt(name string) string {
	if f.fault == nil || f.fault.Field != name {
		return ""
	}

	f.placed = true

	return f.faultText()
}

func (f *Form) faultText() string { return present.Sentence(onPage(f.fault.Reason)) }

// faultIn reports whether the fault's field begins with one of the prefixes.
func (f *Form) faultIn(prefixes ...string) bool {
	if f.fault == nil {
		return false
	}

	return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(f.fault.Field, p) })
}

// strayFault returns the fault's message if no field rendered so far has shown it.
func (f *Form) strayFault() string {
	if f.fault == nil || f.placed {
		return ""
	}

	return f.faultText()
}

// field describes one input.
type field struct {
	Name, Label, Help, Placeholder string
	// Numeric asks a phone for its number pad.
	Numeric bool
}

func (f field) id() string { return "field-" + f.Name }

// choice is one option of a select.
type choice struct {
	Value, Label string
	Disabled     bool
}
