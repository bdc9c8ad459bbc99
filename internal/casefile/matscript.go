package casefile

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

var matpowerMark = regexp.MustCompile(`(?m)^[ \t]*(function\b.*=|(\w+\.)?(baseMVA|bus|gen|gencost)[ \t]*=[ \t]*[\[\d])`)

func isMATPOWER(text string) bool {
	head := text[:min(len(text), 1<<16)]
	return strings.Contains(head, "=") && matpowerMark.MatchString(head)
}

// script is a MATPOWER file, followed statement by statement.
type script struct {
	*evaluator
	// prefix is the case's variable and a dot, or nothing in a version 1 file.
	prefix string
	named  bool
}

// dataFields are the fields whose values a case is made from.
const dataFields = "bus gen gencost genfuel"

// matters reports whether assigning to a name changes the case's data.
func (s *script) matters(name string) bool {
	field, ok := strings.CutPrefix(name, s.prefix)
	return ok && among(strings.Split(field, ".")[0], dataFields) || name+"." == s.prefix
}

func followScript(text string) (*script, error) {
	s := &script{evaluator: newEvaluator(text), prefix: "mpc."}
	if !strings.Contains(text, "mpc.") {
		s.prefix = ""
	}
	for s.now.kind != endOfText {
		start := s.lexer
		done, err := s.statement()
		if errors.Is(err, errTooMuch) {
			return nil, tooManyCells()
		}
		if err != nil {
			return nil, dispatch.Invalid("file", "line %d: the statement that begins %q can change the data, and cannot be followed: %v. The file is read, never run; write the result into the matrix",
				s.now.line, present.Shorten(strings.TrimSpace(start.now.text+start.cutLine()), 50), err)
		}
		if done {
			break
		}
	}
	return s, nil
}

// statement follows one statement, and reports whether it ends the case's function.
func (s *script) statement() (done bool, err error) {
	switch first := s.now; {
	case first.kind == endOfLine || s.is(";") || s.is(","):
		s.advance()
	case first.text == "function" && s.named, first.text == "return":
		return true, nil
	case first.text == "function":
		s.advance()
		if s.named, s.prefix = true, ""; s.now.kind == nameLexeme {
			s.prefix = s.now.text + "."
		}
		s.skip()
	case s.is("["): // such as [PQ, PV, ...] = idx_bus
		if names := s.skip(); len(names) == 0 || !strings.HasPrefix(names[len(names)-1], "idx_") {
			return false, s.forget(names)
		}
	case first.kind != nameLexeme:
		return false, s.unexpected()
	case among(first.text, "define_constants end endfunction clc format disp fprintf printf warning"):
		s.skip()
	case among(first.text, "if for while switch try parfor"):
		return false, errors.New("it is a loop or a condition")
	default:
		return false, s.assignment(first.text)
	}
	return false, nil
}

// forget marks variables as unknown, unless one is the case's data.
func (s *script) forget(names []string) error {
	for _, name := range names {
		if s.matters(name) {
			return errors.New("it calls a function")
		}
		s.known[name] = nil
	}
	return nil
}

func (s *script) assignment(name string) error {
	start := s.lexer
	s.advance()
	if !s.is("=") && !s.is("(") && !s.is("{") && (s.is(";") || s.now.kind != symbolLexeme) && s.known[name] != nil {
		s.skip() // it only shows a value
		return nil
	}
	// The network's large matrices are passed over, not built.
	var err error
	if among(strings.TrimPrefix(name, s.prefix), "branch bus_name") {
		s.known[name], err = nil, errors.ErrUnsupported
	} else {
		err = s.assign(name)
	}
	if err == nil || s.matters(name) || errors.Is(err, errTooMuch) {
		return err
	}
	s.lexer, s.known[name] = start, nil
	if names := s.skip(); !slices.Contains(names, "=") {
		return errors.New("it calls a function or a script")
	} else if slices.ContainsFunc(names, func(n string) bool { return among(n, "eval evalc evalin assignin") }) {
		return errors.New("it calls eval")
	}
	return nil
}

func (s *script) assign(name string) (err error) {
	target := s.known[name]
	var rows, columns []int
	partial := s.is("(")
	if partial && target == nil {
		return errors.New("the matrix is not known at that point")
	} else if partial {
		if rows, columns, err = s.subscripts(target); err != nil {
			return err
		}
	}
	if !s.accept("=") {
		return s.unexpected()
	}
	if name+"." == s.prefix {
		if s.now.text == "struct" && s.known[s.prefix+"bus"] == nil && len(s.skip()) == 1 {
			return nil
		}
		return errors.New("it replaces the whole case")
	}
	value, err := s.expression()
	if err == nil && s.now.kind != endOfLine && s.now.kind != endOfText && !s.is(";") && !s.is(",") {
		err = s.unexpected()
	}
	if err == nil && partial {
		if err = s.spend(len(target.numbers) / 16); err == nil {
			value, err = target.with(rows, columns, value)
		}
	}
	s.known[name] = value
	return err
}

// skip passes the rest of a statement, and returns its first names and equals signs.
func (s *script) skip() (names []string) {
	for depth := 0; s.now.kind != endOfText && (depth > 0 || s.now.kind != endOfLine && !s.is(";") && !s.is(",")); s.advance() {
		switch {
		case s.is("(") || s.is("[") || s.is("{"):
			depth++
		case s.is(")") || s.is("]") || s.is("}"):
			depth--
		case (s.now.kind == nameLexeme || s.is("=")) && len(names) < 200:
			names = append(names, s.now.text)
		}
	}
	return names
}
