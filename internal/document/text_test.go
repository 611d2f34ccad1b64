package document

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestStrayBytesLeaveUTF8AsItIs(t *testing.T) {
	for _, c := range []struct{ data, text, warning string }{
		{"a:\n- 2×x − 4\n# caf\xe9\n", "a:\n- 2×x − 4\n# café\n", fmt.Sprintf(strayWarning, 3)},
		{"# cr\xe8me br\xfbl\xe9e\na: x²", "# crème brûlée\na: x²", fmt.Sprintf(strayWarning, 1)},
		{"a: 1\r\nb: x ≤ 1 # \x96", "a: 1\nb: x ≤ 1 # –", fmt.Sprintf(strayWarning, 2)},
		{"\ufeffa: \x93b\x94 \x81", "a: “b” \ufffd", fmt.Sprintf(strayWarning, 1)},
		{"a: 1\r\r\nb: 2\rc: \x84Gr\xfc\xdfe, Gru\xdf\x93", "a: 1\nb: 2\nc: „Grüße, Gruß“", fmt.Sprintf(legacyWarning, 3)},
		{"a: café \ufffd", "a: café \ufffd", ""},
	} {
		if text, warning, err := Decode([]byte(c.data)); text != c.text || warning != c.warning || err != nil {
			t.Errorf("%q: got %q, %q, %v", c.data, text, warning, err)
		}
	}
}

func TestAGuessedEncodingIsNamed(t *testing.T) {
	for title, enc := range map[string]encoding.Encoding{
		"交通均衡": simplifiedchinese.GBK, "Равновесие": charmap.Windows1251, "交通の均衡": japanese.ShiftJIS, "교통 균형": korean.EUCKR,
	} {
		d := must(Parse(context.Background(), must(enc.NewEncoder().Bytes([]byte("format: 1\ntitle: "+title)))))
		if len(d.Warnings) != 1 || !strings.HasPrefix(d.Warnings[0], "Line 2 ") || !strings.Contains(d.Warnings[0], "read as Windows-1252") {
			t.Errorf("%s: %q", title, d.Warnings)
		}
	}
}

func TestWideEncodingsNeedNoWarning(t *testing.T) {
	for _, enc := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		if text, warning, err := Decode(must(enc.NewEncoder().Bytes([]byte("a: 均衡\r\n")))); text != "a: 均衡\n" || warning != "" || err != nil {
			t.Errorf("%v: got %q, %q, %v", enc, text, warning, err)
		}
	}
}

func TestTidyingDoesNotDependOnWhereAChunkEnds(t *testing.T) {
	for shift := range 16 {
		lead := strings.Repeat("a", chunkBytes-shift)
		if got, _, err := Decode([]byte(lead + "\r\r\r\nb\r\n\u202fc\u200b")); err != nil || got != lead+"\n\nb\n c" {
			t.Errorf("shifted by %d: %q", shift, got[len(lead):])
		}
	}
}
