package audit

import (
	"strings"
	"testing"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// audited takes the edges and the items as pairs parted by " & ", and gives what the audit says of them.
func audited(t *testing.T, edges, items string, confirmed bool) string {
	collector := collect.New(nil)
	for _, role := range []text.Role{text.ItemRole, text.EdgeRole} {
		s := collector.Reading(role, "").Sink()
		for pair := range strings.SplitSeq(map[text.Role]string{text.EdgeRole: edges, text.ItemRole: items}[role], " & ") {
			head, tail, _ := strings.Cut(pair, " ")
			s.Add(s.Head(head), tail)
		}
		collector.End()
	}
	collector.Choose()
	side := func(role text.Role) Side {
		return Side{PairSet: collect.Union(collector.Sources(role)), Name: "file", Spelling: collect.Spelling{Role: role}, Layout: "lists", Guessed: true, Confirmed: confirmed}
	}
	c := Case{Edges: side(text.EdgeRole), Items: side(text.ItemRole), Joined: true}
	built, err := collector.Build(t.Context(), c.Edges.PairSet, c.Items.PairSet, false, func() {})
	if err != nil {
		t.Fatal(err)
	}
	c.Built, c.Holders = &built, built.Holders()
	if err := c.Check(); err != nil {
		return "refused: " + diagnostic.Of(err).Text.ForCommand()
	} else if c.Warnings != nil {
		said := "warned:"
		for _, warning := range c.Warnings {
			said += "\n" + warning.Text.ForCommand()
		}
		return said
	}
	return ""
}

func TestMarksOfAMisreading(t *testing.T) {
	const (
		path     = "a b & b c & c d & d e"
		plain    = "a x & b x & c y & d y & e y"
		numbered = "0 1 & 1 2 & 2 3 & 3 4"
	)
	for name, c := range map[string]struct{ edges, items, verdict, says string }{
		"nothing":                 {path, plain, "", ""},
		"a torn list":             {path, `a c("x" & a "y") & b c("x" & b "z") & c x & d x & e x`, "refused", "--list-separator"},
		"objects":                 {path, `a {"id": 4} & b {"id": 4} & c {"id": 5} & d x & e x`, "refused", "brackets or quotes"},
		"NumPy's scalars":         {path, "a np.int64(1) & b np.int64(1) & c np.int64(2) & d np.int64(2) & e np.int64(2)", "refused", "brackets"},
		"quotes":                  {path, "a 'x' & b 'x' & c 'y' & d 'y' & e 'y'", "warned", "quotes"},
		"names with brackets":     {path, "a PC(34:1) & b (0, 10] & c poly(A) tail & d :) & e :( & a rock 'n' roll & b 3'-UTR & c [unknown]", "", ""},
		"data among the edges":    {path + " & a {'weight': & b {'weight': & a 1} & b 1}", plain, "refused", "--edges-columns"},
		"tuples in both files":    {"('a',1) ('b',1)", "('a',1) x & ('b',1) x", "", ""},
		"counts after numbers":    {path, "a 3:2 & a 4:1 & b 3:1 & c 5:1 & d 3:2 & e 4:2", "refused", "counts"},
		"counts after words":      {path, "a x:2 & a y:1 & b x:1 & c z:1 & d x:2 & e y:2", "warned", "counts"},
		"identifiers":             {path, "a GO:1 & a GO:2 & b HP:1 & c DO:1 & d GO:1 & e GO:2", "", ""},
		"a null item":             {path, plain + ` & a \N & b \N`, "warned", `--items-missing '\N'`},
		"a null end":              {path + " & a NULL & c NULL", plain, "warned", "--edges-where '2!=NULL'"},
		"a tag for an end":        {"tag a & tag b & tag c & tag d & tag e", plain, "refused", `"tag"`},
		"types for an end":        {"a pp & b pp & c pd & d pd & e gi", plain, "warned", "no edge joins"},
		"letter case":             {path, plain + " & a X", "warned", `only in letter case, and are kept apart: "X" and "x"`},
		"full width":              {path, plain + " & a ｘ", "warned", "only in full-width letters"},
		"half width":              {path, plain + " & a ｶﾞｽ & b ガス", "warned", "only in full-width letters"},
		"a full stop":             {path, plain + " & a x.", "warned", "only in a final full stop"},
		"a star":                  {"a b & a c & a d & a e", plain, "", ""},
		"items count from 1":      {numbered, "1 x & 2 x & 3 x & 4 y & 5 y", "warned", "--items-offset -1"},
		"a vertex 0 with no edge": {"1 2 & 2 3 & 3 4 & 4 5", "0 x & 1 x & 2 x & 3 y & 4 y & 5 y & 6 y", "", ""},
		"a shift, and a gap":      {"1 2 & 2 4 & 4 5 & 5 1", "0 x & 1 x & 2 x & 3 y & 4 y", "warned", "--items-offset 1"},
		"a shift of all":          {"1 2 & 2 3 & 3 4 & 4 5", "0 x & 1 x & 2 x & 3 y & 4 y", "warned", "--items-offset 1"},
		"vertex 0 has no items":   {numbered, "1 x & 2 x & 3 x & 4 y", "", ""},
	} {
		got := audited(t, c.edges, c.items, false)
		if verdict, _, _ := strings.Cut(got, ":"); verdict != c.verdict || !strings.Contains(got, c.says) {
			t.Errorf("%s: %q", name, got)
		}
		if got := audited(t, c.edges, c.items, true); c.verdict == "refused" && !strings.HasPrefix(got, "warned") {
			t.Errorf("%s, confirmed: %q", name, got)
		}
	}
}
