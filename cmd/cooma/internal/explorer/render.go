package explorer

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

//go:embed assets
var assets embed.FS

// templates is parsed on first use, so that other commands do not pay for it.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"printable": encode.Printable,
		"caveats":   terminal.Caveats,
		"rounded":   encode.Rounded,
		"int":       grouped[int],
		"int64":     grouped[int64],
	}).ParseFS(assets, "assets/*.html"))
})

func grouped[N int | int64](n N) string { return message.NewPrinter(language.English).Sprint(n) }

// page is the data of a template.
type page interface{ templateName() string }

// frame is what every page shows around its own content.
type frame struct {
	Store   string
	Info    kv.Info
	Back    string // this page, if there is a newer checkpoint to see it at
	Problem string
}

func (frame) templateName() string { return "problem.html" }

func (v visit) frame() frame {
	f := frame{Store: v.name, Info: v.info}
	if !v.info.Complete && v.store.Outdated() {
		f.Back = v.r.URL.RequestURI()
	}
	return f
}

// render shows a page, unless it was made of what could not be read.
func (v visit) render(status int, p page) error {
	if err := v.view.Err(); err != nil {
		return err
	}
	return render(v.w, status, p)
}

func render(w http.ResponseWriter, status int, p page) error {
	var body bytes.Buffer
	if err := templates().ExecuteTemplate(&body, p.templateName(), p); err != nil {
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
}

func (r refusal) Error() string { return r.reason }

func refuse(status int, reason string) error { return refusal{status, reason} }

func statusOf(err error) int {
	if r, ok := errors.AsType[refusal](err); ok {
		return r.status
	}
	if errors.Is(err, kv.ErrFilter) {
		return http.StatusBadRequest
	}
	return http.StatusInternalServerError
}

// handle turns the error of a handler that has written nothing into a page.
func (e *Explorer) handle(serve func(visit) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		v := visit{Explorer: e, edition: e.enter(), w: w, r: r}
		defer v.visits.Done()
		view, err := v.store.View()
		if v.view = view; err == nil {
			defer view.Close()
			err = serve(v)
			err = cmp.Or(view.Err(), err)
		}
		if err == nil {
			return
		}
		problem := v.frame()
		problem.Problem = err.Error()
		if renderErr := render(w, statusOf(err), problem); renderErr != nil {
			http.Error(w, fmt.Sprint(errors.Join(err, renderErr)), http.StatusInternalServerError)
		}
	})
}
