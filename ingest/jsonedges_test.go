package ingest

import "testing"

func TestPlainJSONEdges(t *testing.T) {
	const items, want = "vertex,item\na,x\nb,x\nc,y\n", "a-b b-c / a:x b:x c:y"
	heavy := edgesWhere("weight>1")
	runTrials(t, map[string]trial{
		"pairs":          {edges: `[["a", "b"], ["b", "c"]]`, items: items, want: want},
		"below a header": {edges: `[["source", "target"], ["a", "b"], ["b", "c"]]`, items: items, want: want},
		"with weights": {
			edges: `[["a", "b", 2], ["b", "c", 3], ["a", "c", 1]]`, items: items, opts: heavy, want: want,
		},
		"with attributes": {
			edges: `[["a", "b", {"weight": 2}], ["b", "c", {"weight": 2}], ["a", "c", {"weight": 1}]]`, items: items,
			opts: heavy, want: want,
		},
		"under edges": {
			edges: `{"name": "g", "nodes": ["a", "b", "c"], "edges": [["a", "b"], ["b", "c"]]}`, items: items,
			want: want,
		},
		"lists":         {edges: `{"a": ["b"], "b": ["c"], "d": []}`, items: items, want: want + " d:"},
		"a pair a line": {edges: "[\"a\", \"b\"]\n[\"b\", \"c\"]\n", items: items, want: want},
		"adjacency data": {
			edges: `{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "adjacency": [[{"id": "b", "weight": 2}, ` +
				`{"id": "c", "weight": 1}], [{"id": "c", "weight": 2}], []]}`, items: items, opts: heavy, want: want,
		},
		"weighted lists": {
			edges: `{"a": [["b", 2], ["c", 1]], "b": [["c", 5]]}`, items: items, opts: heavy, want: want,
		},
		"whole floats": {edges: `[[1.0, 2.0], [2.0, 3.0], [3.0, 2.0]]`, items: numberItems, want: numbers},
		"objects": {
			edges: `{"a": {"b": {"weight": 2}, "c": {"weight": 1}}, "b": {"c": 5}}`, items: items, opts: heavy,
			want: want,
		},
		"items as pairs": {edges: "a,b\nb,c\n", items: `[["a", "x"], ["b", ["x"]], ["c", "y"]]`, want: want},

		"triples":         {edges: `[["a", "likes", "b"]]`, items: items, says: says("is no edge")},
		"two long rows":   {edges: `[[0, 1, 2, 3], [1, 2, 3, 0]]`, items: items, says: says("is no edge")},
		"ragged rows":     {edges: "[[1, 2],\n[0, 2, 3]]", items: items, says: says("line 2", "is no edge")},
		"items for edges": {edges: `{"a": ["x"], "b": ["x", "y"]}`, items: "a,b\nb,c\n", says: says("swapped")},
		"by columns": {
			edges: `{"source": ["a", "b"], "target": ["b", "c"]}`, items: items, says: says(`orient="records"`),
		},
		"by indexed rows": {
			edges: `{"source": {"0": "a"}, "target": {"0": "b"}}`, items: items, says: says(`orient="records"`),
		},
	})
}

func TestRowsThatCountTheirNeighbours(t *testing.T) {
	const items, rows = "vertex,item\n0,x\n1,x\n2,y\n3,y\n", "4 0\n7 2 1 2\n7 1 0\n4 1 0 0.5\n4 0\n"
	runTrials(t, map[string]trial{
		"one graph":  {edges: "1\n" + rows, items: items, says: says("DGCNN", "edge list")},
		"two graphs": {edges: "2\n" + rows + rows, items: items, says: says("DGCNN")},
		"true lists": {
			edges: "1\n4 0\n0 2 3\n2 3\n3 1\n", items: items + "4,y\n",
			want: "0-2 0-3 0-4 1-3 2-3 / 0:x 1:x 2:y 3:y 4:y",
		},
	})
}
