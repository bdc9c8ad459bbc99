package casefile_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/internal/export"
	"github.com/wattfront/wattfront/internal/fleettest"
)

// tree is the text of a folder's files, by their paths.
type tree map[string]string

func sampleTree(name string) tree {
	files := tree{}
	root := os.DirFS("testdata/" + name)

	must(0, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = string(must(fs.ReadFile(root, name)))
		}

		return err
	}))

	return files
}

// with returns the tree with one file added or replaced, or without it if the text is empty.
func (files tree) with(name, text string) tree {
	changed := maps.Clone(files)
	changed[name] = text

	if text == "" {
		delete(changed, name)
	}

	return changed
}

// edited returns the tree with a text replaced in one file.
func (files tree) edited(name, old, text string) tree {
	if !strings.Contains(files[name], old) {
		panic(name + " does not have " + old)
	}

	return files.with(name, strings.ReplaceAll(files[name], old, text))
}

func (files tree) under(dir string) tree {
	moved := tree{}
	for name, text := range files {
		moved[dir+"/"+name] = text
	}

	return moved
}

func (files tree) uploaded() (uploads []casefile.File) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		uploads = append(uploads, casefile.File{Name: name, Data: []byte(files[name])})
	}

	return uploads
}

func (files tree) zipped() casefile.File {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)

	for _, file := range files.uploaded() {
		must(must(archive.Create(file.Name)).Write(file.Data))
	}

	must(0, archive.Close())

	return casefile.File{Name: "some.zip", Data: out.Bytes()}
}

func (files tree) onDisk(t *testing.T) string {
	dir := t.TempDir()

	for name, text := range files {
		must(0, os.MkdirAll(filepath.Join(dir, path.Dir(name)), 0o700))
		must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}

	return dir
}

func (files tree) read(t *testing.T, o casefile.Options) *casefile.Reading {
	t.Helper()

	return readFiles(t, o, casefile.AsFolder(files.uploaded()))
}

func readFiles(t *testing.T, o casefile.Options, files ...casefile.File) *casefile.Reading {
	t.Helper()

	r, err := casefile.Read(files, o)
	if err != nil {
		t.Fatal(err)
	}

	return r
}

func refusesFiles(t *testing.T, want string, o casefile.Options, files ...casefile.File) {
	t.Helper()

	_, err := casefile.Read(files, o)
	if _, isInput := errors.AsType[*dispatch.InputError](err); !isInput || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func onDate(date string) (o casefile.Options) {
	o.Name = "named"
	o.Load.Date = date

	return o
}

func TestASystemIsTheSameHoweverItsFolderComes(t *testing.T) {
	for name, o := range map[string]casefile.Options{"valley": onDate(""), "islet": onDate("2 May 2031")} {
		files := sampleTree(name)
		want := string(must(json.Marshal(files.read(t, o).Case)))

		flat := tree{}
		windows := tree{}
		european := tree{}

		for name, text := range files {
			flat[path.Base(name)] = text
			windows[strings.ReplaceAll(name, "/", `\`)] = "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")
			european[name] = withDecimalCommas(text)
		}

		wrapped := files.under("download/main")
		maps.Copy(wrapped, files.under("__MACOSX"))
		wrapped["download/.DS_Store"] = "\x00"

		for how, given := range map[string][]casefile.File{
			"on disk":               {must(casefile.OpenFolder(files.under("a/b").onDisk(t)))},
			"zipped":                {files.zipped()},
			"zipped, and wrapped":   {wrapped.zipped()},
			"zipped on Windows":     {windows.zipped()},
			"zipped with no paths":  {flat.zipped()},
			"as files":              files.uploaded(),
			"as files with no path": flat.uploaded(),
			"with semicolons":       {european.zipped()},
		} {
			sameJSON(t, name+" "+how, readFiles(t, o, given...).Case, want)
		}
	}
}

// withDecimalCommas saves a table as a spreadsheet does in much of Europe.
func withDecimalCommas(text string) (saved string) {
	for line := range strings.Lines(text) {
		row := strings.Split(line, ",")

		for k, cell := range row {
			if strings.Trim(cell, "0123456789.\n") == "" && strings.Count(cell, ".") == 1 {
				row[k] = strings.Replace(cell, ".", ",", 1)
			}
		}

		saved += strings.Join(row, ";")
	}

	return saved
}

func TestAFolderOfTablesIsReadAsItsFilesAre(t *testing.T) {
	const loads = "hour,load\n1,300\n2,350\n3,320"

	o := onDate("")
	o.InitialState = casefile.On

	files := tree{"fleet.csv": sample("fleet.csv"), "load.csv": loads}
	want := string(must(json.Marshal(readFiles(t, o, files.uploaded()...).Case)))

	files = files.with("README.txt", "Our fleet, 1 to 3").with("map.png", "\x89PNG").under("study")

	for _, given := range []casefile.File{files.zipped(), must(casefile.OpenFolder(files.onDisk(t)))} {
		r := readFiles(t, o, given)

		sameJSON(t, given.Name, r.Case, want)
		says(t, r.Notes, "not used: README.txt, map.png")
	}

	workbook := must(export.RenderCase(casefile.Template(), "xlsx")).Content
	if r := readFiles(t, casefile.Options{}, tree{"a.xlsx": string(workbook)}.zipped()); r.Kind != "Excel workbook" {
		t.Errorf("a workbook in a zip is read as %q", r.Kind)
	}

	if r := readFiles(t, casefile.Options{}, tree{"x/grid.m": sample("triangle.m")}.zipped()); r.Case.Name != "grid" {
		t.Errorf("the only file of a zip gives the name %q", r.Case.Name)
	}
}

// zipOf writes parts whose headers say what they are told to, whatever their content.
func zipOf(content []byte, headers ...zip.FileHeader) casefile.File {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)

	for _, header := range headers {
		header.CompressedSize64 = uint64(len(content))
		must(must(archive.CreateRaw(&header)).Write(content))
	}

	must(0, archive.Close())

	return casefile.File{Name: "some.zip", Data: out.Bytes()}
}

func TestAZipIsBounded(t *testing.T) {
	many := tree{}
	for k := range 5001 {
		many[fmt.Sprint(k, ".csv")] = ""
	}

	link := zip.FileHeader{Name: "fleet.csv", UncompressedSize64: 9}
	link.SetMode(fs.ModeSymlink)

	whole := sampleTree("valley").zipped()
	twoSystems := sampleTree("valley").under("a")
	maps.Copy(twoSystems, sampleTree("valley").under("b"))

	for want, given := range map[string]casefile.File{
		"limit of 200 MB":              zipOf(nil, zip.FileHeader{Name: "a.csv", UncompressedSize64: 201 << 20}),
		"a.csv cannot be read":         zipOf(make([]byte, 1<<20), zip.FileHeader{Name: "a.csv", UncompressedSize64: 9}),
		"a.csv is larger than the lim": tree{"a.csv": strings.Repeat("0", 20<<20+1)}.zipped(),
		"more files than the limit of": many.zipped(),
		`outside it: "../fleet.csv"`:   tree{"../fleet.csv": sample("fleet.csv")}.zipped(),
		`outside it: "/fleet.csv"`:     tree{"/fleet.csv": sample("fleet.csv")}.zipped(),
		`outside it: "a\\..\\..\\b.m"`: tree{`a\..\..\b.m`: sample("triangle.m")}.zipped(),
		"links in a zip":               zipOf([]byte("../secret"), link),
		"it has a password":            zipOf(nil, zip.FileHeader{Name: "a.csv", Flags: 1}),
		"two files are called a.csv":   zipOf(nil, zip.FileHeader{Name: "a.csv"}, zip.FileHeader{Name: "./a.csv"}),
		"damaged or cut short":         {Name: whole.Name, Data: whole.Data[:len(whole.Data)/2]},
		"holds no file that can be":    tree{}.zipped(),
		"some/a and some/b are each":   twoSystems.zipped(),
	} {
		refusesFiles(t, want, casefile.Options{}, given)
	}
}

func TestNothingOutsideAFolderIsRead(t *testing.T) {
	const pointers, river = "SourceData/timeseries_pointers.csv", "timeseries_data_files/Hydro/river.csv"

	o := onDate("2031-05-02")
	files := sampleTree("islet")

	// The file that the pointer or the link leads to is there, and would be read without a fault.
	around := func(inside tree) (outside, folder string) {
		dir := inside.under("given").with("outside.csv", files[river]).onDisk(t)

		return filepath.Join(dir, "outside.csv"), filepath.Join(dir, "given")
	}

	outside, _ := around(files)

	for _, target := range []string{"../../outside.csv", `..\..\outside.csv`, outside} {
		_, dir := around(files.edited(pointers, "../timeseries_data_files/HYDRO/river.csv", target))

		for _, named := range []string{dir, filepath.Join(dir, "SourceData")} {
			refusesFiles(t, "is not among the files that were given", o, must(casefile.OpenFolder(named)))
		}
	}

	for _, target := range []string{"../../../outside.csv", outside} {
		_, dir := around(files.with(river, ""))
		must(0, os.Mkdir(filepath.Join(dir, path.Dir(river)), 0o700))

		if err := os.Symlink(target, filepath.Join(dir, river)); err != nil {
			fleettest.Unavailable(t, err.Error())
		}

		refusesFiles(t, "river.csv cannot be read: it is a link", o, must(casefile.OpenFolder(dir)))
	}
}

func TestOnlyWhatIsNeededIsReadFromDisk(t *testing.T) {
	dir := sampleTree("islet").with("timeseries_data_files/Load/absent.csv", "x").onDisk(t)
	must(0, os.Truncate(filepath.Join(dir, "timeseries_data_files/Load/absent.csv"), casefile.MaxBytes+1))

	for _, named := range []string{dir, filepath.Join(dir, "SourceData")} {
		r := readFiles(t, onDate("2031-05-02"), must(casefile.OpenFolder(named)))

		says(t, r.Notes, "These files are not used: absent.csv.")
	}
}

// readsOrRefusesFiles requires a valid case that is the same when it is stored and read again, or an input error.
func readsOrRefusesFiles(t *testing.T, o casefile.Options, files ...casefile.File) {
	t.Helper()

	r, err := casefile.Read(files, o)
	if _, isInput := errors.AsType[*dispatch.InputError](err); isInput {
		return
	}

	if err == nil {
		_, err = json.Marshal(r)
	}

	if err == nil {
		_, err = dispatch.ParseCase(must(json.Marshal(r.Case)))
	}

	if err != nil {
		t.Fatalf("neither a case nor an input error: %v", err)
	}
}

func fuzzFolder(f *testing.F, name string, o casefile.Options, more ...string) {
	files := sampleTree(name)
	names := append(slices.Sorted(maps.Keys(files)), more...)

	for k, name := range names {
		f.Add(uint8(k), files[name])
	}

	f.Fuzz(func(t *testing.T, k uint8, text string) {
		readsOrRefusesFiles(t, o, casefile.AsFolder(files.with(names[int(k)%len(names)], text).uploaded()))
	})
}

func FuzzPyPSA(f *testing.F) {
	fuzzFolder(f, "valley", casefile.Options{}, "global_constraints.csv", "line_types.csv", "generators-p_set.csv")
}

func FuzzRTSGMLC(f *testing.F) { fuzzFolder(f, "islet", onDate("2031-05-02")) }

func FuzzZip(f *testing.F) {
	f.Add(tree{"a/fleet.csv": sample("fleet.csv")}.zipped().Data)

	f.Fuzz(func(t *testing.T, data []byte) {
		readsOrRefusesFiles(t, casefile.Options{}, casefile.File{Name: "a.zip", Data: data})
	})
}

// Any cell of any file may hold anything.
func TestNoCellOfAFolderGivesAFaultOfAnotherKind(t *testing.T) {
	for name, o := range map[string]casefile.Options{"valley": {}, "islet": onDate("2031-05-02")} {
		files := sampleTree(name)

		for file, text := range files {
			cells := strings.SplitAfter(strings.ReplaceAll(text, "\n", ",\n"), ",")

			for k := range cells {
				for _, odd := range []string{",", "0,", "-1,", "inf,", "1e308,"} {
					changed := slices.Clone(cells)
					changed[k] = odd

					if strings.HasPrefix(cells[k], "\n") {
						changed[k] = "\n" + odd
					}

					readsOrRefusesFiles(t, o, casefile.AsFolder(files.with(file, strings.Join(changed, "")).uploaded()))
				}
			}
		}
	}
}
