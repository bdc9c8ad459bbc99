package web

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/wattfront/wattfront/internal/casefile"
	"github.com/wattfront/wattfront/views"
)

func readUpload(header *multipart.FileHeader) (casefile.File, error) {
	file, err := header.Open()
	if err != nil {
		return casefile.File{}, err
	}

	data, err := io.ReadAll(file)
	closing := file.Close()

	return casefile.File{Name: sentName(header), Data: data}, cmp.Or(err, closing)
}

// sentName returns an upload's name with any path, which the header's Filename drops. It is only a label.
func sentName(header *multipart.FileHeader) string {
	_, parameters, _ := mime.ParseMediaType(header.Header.Get(echo.HeaderContentDisposition)) // a fault gives none

	return cmp.Or(parameters["filename"], header.Filename)
}

// uploads returns the files in some fields of a form that has been parsed.
func uploads(c echo.Context, names ...string) (files []casefile.File, err error) {
	parts := c.Request().MultipartForm
	if parts == nil {
		return nil, nil
	}

	for _, name := range names {
		for _, header := range parts.File[name] {
			file, err := readUpload(header)
			if err != nil {
				return nil, err
			}

			files = append(files, file)
		}
	}

	return files, nil
}

// fingerprint tells some files from others.
func fingerprint(files []casefile.File) string {
	sum := sha256.New()
	for _, f := range files {
		sum.Write(f.Data)
	}

	return fmt.Sprintf("%.8x", sum.Sum(nil))
}

// forgetStale drops a form's answers, named by their fields or by prefixes that end in a colon,
// if what they were about has changed. The form keeps a mark of that in a field of its own.
func forgetStale(form *views.Form, markField, mark, answers string) {
	before := form.Get(markField)
	form.Set(markField, mark)

	if before == mark {
		return
	}

	for answer := range strings.FieldsSeq(answers) {
		maps.DeleteFunc(form.Values, func(name string, _ []string) bool {
			return name == answer || strings.HasSuffix(answer, ":") && strings.HasPrefix(name, answer)
		})
	}
}
