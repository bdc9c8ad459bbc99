package casefile

import (
	"strings"
)

// lexeme is one token of MATLAB text.
type lexeme struct {
	kind lexemeKind
	text string
	line int
	// spaced is true if a blank stands before it, which parts the elements of a matrix.
	spaced bool
	// remark, on a line's end, is the comment that closed the line.
	remark string
}

type lexemeKind int

const (
	endOfText lexemeKind = iota
	endOfLine
	numberLexeme
	nameLexeme
	textLexeme
	symbolLexeme
)

// lexer reads MATLAB text one token at a time.
type lexer struct {
	rest string
	line int
	now  lexeme
}

func (l *lexer) is(symbol string) bool { return l.now.kind == symbolLexeme && l.now.text == symbol }

// accept moves past a symbol if it is next.
func (l *lexer) accept(symbol string) bool {
	found := l.is(symbol)
	if found {
		l.advance()
	}
	return found
}

func (l *lexer) cutLine() (content string) {
	end := strings.IndexByte(l.rest, '\n')
	if end < 0 {
		end = len(l.rest)
	}
	content, l.rest = l.rest[:end], l.rest[end:]
	return content
}

// skipBlanks passes blanks, comments and continuations.
func (l *lexer) skipBlanks() (spaced bool, remark string) {
	for l.rest != "" {
		switch c := l.rest[0]; {
		case c == ' ' || c == '\t':
			l.rest = l.rest[1:]
		case strings.HasPrefix(l.rest, "\u00a0"):
			l.rest = l.rest[2:]
		case c == '%' || c == '#':
			if remark = strings.TrimSpace(l.cutLine()[1:]); remark == "{" && (l.now.kind == endOfLine || l.now.line == 0) {
				l.skipBlockComment()
			}
		case strings.HasPrefix(l.rest, "..."):
			l.cutLine()
			l.rest, l.line = strings.TrimPrefix(l.rest, "\n"), l.line+1
		default:
			return spaced, remark
		}
		spaced = true
	}
	return spaced, remark
}

func (l *lexer) skipBlockComment() {
	for depth := 1; depth > 0 && l.rest != ""; {
		l.rest, l.line = l.rest[1:], l.line+1
		switch strings.TrimSpace(l.cutLine()) {
		case "%{", "#{":
			depth++
		case "%}", "#}":
			depth--
		}
	}
}

func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' }

func (l *lexer) advance() {
	spaced, remark := l.skipBlanks()
	// After a value, a quote with no blank before it is a transpose.
	afterValue := !spaced && (l.now.kind == numberLexeme || l.now.kind == nameLexeme || l.is(")") || l.is("]") || l.is("}"))
	l.now = lexeme{line: l.line, spaced: spaced, remark: remark}
	size := 1
	switch rest := l.rest; {
	case rest == "":
		return
	case rest[0] == '\n':
		l.now.kind, l.line = endOfLine, l.line+1
	case isDigit(rest[0]) || rest[0] == '.' && len(rest) > 1 && isDigit(rest[1]):
		l.now.kind, size = numberLexeme, numberLength(rest)
	case isLetter(rest[0]):
		for l.now.kind = nameLexeme; size < len(rest) && (isLetter(rest[size]) || isDigit(rest[size]) || rest[size] == '.' && size+1 < len(rest) && isLetter(rest[size+1])); {
			size++
		}
	case rest[0] == '"' || rest[0] == '\'' && !afterValue:
		l.now.kind, size = textLexeme, quotedLength(rest)
	default:
		if l.now.kind = symbolLexeme; len(rest) > 1 && (rest[0] == '.' && strings.IndexByte("*/^'", rest[1]) >= 0 || rest[1] == '=' && strings.IndexByte("=<>~!", rest[0]) >= 0) {
			size = 2
		}
	}
	l.now.text, l.rest = l.rest[:size], l.rest[size:]
}

func numberLength(text string) (size int) {
	digits := func() {
		for size < len(text) && isDigit(text[size]) {
			size++
		}
	}
	if digits(); size < len(text) && text[size] == '.' && (size+1 == len(text) || strings.IndexByte("*/^.", text[size+1]) < 0) {
		size++
		digits()
	}
	if mark := size; size+1 < len(text) && strings.IndexByte("eEdD", text[size]) >= 0 {
		if size++; text[size] == '+' || text[size] == '-' {
			size++
		}
		if size == len(text) || !isDigit(text[size]) {
			return mark
		}
		digits()
	}
	return size
}

func quotedLength(text string) int {
	for k := 1; k < len(text); k++ {
		switch {
		case text[k] == '\n':
			return k
		case text[k] != text[0]:
		case k+1 < len(text) && text[k+1] == text[0]:
			k++
		default:
			return k + 1
		}
	}
	return len(text)
}
