package export

import (
	"bytes"
	"encoding/json"

	"github.com/wattfront/wattfront/dispatch"
	"github.com/wattfront/wattfront/internal/casefile"
)

// RenderCase returns a case as a JSON, CSV or XLSX file that imports unchanged.
func RenderCase(c *dispatch.Case, format string) (File, error) {
	var (
		content bytes.Buffer
		err     error
	)

	switch format {
	case "json":
		encoder := json.NewEncoder(&content)
		encoder.SetIndent("", " ")
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(c)
	case "csv":
		err = new(casefile.Rectangle(c)).WriteCSV(&content)
	case "xlsx":
		err = writeTables(&content, casefile.Tables(c)...)
	default:
		return File{}, dispatch.Invalid("format", "%q is not a format for a case; choose json, csv or xlsx", format)
	}

	kind, _ := formatNamed(format) // it is one of the three above

	return File{Name: fileName(c.Name, format), MediaType: kind.MediaType, Content: content.Bytes()}, err
}
