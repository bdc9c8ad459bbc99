package export

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"sync"

	"github.com/wattfront/wattfront/internal/present"
)

//go:embed report.html
var reportSource string

var reportTemplate = sync.OnceValue(func() *template.Template {
	t := template.New("report").Funcs(template.FuncMap{"image": imageURL})

	return template.Must(t.Parse(reportSource))
})

// writeHTML writes one file that needs nothing else, and runs no script.
func writeHTML(w io.Writer, d *present.Document) error { return reportTemplate().Execute(w, d) }

func imageURL(f present.Figure) (template.URL, error) {
	var svg bytes.Buffer
	err := writeSVG(&svg, f)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}
