package explorer

import (
	"cmp"
	"io"
	"net/http"
	"net/url"
	"path/filepath"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

var mediaTypes = map[export.Format]string{
	export.JSONL:   "application/jsonl",
	export.CSV:     "text/csv; charset=utf-8",
	export.TSV:     "text/tab-separated-values; charset=utf-8",
	export.GMT:     "text/tab-separated-values; charset=utf-8",
	export.Parquet: "application/vnd.apache.parquet",
	export.GraphML: "application/graphml+xml",
	export.DOT:     "text/vnd.graphviz; charset=utf-8",
	export.SVG:     "image/svg+xml",
	export.HTML:    "text/html; charset=utf-8",
}

func downloadLinks(path string, query url.Values) (links []link) {
	for _, f := range export.Formats() {
		links = append(links, link{string(f), address(path, with(query, "format", string(f)))})
	}
	return links
}

func (v visit) download() error {
	s := selectionOf(v.r.URL.Query())
	filter, err := s.filter()
	if err != nil {
		return err
	}
	if v.r.Method == http.MethodHead {
		filter.Limit = 1
	}
	return v.send(cmp.Or(s.get("of"), "connectors"), func(w io.Writer, format export.Format) (err error) {
		if format == export.HTML {
			_, err = report.Query(v.r.Context(), w, v.store, filter, v.reportOptions(s))
		} else {
			_, err = export.Query(v.r.Context(), w, v.store, filter, export.Options{Format: format})
		}
		return err
	})
}

// downloadOne sends a connector that the store need not hold.
func (v visit) downloadOne(row kv.Row, same selection) error {
	rows := func(yield func(kv.Row, error) bool) { yield(row, v.View.Err()) }
	return v.send("connector", func(w io.Writer, format export.Format) (err error) {
		if format == export.HTML {
			_, err = report.Rows(w, v.store, rows, v.reportOptions(same))
		} else {
			_, err = export.Rows(w, v.store, rows, "", export.Options{Format: format})
		}
		return err
	})
}

func (v visit) reportOptions(s selection) report.Options {
	name := filepath.Base(v.dir)
	steps := append(terminal.StoreSteps("The store", name, v.Info, v.View), terminal.RowsStep(s.command(name)))
	return report.Options{Name: name, Steps: steps}
}

// send streams a file in the format that the request names.
func (v visit) send(name string, write func(io.Writer, export.Format) error) error {
	format, err := export.ParseFormat(v.r.URL.Query().Get("format"))
	if err != nil {
		return refuse(http.StatusBadRequest, err.Error())
	}
	header, body := v.w.Header(), &watchedWriter{Writer: v.w}
	header.Set("Content-Type", cmp.Or(mediaTypes[format], "text/plain; charset=utf-8"))
	header.Set("Content-Disposition", `attachment; filename="`+name+format.Extension()+`"`)
	if err = write(body, format); err == nil {
		return nil
	}
	if body.begun || v.r.Context().Err() != nil {
		// Breaking the connection is the only way left to say that the file is not whole.
		panic(http.ErrAbortHandler)
	}
	header.Del("Content-Disposition")
	return err
}

type watchedWriter struct {
	io.Writer
	begun bool
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	w.begun = true
	return w.Writer.Write(p)
}
