package export

import (
	"image/color"
	"strings"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"

	"github.com/wattfront/wattfront/internal/present"
)

var sans = sync.OnceValue(func() font.Face {
	face, err := opentype.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is embedded
	}
	return font.Face{Font: font.Font{Typeface: "DejaVu Sans"}, Face: face}
})

// drawable replaces what the font cannot draw. One such character would fail a whole PDF.
func drawable(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= 0xfe00 && r <= 0xfe0f { // variation selectors
			return -1
		}
		if glyph, err := sans().Face.GlyphIndex(nil, r); err != nil || glyph == 0 || r > 0xffff {
			return '\ufffd'
		}
		return r
	}, present.Printable(text))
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
