package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/internal/app"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/present"
	"github.com/wattfront/wattfront/internal/report"
	"github.com/wattfront/wattfront/internal/run"
	"github.com/wattfront/wattfront/internal/store"
)

// readFile reads a file, or standard input for "-", up to one byte past the limit.
func (p *program) readFile(path string) (casefile.File, error) {
	return p.readWith(path, readWithinLimit)
}

func (p *program) readWith(path string, read func(io.Reader) ([]byte, error)) (f casefile.File, err error) {
	source := p.in

	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return f, dispatch.Invalid("", "%v", err)
		}
		defer func() { _ = file.Close() }() // it was only read

		f.Name = path
		source = file
	}

	f.Data, err = read(source)

	return f, err
}

func readWithinLimit(source io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(source, casefile.MaxBytes+1))
	if err != nil {
		return nil, dispatch.Invalid("", "%v", err)
	}

	return data, casefile.CheckSize(int64(len(data)))
}

// readFileOrFolder is for a case's files, any of which may be a folder.
func (p *program) readFileOrFolder(path string, read func(io.Reader) ([]byte, error)) (casefile.File, error) {
	if isFolder(path) {
		return casefile.OpenFolder(path)
	}

	return p.readWith(path, read)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)

	return path != "-" && err == nil && info.IsDir()
}

// tell says what a reading assumed, left out or doubted.
func (p *program) tell(a *account.Account) {
	for _, note := range a.Notes {
		p.note("Note: %s", present.Printable(note))
	}

	p.warn(a.Warnings)
}

// readCase reads a case from a file and those that go with it, and says what was noticed.
func (p *program) readCase(first casefile.File, o fileOptions) (*casefile.Reading, error) {
	files := []casefile.File{first}

	for _, path := range o.with {
		file, err := p.readFileOrFolder(path, readWithinLimit)
		if err != nil {
			return nil, err
		}

		files = append(files, file)
	}

	if o.availability != "" {
		file, err := p.readFile(o.availability)
		if err != nil {
			return nil, err
		}

		o.Availability.File = &file
	}

	reading, err := casefile.Read(files, o.Options)
	if err != nil {
		p.warn(reading.Warnings) // one of them, such as a hidden sheet, may be the cause

		return nil, err
	}

	if meanings := columnMeanings(reading.Columns); meanings != "" {
		p.note("Read: %s.", present.Printable(meanings))
	}

	p.tell(&reading.Account)
	p.note("Check: %s", present.Printable(reading.Check.Summary(reading.Case)))

	return reading, nil
}

// columnMeanings says what the columns were read as, but for those that are headed by their own keys.
func columnMeanings(columns []account.Column) string {
	var meanings []string

	for _, c := range columns {
		if c.Key == c.Header || c.Key == "ignore" || c.Key == "whole_case" {
			continue
		}

		meanings = append(meanings, cmp.Or(c.Header, c.ID)+" as "+present.Heading(c.Key, c.Unit))
	}

	return strings.Join(meanings, "; ")
}

// isCaseFile reports whether a command's CASE is a file. A built-in name comes first.
func isCaseFile(name string) bool {
	if _, builtIn := cases.Named(name); builtIn {
		return false
	}

	info, err := os.Stat(name)

	return name == "-" || err == nil && !info.IsDir()
}

// isCaseFolder reports whether a command's CASE is a folder. A case is often stored under its folder's
// name, and then that comes first, unless a slash or a flag for reading files says otherwise.
func (p *program) isCaseFolder(ctx context.Context, name string, flags readingFlags) bool {
	if _, builtIn := cases.Named(name); builtIn || !isFolder(name) {
		return false
	}

	database, err := p.database()
	if err != nil || store.Missing(database) || flags.needFile() || filepath.Base(name) != name {
		return true
	}

	_, err = p.storedCase(ctx, name)

	return err != nil
}

func (p *program) storedCase(ctx context.Context, name string) (c *dispatch.Case, err error) {
	err = p.withStored(ctx, func(a *app.App) (err error) {
		c, err = a.Case(ctx, name)
		return err
	})

	return c, err
}

// loadCase finds a case by its built-in name, or reads it from a file or a folder, or finds it by its stored name.
func (p *program) loadCase(
	ctx context.Context, name string, flags readingFlags, req run.Request,
) (*dispatch.Case, error) {
	if isCaseFile(name) || p.isCaseFolder(ctx, name, flags) {
		return p.caseFromFile(name, flags, req)
	}

	if flags.needFile() {
		return nil, dispatch.Invalid("case",
			"%q is not a file, so the flags for reading one do not apply; those for a load need --profile FILE", name)
	}

	if c, builtIn := cases.Named(name); builtIn {
		return c, nil
	}

	c, err := p.storedCase(ctx, name)
	if errors.Is(err, app.ErrNotFound) {
		return nil, dispatch.Invalid("case", "%q is neither a case nor a file; 'wattfront cases' lists the cases", name)
	}

	return c, err
}

func (p *program) caseFromFile(path string, flags readingFlags, req run.Request) (*dispatch.Case, error) {
	file, err := p.readFileOrFolder(path, readWithinLimit)
	if err != nil {
		return nil, err
	}

	o := flags.options(fileOptions{})
	o.NeedsDemand = true
	o.Demand = req.Demand
	o.SwitchOff = req.SwitchOff

	if flags.profile != nil {
		o.Availability.LoadStart = flags.profile.Start
	}

	if len(req.Demands) > 0 {
		o.Demand = &dispatch.Demand{MW: req.Demands[0]}
	}

	reading, err := p.readCase(file, o)
	if err != nil {
		return nil, err
	}

	p.describeSystem(reading.Case)

	return reading.Case, nil
}

// describeSystem counts the parts of a case that has more than units.
func (p *program) describeSystem(c *dispatch.Case) {
	if c.Network != nil || len(c.Storage) > 0 {
		p.note("System: %s", report.CaseFacts(c))
	}
}
