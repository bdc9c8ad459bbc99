package casefile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

// The limits on what is read.
const (
	MaxBytes    = 20 << 20
	maxUnpacked = 200 << 20
	// maxCells leaves room for the largest fleet with its B matrix, or a year of load.
	maxCells = 700_000
)

// File is an uploaded or pasted file.
type File struct {
	Name string
	Data []byte
}

// Options settle what a file leaves open.
type Options struct {
	// Name replaces the case's own, or that of its file.
	Name   string
	Demand *dispatch.Demand
	// NeedsDemand makes it an error for neither the file nor the options to give one.
	NeedsDemand bool
	// Choices say what columns mean, and Accept confirms whatever else is proposed.
	Choices []Choice
	Accept  bool
	// Decimal is "point", "comma", or empty to go by the file.
	Decimal string
	// BaseMVA, if it is not 0, says that the table is per unit on that base.
	BaseMVA float64
	// LossScale, if it is not 0, multiplies the B matrix.
	LossScale float64
	// Pollutant picks among a file's emission columns.
	Pollutant string
	// Factors give emission for each MWh, by fuel or unit, to units that have no emission data.
	Factors      []Factor
	EmissionUnit string
	// CostOnly drops all emission data.
	CostOnly bool
}

// Choice gives a column, named by its header or as #N, a meaning.
type Choice struct {
	Column string
	Key    Key
}

// EveryOther stands, in a factor, for the units that no other factor covers.
const EveryOther = "*"

// Factor is the emission for each MWh of the units with that fuel or name.
type Factor struct {
	For   string
	Value float64
}

// Reading is a case and an account of how it was read. After an error it holds
// as much as was understood.
type Reading struct {
	Case *dispatch.Case `json:"case"`
	// Kind names the format.
	Kind    string   `json:"kind"`
	Columns []Column `json:"columns,omitempty"`
	// Notes say what was left out or assumed, and Warnings what looks like a mistake.
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Pollutants lists those that the file has columns for.
	Pollutants []string `json:"pollutants,omitempty"`
	// Lacking lists the units for which the file has no emission data.
	Lacking []Lack `json:"lacking_emission,omitempty"`
}

// reader carries one import.
type reader struct {
	Reading
	Options
	// lacks is true for each unit that has no emission data.
	lacks     []bool
	hasDemand bool
}

func (r *reader) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *reader) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Read reads a case from a file, or from tables spread over several. Every fault
// is a [*dispatch.InputError].
func Read(files []File, o Options) (*Reading, error) {
	r := &reader{Options: o}
	r.Case = &dispatch.Case{Format: 1}
	err := r.parse(files)
	if err == nil {
		err = r.complete(files[0].Name)
	}
	if err != nil {
		r.Case = nil
	}
	return &r.Reading, err
}

// CheckSize refuses a file that is too large.
func CheckSize(size int64) error {
	if size > MaxBytes {
		return dispatch.Invalid("file", "the file is larger than the limit of 20 MB")
	}
	return nil
}

func (r *reader) parse(files []File) error {
	if err := r.Options.validate(); err != nil {
		return err
	}
	if len(files) == 0 {
		return dispatch.Invalid("file", "choose a file, or paste a table")
	}
	var sheets []*sheet
	for _, f := range files {
		text, found, err := r.open(f)
		if err != nil {
			return err
		}
		if sheets = append(sheets, found...); found != nil {
			continue
		}
		if len(files) > 1 {
			return dispatch.Invalid("file", "%s is a whole case, so it cannot be combined with other files", f.Name)
		}
		if isJSON(text) {
			return r.readJSON(text)
		}
		return r.readMATPOWER(text)
	}
	return r.readSheets(sheets)
}

// open returns a file's sheets, or its text if it is not a table.
func (r *reader) open(f File) (text string, sheets []*sheet, err error) {
	switch err := CheckSize(int64(len(f.Data))); {
	case err != nil:
		return "", nil, err
	case bytes.HasPrefix(f.Data, []byte("PK\x03\x04")):
		r.Kind = "Excel workbook"
		sheets, err = readWorkbook(f)
		return "", sheets, err
	case bytes.HasPrefix(f.Data, []byte("\xd0\xcf\x11\xe0")):
		return "", nil, dispatch.Invalid("file", "this is an old or password-protected Excel file; save it as XLSX with no password, or as CSV")
	}
	text, guessed, err := Decode(f.Data)
	if guessed {
		r.note("The file is not UTF-8, so it was read as Windows-1252. Check any accented names.")
	}
	if err != nil || isJSON(text) || isMATPOWER(text) {
		return text, nil, err
	}
	r.Kind = cmp.Or(r.Kind, "Table")
	s, err := readDelimited(f.Name, text)
	return "", []*sheet{s}, err
}

func (o *Options) validate() error {
	switch {
	case o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma":
		return dispatch.Invalid("decimal", "%q is not a decimal mark; choose point or comma", o.Decimal)
	case o.BaseMVA < 0:
		return dispatch.Invalid("base_mva", "the base must be above 0, and is often 100")
	case o.LossScale < 0:
		return dispatch.Invalid("loss_scale", "the factor must be above 0, such as 0.01 or 1e-4")
	}
	return nil
}

var jsonMark = regexp.MustCompile(`^\s*\{|(?m:^\{\s*")`)

// isJSON also knows JSON behind a stray first line, so that the fault is named rightly.
func isJSON(text string) bool { return jsonMark.MatchString(text[:min(len(text), 1000)]) }

func (r *reader) readJSON(text string) (err error) {
	r.Kind, r.hasDemand = "Wattfront JSON", strings.Contains(strings.ToLower(text), `"demand_mw"`)
	if r.Case, err = dispatch.ParseCase([]byte(text)); err != nil {
		return err
	}
	// In JSON an absent key is zero, so only a case with no emission at all lacks data.
	r.lacks = slices.Repeat([]bool{!r.Case.HasEmission()}, len(r.Case.Units))
	var clean []string
	for _, u := range r.Case.Units {
		if !u.HasEmission() && u.Pmax > 0 {
			clean = append(clean, u.Name)
		}
	}
	if len(clean) > 0 && !r.lacks[0] {
		r.note("These units have no emission keys, which in JSON means that they emit nothing: %s.", someOf(clean, 12))
	}
	return nil
}

// complete applies the options to what was read, validates it and looks for likely mistakes.
func (r *reader) complete(fileName string) error {
	c := r.Case
	stem := path.Base(strings.ReplaceAll(fileName, `\`, "/"))
	c.Name = cmp.Or(strings.TrimSpace(r.Name), c.Name, strings.Trim(strings.TrimSuffix(stem, path.Ext(stem)), "./"), "pasted")
	if r.BaseMVA != 0 {
		r.fromPerUnit()
	}
	if r.LossScale != 0 && c.Loss != nil {
		scaleMatrix(c.Loss.B, r.LossScale)
	}
	switch {
	case r.Demand != nil:
		c.Demand = *r.Demand
	case !r.hasDemand && r.NeedsDemand:
		return dispatch.Invalid("demand", "the file gives no demand; give one (--demand), or add the file that has it (--with)")
	case !r.hasDemand:
		r.guessDemand()
	}
	if err := cmp.Or(r.applyFactors(), c.Validate()); err != nil {
		if fault, ok := errors.AsType[*dispatch.InputError](err); ok && strings.Contains(fault.Reason, "per-unit matrix") {
			fault.Reason += " (--loss-scale 0.01)"
		}
		return err
	}
	r.Warnings = append(r.Warnings, Doubts(c)...)
	return nil
}

func (r *reader) guessDemand() {
	middle := 0.0
	for _, u := range r.Case.Units {
		middle += (u.Pmin + u.Pmax) / 2
	}
	r.Case.Demand.MW, _ = present.ParseNumber("", present.Digits(max(middle, 0), 3)) // a limit that is not finite is refused later
	r.warn("The file gives no demand. It is set to %s MW, the middle of the fleet's range.", present.Readable(r.Case.Demand.MW))
}

// someOf lists the first few names and counts the rest.
func someOf(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

func tooManyUnits() error {
	return dispatch.Invalid("file", "the file has more units than the limit of %s", present.Readable(dispatch.MaxUnits))
}

func tooManyCells() error {
	return dispatch.Invalid("file", "the file has over %s cells, more than any case needs; the limits are %s units (%d with a B matrix) and %d hours",
		present.Readable(maxCells), present.Readable(dispatch.MaxUnits), dispatch.MaxUnitsWithLoss, dispatch.MaxHours)
}
