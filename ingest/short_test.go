package ingest

import (
	"strings"
	"testing"
)

// A file that ends after any of its first lines is read or refused under every option, and never crashes.
func TestShortFilesUnderEveryOption(t *testing.T) {
	files := []string{
		nodeTable, longTable, synonyms, gafText, stringTermsText, bioGRIDText, gmtText, gmlText, nodeLinkText,
		",a,b,c\na,0,1,0\nb,1,0,1\n", "# id x y\n1 0 1\n0\n", ",,\n,x\n,,1\n", "a\nid,x,y,z\n",
	}
	for _, file := range files {
		lines := strings.SplitAfter(file, "\n")
		for n := range min(len(lines), 4) {
			short := strings.Join(lines[:n], "")
			for _, f := range []Format{{}, {Layout: Matrix}, {Layout: Matrix, Header: WithHeader}, {Header: NoHeader, Where: []string{"2>0"}}, {Columns: []string{"3", "1"}}} {
				checkOutcome(t, short, letterItems, Options{EdgeFormat: f})
				checkOutcome(t, letterEdges, short, Options{ItemFormat: f})
				checkOutcome(t, letterEdges, short, Options{ItemFormat: f, ItemsAbove: new(0.0)})
				checkOutcome(t, "0 1", short, Options{ItemFormat: f, ItemsFirstVertex: new(0)})
			}
		}
	}
}
