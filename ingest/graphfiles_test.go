package ingest

import (
	"strings"
	"testing"
)

const gfaText = "H\tVN:Z:1.0\nS\ta\tACGTA\nL\ta\t+\tb\t-\t3M\tRC:i:9\nS\tb\tGTACC\nS\tc\tACCTT\nL\tc\t-\tb\t-\t3M\tRC:i:1\nP\tp\ta+,c+\t*\n"

func TestGFA(t *testing.T) {
	runTrials(t, map[string]trial{
		"version 1": {edges: gfaText, items: letterItems, want: letters},
		"no header": {edges: gfaText[len("H\tVN:Z:1.0\n"):], items: letterItems, want: letters},
		"version 2": {
			edges: tabs("H|VN:Z:2.0\nS|a|5|*\nS|b|5|*\nS|c|5|*\nE|*|a+|b-|2|5$|2|5$|3M\nE|e|b+|c+|2|5$|0|3|*\nG|g|a+|c+|100|*\n"),
			items: letterItems, want: letters, says: says("gaps are not edges"),
		},
		"a condition": {
			edges: gfaText, items: letterItems, opts: edgesWhere("RC>5"), want: strings.Replace(letters, " b-c", "", 1),
		},
		"named by sequence": {
			edges: gfaText, items: "ACGTA,x\nGGTAC,x\nACCTT,y\n",
			want: "ACCTT-GGTAC ACGTA-GGTAC / ACCTT:y ACGTA:x GGTAC:x",
		},
		"a cut link": {
			edges: gfaText + "L\ta\t+\tc", items: letterItems, says: says("line 8", "no whole record"),
		},
		"a lost segment": {
			edges: strings.Replace(gfaText, "S\tc\tACCTT\n", "", 1), items: letterItems, want: letters,
			says: says("no S line"),
		},
		"as items": {edges: letterEdges, items: gfaText, says: says("swapped")},
	})
}

func FuzzGFA(f *testing.F) {
	f.Add(gfaText + "E\t*\ta+\tb-\n")
	f.Fuzz(func(t *testing.T, raw string) {
		checkOutcome(t, raw, letterItems, Options{EdgeFormat: Format{Layout: GFA}})
	})
}

func TestGraphMLKeysOfOneNameAreOneAttribute(t *testing.T) {
	const file = `<graphml><key id="d3" for="edge" attr.name="weight" attr.type="long"/><key id="d2" for="edge" attr.name="weight" attr.type="double"/>
		<key id="d1" for="node" attr.name="tags" attr.type="long"/><key id="d0" for="node" attr.name="tags" attr.type="string"/><graph>
		<node id="a"><data key="d0">x,7</data></node><node id="b"><data key="d1">7</data></node><node id="c"/>
		<edge source="a" target="b"><data key="d2">0.9</data></edge><edge source="b" target="c"><data key="d3">1</data></edge>
		<edge source="a" target="c"><data key="d2">0.1</data></edge></graph></graphml>`
	runTrials(t, map[string]trial{"unasked": {edges: file, opts: edgesWhere("weight>=0.5"), want: "a-b b-c / a:7+x b:7 c:"}})
}

func TestIDsThatOnlyCountTheNodes(t *testing.T) {
	const file = `graph [ node [ id 0 label "2" tags "x" ] node [ id 1 label "0" tags "x" ] node [ id 2 label "1" ] edge [ source 0 target 1 ] ]`
	const items = "0,x\n1,y\n2,x\n"
	runTrials(t, map[string]trial{
		"both match": {edges: file, items: items, says: says("--vertex-attribute label", "--vertex-attribute id")},
		"by label":   {edges: file, items: items, opts: Options{VertexAttribute: "label"}, want: "0-2 / 0:x 1:y 2:x"},
		"by id":      {edges: file, items: items, opts: Options{VertexAttribute: "id"}, want: "0-1 / 0:x 1:y 2:x"},
		"own items":  {edges: file, want: "0-1 / 0:x 1:x 2:", says: says("--vertex-attribute label")},
	})
}

func TestGraphFilesThatSwell(t *testing.T) {
	swell := func(start, unit string, mebibytes int) string {
		return gzipped(t, start, "") + strings.Repeat(gzipped(t, strings.Repeat(unit, 1<<20/len(unit)), ""), mebibytes)
	}
	runTrials(t, map[string]trial{
		"an XML tag": {
			edges: swell(`<graphml><graph><node id="`, "a", 20), items: letterItems,
			says: says("longer than the limit"),
		},
		"JSON spaces": {edges: swell(`{"x":[`, "\n", 20), items: letterItems, says: says("longer than the limit")},
		"a GML string": {
			edges: swell(`graph [ node [ id "`, "a", 20), items: letterItems, says: says("longer than the limit"),
		},
		"GML fields": {
			edges: swell("graph [ node [ id a ", "a 1 ", 20), items: letterItems,
			says: says("unpacks to more than the limit"),
		},
	})
}
