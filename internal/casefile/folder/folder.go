// Package folder lists the files of a folder on disk, of a zip or of an upload, and reads them within limits.
//
// A reader finds a file in the list, and never opens a path that another file gives it.
// So nothing outside the folder can be read.
package folder

import (
	"bytes"
	"cmp"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/present"
)

const (
	// MaxFileBytes is the size of the largest file that is read.
	MaxFileBytes = 20 << 20
	// maxBytes bounds all that is read from one folder, and what a zip may unpack to.
	maxBytes = 200 << 20
	maxFiles = 5000
)

// Folder is a list of files, which are read when they are asked for.
type Folder struct {
	// Name is that of the folder, or of the zip without its ending. It may be empty.
	Name string
	// Files are in the order of their paths.
	Files []*File

	// onDisk is the folder's path, if it has one.
	onDisk string
	// bytesRead counts towards maxBytes.
	bytesRead int
}

// File is one of a folder's.
type File struct {
	// Path leads to it from the folder, with slashes.
	Path string

	folder  *Folder
	open    func() (io.ReadCloser, error)
	wasRead bool
}

// Name returns the last part of the file's path.
func (f *File) Name() string { return path.Base(f.Path) }

// Dir returns the rest of its path, which is "." at the top of the folder.
func (f *File) Dir() string { return path.Dir(f.Path) }

// WasRead reports whether anything has asked for the file's content.
func (f *File) WasRead() bool { return f.wasRead }

// Read returns the file's content. It counts the bytes as they come, whatever size the file claims.
func (f *File) Read() ([]byte, error) {
	f.wasRead = true

	content, err := f.open()
	if err != nil {
		return nil, f.unreadable(err)
	}
	defer content.Close()

	data, err := io.ReadAll(io.LimitReader(content, MaxFileBytes+1))
	f.folder.bytesRead += len(data)

	switch {
	case err != nil:
		return nil, f.unreadable(err)
	case len(data) > MaxFileBytes:
		return nil, dispatch.Invalid("file", "%s is larger than the limit of 20 MB", f.Path)
	case f.folder.bytesRead > maxBytes:
		return nil, dispatch.Invalid("file", "the folder's files come to more than the limit of 200 MB")
	}

	return data, nil
}

func (f *File) unreadable(err error) error {
	return dispatch.Invalid("file", "%s cannot be read: %v", f.Path, err)
}

// Add lists a file that is in memory, unless it is hidden.
func (f *Folder) Add(name string, data []byte) {
	name = slashed(name)
	if isClutter(path.Base(name)) {
		return
	}

	f.add(name, func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil })
}

func (f *Folder) add(name string, open func() (io.ReadCloser, error)) {
	k, _ := slices.BinarySearchFunc(f.Files, name, func(file *File, name string) int {
		return cmp.Compare(file.Path, name)
	})

	f.Files = slices.Insert(f.Files, k, &File{Path: name, folder: f, open: open})
}

// slashed writes a path of any system with slashes, and no needless parts.
func slashed(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

// isClutter reports whether a file or a folder is one that a system or a program leaves behind.
func isClutter(name string) bool {
	litter := []string{"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}
	isHidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$")

	return isHidden || slices.Contains(litter, strings.ToLower(name))
}

func tooManyFiles(kind string) error {
	return dispatch.Invalid("file", "the %s has more files than the limit of %s; give only those of the case",
		kind, present.Readable(maxFiles))
}

// Find returns the file at a path from one of the folder's directories, or nil. Letter case
// counts only where two paths differ in nothing else.
func (f *Folder) Find(dir, relative string) *File {
	wanted := path.Join(dir, slashed(relative))

	k := slices.IndexFunc(f.Files, func(file *File) bool { return file.Path == wanted })
	if k < 0 {
		k = slices.IndexFunc(f.Files, func(file *File) bool { return strings.EqualFold(file.Path, wanted) })
	}

	if k < 0 {
		return nil
	}

	return f.Files[k]
}

// DirsWith returns the directories that hold a file of some name, in any letter case.
func (f *Folder) DirsWith(name string) (dirs []string) {
	for _, file := range f.Files {
		if strings.EqualFold(file.Name(), name) && !slices.Contains(dirs, file.Dir()) {
			dirs = append(dirs, file.Dir())
		}
	}

	return dirs
}

// Unread returns the names of the files that nothing has asked for.
func (f *Folder) Unread() (names []string) {
	for _, file := range f.Files {
		if !file.wasRead {
			names = append(names, file.Name())
		}
	}

	return names
}

// CheckRepeats refuses two files with one path, since either could be the one that is meant.
func (f *Folder) CheckRepeats() error {
	for k := 1; k < len(f.Files); k++ {
		if f.Files[k].Path == f.Files[k-1].Path {
			return dispatch.Invalid("file", "two files are called %s; give one of them", f.Files[k].Path)
		}
	}

	return nil
}
