package text

import "strings"

const separatorMarks = "\t !$%&*+,-./:;=@^_|~"

var separatorNames = map[string]byte{
	"comma": ',', "semicolon": ';', "tab": '\t', "space": ' ', "pipe": '|', "newline": '\n',
}

// ParseSeparator returns 0 for text that names no separator.
func ParseSeparator(text string) byte {
	if text == `\t` {
		return '\t'
	}
	if len(text) == 1 && strings.Contains(separatorMarks, text) {
		return text[0]
	}
	return separatorNames[text]
}

// SeparatorName is the reverse of ParseSeparator.
func SeparatorName(separator byte) string {
	if separator == 0 {
		return ""
	}
	for name, b := range separatorNames {
		if b == separator {
			return name
		}
	}
	return string(rune(separator))
}
