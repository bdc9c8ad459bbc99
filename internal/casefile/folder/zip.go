package folder

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/dispatch"
)

// IsZip reports whether a file is a zip of other files. A spreadsheet is a zip too, and is not one.
func IsZip(name string, data []byte) bool {
	const withFiles, empty = "PK\x03\x04", "PK\x05\x06"

	if !bytes.HasPrefix(data, []byte(withFiles)) && !bytes.HasPrefix(data, []byte(empty)) {
		return false
	}

	archive, err := openZip(data)
	if err != nil {
		return strings.EqualFold(path.Ext(name), ".zip")
	}

	return !slices.ContainsFunc(archive.File, func(part *zip.File) bool {
		return slices.Contains([]string{"[Content_Types].xml", "xl/workbook.xml", "mimetype"}, slashed(part.Name))
	})
}

func openZip(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if errors.Is(err, zip.ErrInsecurePath) {
		return archive, nil // FromZip names the path
	}

	return archive, err
}

// FromZip lists a zip's files. Nothing is written to disk, and a file is unpacked only when it is read.
func FromZip(name string, data []byte) (*Folder, error) {
	archive, err := openZip(data)
	if err != nil {
		return nil, dispatch.Invalid("file", "the zip is damaged or cut short (%v); make it again", err)
	}

	if err := checkLimits(archive); err != nil {
		return nil, err
	}

	f := &Folder{}
	if name != "" {
		f.Name = strings.TrimSuffix(path.Base(slashed(name)), path.Ext(name))
	}

	for _, part := range archive.File {
		inside := slashed(part.Name)

		switch {
		case !fs.ValidPath(inside) || strings.Contains(inside, ":/"):
			return nil, dispatch.Invalid("file", "the zip has a path that leads outside it: %q", part.Name)
		case part.FileInfo().IsDir() || strings.HasSuffix(part.Name, `\`):
		case !slices.ContainsFunc(strings.Split(inside, "/"), isClutter):
			f.add(inside, func() (io.ReadCloser, error) { return openPart(part) })
		}
	}

	return f, f.CheckRepeats()
}

// checkLimits goes by the sizes that the zip declares, so as to refuse at once. [File.Read] does not rely on them.
func checkLimits(archive *zip.Reader) error {
	if len(archive.File) > maxFiles {
		return tooManyFiles("zip")
	}

	var unpacked uint64

	for _, part := range archive.File {
		unpacked += min(part.UncompressedSize64, maxBytes+1)
		if unpacked > maxBytes {
			return dispatch.Invalid("file", "the zip unpacks to more than the limit of 200 MB")
		}
	}

	return nil
}

func openPart(part *zip.File) (io.ReadCloser, error) {
	const encrypted = 1 // the first bit of a part's flags

	switch {
	case part.Flags&encrypted != 0:
		return nil, errors.New("it has a password; make the zip again with none")
	case !part.Mode().IsRegular():
		return nil, errors.New("it is a link, and links in a zip are not followed")
	}

	return part.Open()
}
