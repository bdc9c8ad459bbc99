package export

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/wattfront/wattfront/internal/present"
)

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`,
	"&", `\&`,
	"%", `\%`,
	"$", `\$`,
	"#", `\#`,
	"_", `\_`,
	"{", `\{`,
	"}", `\}`,
	"[", "{[}",
	"*", "{*}",
	"~", `\textasciitilde{}`,
	"^", `\textasciicircum{}`,
	"<", `\textless{}`,
	">", `\textgreater{}`,
	"≤", `$\le$`,
	"–", "--",
)

func latex(text string) string { return latexEscapes.Replace(present.Printable(text)) }

// writeLaTeX writes each table as a float.
func writeLaTeX(w io.Writer, d *present.Document) error {
	var out strings.Builder
	out.WriteString("% These tables need \\usepackage{booktabs}.\n")

	line := func(cells []string) {
		for k, cell := range cells {
			cells[k] = latex(cell)
		}

		out.WriteString(strings.Join(cells, " & ") + " \\\\\n")
	}

	for _, s := range d.Readable() {
		for _, t := range s.Tables {
			var aligns []byte
			for _, numeric := range t.NumericColumns() {
				if numeric {
					aligns = append(aligns, 'r')
				} else {
					aligns = append(aligns, 'l')
				}
			}

			caption := latex(strings.TrimSpace(d.Title + ". " + t.Title + ". " + t.Note))
			fmt.Fprintf(&out, "\n\\begin{table}\n\\centering\\small\n\\caption{%s}\n", caption)
			fmt.Fprintf(&out, "\\begin{tabular}{%s}\n\\toprule\n", aligns)
			line(slices.Clone(t.Columns))
			out.WriteString("\\midrule\n")

			for _, row := range t.Rows {
				line(present.Texts(row))
			}

			out.WriteString("\\bottomrule\n\\end{tabular}\n\\end{table}\n")
		}
	}

	_, err := io.WriteString(w, out.String())

	return err
}
