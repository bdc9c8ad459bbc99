// Package present describes numbers, tables and figures once, for every medium
// that shows them: page, terminal, PDF and workbook.
package present

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Fixed writes a number with grouped thousands and so many decimals.
func Fixed(v float64, decimals int) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return "–"
	}

	if math.Abs(v) >= 1e15 {
		return strconv.FormatFloat(v, 'g', 6, 64)
	}

	text := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	for at := strings.IndexByte(text+".", '.') - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}

	if v < 0 && strings.Trim(text, "0.") != "" {
		return "-" + text
	}

	return text
}

// Decimals returns how many decimals give a number so many significant digits.
func Decimals(v float64, digits int) int {
	if v == 0 || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}

	exponent := int(math.Floor(math.Log10(math.Abs(v))))

	return min(max(digits-1-exponent, 0), 12)
}

// Digits writes a number to at least so many significant digits, with no trailing zeros.
func Digits(v float64, digits int) string {
	text := Fixed(v, Decimals(v, digits))
	if strings.Contains(text, ".") && !strings.Contains(text, "e") {
		return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Readable writes a number to six significant digits.
func Readable(v float64) string { return Digits(v, 6) }

// Range writes the least and the greatest of some numbers, or the one value that they all have.
func Range(values []float64) string {
	low := Readable(slices.Min(values))
	high := Readable(slices.Max(values))

	if low == high {
		return low
	}

	return low + " to " + high
}

// Percent writes a fraction as a percentage.
func Percent(fraction float64) string {
	if math.Abs(fraction) >= 0.1 {
		return Digits(100*fraction, 3) + "%"
	}
	return Digits(100*fraction, 2) + "%"
}

// Exact writes a number with every digit and no grouping, so that it reads back the same.
func Exact(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Plural writes a count and its noun.
func Plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return Fixed(float64(count), 0) + " " + noun
}

// Day writes a date with its weekday, which tells a reader what kind of load to expect.
func Day(date time.Time) string { return date.Format("Monday 2 January 2006") }

// Sentence capitalises a phrase and ends it with a full stop.
func Sentence(text string) string {
	if text == "" {
		return ""
	}

	return strings.TrimSuffix(Capitalised(text), ".") + "."
}

// Capitalised begins a phrase with a capital. A leading key such as cost_quad keeps its spelling.
func Capitalised(text string) string {
	first, _, _ := strings.Cut(text, " ")
	if first == "" || first[0] < 'a' || first[0] > 'z' || strings.ContainsAny(first, "_0123456789-.") {
		return text
	}

	return strings.ToUpper(text[:1]) + text[1:]
}

// Tidy rounds a computed input to 14 digits, so that 647.81 × 1.3 reads as 842.153.
func Tidy(v float64) float64 { return Significant(v, 14) }

// Significant rounds a number to so many significant digits.
func Significant(v float64, digits int) float64 {
	text := strconv.FormatFloat(v, 'e', digits-1, 64)
	rounded, _ := strconv.ParseFloat(text, 64) // it reads all that FormatFloat writes

	return rounded
}

// RoundStep returns the least round number that spans a range in eight steps.
func RoundStep(span float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(span/8)))
	for _, factor := range []float64{2, 2.5, 2} { // 1, 2, 5, 10
		if span/step > 8 {
			step *= factor
		}
	}
	return step
}

// Scaled multiplies and tidies, but keeps every digit of a value that needs no scaling.
func Scaled(v, by float64) float64 {
	if by == 1 {
		return v
	}

	return Tidy(v * by)
}
