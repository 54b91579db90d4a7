package explorer

import (
	"iter"
	"net/http"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

var mediaTypes = map[export.Format]string{
	export.Table:   "text/plain; charset=utf-8",
	export.JSONL:   "application/jsonl",
	export.CSV:     "text/csv; charset=utf-8",
	export.TSV:     "text/tab-separated-values; charset=utf-8",
	export.Parquet: "application/vnd.apache.parquet",
	export.GraphML: "application/graphml+xml",
	export.DOT:     "text/vnd.graphviz; charset=utf-8",
	export.SVG:     "image/svg+xml",
}

func (e *explorer) download(w http.ResponseWriter, r *http.Request) error {
	filter, err := parseFilter(r.URL.Query())
	if err != nil {
		return err
	}
	if format, _ := export.ParseFormat(r.URL.Query().Get("format")); format == export.SVG {
		filter.Limit = export.MaxPictures + 1 // spares sorting rows that are never drawn
	}
	if r.Method == http.MethodHead {
		filter.Limit = 1
	}
	return e.send(w, r, "connectors", e.store.Query(r.Context(), filter))
}

// send streams rows as a file in the format that the request names.
func (e *explorer) send(w http.ResponseWriter, r *http.Request, name string, rows iter.Seq2[kv.Connector, error]) error {
	format, err := export.ParseFormat(r.URL.Query().Get("format"))
	if err != nil {
		return refuse(http.StatusBadRequest, err.Error())
	}
	w.Header().Set("Content-Type", mediaTypes[format])
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+format.Extension()+`"`)
	all, extra := export.Rows(rows, kv.Sort(r.URL.Query().Get("sort")))
	written, err := export.Connectors(w, export.Layout{Format: format, Graph: e.graph, Extra: extra}, all)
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
