// Package account records how files were read: what each part was taken to be,
// what was assumed or left out, and what only the user can say.
package account

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Account is the record of one reading. After an error it holds as much as was understood.
type Account struct {
	// Kind names the format.
	Kind string `json:"kind"`
	// Blocks are the tables, lists and variables that the files hold.
	Blocks []Block `json:"blocks,omitempty"`
	// Columns are those of the table of units.
	Columns   []Column   `json:"columns,omitempty"`
	Questions []Question `json:"questions,omitempty"`
	// Notes say what was left out or assumed, and Warnings what looks like a mistake.
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Sample is the heading and the first rows of a table of loads.
	Sample [][]string `json:"sample,omitempty"`
	// Start is when that table begins.
	Start Start `json:"-"`

	// lasting are the sentences that stay with the case.
	lasting []string
}

// Column says how one column of the table of units was understood.
type Column struct {
	// ID is "#1" for the first column, and so on. In a table of fuels it is "#f1".
	ID     string   `json:"id"`
	Header string   `json:"header"`
	Sample []string `json:"sample"`
	Key    string   `json:"key"`
	// Unit is the one that its values were taken to be in.
	Unit string `json:"unit,omitempty"`
	Doubt
}

// Block says what one table, list or variable was taken to be.
type Block struct {
	// ID is a variable's name, or "#1" for the first block, and so on.
	ID     string `json:"id"`
	Place  string `json:"place"`
	Sample string `json:"sample"`
	Role   string `json:"role"`
	Doubt
}

// Doubt says how sure the reading of a column or a block is.
type Doubt struct {
	// Proposed is true for a guess that needs confirming.
	Proposed bool `json:"proposed"`
	// Open is true where there is no likely guess, so that the user must say.
	Open bool `json:"open,omitempty"`
	// Why gives the cause of either.
	Why string `json:"why,omitempty"`
}

// Propose returns the doubt of a guess that needs confirming.
func Propose(why string) Doubt { return Doubt{Proposed: true, Why: why} }

// LeaveOpen returns the doubt of something that the user must say.
func LeaveOpen(why string) Doubt { return Doubt{Open: true, Why: why} }

// A Message is a sentence that has just been recorded.
type Message struct{ text *string }

// Advise adds what the user can do about it. The advice does not stay with the case.
func (m Message) Advise(advice string) { *m.text += " " + advice }

// Note records something that matters only while the file is being read.
func (a *Account) Note(format string, args ...any) Message {
	return add(&a.Notes, fmt.Sprintf(format, args...))
}

// Assume records what was assumed or left out. It stays with the case.
func (a *Account) Assume(format string, args ...any) Message {
	sentence := fmt.Sprintf(format, args...)
	add(&a.lasting, sentence)

	return add(&a.Notes, sentence)
}

// Warn records what may have made a number wrong. It stays with the case.
func (a *Account) Warn(format string, args ...any) Message {
	sentence := fmt.Sprintf(format, args...)
	add(&a.lasting, sentence)

	return add(&a.Warnings, sentence)
}

// add appends a sentence unless it has been said, with or without advice, as when every row gives cause for it.
func add(list *[]string, sentence string) Message {
	isSame := func(said string) bool { return said == sentence || strings.HasPrefix(said, sentence+" ") }

	if slices.ContainsFunc(*list, isSame) {
		return Message{new(string)}
	}

	*list = append(*list, sentence)

	return Message{&(*list)[len(*list)-1]}
}

// Lasting returns the sentences that stay with the case.
func (a *Account) Lasting() []string { return a.lasting }

// Include adds another account's questions and messages, but not its lasting sentences.
func (a *Account) Include(other *Account) {
	a.Questions = append(a.Questions, other.Questions...)
	a.Notes = append(a.Notes, other.Notes...)
	a.Warnings = append(a.Warnings, other.Warnings...)

	if other.Sample != nil {
		a.Sample = other.Sample
	}

	a.Start = cmp.Or(other.Start, a.Start)
}

// HasProposals reports whether any column or block is a guess that needs confirming.
func (a *Account) HasProposals() bool {
	return slices.ContainsFunc(a.Columns, func(c Column) bool { return c.Proposed }) ||
		slices.ContainsFunc(a.Blocks, func(b Block) bool { return b.Proposed })
}

// Adopt adds all that another account has recorded, as if it had been recorded here.
func (a *Account) Adopt(other *Account) {
	a.Include(other)
	a.lasting = append(a.lasting, other.lasting...)
}
