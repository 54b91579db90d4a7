package source

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// The columns are the keys of the records at the top.
// That is far more than detection sees, since Spark leaves out the keys of nulls.
const (
	surveyRecords = 1 << 16
	surveyBytes   = 8 << 20
	maxKeys       = 1 << 12
)

var (
	listOfObjects = regexp.MustCompile(`^\[\s*\{\s*["}]`)
	scalarFirst   = regexp.MustCompile(`^\{\s*"[^"]*"\s*:\s*[^\s\[{]`)
)

// recordReader reads JSON Lines, or a JSON list of objects, as a table:
// a row for each object and a column for each key.
type recordReader struct {
	source  *text.Source
	limiter *text.TokenLimiter
	decoder *json.Decoder
	inList  bool
	raw     json.RawMessage
	count   int // of records decoded

	columns []text.Column
	places  map[string]int // of columns, by heading
	cells   [][]string     // the names of the row being made, by column
	row     []string
	kept    []string // the surveyed records that are yet to be written
	ended   error    // what ended the survey early
	written int
	warned  bool
}

// openRecords makes s a typed table if its text is records, and otherwise leaves it alone.
func openRecords(s *text.Source) error {
	start := text.Trim(s.Text.Rest)
	r := &recordReader{
		source: s, limiter: s.TokenLimiter(s.Text), inList: listOfObjects.MatchString(start), places: map[string]int{},
	}
	if !r.inList && !isLines(s, start) {
		return nil
	}
	s.Typed, r.decoder = &text.Typed{Format: text.JSONLines}, json.NewDecoder(r.limiter)
	if r.inList {
		s.Typed.Format = "JSON records"
		if _, err := r.decoder.Token(); err != nil {
			return r.explain(err)
		}
	}
	if err := r.survey(); err != nil {
		return err
	}
	s.Typed.Columns, r.cells = r.columns, make([][]string, len(r.columns))
	s.SetRows(r.nextRow)
	return nil
}

// isLines knows JSON Lines by a second object.
// Where none is in sight, only the file's name tells a record from an object of lists.
func isLines(s *text.Source, start string) bool {
	if !strings.HasPrefix(start, "{") {
		return false
	}
	first := json.NewDecoder(strings.NewReader(start))
	if first.Decode(new(json.RawMessage)) == nil && strings.HasPrefix(text.Trim(start[first.InputOffset():]), "{") {
		return true
	}
	return scalarFirst.MatchString(start) &&
		(s.HasSuffix(".jsonl") || s.HasSuffix(".ndjson") || strings.HasPrefix(filepath.Base(s.Name), "part-"))
}

// next returns a record, which is a valid object, or io.EOF.
func (r *recordReader) next() (string, error) {
	r.limiter.NextToken()
	if r.inList && !r.decoder.More() {
		if _, err := r.decoder.Token(); err != nil {
			return "", r.explain(err)
		}
		if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
			return "", cmp.Or(r.limiter.Err, text.Errorf(0, "bad-records",
				"more follows the list of records: save each list in its own file"))
		}
		return "", io.EOF
	}
	err := r.decoder.Decode(&r.raw)
	switch {
	case errors.Is(err, io.EOF) && !r.inList:
		return "", err
	case err != nil:
		return "", r.explain(err)
	case r.raw[0] != '{':
		return "", text.Errorf(r.count+1, "bad-records",
			`%s is no record: write each as an object, as in {"vertex": "v1", "item": "a"}`,
			text.Excerpt(string(r.raw)))
	}
	r.count++
	return string(r.raw), nil
}

func (r *recordReader) explain(err error) error {
	return text.Locate(cmp.Or(r.limiter.Err, text.Errorf(0, "bad-records",
		"the JSON is cut off or malformed (%s): export it again", text.Excerpt(err.Error()))), "", r.count+1)
}

// survey finds the columns. Records of which no two have a key in common are named by their keys, and make no table.
func (r *recordReader) survey() error {
	var firstIn []int // for each column, the record that brought it
	recurs := false
	note := func(key, _ string, listed bool) {
		at, ok := r.places[key]
		if !ok && len(r.columns) > maxKeys {
			return
		}
		if !ok {
			at, r.places[key] = len(r.columns), len(r.columns)
			r.columns, firstIn = append(r.columns, text.Column{Heading: strings.Clone(key)}), append(firstIn, r.count)
		}
		r.columns[at].List, recurs = r.columns[at].List || listed, recurs || firstIn[at] < r.count
	}
	for size := 0; len(r.kept) < surveyRecords && size < surveyBytes; {
		var record string
		if record, r.ended = r.next(); errors.Is(r.ended, io.EOF) {
			break
		} else if r.ended != nil {
			return r.ended
		}
		r.kept, size = append(r.kept, record), size+len(record)
		eachField(record, note)
	}
	const remedy = `give each record the same few keys, as in {"vertex": "v1", "items": ["a", "b"]}`
	switch {
	case len(r.columns) > maxKeys:
		return text.Errorf(0, "bad-records",
			"its records have more than the limit of %d different keys: %s", maxKeys, remedy)
	case len(r.columns) == 0 || !recurs && r.count > 1:
		return text.Errorf(1, "bad-records",
			"its records have no key in common: %s", remedy)
	}
	return nil
}

func (r *recordReader) nextRow() ([]string, error) {
	record, err := "", r.ended
	if len(r.kept) > 0 {
		record, r.kept, err = r.kept[0], r.kept[1:], nil
	} else if err == nil {
		record, err = r.next()
	}
	if err != nil {
		return nil, err
	}
	r.written++
	eachField(record, r.place)
	r.row = r.row[:0]
	for at, names := range r.cells {
		cell := ""
		switch column := r.columns[at]; {
		case len(names) == 0:
		case column.List:
			list := []byte{'['}
			for _, name := range names {
				list = text.AppendListed(list, name)
			}
			cell = string(append(list, ']'))
		case len(names) > 1:
			return nil, text.Errorf(r.written, "bad-records",
				"%s has several values here, and one in the records above: "+
					"make it a list in all of them", text.Excerpt(column.Heading))
		default:
			cell = names[0]
		}
		r.row, r.cells[at] = append(r.row, cell), names[:0]
	}
	return r.row, nil
}

func (r *recordReader) place(key, name string, _ bool) {
	switch at, ok := r.places[key]; {
	case name == "":
	case ok:
		r.cells[at] = append(r.cells[at], name)
	case !r.warned:
		r.warned = true
		r.source.Warnf("late-keys", "keys that the first records lack are ignored, such as %s in record %d; "+
			"if they matter, move that record to the top, or save the table as Parquet", text.Excerpt(key), r.written)
	}
}
