package export

import (
	"image/color"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusansbold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/text/unicode/bidi"
	"gonum.org/v1/plot/font"

	"github.com/wattfront/wattfront/internal/present"
)

func faceOf(ttf []byte) func() font.Face {
	return sync.OnceValue(func() font.Face {
		face, err := opentype.Parse(ttf)
		if err != nil {
			panic(err) // the font is embedded
		}

		return font.Face{Font: font.Font{Typeface: "DejaVu Sans"}, Face: face}
	})
}

var (
	sans     = faceOf(dejavusans.TTF)
	sansBold = faceOf(dejavusansbold.TTF)
)

// placeholder stands for a character that cannot be drawn.
const placeholder = '□'

// isDrawable reports whether a character comes out rightly in a PDF or a PNG. Their writers set glyphs
// from left to right and join none, so Arabic and Hebrew would read backwards although the font has them.
func isDrawable(r rune) bool {
	const lastInFPDF = 0xffff

	if r < utf8.RuneSelf {
		return true
	}

	properties, _ := bidi.LookupRune(r)
	if class := properties.Class(); r > lastInFPDF || class == bidi.R || class == bidi.AL {
		return false
	}

	hasGlyph := func(face font.Face) bool {
		glyph, err := face.Face.GlyphIndex(nil, r)

		return err == nil && glyph != 0
	}

	return hasGlyph(sans()) && hasGlyph(sansBold())
}

// drawable puts a placeholder for each character that cannot be drawn.
func drawable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Variation_Selector, r):
			return -1
		case !isDrawable(r):
			return placeholder
		}

		return r
	}, present.Printable(text))
}

// ScriptWarning says that a PDF or a PNG cannot draw some of the texts. It is empty if they can draw all.
func ScriptWarning(texts ...string) string {
	isLost := func(r rune) bool { return !isDrawable(r) && !unicode.Is(unicode.Variation_Selector, r) }

	for _, text := range texts {
		if strings.ContainsFunc(present.Printable(text), isLost) {
			return "PDF and PNG files cannot draw some characters here, such as Arabic, Hebrew or Chinese ones, " +
				"and show a box for each. The HTML report shows them all, and a browser can print it."
		}
	}

	return ""
}

// ink returns a tone's colour on paper. They are those of the light theme.
func ink(t present.Tone) color.NRGBA {
	rgb := hexOf(t)

	return color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

func hexOf(t present.Tone) uint32 {
	if fuel, isFuel := t.FuelColours(); isFuel {
		return fuel.Light
	}

	return [...]uint32{
		0x16232a, 0x55656e, 0xccd7dc, 0xb3261e,
		0x0e828a, 0xd9730d, 0x5b5fc7, 0xc2418b, 0x5c8f22, 0x2b86d9, 0x94623a, 0x697882,
	}[t]
}
