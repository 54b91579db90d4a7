package detect

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

func studyOf(t *testing.T, role text.Role, content string) *Study {
	t.Helper()
	source := text.NewSource("file", role, "")
	t.Cleanup(source.Close)
	unpacked, err := source.Unpack(t.Context(), func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }, "file")
	if err != nil {
		t.Fatal(err)
	}
	source.SetText(unpacked)
	lines := &text.LineReader{Text: source.Text}
	lines.Sample()
	return NewStudy(Sample{Role: role, Lines: lines.Replay(), Comment: lines.Comment, Whole: true})
}

// table writes a header and 24 rows. In a row, K is its number from 1, U and V are vertices from 1 to 12, of which
// U is sorted, W is a weight from 1 to 3, and T is one of five tags.
func table(header, row string) string {
	lines := []string{header}
	for i := range 24 {
		n := func(number int) string { return fmt.Sprint(number + 1) }
		lines = append(lines, strings.NewReplacer("K", n(i), "U", n(i/2), "V", n((i/2+1+i%2*4)%12), "W", n(i*i%7%3),
			"T", []string{"jazz", "folk", "soul", "punk", "dub"}[i%5]).Replace(row))
	}
	return strings.Join(lines, "\n")
}

// isVertex knows those of table, bare or after a v.
func isVertex(name string) bool {
	var n int
	_, err := fmt.Sscanf(strings.TrimPrefix(name, "v")+"\n", "%d\n", &n)
	return err == nil && n >= 1 && n <= 12
}

// outcome spells a plan as "pairs 2,3 comma header lists:pipe", or returns the refusal.
func outcome(p *Plan, err error) string {
	if err != nil {
		return diagnostic.Of(err).Message().ForCommand()
	}
	spelt := fmt.Sprintf("%s %d,%d %s", p.Layout, p.Margin+p.Head+1, p.Margin+p.Tail+1, text.SeparatorName(p.Separator))
	if p.Grid != nil && !p.Grid.InCell {
		spelt = fmt.Sprintf("%s %d %s", p.Layout, p.Head+1, text.SeparatorName(p.Separator))
	}
	if p.Header.Cells != nil {
		spelt += " header"
	}
	if p.List.Separator != 0 {
		spelt += " lists:" + text.SeparatorName(p.List.Separator)
	}
	return spelt
}

// expect takes "refused: " before a part of a refusal.
func expect(t *testing.T, got, want string) {
	t.Helper()
	if part, refused := strings.CutPrefix(want, "refused: "); got != want && (!refused || !strings.Contains(got, part)) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestEdges(t *testing.T) {
	for name, c := range map[string]struct{ file, want string }{
		"bare":                       {table("", "U V"), "pairs 1,2 space"},
		"a weight last":              {table("", "U,V,W"), "pairs 1,2 comma"},
		"a label between":            {table("", "U\t1\tV"), "labelled 1,3 tab"},
		"a relation between":         {table("", "vU binds vV"), "sif 1,3 space"},
		"a key":                      {table("id,user_id,friend_id", "K,U,V"), "pairs 2,3 comma header"},
		"a key, in unknown words":    {table("rel,kraft,wer,wen", "K,W,U,V"), "pairs 3,4 comma header"},
		"a key, without a header":    {table("", "K\tU\tV\t2023-01-02"), "pairs 2,3 tab"},
		"ends apart":                 {table("p,q,r", "vU,0.W,vV"), "labelled 1,3 comma header"},
		"ends backwards":             {table("Target,Id,Source", "V,K,U"), "pairs 3,1 comma header"},
		"row names of R":             {table("from\tto", "K\tU\tV"), "pairs 2,3 tab header"},
		"row names of R, of a part":  {table("from\tto", "WK\tU\tV"), "pairs 2,3 tab header"},
		"a header in a comment":      {table("# source, target, weight", "U,V,W"), "pairs 1,2 comma header"},
		"a header by its look":       {table("citing;cited", "vU;vV"), "pairs 1,2 semicolon header"},
		"psql":                       {table(" p | q\n---+---", " U | V") + "\n(24 rows)", "pairs 1,2 pipe header"},
		"MySQL":                      {table("+---+---+\n| p | q |\n+---+---+", "| U | V |") + "\n+---+---+", "pairs 2,3 pipe header"},
		"pipes, and spaces in cells": {table("", "vU|vV|2023-01-02 10:00:00"), "pairs 1,2 pipe"},
		"lists beside an index":      {table(",node,next", `K,U,"[V, W]"`), "adjacency 2,3 comma header lists:comma"},
		"ends named at length":       {table("sent_from_desk,cc,sent_to_desk", "U,V,V"), "pairs 1,3 comma header"},
		"a tree and its weights":     {"2 1 1\n3 1 2\n4 2 1\n5 2 2\n6 3 1\n7 3 1\n8 4 2\n9 4 1\n10 5 2\n11 5 1", "pairs 1,2 space"},
		"a labelled path":            {"1\t1\t2\n2\t1\t3\n3\t1\t4\n4\t1\t5\n5\t1\t6\n6\t1\t7\n7\t1\t8\n8\t1\t9", "labelled 1,3 tab"},
		"one wide row":               {"v1 v2 v3 v4 v5 v6 v7 v8 v9", "adjacency 1,2 space"},
		"a weight on some rows":      {"v1 v2 7\nv1 v3 8\nv2 v3\nv2 v4 7", "pairs 1,2 space"},
		"a matrix":                   {",v1,v2,v3\nv1,0,1,0\nv2,1,0,1\nv3,0,1,0", "matrix 1 comma header"},

		"three columns of vertices": {table("p,q,r,s", "0.W,vV,vU,vV"), "refused: --edges-columns q,r or"},
		"two nearest neighbours":    {"pt,near,next\n1,2,3\n2,4,5\n3,6,7\n4,8,9\n5,10,11\n6,12,1\n7,2,4\n8,3,5", "refused: --edges-layout adjacency"},
		"printed by pandas":         {table("   from  to  when", "K  vU  vV  2023-01-02 10:00:00"), "refused: export the table as CSV"},
		"an edge in one cell":       {table(",edge,w", `K,"(U, V)",W`), "refused: both ends"},
		"ruled, with spaces":        {table("p   q   r\n--- --- ---", "U V a T"), "refused: export the table as CSV"},
		"DIMACS":                    {table("p edge 12 24", "e U V"), "refused: --edges-columns 2,3 --edges-where 1=e"},
		"multiline lists":           {table("", "K 1\nV {}"), "refused: write_edgelist"},
	} {
		t.Run(name, func(t *testing.T) { expect(t, outcome(studyOf(t, text.EdgeRole, c.file).Edges(isVertex)), c.want) })
	}
}

func TestItems(t *testing.T) {
	named := table("source,target,status", "vU,vV,active")
	for name, c := range map[string]struct{ edges, file, want string }{
		"bare":                             {"", table("", "U,T"), "pairs 1,2 comma"},
		"a key":                            {"", table("id,user_id,tag", "K,U,T"), "pairs 2,3 comma header"},
		"a key, without a header":          {"", table("", "K,U,T"), "pairs 2,3 comma"},
		"vertices last":                    {"", table("was,wer", "T,U"), "pairs 2,1 comma header"},
		"numbered items first":             {"", table("item,wer", "W,U"), "pairs 2,1 comma header"},
		"a measure first":                  {"", table("weight,vertex,item", "W,U,T"), "pairs 2,3 comma header"},
		"a column of both files":           {named, table("status,craft,emp", "active,T,vU"), "pairs 3,2 comma header"},
		"measures beside the items":        {named, table("craft,conf,year,emp", "T,0.K,19W0,vU"), "pairs 4,1 comma header"},
		"counts under the heading 0":       {"", table("vertex,item,0", "U,1K,1"), "pairs 1,2 comma header"},
		"a series of pandas":               {named, table(",0", `vK,"['T', 'x']"`), "lists 1,2 comma header lists:comma"},
		"lists across the cells":           {named, "v1 x y z\nv2 x\nv3 y z", "lists 1,2 space"},
		"lists behind a key":               {named, "1,v1,x|y\n2,v2,\n3,v3,y|z\n4,v4,x|z", "lists 2,3 comma lists:pipe"},
		"semicolons outrank commas":        {named, "v1\tx, p;y\nv2\tx, p\nv3\ty;z", "lists 1,2 tab lists:semicolon"},
		"quoted text is never split":       {named, "v1\t['x y' 'z']\nv2\t['x y']", "lists 1,2 tab lists:space"},
		"names with spaces":                {named, table("", "vU\tNew T"), "pairs 1,2 tab"},
		"vectors":                          {named, "v1\t[0, 1, 1]\nv2\t[1, 0, 0]", "matrix 1,2 tab lists:comma"},
		"a matrix, its vertices last":      {named, "x,y,gene\n0,1,v1\n1,1,v2\n1,0,v3", "matrix 3 comma header"},
		"sets":                             {named, "x,v1,v2,v3\ny,v2,v4", "sets 1,2 comma"},
		"sets in a cell":                   {named, "x\tv1,v2,v3\ny\tv2,v4", "sets 1,2 tab lists:comma"},
		"numbered columns":                 {named, "id,item1,item2\nv1,7,8\nv2,8,9\nv3,7,9", "lists 1,2 comma header"},
		"counts without a header":          {named, "v1 0 0 3 5\nv2 2 2 0 7\nv3 4 0 0 0", "matrix 1 space"},
		"a matrix of the vertices 0 and 1": {"0 1\n0 2", "id,x,y\n0,1,0\n1,0,1", "matrix 1 comma header"},
		"ratings":                          {"", table("", "U 10K W"), "pairs 1,2 space"},
		"words in a cell":                  {named, "id,tags\nv1,jazz folk\nv2,folk soul\nv3,jazz soul", "lists 1,2 comma header lists:space"},
		"gene sets":                        {named, "x\tna\tv1\tv2\ny\tna\tv2\tv3", "gmt 1,3 tab"},

		"a few phrases":              {named, "id,kind\nv1,B cell\nv2,T cell\nv3,B cell\nv4,T cell\nv5,T helper\nv6,B cell", "lists 1,2 comma header"},
		"sets of numbers in columns": {"", "x,y,z\n1,2,3\n4,5,6\n,7,8\n,9,", "gmx 1 comma header"},
		"a node table":               {named, table("id,town,hue", "vK,T,cW"), "refused: --items-columns id,town,hue"},
		"names or lists":             {named, "v1\tAcid Jazz\nv2\tAcid Rock\nv3\tJazz Rock", "refused: --list-separator none or"},
		"sets among columns":         {named, "term,p,genes\nx,0.1,v1/v2\ny,0.2,v2/v3", "refused: --items-layout sets --items-columns term,genes"},
		"sets of numbers":            {"", "x 1 2 3\ny 2 4", "refused: --items-layout sets"},
		"objects":                    {named, "v1\t[{\"id\": 1}]\nv2\t[{\"id\": 2}]", "refused: objects"},
		"edges":                      {"", table("source,target", "U,V"), "refused: swapped"},
	} {
		t.Run(name, func(t *testing.T) {
			edges := studyOf(t, text.EdgeRole, cmp.Or(c.edges, table("", "U V")))
			expect(t, outcome(studyOf(t, text.ItemRole, c.file).Items(EdgeFiles{Tables: []*Study{edges}})), c.want)
		})
	}
}

func TestASecondColumnThatJoinsIsPointedOut(t *testing.T) {
	edges := EdgeFiles{Tables: []*Study{studyOf(t, text.EdgeRole, table("", "vU vV"))}}
	for header, warned := range map[string]bool{"giver,taker,tag": true, "vertex,taker,tag": false} {
		p, err := studyOf(t, text.ItemRole, table(header, "vU,vV,T")).Items(edges)
		if err != nil || strings.Contains(fmt.Sprint(p.Diagnostics), `Columns={"taker", "tag"}`) != warned {
			t.Errorf("%s: %v, %v", header, p, err)
		}
	}
}
