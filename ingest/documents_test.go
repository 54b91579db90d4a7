package ingest

import (
	"strings"
	"testing"
)

const (
	gmlText = `# made by hand
Creator "x"
graph
[
  directed 1
  node [ id 0 label "a" tags "_networkx_list_start" tags "x" town "Le Mans" graphics [ w 1 line [ x 2 ] ] ]
  node [ id 1 label "b" tags "x" tags "y" town "Le Mans" ]
  edge [ source 0 target 1 weight 2.5 ]
  edge [ source 2 target 1 weight 0.5 ]
  node [ id 2 label "&#99;" tags "y" url "https://example.org/a,b" ]
]`
	gexfText = `<?xml version="1.0"?>
<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph>
<attributes class="node"><attribute id="0" title="tags" type="liststring"><default>[y]</default></attribute></attributes>
<attributes class="edge"><attribute id="0" title="score" type="float"/></attributes>
<nodes><node id="n1" label="a"><attvalues><attvalue for="0" value="[x]"/></attvalues></node>
<node id="n2" label="b"><attvalues><attvalue for="0" value="[x, y]"/></attvalues></node><node id="n3" label="c"/></nodes>
<edges><edge source="n1" target="n2"><attvalues><attvalue for="0" value="3"/></attvalues></edge>
<edge source="n2" target="n3" weight="2"/></edges></graph></gexf>`
	nodeLinkText = `{"directed": false, "graph": {"nodes": 3}, "nodes": [
{"id": "a", "tags": ["x"], "age": 3}, {"id": "b", "tags": ["x", "y", null], "age": 4},
{"id": "c", "tags": ["y"], "age": 5}], "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]}`
)

func TestGraphDocuments(t *testing.T) {
	labelled := Options{VertexAttribute: "label"}
	runTrials(t, map[string]trial{
		"GML":               {edges: gmlText, opts: labelled, want: letters},
		"GML by its ids":    {edges: gmlText, items: "0 x\n1 x\n", want: "0-1 1-2 / 0:x 1:x 2:"},
		"GML by its labels": {edges: gmlText, items: letterItems, want: letters, says: says(`attribute "label"`)},
		"GML, two attributes": {
			edges: gmlText, opts: Options{Attribute: "tags", MoreAttributes: []string{"town"}},
			want: "0-1 1-2 / 0:tags=x+town=Le Mans 1:tags=x+tags=y+town=Le Mans 2:tags=y",
		},
		"GML by weight": {
			edges: gmlText, items: letterItems, opts: edgesWhere("weight>1"), want: "a-b / a:x b:x+y c:y",
			says: says("edge 1"),
		},
		"GML, cut": {edges: gmlText[:len(gmlText)-30], says: says("line 10", "cut off")},
		"GML, a weight of 0": {
			edges: strings.Replace(gmlText, "0.5", "0", 1), opts: labelled, want: letters,
			says: says("line 9", "'weight>0'"),
		},
		"GML, twin labels": {
			edges: strings.Replace(gmlText, "&#99;", "a", 1), opts: labelled, want: "a-b / a:x+y b:x+y",
			says: says("become one vertex"),
		},
		"no such attribute": {
			edges: gmlText, opts: Options{VertexAttribute: "symbol"},
			says: says("--vertex-attribute", `"label" ("a", "b"`),
		},

		"GEXF": {edges: gexfText, opts: labelled, want: letters},
		"GEXF by weight": {
			edges: gexfText, items: letterItems, opts: edgesWhere("weight<2"), want: "a-b / a:x b:x+y c:y",
		},
		"GEXF by score": {edges: gexfText, opts: edgesWhere("score>2"), says: says("line 8", "not a number")},

		"node-link": {edges: nodeLinkText, want: letters},
		"node-link by age": {
			edges: nodeLinkText, opts: itemsWhere("age<5"), want: "a-b b-c / a:x b:x+y c:",
			says: says("--items-where 'age<5' node 1"),
		},
		"node-link, cut": {edges: nodeLinkText[:len(nodeLinkText)-9], says: says("line 3", "cut off")},
		"D3": {
			edges: `{"links": [{"source": 0, "target": 1}, {"source": 2, "target": 1}], "nodes": [{"name": "a", "k": "x"}, {"name": "b", "k": "x;y"}, {"name": "c", "k": "y"}]}`,
			want:  letters,
		},
		"Cytoscape.js": {
			edges: `{"elements": {"nodes": [{"data": {"id": "7", "name": "a"}}, {"data": {"id": "8", "name": "b"}}], "edges": [{"data": {"source": "7", "target": "8"}}]}}`,
			items: letterItems, want: "a-b / a:x b:x+y c:y",
		},

		"a label is no list of items": {edges: `graph [ node [ id 1 label "a, b" ] ]`, says: says("--attribute")},
		"a club's name is an item": {
			edges: `graph [ node [ id 1 label "a" club_name "x" ] node [ id 2 club_name "x" ] edge [ source 1 target 2 ] ]`,
			want:  "1-2 / 1:x 2:x",
		},
		"nor is a URL": {
			edges: `graph [ node [ id 1 page "http://example.org/a,b" ] ]`, says: says("--attribute"),
		},
		"Pajek below a comment": {
			edges: "% note\r\n*Vertices 2\r\n1 a\r\n", items: numberItems, says: says("Pajek"),
		},
	})
}
