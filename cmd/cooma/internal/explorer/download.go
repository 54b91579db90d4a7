package explorer

import (
	"iter"
	"net/http"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

var mediaTypes = map[encode.Format]string{
	encode.Table:   "text/plain; charset=utf-8",
	encode.JSONL:   "application/jsonl",
	encode.CSV:     "text/csv; charset=utf-8",
	encode.TSV:     "text/tab-separated-values; charset=utf-8",
	encode.Parquet: "application/vnd.apache.parquet",
	encode.GraphML: "application/graphml+xml",
	encode.DOT:     "text/vnd.graphviz; charset=utf-8",
	encode.SVG:     "image/svg+xml",
	encode.HTML:    "text/html; charset=utf-8",
}

func (v visit) download() error {
	r := v.r
	filter, err := parseFilter(r.URL.Query())
	if err != nil {
		return err
	}
	format, _ := encode.ParseFormat(r.URL.Query().Get("format"))
	filter.Limit = format.RowsWorthReading(0)
	if r.Method == http.MethodHead {
		filter.Limit = 1
	}
	return v.send("connectors", filter, v.store.Query(r.Context(), filter))
}

// send streams the rows of a filter as a file in the format that the request names.
func (v visit) send(name string, filter kv.Filter, rows iter.Seq2[kv.Connector, error]) error {
	w, r := v.w, v.r
	format, err := encode.ParseFormat(r.URL.Query().Get("format"))
	if err != nil {
		return refuse(http.StatusBadRequest, err.Error())
	}
	w.Header().Set("Content-Type", mediaTypes[format])
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+format.Extension()+`"`)
	all, extra := encode.Rows(rows, filter.Sort)
	var written int64
	if format == encode.HTML {
		written, err = Report{Store: v.name, Info: v.info, Command: queryCommand(v.name, filter)}.Write(w, v.view, extra, all)
	} else {
		written, err = encode.Stored(w, v.view, encode.Layout{Format: format, Extra: extra}, all)
	}
	if err == nil {
		return nil
	}
	if written > 0 || r.Context().Err() != nil {
		// Breaking the connection is the only way left to say that the file is not whole.
		panic(http.ErrAbortHandler)
	}
	w.Header().Del("Content-Disposition")
	return err
}
