package ingest

import (
	"strings"
	"testing"
)

func folderTrial(items files, opts Options, want string, said ...string) trial {
	opts.Items = "i"
	return trial{edges: abcEdges, more: items, opts: opts, want: want, says: said}
}

func TestHivePartitions(t *testing.T) {
	type vertex struct {
		Name string `parquet:"vertex"`
	}
	type scored struct {
		Name string  `parquet:"vertex"`
		P    float64 `parquet:"pval"`
	}
	byItem := func(heading, x, y string) files {
		return files{"i/" + heading + "=x/data_0": x, "i/" + heading + "=y/data_0": y, "i/_SUCCESS": "done"}
	}
	records := func(rows ...string) string { return "{" + strings.Join(rows, "}\n{") + "}\n" }
	byYear := files{"i/year=1/part-0.jsonl": records(`"vertex": "a", "item": "x"`, `"vertex": "b", "item": "x"`),
		"i/year=2/part-0.jsonl": records(`"vertex": "b", "item": "y"`, `"vertex": "c", "item": "y"`)}
	runTrials(t, map[string]trial{
		"by item": folderTrial(byItem("item", parquetOf(t, []vertex{{"a"}, {"b"}}),
			parquetOf(t, []vertex{{"b"}, {"c"}})),
			Options{}, abc),
		"by item, beside scores": folderTrial(byItem("colour",
			parquetOf(t, []scored{{"a", 0.5}, {"b", 0.1}}), parquetOf(t,
				[]scored{{"b", 0.2}, {"c", 0.3}})), Options{}, abc),
		"by item, as text": folderTrial(byItem("item", "vertex\na\nb\n", "vertex\nb\nc\n"), Options{}, abc),
		"by item, as text with scores": folderTrial(byItem("item", "vertex,score\na,1\n", "vertex,score\nb,2\n"),
			Options{},
			"", `column "item" stands only in the names of its folders`),
		"escaped": folderTrial(files{"i/item=x%2Fy/0": parquetOf(t, []vertex{{"a"}, {"b"}}),
			"i/item=__HIVE_DEFAULT_PARTITION__/0": parquetOf(t,
				[]vertex{{"c"}})}, Options{}, "a-b b-c / a:x/y b:x/y c:"),
		"without headings": folderTrial(files{"i/x/part-0.parquet": parquetOf(t, []vertex{{"a"}, {"b"}}),
			"i/y/part-0.parquet": parquetOf(t, []vertex{{"b"}, {"c"}})}, Options{}, abc),
		"lists with numbers in their names": folderTrial(files{"i/block1.txt": "a\nb\n", "i/block2.txt": "b\nc\n"},
			Options{},
			"a-b b-c / a:block1 b:block1+block2 c:block2"),
		"by year": folderTrial(byYear, Options{}, abc, `"year=1", are not read as a column`,
			"1 more of the folder's files"),
		"a condition on year": folderTrial(byYear, itemsWhere("year=1"), "a-b b-c / a:x b:x c:"),
	})
}

func TestTablesWithOldVersionsAreRefused(t *testing.T) {
	with := func(path string) files { return files{"i/0.csv": abcItems, path: "{}"} }
	runTrials(t, map[string]trial{
		"Hudi":             folderTrial(with("i/.hoodie/hoodie.properties"), Options{}, "", "Hudi"),
		"a Hudi partition": folderTrial(with("i/.hoodie_partition_metadata"), Options{}, "", "Hudi"),
		"Delta Lake":       folderTrial(with("i/_delta_log/0.json"), Options{}, "", "Delta Lake"),
		"Iceberg":          folderTrial(with("i/metadata/v1.metadata.json"), Options{}, "", "Iceberg"),
	})
}

func TestIDsThatRestartInEachFile(t *testing.T) {
	const both, warning = "a-b b-c / a:x+y b:x+y c:y", `2 of its 3 vertices, such as "a", stand in an earlier file`
	counted := folderTrial(files{"i/image1.csv": "cell,type\nc1,x\nc2,x\nc2,y\n",
		"i/image2.csv": "cell,type\nc1,y\nc2,x\nc2,y\n"},
		Options{}, "c1-c2 / c1:x+y c2:x+y", `such as "c1"`)
	counted.edges = "c1,c2\n"
	runTrials(t, map[string]trial{
		"matrices": folderTrial(files{"i/1.csv": "id,x,y\na,1,0\nb,1,1\n", "i/2.csv": "id,x,y\na,0,1\nb,0,1\nc,0,1\n"},
			Options{}, both, warning),
		"counted names": counted,
		"the shards of one table": folderTrial(files{"i/part-0.csv": "vertex,item\na,x\nb,y\n",
			"i/part-1.csv": "vertex,item\na,y\nb,x\nc,y\n"},
			Options{}, both),
		"a file for each item": folderTrial(files{"i/x.csv": "vertex,item\na,x\nb,x\n",
			"i/y.csv": "vertex,item\na,y\nb,y\nc,y\n"},
			Options{}, both),
	})
}
