package encode

import "strconv"

// gmtEncoder writes a gene set a line: a unique name, a description and the vertices, with tabs between.
// The format has no quoting. GSEA makes file names of the first field, so that holds nothing of the user's.
type gmtEncoder struct {
	Layout
	buffer
}

func newGMTEncoder(l Layout, b buffer) encoder { return &gmtEncoder{l, b} }

func (e *gmtEncoder) write(r *Row, number int64) error {
	items, vertices := e.list(r, shownItems), e.list(r, vertexNames)
	out := append(strconv.AppendInt(append(e.held, "connector_"...), number, 10), '\t')
	if out, _ = items.appendNames(out, appendGMTItem); items.length() > 0 {
		out = out[:len(out)-len(listSeparator)]
	} else {
		out = append(out, "no shared items"...)
	}
	if len(e.Extra) > 0 {
		out = append(append(append(out, " ("...), e.describeExtra(r)...), ')')
	}
	out, _ = vertices.appendNames(append(out, '\t'), appendGMTField)
	out[len(out)-1] = '\n'
	e.held = out
	return e.spill()
}

// appendGMTField appends a name and a tab. These files are often opened in a spreadsheet, so formulas are guarded.
func appendGMTField(out []byte, name string) []byte {
	if name = Printable(name); !mayBeginFormula(name) {
		return append(append(out, name...), '\t')
	}
	return append(out, defuse([]byte("\t"+name+"\t"), "\t;,", false)[1:]...)
}

func appendGMTItem(out []byte, name string) []byte {
	out = appendGMTField(out, name)
	return append(out[:len(out)-1], listSeparator...)
}
