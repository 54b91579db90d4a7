package explorer

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/cooma/cooma/graph"
)

// labelled is a path of vertices with numbers for names. The first three share one item, and all share another.
func labelled(t *testing.T) site {
	t.Helper()
	var b graph.Builder
	labels, last := map[string]string{}, uint32(0)
	for i, vertex := range [][2]string{
		{"1", "GAL11"}, {"2", "MRPL39"}, {"3", "Windows"}, {"4", "Windows"}, {"5", "Windows Phone"},
		{"6", "My Windows"},
		{"7", "São Paulo"}, {"8", "NASA’s Curiosity Mars Rover"}, {"9", "Eurovision 2017"}, {"2017", "Opera"},
	} {
		v := b.Vertex(vertex[0])
		b.AddEdge(last, v)
		b.AddItem(v, b.Item("GO:1"))
		if last, labels[vertex[0]] = v, vertex[1]; i < 3 {
			b.AddItem(v, b.Item("GO:2"))
		}
	}
	s := explore(t, b.Build())
	s.label(labels, map[string]string{"GO:1": "nucleus", "GO:2": "mitochondrial large ribosomal subunit"})
	return s
}

func TestAPartialMatchIsOfferedAndNeverTaken(t *testing.T) {
	s := labelled(t)
	for typed, want := range map[string]string{
		"GAL1": "GAL11", "RPL39": "MRPL39", "NASA's Curiosity": "NASA’s Curiosity Mars Rover", "paulo sao": "São Paulo",
	} {
		page := s.get("/?vertex=" + url.QueryEscape(typed)).says("no vertex called “" + typed + "”").omits("View")
		wantTexts(t, page.linkTexts(`class="vertex"`), want)
		s.get(page.linkTo(want)).says("View")
	}
	wantTexts(t, s.get("/?item=ribosomal+mitochondrial").linkTexts(`class="item"`),
		"mitochondrial large ribosomal subunit")
}

func TestANameInAnotherSpellingIsTaken(t *testing.T) {
	s := labelled(t)
	for query, want := range map[string]string{
		"vertex=sao+paulo": "/?vertex=7", "vertex=+gal11+": "/?vertex=1", "item=NUCLEUS": "/?item=GO%3A1",
	} {
		if got := s.get("/?" + query).path; got != want {
			t.Errorf("%s leads to %s", query, got)
		}
	}
}

func TestNamesakesComeFirstWithTheirCounts(t *testing.T) {
	s := labelled(t)
	page := s.get("/?vertex=windows&min-size=2").says("More than one vertex fits", "Windows 3 2 2 Windows 4 1 2")
	wantTexts(t, page.linkTexts(`class="vertex"`), "Windows", "Windows", "Windows Phone", "My Windows")
	if got := page.linkTo("any of these"); got != "/?any-vertex=3&any-vertex=4&any-vertex=5&any-vertex=6&min-size=2" {
		t.Errorf("any of these are at %s", got)
	}
}

func TestAHiddenIDOffersBothReadings(t *testing.T) {
	s := labelled(t)
	page := s.get("/?vertex=2017").says("“2017” is taken as the id of the vertex “Opera”")
	s.get(page.linkTo("Eurovision 2017")).omits("is taken as")
}

func TestANameInTheWrongBoxPointsToTheOther(t *testing.T) {
	s := labelled(t)
	for query, want := range map[string]string{"vertex=nucleus": "/?item=nucleus", "item=GAL11": "/?vertex=GAL11"} {
		if got := s.getStatus("/?"+query, http.StatusBadRequest).linkTo("instead"); got != want {
			t.Errorf("%s points to %s", query, got)
		}
	}
	s.getStatus("/?vertex=zzzzzzzz", http.StatusBadRequest).says(`look like "GAL11"`)
}
