package ingest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func parquetOf[T any](t *testing.T, rows []T, options ...parquet.WriterOption) string {
	t.Helper()
	var file strings.Builder
	if err := parquet.Write(&file, rows, append(options, parquet.MaxRowsPerRowGroup(700))...); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

type storedEdge[Name any] struct {
	ID     int64 `parquet:"id"`
	From   Name  `parquet:"user_id"`
	To     Name  `parquet:"friend_id"`
	Weight int32 `parquet:"weight"`
}

type storedVertex[Name any] struct {
	Tags []string `parquet:"tags,list"`
	User Name     `parquet:"user"`
}

func TestParquetGivesTheGraphThatTextGives(t *testing.T) {
	t.Run("numbers", func(t *testing.T) { checkParquet(t, func(v int) int64 { return int64(v) }) })
	t.Run("names", func(t *testing.T) { checkParquet(t, func(v int) string { return fmt.Sprint("v", v) }) })
}

func checkParquet[Name any](t *testing.T, name func(v int) Name) {
	const n = 3000
	var (
		edges              []storedEdge[Name]
		items              []storedVertex[Name]
		edgeText, itemText strings.Builder
	)
	for v := range n {
		e := storedEdge[Name]{int64(v), name(v), name((v*v + 1) % n), int32((v + 1) % 2500 * (1 + v%2))}
		held := storedVertex[Name]{[]string{fmt.Sprint("a, ", v%3), fmt.Sprint("b ", v%5)}[:v%3], name(v)}
		edges, items = append(edges, e), append(items, held)
		fmt.Fprintf(&edgeText, "%v,%v,%d\n", e.From, e.To, e.Weight)
		fmt.Fprintf(&itemText, "%v\t%s\n", held.User, strings.Join(held.Tags, ";"))
	}
	for _, c := range []struct {
		where   []string
		warning string
	}{{nil, "line 2500"}, {[]string{"weight>1000"}, ""}} {
		want, _, err := readText("source,target,weight\n"+edgeText.String(), itemText.String(),
			Options{EdgeFormat: Format{Where: c.where}, ListSeparator: "semicolon"})
		if err != nil {
			t.Fatal(err)
		}
		got, report, err := readText(parquetOf(t, edges), parquetOf(t, items), edgesWhere(c.where...))
		if err != nil || render(got) != render(want) || !strings.Contains(fmt.Sprint(report.Warnings), c.warning) {
			t.Errorf("under %q: another graph, or %v, or the warnings %q", c.where, err, report.Warnings)
		}
	}
}

func TestAPandasRangeIsBelievedOnlyIfItFitsTheRows(t *testing.T) {
	type tagged struct {
		Tag string `parquet:"item"`
	}
	type pair struct {
		Vertex string `parquet:"vertex"`
		Tag    string `parquet:"item"`
	}
	index := func(stop int) parquet.WriterOption {
		return parquet.KeyValueMetadata("pandas",
			fmt.Sprintf(`{"index_columns": [{"kind": "range", "name": "id", "start": 1, "stop": %d, "step": 1}]}`,
				stop))
	}
	const edges = "1,2\n2,3\n"
	tags, pairs := []tagged{{"x"}, {"x"}, {"y"}}, []pair{{"a", "x"}, {"b", "x"}, {"b", "y"}, {"c", "y"}}
	runTrials(t, map[string]trial{
		"it fits": {edges: edges, items: parquetOf(t, tags, index(4)), want: "1-2 2-3 / 1:x 2:x 3:y"},
		"rows were lost": {edges: edges, items: parquetOf(t, tags, index(5)),
			says: says(`index "id" is lost`, "index=True")},
		"it is not used": {edges: abcEdges, items: parquetOf(t, pairs, index(9)), want: abc},
	})
}

func TestNoRuleForTextReachesParquetOrRecords(t *testing.T) {
	type visit struct {
		Vertex string `parquet:"vertex"`
		Item   int64  `parquet:"item,timestamp(millisecond)"`
	}
	const edges, noon = `[{"source": "#b", "target": "a"}]`, 1693657800_000
	runTrials(t, map[string]trial{
		"a timestamp": {
			edges: edges, items: parquetOf(t, []visit{{"a", noon}, {"#b", noon}}),
			want: "#b-a / #b:2023-09-02 12:30:00 a:2023-09-02 12:30:00",
		},
		"marks": {
			edges: edges, items: `{"vertex": "#b", "item": "x\""}` + "\n" + `{"vertex": "a", "item": "x\""}`,
			want: `#b-a / #b:x" a:x"`,
		},
	})
}
