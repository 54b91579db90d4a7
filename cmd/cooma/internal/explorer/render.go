package explorer

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"net/http"
	"net/url"
	"path/filepath"
	"sync"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

//go:embed assets/*.html assets/icon.svg
var assets embed.FS

//go:embed assets/explorer.css
var style string

func serveStyle(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/css; charset=utf-8")
	_, _ = io.WriteString(w, report.Style+style) // fails only if the client has left
}

// templates is parsed on first use, so that other commands do not pay for it.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(report.Parts().ParseFS(assets, "assets/*.html"))
})

// layout is what every page shows around its own content. By itself it is the page of an error.
type layout struct {
	Title, Store string
	Info         kv.Info
	Caveats      []string
	State        folderState
	Replaced     string // the time at which another store took the folder
	Here         string // the page's own address
	Skips        []link // for the keyboard, to the parts of the page
	Problem      string
}

func (v visit) layout(title string, skips ...link) layout {
	c := layout{
		Title: title, Store: filepath.Base(v.dir), Info: v.Info, Caveats: report.Caveats(v.Info),
		State: v.state, Here: v.r.URL.RequestURI(), Skips: skips,
	}
	if !v.replaced.IsZero() {
		c.Replaced = v.replaced.Format("15:04 on 2 January")
	}
	return c
}

// render shows a page, unless it was made of what could not be read.
func (v visit) render(status int, name string, page any) error {
	if err := v.View.Err(); err != nil {
		return err
	}
	return render(v.w, status, name, page)
}

func render(w http.ResponseWriter, status int, name string, page any) error {
	var body bytes.Buffer
	if err := templates().ExecuteTemplate(&body, name, page); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w) // fails only if the client has left
	return nil
}

// refusal is an error in a request, in words for the user.
type refusal struct {
	status int
	reason string
	field  string // the parameter to correct, if any
	remedy link   // where to go instead, if anywhere
}

func (r refusal) Error() string { return r.reason }

func refuse(status int, reason string) error { return refusal{status: status, reason: reason} }

func refuseField(key, reason string) error {
	return refusal{status: http.StatusBadRequest, reason: reason, field: key}
}

func statusOf(err error) int {
	if r, ok := errors.AsType[refusal](err); ok {
		return r.status
	}
	if errors.Is(err, kv.ErrFilter) {
		return http.StatusBadRequest
	}
	return http.StatusInternalServerError
}

// checkQuery refuses an address of which net/url would drop parameters in silence, and so widen the filter.
func checkQuery(r *http.Request) error {
	if _, err := url.ParseQuery(r.URL.RawQuery); err != nil {
		return refuse(http.StatusBadRequest, fmt.Sprintf(
			"This address cannot be read (%v). Use the form, or give a very long list to cooma query.", err))
	}
	return nil
}

// handle turns the error of a handler that has written nothing into a page.
func (e *Explorer) handle(serve func(visit) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		state := e.checkFolder(r.Context())
		v := visit{Explorer: e, snapshot: e.enter(), state: state, w: w, r: r}
		defer v.visits.Done()
		view, err := v.store.View()
		if v.View, v.Info = view, v.store.Info(); err == nil {
			defer view.Close()
			if v.canScore() {
				v.Holders = view.Holders
			}
			if err = checkQuery(r); err == nil {
				err = serve(v)
			}
			err = cmp.Or(view.Err(), err)
		}
		if err == nil {
			return
		}
		problem := v.layout(http.StatusText(statusOf(err)))
		problem.Problem = err.Error()
		if renderErr := render(w, statusOf(err), "problem.html", problem); renderErr != nil {
			http.Error(w, fmt.Sprint(errors.Join(err, renderErr)), http.StatusInternalServerError)
		}
	})
}
