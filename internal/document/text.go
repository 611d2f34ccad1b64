package document

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The page decodes dropped files by the same rules and with the same warnings, in web/src/editor/files.ts.
const (
	legacyWarning = "Line %d is not UTF-8, so the file was read as Windows-1252. If its text looks wrong, save it as UTF-8."
	strayWarning  = "Line %d has a byte that is not UTF-8. Such bytes were read as Windows-1252, and the rest as UTF-8."
)

const (
	byteOrderMark = "\ufeff"
	chunkBytes    = 32 << 10
)

// Decode turns the bytes of a text file, however an editor saved it, into UTF-8 with plain line ends.
// The warning is empty unless the encoding had to be guessed.
func Decode(data []byte) (text string, warning string, err error) {
	return decode(&pacer{ctx: context.Background()}, data)
}

func decode(p *pacer, data []byte) (text, warning string, err error) {
	if len(data) > MaxBytes {
		return "", "", ErrTooLarge
	}
	if wide := wideEncoding(data); wide != nil {
		if data, err = io.ReadAll(pacedReader{p, wide.NewDecoder().Reader(bytes.NewReader(data))}); err != nil {
			return "", "", fmt.Errorf("the file's encoding cannot be read: %w", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", "", errors.New("this is not a text file")
	}
	if !utf8.Valid(data) {
		data, warning = asWindows1252(p, data)
	}
	return tidy(p, data), warning, nil
}

type pacedReader struct {
	*pacer
	from io.Reader
}

func (r pacedReader) Read(into []byte) (int, error) {
	n, err := r.from.Read(into)
	r.spend(n)
	return n, err
}

// wideEncoding finds UTF-16 and UTF-32 by the byte-order mark, then by zero bytes.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// asWindows1252 decodes the stray bytes of a file that is mostly UTF-8, and the whole of any other.
func asWindows1252(p *pacer, data []byte) (decoded []byte, warning string) {
	mostlyUTF8, firstStray := surveyUTF8(p, data)
	warning = legacyWarning
	if mostlyUTF8 {
		warning = strayWarning
	}
	count := func(lineEnd string) int { return bytes.Count(data[:firstStray], []byte(lineEnd)) }
	warning = fmt.Sprintf(warning, 1+count("\n")+count("\r")-count("\r\n")-count("\r\r\n"))

	decoded = make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		p.spend(1)
		r, size := utf8.DecodeRune(data)
		if size == 1 || !mostlyUTF8 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		decoded, data = utf8.AppendRune(decoded, r), data[size:]
	}
	return decoded, warning
}

// surveyUTF8 takes a file for UTF-8 if it says so, if its stray bytes do not outnumber its characters beyond ASCII,
// or if some line has such characters and no stray byte. Text in a code page seldom does any of that by chance.
func surveyUTF8(p *pacer, data []byte) (mostlyUTF8 bool, firstStray int) {
	var characters, strays int
	var characterInLine, strayInLine, soundLine bool
	for at := 0; at < len(data); {
		p.spend(1)
		r, size := utf8.DecodeRune(data[at:])
		switch {
		case size > 1:
			characters, characterInLine = characters+1, true
		case r == utf8.RuneError:
			if strays == 0 {
				firstStray = at
			}
			strays, strayInLine = strays+1, true
		}
		if at += size; r == '\n' || r == '\r' || at == len(data) {
			soundLine = soundLine || characterInLine && !strayInLine
			characterInLine, strayInLine = false, false
		}
	}
	return bytes.HasPrefix(data, []byte(byteOrderMark)) || characters >= strays || soundLine, firstStray
}

var (
	untidy      = []string{"\r", byteOrderMark, "\u200b", "\u00a0", "\u202f", "\x1a"}
	tidyReplace = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", byteOrderMark, "", "\u200b", "", "\u00a0", " ", "\u202f", " ", "\x1a", "")
)

// tidy makes line ends and spaces plain, and drops what is invisible.
func tidy(p *pacer, data []byte) string {
	var text strings.Builder
	text.Grow(len(data))
	for len(data) > 0 {
		chunk := data[:chunkEnd(data)]
		data = data[len(chunk):]
		p.spend(len(chunk))
		if slices.ContainsFunc(untidy, func(s string) bool { return bytes.Contains(chunk, []byte(s)) }) {
			_, _ = tidyReplace.WriteString(&text, string(chunk)) // a Builder does not fail
		} else {
			text.Write(chunk)
		}
	}
	return text.String()
}

// chunkEnd splits neither a character nor a line end.
func chunkEnd(data []byte) int {
	end := min(chunkBytes, len(data))
	for end < len(data) && (!utf8.RuneStart(data[end]) || data[end] == '\n' && data[end-1] == '\r' || bytes.HasPrefix(data[end-1:], []byte("\r\r\n"))) {
		end++
	}
	return end
}
