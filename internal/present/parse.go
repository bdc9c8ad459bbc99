package present

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/wattfront/wattfront/dispatch"
)

var (
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	// decimalComma is refused, since it could as well be two numbers.
	decimalComma = regexp.MustCompile(`^\d+,\d{1,2}$`)
)

// ParseNumber reads a finite number as a person types it into a field, with a
// decimal point and perhaps grouped as Wattfront itself writes it.
func ParseNumber(field, text string) (float64, error) {
	plain := strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	if grouped.MatchString(plain) {
		plain = strings.ReplaceAll(plain, ",", "")
	}

	v, err := strconv.ParseFloat(plain, 64)
	switch {
	case plain == "":
		return 0, dispatch.Invalid(field, "this needs a number")
	case err != nil || math.IsNaN(v) || math.IsInf(v, 0) || strings.ContainsAny(plain, "xX_"):
		return 0, dispatch.Invalid(field, "%q is not a finite number; write it as 1250 or 1250.5", text)
	}

	return v, nil
}

// ParseWhole reads a whole number as [ParseNumber] reads any.
func ParseWhole(field, text string) (int, error) {
	v, err := ParseNumber(field, text)
	if err == nil && (v != math.Trunc(v) || math.Abs(v) >= 1<<53) {
		return 0, dispatch.Invalid(field, "%q must be a whole number of at most 15 digits", text)
	}
	return int(v), err
}

// ParseList reads one number or more, between spaces, semicolons or commas. A
// comma that could group thousands is taken to do so.
func ParseList(field, text string) (list []float64, err error) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' || unicode.IsSpace(r) }) {
		parts := []string{strings.Trim(word, ",")}
		if !grouped.MatchString(parts[0]) && !decimalComma.MatchString(parts[0]) {
			parts = strings.FieldsFunc(word, func(r rune) bool { return r == ',' })
		}

		for _, part := range parts {
			v, err := ParseNumber(field, part)
			if err != nil {
				return nil, err
			}

			list = append(list, v)
		}
	}

	if list == nil {
		_, err = ParseNumber(field, "")
	}

	return list, err
}

// ParsePercent is [ParseNumber] for a figure that may end in "%".
func ParsePercent(field, text string) (float64, error) {
	number := strings.TrimSuffix(strings.TrimSpace(text), "%")

	v, err := ParseNumber(field, number)
	if err != nil && number != "" {
		return 0, dispatch.Invalid(field, "%q is not a percentage; write it as 20 or 12.5", text)
	}

	return v, err
}
