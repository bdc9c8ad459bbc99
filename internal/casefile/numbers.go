package casefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/wattfront/wattfront/internal/present"
)

// numerals reads numbers as one file spells them.
type numerals struct {
	// point and comma say which decimal marks the file has been seen to use.
	point, comma bool
	// native is true in a workbook, whose numeric cells always have a point.
	native bool
}

var (
	timesTen   = regexp.MustCompile(`^(.*\d)[x×*·]10\^?\(?([-+]?\d+)\)?$`)
	numeral    = regexp.MustCompile(`^[-+]?(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?$`)
	threeAfter = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	groupedBy  = map[byte]*regexp.Regexp{
		',': regexp.MustCompile(`^[-+]?\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?$`),
		'.': regexp.MustCompile(`^[-+]?\d{1,3}(\.\d{3})+(,\d*)?$`),
	}
	spacedGroups = regexp.MustCompile(`^[-+]?\d{1,3}([ '’_]\d{3})+([.,][\d ]*)?$`)
	respell      = strings.NewReplacer(
		"−", "-", "–", "-", "‐", "-", "‑", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "$", "", "€", "", "£", "", "¥", "", "₹", "",
		"⁻", "^-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
	)
)

// bare strips a number of all but its sign, digits, marks and exponent. It
// returns nothing if the text is not a number.
func bare(text string) string {
	if text == "" || len(text) > 400 {
		return ""
	}
	if isPlain(text) {
		return text
	}
	text = strings.ToLower(width.Narrow.String(text))
	if strings.ContainsAny(text, "⁰¹²³⁴⁵⁶⁷⁸⁹") && !strings.Contains(text, "10") {
		return ""
	}
	text = strings.TrimSpace(respell.Replace(strings.Trim(strings.TrimPrefix(strings.TrimPrefix(text, "'"), `=`), `"`)))
	text = strings.TrimSpace(strings.TrimSuffix(text, "mw"))
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSpace(strings.TrimSuffix(inner, ")"))
	} else if digits, ok := strings.CutSuffix(text, "-"); ok && digits != "" {
		text = "-" + digits
	}
	text = strings.Replace(text, "- ", "-", 1)
	if spacedGroups.MatchString(text) {
		text = strings.NewReplacer(" ", "", "'", "", "’", "", "_", "").Replace(text)
	}
	if m := timesTen.FindStringSubmatch(strings.ReplaceAll(text, " ", "")); m != nil && strings.ContainsAny(text, "^-") {
		text = m[1] + "e" + m[2]
	}
	if text = strings.Replace(text, "d", "e", 1); numeral.MatchString(text) {
		return text
	}
	return ""
}

// isPlain is the quick test for a number as a program writes it.
func isPlain(text string) bool {
	if strings.Trim(text, "0123456789.-+eE") != "" || strings.ContainsAny(text, "xX_,") {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

func looksNumeric(text string) bool { return bare(strings.TrimSuffix(text, "%")) != "" }

// isBlank reports whether a cell says that it has no value.
func isBlank(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "–", "—", "--", "na", "n/a", "n.a.", "#n/a", "null", "none", "unit-specific":
		return true
	}
	return false
}

// marksOf returns the decimal mark that a bare number shows, if it shows one.
// "1,234" and "1.234" show neither.
func marksOf(text string) (point, comma bool) {
	dot, mark := strings.LastIndexByte(text, '.'), strings.LastIndexByte(text, ',')
	switch {
	case dot < 0 && mark < 0, threeAfter.MatchString(text):
		return false, false
	case dot >= 0 && mark >= 0:
		return dot > mark, mark > dot
	case strings.Count(text, ",") > 1, strings.Count(text, ".") > 1:
		return mark >= 0 && groupedBy[','].MatchString(text), dot >= 0 && groupedBy['.'].MatchString(text)
	}
	return dot >= 0, mark >= 0
}

// learnNumerals looks over a sheet for its decimal mark.
func learnNumerals(s *sheet, declared string) numerals {
	n := numerals{point: declared == "point", comma: declared == "comma", native: s.separator == 0}
	if declared != "" {
		return n
	}
	sawComma := false
	for _, r := range s.rows {
		for _, cell := range r.cells {
			if n.native && isPlain(cell) || !strings.ContainsAny(cell, ".,") || n.point && !strings.Contains(cell, ",") {
				continue
			}
			text := bare(cell)
			point, comma := marksOf(text)
			n.point, n.comma, sawComma = n.point || point, n.comma || comma, sawComma || strings.Contains(text, ",")
		}
	}
	// Those who write 1.234 for a thousand separate their cells with semicolons.
	n.point = n.point || !n.comma && !sawComma && s.separator != ';'
	return n
}

// parse reads a cell that is not blank.
func (n numerals) parse(cell string) (float64, error) {
	text := bare(cell)
	if text == "" {
		return 0, fmt.Errorf("%q is not a finite number", present.Shorten(cell, 40))
	}
	_, comma := marksOf(text)
	switch {
	case n.native && isPlain(cell):
		comma = false
	case threeAfter.MatchString(text) && n.point == n.comma:
		return 0, fmt.Errorf("%q could be %s or about %c; say whether the decimal mark is a point or a comma (--decimal)",
			cell, strings.NewReplacer(".", "", ",", "").Replace(text), strings.TrimLeft(text, "+-")[0])
	case threeAfter.MatchString(text):
		comma = n.comma
	}
	group := byte(',')
	if comma {
		group = '.'
	}
	if strings.IndexByte(text, group) >= 0 && groupedBy[group].MatchString(text) {
		text = strings.ReplaceAll(text, string(group), "")
	}
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a finite number", cell)
	}
	return v, nil
}

// fraction reads a share, which may be written as a percentage.
func (n numerals) fraction(cell string) (float64, error) {
	digits, percent := strings.CutSuffix(cell, "%")
	v, err := n.parse(digits)
	if percent {
		v /= 100
	}
	return v, err
}

var pairNumber = regexp.MustCompile(`(^|[^\d.])-\d+(\.\d*)?([eE][-+]?\d+)?|\d+(\.\d*)?([eE][-+]?\d+)?|\.\d+`)

// pairs reads a list such as "[[10, 20], [30, 40]]" or "10-20; 30-40".
func (n numerals) pairs(cell string) (pairs [][2]float64, err error) {
	if n.comma && !n.point && !strings.HasPrefix(cell, "[[") {
		cell = decimalComma.ReplaceAllString(cell, "$1.$2")
	}
	cell = rangeDash.ReplaceAllString(strings.ReplaceAll(cell, "−", "-"), "$1 $2")
	found := pairNumber.FindAllString(cell, 2*1000)
	if len(found) == 0 && strings.Trim(cell, "[] ") != "" || len(found)%2 != 0 || strings.Trim(pairNumber.ReplaceAllString(cell, ""), "[](){},;:|/ \n") != "" {
		return nil, errors.New("this must be pairs of numbers, such as [[100, 120], [200, 210]] or 100-120; 200-210")
	}
	pairs = make([][2]float64, len(found)/2)
	for k, text := range found {
		if pairs[k/2][k%2], err = strconv.ParseFloat(strings.TrimLeft(text, "[({,;:|/ \n"), 64); err != nil {
			return nil, fmt.Errorf("%q is not a finite number", text)
		}
	}
	return pairs, nil
}

var (
	decimalComma = regexp.MustCompile(`(\d),(\d)`)
	rangeDash    = regexp.MustCompile(`(\d)(?:-| - |\s*–\s*| to )(\d)`)
	term         = regexp.MustCompile(`^([-+]?)((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)?\*?(?:(pg?|x)(?:\^?(\d))?)?`)
)

// polynomial reads a formula such as "225+8.4P+0.0025P^2" into its coefficients, constant first.
func (n numerals) polynomial(cell string) (terms [3]float64, err error) {
	text := strings.NewReplacer(" ", "", "**", "^", "²", "^2", "³", "^3", "−", "-", "·", "*", "×", "*", "p*p", "p^2", "+-", "-").Replace(strings.ToLower(cell))
	text = strings.TrimPrefix(text[strings.LastIndexByte(text, '=')+1:], "'")
	if n.comma || !strings.Contains(text, ".") && !n.point {
		text = decimalComma.ReplaceAllString(text, "$1.$2")
	}
	for first := true; text != "" || first; first = false {
		m := term.FindStringSubmatch(text)
		if m[2] == "" && m[3] == "" || m[1] == "" && !first {
			return terms, fmt.Errorf("%q is not a polynomial in P, such as 225 + 8.4P + 0.0025P^2", present.Shorten(cell, 60))
		}
		power := 0
		if m[3] != "" {
			power = int(cmp.Or(m[4], "1")[0] - '0')
		}
		v, err := strconv.ParseFloat(m[1]+cmp.Or(m[2], "1"), 64)
		if err != nil || power > 2 {
			return terms, fmt.Errorf("%q must have finite terms in P and P^2 at most; give a higher curve as points", present.Shorten(cell, 60))
		}
		terms[power] += v
		text = text[len(m[0]):]
	}
	return terms, nil
}
