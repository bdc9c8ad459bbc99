package casefile

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/account"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/cells/matlab"
	"github.com/wattfront/wattfront/internal/casefile/cells/text"
	"github.com/wattfront/wattfront/internal/casefile/cells/workbook"
	"github.com/wattfront/wattfront/internal/casefile/folder"
	"github.com/wattfront/wattfront/internal/casefile/formats/casejson"
	"github.com/wattfront/wattfront/internal/casefile/formats/matpower"
	"github.com/wattfront/wattfront/internal/casefile/formats/pglibuc"
	"github.com/wattfront/wattfront/internal/casefile/formats/pypsa"
	"github.com/wattfront/wattfront/internal/casefile/formats/rtsgmlc"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = folder.MaxFileBytes

// CheckSize refuses a file that is too large.
func CheckSize(size int64) error {
	if size > MaxBytes {
		return dispatch.Invalid("file", "the file is larger than the limit of 20 MB")
	}

	return nil
}

// File is an uploaded or pasted file, which may be a zip, or else a folder from [OpenFolder] or [AsFolder].
type File struct {
	Name string
	Data []byte

	folder *folder.Folder
}

func (f File) baseName() string { return path.Base(strings.ReplaceAll(f.Name, `\`, "/")) }

// stem is the name of a file without its path and its ending, or that of a folder.
func (f File) stem() string {
	if f.folder != nil {
		return f.Name
	}

	return strings.Trim(strings.TrimSuffix(f.baseName(), path.Ext(f.baseName())), "./")
}

// CellOptions say how to get cells from any file.
type CellOptions struct {
	// Decimal is "point", "comma", or empty to go by the file.
	Decimal string
	// HiddenSheets reads those of a workbook too.
	HiddenSheets bool
}

func (o CellOptions) validate() error {
	if o.Decimal != "" && o.Decimal != cells.Point && o.Decimal != cells.Comma {
		return dispatch.Invalid("decimal", "%q is not a decimal mark; choose point or comma", o.Decimal)
	}

	return nil
}

// content is what a file holds: a whole fleet in a format of its own, or sheets of cells, or both.
type content struct {
	name string
	// readSystem reads that fleet, and is nil if there is none.
	readSystem func(*reader) error
	// takesDate is true of a system that has series of its own to take a day from.
	takesDate bool
	// wantsEmission is true of a system whose units another file may give emission, and addEmission does that.
	wantsEmission bool
	addEmission   func(*reader) error
	sheets        []*cells.Sheet
}

// open tells a file's format. A file among several is named in its messages.
func open(f File, amongSeveral bool, o CellOptions, a *account.Account) (content, error) {
	c, err := openBytes(f, o, a)
	c.name = f.baseName()

	if fault, isFault := errors.AsType[*dispatch.InputError](err); isFault && amongSeveral && f.Name != "" {
		fault.Reason = c.name + ": " + fault.Reason
	}

	for _, s := range c.sheets {
		s.LearnNumerals(o.Decimal)

		switch {
		case s.Variable != nil || len(c.sheets) > 1:
		case amongSeveral && f.Name != "":
			s.Name = c.name
		default:
			s.Name = ""
		}
	}

	for k, s := range c.sheets {
		if rtsgmlc.Is(s) {
			c.readSystem = func(r *reader) error { return rtsgmlc.Read(s, r.Pollutant, r.Draft) }
			c.addEmission = func(r *reader) error { return rtsgmlc.AddEmission(s, r.Pollutant, r.Draft) }
			c.sheets = append(c.sheets[:k], c.sheets[k+1:]...)

			break
		}
	}

	return c, err
}

func openBytes(f File, o CellOptions, a *account.Account) (c content, err error) {
	if err := CheckSize(int64(len(f.Data))); err != nil {
		return c, err
	}

	switch {
	case workbook.Is(f.Data):
		a.Kind = cmp.Or(a.Kind, "Excel workbook")
		c.sheets, err = workbook.Read(f.Data, o.HiddenSheets, a)

		return c, err
	case workbook.IsLegacy(f.Data):
		return c, dispatch.Invalid("file",
			"this is an old or password-protected Excel file; save it as XLSX with no password, or as CSV")
	case pypsa.IsNetCDF(f.Data):
		return c, pypsa.RefuseNetCDF()
	case matlab.IsBinary(f.Data):
		return c, dispatch.Invalid("file",
			"this is a binary MAT-file; save its variables as a .m script, or with writematrix")
	}

	decoded, guessed, err := text.Decode(f.Data)
	if err != nil {
		return c, err
	}

	if guessed {
		a.Warn("The file is not UTF-8, so it was read as Windows-1252.").
			Advise("If names look wrong, save it as UTF-8.")
	}

	return openText(decoded, a)
}

func openText(decoded string, a *account.Account) (c content, err error) {
	switch {
	case casejson.Is(decoded) && pglibuc.Is(decoded):
		c.readSystem = func(r *reader) error { return pglibuc.Read(decoded, r.Draft) }
		c.wantsEmission = true
	case casejson.Is(decoded):
		c.readSystem = func(r *reader) error { return casejson.Read(decoded, r.Pollutant, r.Draft) }
	case matpower.Is(decoded):
		c.readSystem = func(r *reader) error { return matpower.Read(decoded, r.Draft) }
	case matlab.Is(decoded):
		a.Kind = cmp.Or(a.Kind, "MATLAB script")
		c.sheets, err = matlab.Read(decoded, a)
	default:
		a.Kind = cmp.Or(a.Kind, "Table")

		s, err := text.Read(decoded)
		if err != nil {
			return c, err
		}

		c.sheets = []*cells.Sheet{s}
	}

	return c, err
}

// joinEmission makes one system of two, if one lacks emission data and the other has it for the same units.
func joinEmission(systems []content) []content {
	k := slices.IndexFunc(systems, func(c content) bool { return c.wantsEmission })
	if len(systems) != 2 || k < 0 || systems[1-k].addEmission == nil {
		return systems
	}

	joined := systems[k]
	joined.readSystem = func(r *reader) error {
		if err := systems[k].readSystem(r); err != nil {
			return err
		}

		return systems[1-k].addEmission(r)
	}

	return []content{joined}
}
