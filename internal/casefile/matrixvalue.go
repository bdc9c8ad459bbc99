package casefile

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// matrix is a MATLAB value: numbers row by row, or a list of texts.
type matrix struct {
	rows, columns int
	numbers       []float64
	texts         []string
	// remarks holds the comment after each row of a literal.
	remarks []string
}

func scalar(v float64) *matrix { return &matrix{rows: 1, columns: 1, numbers: []float64{v}} }

func (m *matrix) row(i int) []float64 { return m.numbers[i*m.columns : (i+1)*m.columns] }

// cycled returns the k-th number, or the only one.
func (m *matrix) cycled(k int) float64 { return m.numbers[k%len(m.numbers)] }

func combine(operator string, a, b *matrix) (*matrix, error) {
	lone := len(a.numbers) == 1 || len(b.numbers) == 1
	switch {
	case len(a.numbers) == 0 || len(b.numbers) == 0:
		return nil, errors.New("it does arithmetic on something that is not a number")
	case operator == "*" && !lone, operator == "/" && len(b.numbers) > 1, operator == "^" && len(a.numbers)+len(b.numbers) > 2:
		return nil, errors.New("it uses matrix algebra")
	case !lone && (a.rows != b.rows || a.columns != b.columns):
		return nil, errors.New("its matrices differ in size")
	}
	shape := a
	if len(a.numbers) == 1 {
		shape = b
	}
	out := &matrix{rows: shape.rows, columns: shape.columns, numbers: make([]float64, len(shape.numbers))}
	for k := range out.numbers {
		switch x, y := a.cycled(k), b.cycled(k); operator[len(operator)-1] {
		case '+':
			out.numbers[k] = x + y
		case '-':
			out.numbers[k] = x - y
		case '*':
			out.numbers[k] = x * y
		case '/':
			out.numbers[k] = x / y
		default:
			out.numbers[k] = math.Pow(x, y)
		}
	}
	return out, nil
}

func (m *matrix) transposed() *matrix {
	out := &matrix{rows: m.columns, columns: m.rows, texts: m.texts, numbers: make([]float64, len(m.numbers))}
	for k, v := range m.numbers {
		out.numbers[k%m.columns*m.rows+k/m.columns] = v
	}
	return out
}

// positions turns subscripts that count from 1 into indices below size.
func positions(subscripts *matrix, size int) ([]int, error) {
	indices := make([]int, len(subscripts.numbers))
	for k, v := range subscripts.numbers {
		if !(v >= 1 && v <= float64(size)) || v != math.Trunc(v) {
			return nil, fmt.Errorf("the subscript %g is outside 1 to %d", v, size)
		}
		indices[k] = int(v) - 1
	}
	return indices, nil
}

func (m *matrix) part(rows, columns []int) *matrix {
	out := &matrix{rows: len(rows), columns: len(columns)}
	for _, i := range rows {
		for _, j := range columns {
			out.numbers = append(out.numbers, m.row(i)[j])
		}
		if m.remarks != nil {
			out.remarks = append(out.remarks, m.remarks[i])
		}
	}
	return out
}

// with returns m with a part replaced, or with whole rows removed if value is empty.
func (m *matrix) with(rows, columns []int, value *matrix) (*matrix, error) {
	if len(value.numbers) == 0 && value.texts == nil && len(columns) == m.columns {
		gone := make([]bool, m.rows)
		for _, i := range rows {
			gone[i] = true
		}
		var kept []int
		for i := range gone {
			if !gone[i] {
				kept = append(kept, i)
			}
		}
		return m.part(kept, columns), nil
	}
	vector := min(len(rows), len(columns)) == 1 && min(value.rows, value.columns) == 1 && len(value.numbers) == len(rows)*len(columns)
	if len(value.numbers) != 1 && !vector && (value.rows != len(rows) || value.columns != len(columns) || len(value.numbers) == 0) {
		return nil, errors.New("its two sides differ in size")
	}
	out := *m
	out.numbers = slices.Clone(m.numbers)
	for a, i := range rows {
		for b, j := range columns {
			out.row(i)[j] = value.cycled(a*len(columns) + b)
		}
	}
	return &out, nil
}
