package frontfile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/wattfront/wattfront/internal/casefile/cells"
)

// Largest is the size past which a figure can be neither written in full nor drawn.
const Largest = 1e15

// Figure is a printed number, and half a unit of its last digit.
type Figure struct{ Value, Half float64 }

func (f Figure) times(factor float64) Figure { return Figure{f.Value * factor, f.Half * factor} }

// Decimals returns how many decimals show the figure as finely as it was printed.
func (f Figure) Decimals() int { return max(-f.lastPlace(), 0) }

// lastPlace is the power of ten of the last digit.
func (f Figure) lastPlace() int { return int(math.Floor(math.Log10(2*f.Half) + 1e-9)) }

func (f Figure) spelling() string {
	place := f.lastPlace()
	if place > 0 {
		return fmt.Sprintf("%.0fe%d", f.Value/math.Pow10(place), place)
	}

	return strconv.FormatFloat(f.Value, 'f', -place, 64)
}

const currencySigns = "$€£¥₹"

// numeral is stricter than the cells' own reading, which would take a footnote's mark for a digit.
// Its parts are what stands before the digits, the digits with their marks, and what follows them.
var numeral = regexp.MustCompile(`^([-+−–'="\pZ` + currencySigns + `]*)([.,]?\d(?:[\d.,'’_\pZ]*\d)?)` +
	`(\.?(?:[eEdD][-+−]?\d{1,3}|\pZ*[x×*·]\pZ*10\^[-−]?\d{1,3})?["\pZ` + currencySigns + `]*)$`)

func readPoint(n cells.Numerals, printed pair, costUnit string) (Point, error) {
	for _, sign := range currencySigns {
		if strings.ContainsRune(printed[emission].text, sign) {
			return Point{}, printed[emission].fault("the emission %s is money; put the cost first, or add headings",
				quoted(printed[emission].text))
		}

		if strings.ContainsRune(printed[cost].text, sign) && unitOf(string(sign)).amount != unitOf(costUnit).amount {
			return Point{}, printed[cost].fault("the cost %s is not in %s, the case's own unit",
				quoted(printed[cost].text), costUnit)
		}
	}

	costFigure, err := readFigure(n, printed[cost], cost)
	if err != nil {
		return Point{}, err
	}

	emissionFigure, err := readFigure(n, printed[emission], emission)

	return Point{costFigure, emissionFigure}, err
}

func readFigure(n cells.Numerals, c cell, q quantity) (Figure, error) {
	parts := numeral.FindStringSubmatch(c.text)
	value, err := n.Parse(c.text)

	switch {
	case parts != nil && cells.NeedsDecimalMark(err):
		return Figure{}, c.fault("the mark in %s may group thousands or begin the decimals; write it as %s or as %se0",
			quoted(c.text), digitsOf(parts[2]), strings.Replace(parts[2], ",", ".", 1))
	case parts == nil || err != nil:
		return Figure{}, c.notAFigure(q)
	}

	step := lastStep(n, value, parts)
	if !(math.Abs(value) < Largest && step < Largest && step > 1e-100) {
		return Figure{}, c.fault("the %s %s is too large or too small to compute with", q, quoted(c.text))
	}

	return Figure{Value: value, Half: 0.5 * math.Pow10(int(math.Round(math.Log10(step))))}, nil
}

func (c cell) notAFigure(q quantity) error {
	if cells.IsBlank(c.text) {
		return c.fault("the %s is missing; give it, or remove the point", q)
	}

	return c.fault("the %s %s is not a number; write it as 1250 or 1250.5", q, quoted(c.text))
}

// lastStep returns about what a unit of a number's last digit is worth: its value over its digits as a whole number.
// That holds whatever its marks and its exponent are.
func lastStep(n cells.Numerals, value float64, parts []string) float64 {
	whole, _ := strconv.ParseFloat(digitsOf(parts[2]), 64) // too many digits give infinity, and so a step of 0
	if whole != 0 {
		return math.Abs(value) / whole
	}

	step, _ := n.Parse(strings.TrimSuffix(parts[2], "0") + "1" + parts[3]) // a fault gives 0

	return step
}

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}

		return r
	}, text)
}
