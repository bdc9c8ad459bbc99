package casefile

import (
	"cmp"
	"path"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile/cells"
	"github.com/wattfront/wattfront/internal/casefile/folder"
	"github.com/wattfront/wattfront/internal/casefile/formats/pypsa"
	"github.com/wattfront/wattfront/internal/casefile/formats/rtsgmlc"
	"github.com/wattfront/wattfront/internal/present"
)

// OpenFolder returns a folder on disk, to be read as a file is. Only the files that a case needs are ever opened.
func OpenFolder(dir string) (File, error) {
	f, err := folder.OnDisk(dir)
	if err != nil {
		return File{}, err
	}

	return File{Name: f.Name, folder: f}, nil
}

// AsFolder returns the uploaded files of a folder as one. Their names may have their paths.
func AsFolder(files []File) File {
	f := gather(files)

	if len(f.Files) > 0 && f.Files[0].Dir() != "." {
		f.Name, _, _ = strings.Cut(f.Files[0].Path, "/")
	}

	return File{Name: cmp.Or(f.Name, "folder"), folder: f}
}

func gather(files []File) *folder.Folder {
	f := &folder.Folder{}
	for _, file := range files {
		f.Add(file.Name, file.Data)
	}

	return f
}

// asFolder returns nil for a file that is neither a folder nor a zip.
func (f File) asFolder() (*folder.Folder, error) {
	if f.folder != nil || !folder.IsZip(f.Name, f.Data) {
		return f.folder, nil
	}

	if err := CheckSize(int64(len(f.Data))); err != nil {
		return nil, err
	}

	return folder.FromZip(f.Name, f.Data)
}

// unpack returns the systems that fill a folder or a zip, and the files of any other as if each had been given.
func (r *reader) unpack(given []File) (systems []content, files []File, err error) {
	var loose, unpacked []File

	for _, file := range given {
		f, err := file.asFolder()
		if err != nil {
			return nil, nil, err
		}

		if f == nil {
			loose = append(loose, file)
			files = append(files, file)

			continue
		}

		found := systemsIn(f)
		systems = append(systems, found...)

		if found == nil {
			inside, err := r.filesIn(f)
			if err != nil {
				return nil, nil, err
			}

			files = append(files, inside...)
			unpacked = append(unpacked, inside...)
		}
	}

	// A folder's files may have been chosen one by one.
	if found := systemsIn(gather(withoutPaths(loose))); found != nil {
		return append(systems, found...), unpacked, nil
	}

	return systems, files, nil
}

func withoutPaths(files []File) (bare []File) {
	for _, f := range files {
		bare = append(bare, File{Name: f.baseName(), Data: f.Data})
	}

	return bare
}

// systemsIn finds the formats that are a folder of files, at any depth.
func systemsIn(f *folder.Folder) (systems []content) {
	add := func(dir string, read func(*reader) error) {
		systems = append(systems, content{
			name:       cmp.Or(strings.TrimPrefix(path.Join(f.Name, dir), "."), "the folder"),
			takesDate:  true,
			readSystem: func(r *reader) error { return r.readFolder(f, dir, read) },
		})
	}

	for _, dir := range rtsgmlc.Find(f) {
		add(dir, func(r *reader) error {
			o := rtsgmlc.Options{Date: r.date(), Pollutant: r.Pollutant, Decimal: r.Decimal}

			return rtsgmlc.ReadSystem(f, dir, o, r.Draft)
		})
	}

	for _, dir := range pypsa.Find(f) {
		add(dir, func(r *reader) error {
			o := pypsa.Options{Date: r.date(), Pollutant: r.Pollutant, Decimal: r.Decimal}

			return pypsa.Read(f, dir, o, r.Draft)
		})
	}

	return systems
}

func (r *reader) date() string { return strings.TrimSpace(cmp.Or(r.Load.Date, r.FolderDate)) }

// readFolder reads a system from one of a folder's directories, and accounts for the other files.
func (r *reader) readFolder(f *folder.Folder, dir string, read func(*reader) error) error {
	if err := f.CheckRepeats(); err != nil {
		return err
	}

	if err := read(r); err != nil {
		return err
	}

	own := f.Name
	if dir != "." {
		own = path.Base(dir)
	}

	r.Case.Name = cmp.Or(r.Case.Name, own, r.Case.Title, "network")
	r.listUnread(f)

	return nil
}

func (r *reader) listUnread(f *folder.Folder) {
	if unread := f.Unread(); unread != nil {
		r.Note("These files are not used: %s.", present.Some(unread, 16))
	}
}

// filesIn reads the files of a folder that could hold a case, within the limits of one upload.
func (r *reader) filesIn(f *folder.Folder) (files []File, err error) {
	const most = 20

	name := cmp.Or(f.Name, "the zip")
	wanted := cells.Those(f.Files, mayHoldCase)

	switch {
	case len(wanted) == 0:
		return nil, dispatch.Invalid("file", "%s holds no file that can be read; "+
			"Wattfront reads CSV, TSV, text, XLSX, JSON and MATLAB .m files", name)
	case len(wanted) > most:
		return nil, dispatch.Invalid("file",
			"%s is no RTS-GMLC or PyPSA folder, and has %d files that could be tables; "+
				"the limit is %d, so give only those of the case", name, len(wanted), most)
	}

	size := 0

	for _, file := range wanted {
		data, err := file.Read()
		if err != nil {
			return nil, err
		}

		size += len(data)
		if size > MaxBytes {
			return nil, dispatch.Invalid("file", "the tables in %s come to more than the limit of 20 MB", name)
		}

		files = append(files, File{Name: file.Path, Data: data})
	}

	if len(files) == 1 && r.stem == "" {
		r.stem = files[0].stem()
	}

	r.listUnread(f)

	return files, nil
}

func mayHoldCase(file *folder.File) bool {
	const (
		endings cells.Vocabulary = ".csv .tsv .tab .txt .dat .prn .xlsx .xlsm .xls .m .mat .json .nc"
		prose   cells.Vocabulary = "readme license licence notice copying changelog"
	)

	name := strings.ToLower(file.Name())

	return endings.Has(path.Ext(name)) && !prose.Has(strings.TrimSuffix(name, path.Ext(name)))
}
