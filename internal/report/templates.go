package report

import (
	"embed"
	"html/template"
	"sync"

	"github.com/cooma/cooma/internal/encode"
)

//go:embed assets/*.html
var assets embed.FS

// Style is the style sheet of the parts that the report and the explorer share.
//
//go:embed assets/parts.css
var Style string

//go:embed assets/report.css
var reportStyle string

// Parts returns a new set of the templates that the report and the explorer share.
func Parts() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"printable": encode.Printable,
		"rounded":   encode.Rounded,
		"int":       grouped[int],
		"int64":     grouped[int64],
		"counted":   Counted[int],
	}).ParseFS(assets, "assets/parts.html"))
}

// templates is parsed on first use, so that other commands do not pay for it.
var templates = sync.OnceValue(func() *template.Template {
	return template.Must(Parts().ParseFS(assets, "assets/report.html"))
})
