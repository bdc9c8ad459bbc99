package folder

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/wattfront/wattfront/dispatch"
)

// OnDisk lists a folder and all below it. It opens no file.
func OnDisk(dir string) (*Folder, error) {
	named, err := filepath.Abs(dir)
	if err != nil {
		return nil, dispatch.Invalid("file", "%v", err)
	}

	root, err := filepath.EvalSymlinks(named)
	if err != nil {
		return nil, dispatch.Invalid("file", "%v", err)
	}

	f := &Folder{Name: filepath.Base(named), onDisk: root}

	return f, f.list(root, ".")
}

// AddNeighbour lists a folder that stands beside this one on disk, under "../name", and reports whether there is one.
// The name must be the caller's own, and never one that a file gives. A link to a folder is not followed.
func (f *Folder) AddNeighbour(name string) (bool, error) {
	if f.onDisk == "" {
		return false, nil
	}

	root := filepath.Join(filepath.Dir(f.onDisk), name)

	info, err := os.Lstat(root)
	if err != nil || !info.IsDir() {
		return false, nil //nolint:nilerr // there is no such neighbour
	}

	return true, f.list(root, path.Join("..", name))
}

func (f *Folder) list(root, prefix string) error {
	visited := 0

	return fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		visited++
		skip := name != "." && isClutter(path.Base(name))

		switch {
		case err != nil:
			return dispatch.Invalid("file", "the folder cannot be listed: %v", err)
		case visited > maxFiles:
			return tooManyFiles("folder")
		case skip && entry.IsDir():
			return fs.SkipDir
		case !skip && !entry.IsDir():
			f.add(path.Join(prefix, name), func() (io.ReadCloser, error) { return openWithin(root, name) })
		}

		return nil
	})
}

// openWithin opens a plain file. It follows a link only to another file below the root.
func openWithin(dir, name string) (io.ReadCloser, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }() // it was only read

	info, err := root.Stat(name)

	switch {
	case err != nil && isLink(root, name):
		return nil, errors.New("it is a link, and only a relative link to a file inside the folder is followed")
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a plain file")
	}

	return root.Open(name)
}

func isLink(root *os.Root, name string) bool {
	info, err := root.Lstat(name)

	return err == nil && info.Mode()&fs.ModeSymlink != 0
}
