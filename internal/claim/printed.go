package claim

import (
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/claim/frontfile"
	"github.com/wattfront/wattfront/internal/present"
)

// Printed is numbers as they were written, since their digits say how they were rounded.
// In JSON it is a number, a list of numbers, of lists or of a front's points, or text.
type Printed string

// UnmarshalJSON keeps the digits as they stand.
func (p *Printed) UnmarshalJSON(data []byte) error {
	text, isTable := frontfile.ListAsLines(data)
	if !isTable && json.Unmarshal(data, &text) != nil {
		text = strings.TrimSpace(strings.NewReplacer(",", " ", "[", " ", "]", " ").Replace(string(data)))
	}

	// A table may begin with an empty cell, or an empty line that its messages must count.
	*p = Printed(strings.TrimRightFunc(text, unicode.IsSpace))

	return nil
}

// rounded is a printed number, and half a unit of its last digit.
type rounded struct{ value, half float64 }

func (r *rounded) valueOrNil() *float64 {
	if r == nil {
		return nil
	}

	return &r.value
}

func readRounded(field, text string) (rounded, error) {
	v, err := present.ParseNumber(field, text)
	digits, exponent, _ := strings.Cut(strings.ToLower(strings.TrimSpace(text)), "e")
	_, decimals, _ := strings.Cut(digits, ".")
	power, _ := strconv.Atoi(exponent) // none is 0
	return rounded{v, 0.5 * math.Pow10(min(power-len(decimals), 30))}, err
}

func (p Printed) number(field string) (*rounded, error) {
	if strings.TrimSpace(string(p)) == "" {
		return nil, nil
	}
	r, err := readRounded(field, string(p))
	return &r, err
}

var (
	numberWord   = regexp.MustCompile(`^[-+−]?[\d.]`)
	decimalComma = regexp.MustCompile(`^-?\d+,\d+$`)
)

// words returns the numbers on each line that has any. Labels such as P1 are passed over.
func (p Printed) words(commaSeparates bool) (lines [][]string) {
	isSeparator := func(r rune) bool {
		return strings.ContainsRune(" \t\r\n;|&:=[]()\\\"\u00a0", r) || commaSeparates && r == ','
	}
	commaMayBeDecimal := !commaSeparates && !strings.Contains(string(p), ".")

	for line := range strings.Lines(string(p)) {
		var numbers []string
		for word := range strings.FieldsFuncSeq(line, isSeparator) {
			word = strings.TrimSuffix(word, ",")
			if commaMayBeDecimal && decimalComma.MatchString(word) {
				word = strings.Replace(word, ",", ".", 1)
			}

			if numberWord.MatchString(word) {
				numbers = append(numbers, word)
			}
		}

		if numbers != nil {
			lines = append(lines, numbers)
		}
	}

	return lines
}

// outputs reads so many outputs, however they are laid out, and how finely they were printed.
func (p Printed) outputs(hours, units int) (values []float64, half float64, err error) {
	var words []string
	for _, commaSeparates := range []bool{true, false} {
		lines := p.words(commaSeparates)
		each := slices.Concat(lines...)

		// A table may number its rows: one for each unit, or for each hour.
		hasRowForEach := len(lines) == units && hours == 1 || len(lines) == hours && hours > 1
		hasExtraColumn := len(each) == hours*units+len(lines)
		if hasRowForEach && hasExtraColumn && isNumbered(lines) {
			each = nil
			for _, line := range lines {
				each = append(each, line[1:]...)
			}
		}

		if words == nil || len(each) == hours*units {
			words = each
		}

		if len(words) == hours*units {
			break
		}
	}

	if len(words) != hours*units {
		return nil, 0, dispatch.Invalid("dispatch", "this has %s; the case needs %d, one for each unit%s, and no total",
			present.Plural(len(words), "number"), hours*units, strings.Repeat(" in each hour", min(hours-1, 1)))
	}

	// Tables drop trailing zeros, so "55" among "106.94" is as fine as they are.
	var halves []float64
	for _, word := range words {
		r, err := readRounded("dispatch", word)
		if err != nil {
			return nil, 0, err
		}

		values = append(values, r.value)
		if r.half < 0.5 {
			halves = append(halves, r.half)
		}
	}

	if halves == nil {
		return values, 0.5, nil
	}

	slices.Sort(halves)

	return values, halves[len(halves)/2], nil
}

func isNumbered(lines [][]string) bool {
	for k, line := range lines {
		if line[0] != strconv.Itoa(k+1) {
			return false
		}
	}
	return true
}
