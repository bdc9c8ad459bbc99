package casefile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// mostWork bounds the numbers that reading one file may produce.
const mostWork = maxCells

var errTooMuch = errors.New("it makes more numbers than any case needs")

// evaluator follows the arithmetic that people use to edit a case. It calls nothing.
type evaluator struct {
	lexer
	// known holds each variable, or nil for one whose value could not be followed.
	known map[string]*matrix
	// ends is what "end" means in each subscript that is open.
	ends     []int
	inMatrix bool
	depth    int
	work     int
}

// columnNames are MATPOWER's names for the columns that matter here.
const columnNames = "BUS_I=1 BUS_TYPE=2 PD=3 QD=4 GS=5 BS=6 BUS_AREA=7 VM=8 VA=9 BASE_KV=10 ZONE=11 VMAX=12 VMIN=13 PQ=1 PV=2 REF=3 NONE=4 " +
	"GEN_BUS=1 PG=2 QG=3 QMAX=4 QMIN=5 VG=6 MBASE=7 GEN_STATUS=8 PMAX=9 PMIN=10 RAMP_AGC=17 RAMP_10=18 RAMP_30=19 RAMP_Q=20 " +
	"PW_LINEAR=1 POLYNOMIAL=2 MODEL=1 STARTUP=2 SHUTDOWN=3 NCOST=4 COST=5"

func newEvaluator(text string) *evaluator {
	e := &evaluator{lexer: lexer{rest: text, line: 1}, known: map[string]*matrix{
		"Inf": scalar(math.Inf(1)), "inf": scalar(math.Inf(1)), "NaN": scalar(math.NaN()), "nan": scalar(math.NaN()), "pi": scalar(math.Pi),
	}}
	for pair := range strings.FieldsSeq(columnNames) {
		name, number, _ := strings.Cut(pair, "=")
		v, _ := strconv.ParseFloat(number, 64) // the list above holds only numbers
		e.known[name] = scalar(v)
	}
	e.advance()
	return e
}

func (e *evaluator) spend(numbers int) error {
	if e.work += numbers + 1; e.work > mostWork {
		return errTooMuch
	}
	return nil
}

func (e *evaluator) expression() (*matrix, error) {
	var parts []float64
	for {
		m, err := e.binary(0)
		if err != nil || parts == nil && !e.is(":") {
			return m, err
		}
		if len(m.numbers) != 1 || len(parts) == 3 {
			return nil, errors.New("its range is not of the form first:last")
		}
		if parts = append(parts, m.numbers[0]); !e.accept(":") {
			break
		}
	}
	if len(parts) == 2 {
		parts = []float64{parts[0], 1, parts[1]}
	}
	return e.series(parts[0], parts[1], parts[2])
}

func (e *evaluator) series(first, step, last float64) (*matrix, error) {
	count := math.Floor((last-first)/step+1e-9) + 1
	if !(count <= mostWork) || e.spend(int(max(count, 0))) != nil {
		return nil, errTooMuch
	}
	m := &matrix{rows: 1, columns: int(max(count, 0))}
	for k := range m.columns {
		m.numbers = append(m.numbers, first+float64(k)*step)
	}
	return m, nil
}

var precedence = [][]string{{"+", "-"}, {"*", "/", ".*", "./"}, {"^", ".^"}}

func (e *evaluator) binary(level int) (*matrix, error) {
	if e.depth++; e.depth > 200 {
		return nil, errors.New("it is nested too deeply")
	}
	defer func() { e.depth-- }()
	if sign := e.now.text; level >= 2 && (e.accept("-") || e.accept("+")) {
		m, err := e.binary(level)
		if err != nil {
			return nil, err
		}
		return combine(sign, scalar(0), m)
	}
	if level == len(precedence) {
		return e.operand()
	}
	left, err := e.binary(level + 1)
	for err == nil && e.now.kind == symbolLexeme && slices.Contains(precedence[level], e.now.text) && !e.startsElement() {
		operator := e.now.text
		e.advance()
		var right *matrix
		if right, err = e.binary(level + 1); err == nil {
			if err = e.spend(max(len(left.numbers), len(right.numbers))); err == nil {
				left, err = combine(operator, left, right)
			}
		}
	}
	return left, err
}

// startsElement reports whether a sign begins the next element, as in [1 -2], and does not subtract.
func (e *evaluator) startsElement() bool {
	return e.inMatrix && e.now.spaced && (e.is("+") || e.is("-")) && e.rest != "" && e.rest[0] != ' ' && e.rest[0] != '\t'
}

func (e *evaluator) operand() (m *matrix, err error) {
	switch token := e.now; {
	case token.kind == numberLexeme:
		e.advance()
		m = scalar(matlabNumber(token.text))
	case token.kind == textLexeme:
		e.advance()
		m = &matrix{texts: []string{strings.ReplaceAll(strings.Trim(token.text, `'"`), "''", "'")}}
	case token.kind == nameLexeme:
		m, err = e.variable()
	case e.accept("["):
		m, err = e.literal("]")
	case e.accept("{"):
		m, err = e.literal("}")
	case e.accept("("):
		outer := e.inMatrix
		e.inMatrix = false
		if m, err = e.expression(); err == nil && !e.accept(")") {
			err = e.unexpected()
		}
		e.inMatrix = outer
	default:
		err = e.unexpected()
	}
	if err == nil && (e.accept("'") || e.accept(".'")) {
		m, err = m.transposed(), e.spend(len(m.numbers))
	}
	return m, err
}

func matlabNumber(text string) float64 {
	if strings.ContainsAny(text, "dD") {
		text = strings.Replace(strings.ToLower(text), "d", "e", 1)
	}
	v, _ := strconv.ParseFloat(text, 64) // the lexer passes only numbers, and one too large is infinite, as in MATLAB
	return v
}

func (e *evaluator) unexpected() error {
	if e.now.kind == endOfText || e.now.kind == endOfLine {
		return errors.New("it ends too early; is a bracket missing?")
	}
	return fmt.Errorf("%q is not expected there", e.now.text)
}

func (e *evaluator) variable() (*matrix, error) {
	name := e.now.text
	if e.advance(); name == "end" && len(e.ends) > 0 {
		return scalar(float64(e.ends[len(e.ends)-1])), nil
	}
	m := e.known[name]
	if m == nil {
		return nil, fmt.Errorf("the value of %s is not known from the file", name)
	}
	if !e.is("(") || e.inMatrix && e.now.spaced {
		return m, nil
	}
	rows, columns, err := e.subscripts(m)
	if err != nil {
		return nil, err
	}
	return m.part(rows, columns), nil
}

// subscripts reads (rows, columns).
func (e *evaluator) subscripts(m *matrix) (rows, columns []int, err error) {
	outer, open := e.inMatrix, len(e.ends)
	defer func() { e.inMatrix, e.ends = outer, e.ends[:open] }()
	var both [2][]int
	for k, size := range []int{m.rows, m.columns} {
		if !e.accept("(,"[k : k+1]) {
			return nil, nil, errors.New("it does not give both a row and a column")
		}
		e.inMatrix, e.ends = false, append(e.ends, size)
		var subscripts *matrix
		if e.accept(":") {
			subscripts, err = e.series(1, 1, float64(size))
		} else {
			subscripts, err = e.expression()
		}
		if err == nil {
			both[k], err = positions(subscripts, size)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if !e.accept(")") {
		return nil, nil, e.unexpected()
	}
	return both[0], both[1], e.spend(len(both[0]) * len(both[1]))
}

// literal reads a matrix or a list of texts up to its closing bracket.
func (e *evaluator) literal(closer string) (*matrix, error) {
	outer, m := e.inMatrix, &matrix{}
	e.inMatrix = true
	defer func() { e.inMatrix = outer }()
	width, height, lastLine := 0, 0, 0
	for {
		if e.is(closer) || e.is(";") || e.now.kind == endOfLine {
			if width > 0 && m.rows > 0 && width != m.columns {
				return nil, fmt.Errorf("this row has %d values, and those above it %d", width, m.columns)
			}
			if width > 0 {
				m.rows, m.columns, m.remarks = m.rows+height, width, append(m.remarks, make([]string, height)...)
				width, lastLine = 0, e.now.line
			}
			if e.now.kind == endOfLine && e.now.line == lastLine {
				m.remarks[m.rows-1] = e.now.remark
			}
			if e.accept(closer) {
				return m, nil
			}
			e.advance()
			continue
		}
		if e.accept(",") {
			continue
		}
		element, err := e.element()
		if err == nil {
			err = e.spend(len(element.numbers) + len(element.texts) - 1)
		}
		switch {
		case err != nil:
			return nil, err
		case width > 0 && len(element.numbers) > 0 && (height > 1 || element.rows > 1):
			return nil, errors.New("it joins matrices side by side")
		case len(element.numbers) > 0:
			width, height = width+element.columns, element.rows
		}
		m.numbers, m.texts = append(m.numbers, element.numbers...), append(m.texts, element.texts...)
	}
}

// element reads one element of a literal. It refuses two with nothing between them, such as 1.2.3 or 5O.
func (e *evaluator) element() (*matrix, error) {
	m, err := e.expression()
	if err == nil && !e.now.spaced && e.now.kind != symbolLexeme && e.now.kind != endOfLine {
		return nil, e.unexpected()
	}
	return m, err
}
