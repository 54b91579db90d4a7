package encode

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/parquet-go/parquet-go"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// awkwardStore holds a random graph with awkward names, and labels that repeat.
func awkwardStore(t *testing.T) (context.Context, *kv.Store) {
	t.Helper()
	names := slices.Concat(awkwardNames, []string{"k;=1", "x,-2", "-3", strings.Repeat("long", 20)}, numbered("v", 12))
	random := oracle.Random(1, len(names), 8, 0.15, 0.6)
	var b graph.Builder
	for v, name := range names {
		for _, u := range random.Neighbours(uint32(v)) {
			b.AddEdge(b.Vertex(name), b.Vertex(names[u]))
		}
		for _, item := range random.Items(uint32(v)) {
			b.AddItem(b.Vertex(name), b.Item(names[2*item]))
		}
	}
	ctx, g := disk.With(t.Context(), vfs.NewMem()), b.Build()
	if _, err := checkpoint.Mine(ctx, "/store", g, checkpoint.Options{}); err != nil {
		t.Fatal(err)
	}
	store, err := kv.Open(ctx, "/store")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = store.Close() })
	labels := slices.Repeat([]string{"twin", "", "@twin"}, len(names))
	if err := store.SetLabels(ctx, labels[:g.NumVertices()], labels[:g.NumItems()]); err != nil {
		t.Fatal(err)
	}
	return ctx, store
}

type scoredRow struct {
	parquetRow
	Edges      int64    `parquet:"edges"`
	Density    float64  `parquet:"density"`
	ItemCount  int64    `parquet:"item_count"`
	Cohesion   float64  `parquet:"cohesion"`
	Holders    int64    `parquet:"holders"`
	ItemLabels []string `parquet:"item_labels,list"`
}

func readParquet[Row any](t rapid.TB, file *bytes.Buffer) []Row {
	t.Helper()
	rows, err := parquet.Read[Row](bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestBatchesOfIDsGiveWhatNamedRowsDo(t *testing.T) {
	ctx, store := awkwardStore(t)
	view, _ := store.View()
	defer view.Close()
	total := int(store.Info().Connectors)
	for _, filter := range []kv.Filter{{}, {Sort: kv.ByCohesion, Limit: total}, {Sort: kv.BySurprise, Limit: total - 1}, {MinSize: 99}} {
		for _, f := range slices.DeleteFunc(Formats(), func(f Format) bool { return !f.Streams() }) {
			var want bytes.Buffer
			rows, extra := Scored(store.Rows(ctx, filter), filter)
			count, err := Connectors(&want, Layout{Format: f, Extra: extra}.Of(store, view), rows)
			if err != nil || (count < 100 && filter.MinSize == 0) {
				t.Fatal(count, err)
			}
			for _, batch := range []int{40, 1 << 20} {
				var got bytes.Buffer
				written, more, err := queryInBatches(ctx, &got, store, filter, f, batch)
				same := bytes.Equal(got.Bytes(), want.Bytes())
				if f == Parquet {
					same = reflect.DeepEqual(readParquet[scoredRow](t, &got), readParquet[scoredRow](t, &want))
				}
				if err != nil || written != count || more != (filter.Limit == total-1) || !same {
					t.Errorf("%s in batches of %d, %+v: %d rows, more: %v, the same: %v, %v", f, batch, filter, written, more, same, err)
				}
			}
		}
	}
}

func TestAFailedWriteStopsAllCores(t *testing.T) {
	ctx, store := awkwardStore(t)
	reader, writer := io.Pipe()
	_ = reader.Close()
	for _, f := range []Format{JSONL, Parquet} {
		if _, _, err := queryInBatches(ctx, writer, store, kv.Filter{}, f, 10); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: %v", f, err)
		}
	}
}

// A list is escaped a name at a time unless a formula may begin in it. That must equal guarding the whole cell.
func TestAListOfNamesIsEscapedAsAWholeOne(t *testing.T) {
	name := rapid.StringOfN(rapid.RuneFrom([]rune("=-;,\t\" 1kkk\\é")), 0, 5, -1)
	rapid.Check(t, func(t *rapid.T) {
		list := List(rapid.SliceOfN(name, 0, 3).Draw(t, "names"))
		for _, d := range []delimited{newDelimited(CSV), newDelimited(TSV)} {
			if got, want := d.appendList(nil, &list), appendField(nil, defuse(list.appendJSON(nil), d.inLists, true)); !bytes.Equal(got, want) {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	})
}

type pair struct {
	First  *string `parquet:"a"`
	Second *string `parquet:"b"`
}

// There are more names than a dictionary or the memory of escaped names holds, and they fill several pages.
func TestPairsKeepEveryName(t *testing.T) {
	const count = mostNameSlots + 1000
	long := Names{Count: count, Name: func(id uint32) string { return fmt.Sprintf("%040d", id) }}
	awkward := Names{Count: len(awkwardNames), Name: func(id uint32) string { return awkwardNames[id] }}
	for _, f := range []Format{CSV, Parquet} {
		var file bytes.Buffer
		p := NewPairs(&file, f, [2]string{"a", "b"}, long, awkward)
		want, err := [][]string{{"a", "b"}, {"", awkward.Name(1)}, {long.Name(7), ""}}, errors.Join(p.Add(NoName, 1), p.Add(7, NoName))
		for i := range uint32(count + 2000) {
			first, second := i%count, i%uint32(awkward.Count)
			want, err = append(want, []string{long.Name(first), awkward.Name(second)}), errors.Join(err, p.Add(first, second))
		}
		err = errors.Join(err, p.Close())
		got := [][]string{{"a", "b"}}
		if f == CSV {
			got, _ = csv.NewReader(&file).ReadAll()
			for _, row := range got {
				row[1] = UnescapeDumped(row[1])
			}
		} else {
			rows := readParquet[pair](t, &file)
			if rows[0].First != nil || rows[1].Second != nil {
				t.Fatal("an empty cell is not null")
			}
			rows[0].First, rows[1].Second = new(""), new("")
			for _, row := range rows {
				got = append(got, []string{*row.First, *row.Second})
			}
		}
		if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: the %d rows differ from the %d written: %v", f, len(got), len(want), err)
		}
	}
}

func TestListsAndMissingNumbersInExtraColumns(t *testing.T) {
	_, c := chain([]string{"v1"}, []string{"i1"})
	write := func(f Format) *bytes.Buffer {
		var out bytes.Buffer
		layout := Layout{Format: f, Extra: []Column{{"lost", List(nil)}, {"before", Float(math.NaN())}}}
		if _, err := Connectors(&out, layout, func(yield func(*Row, error) bool) {
			_ = yield(rowOf(c, List([]string{"a", "b"}), Float(0.5)), nil) && yield(rowOf(c, List(nil), Float(math.NaN())), nil)
		}); err != nil {
			t.Fatal(err)
		}
		return &out
	}
	for f, want := range map[Format]string{
		JSONL: `"lost":["a","b"],"before":0.5}` + "\n" + `{"vertices":["v1"],"items":["i1"],"edges":0,"lost":[],"before":null}`,
		CSV:   `"[""a"",""b""]",0.5` + "\n" + `1,0,1,1,"[""i1""]","[""v1""]",[],` + "\n",
	} {
		if got := write(f).String(); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", f, want, got)
		}
	}
	type change struct {
		Lost   []string `parquet:"lost,list"`
		Before *float64 `parquet:"before"`
	}
	if got, want := readParquet[change](t, write(Parquet)), []change{{[]string{"a", "b"}, new(0.5)}, {[]string{}, nil}}; !reflect.DeepEqual(got, want) {
		t.Errorf("Parquet holds %+v", got)
	}
}

func TestGMTHasASetALineAndNoFormula(t *testing.T) {
	set := kv.Connector{Vertices: []string{"TP53", "a\tb\n", "=1+1", `"@x`, "k;+1", "-7", "HLA-A"}, Items: []string{"=cmd", "DNA repair"}}
	want := "connector_1\t'=cmd, DNA repair\tTP53\ta\\tb\\n\t'=1+1\t\"'@x\tk;'+1\t-7\tHLA-A\nconnector_2\tno shared items\tv\n"
	if got := exported(t, GMT, nil, 0, set, kv.Connector{Vertices: []string{"v"}}); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
