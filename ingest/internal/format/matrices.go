package format

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/internal/diagnostic"
)

// gct is GenePattern's matrix of expression, versions 1.2 and 1.3.
var gct = []detect.Schema{{Cells: detect.Numbers, Separator: '\t', Sized: true}}

// pcl is Stanford's, and the CDT that Cluster makes of it.
var pcl = []detect.Schema{{
	Marks: []string{"GWEIGHT"}, Cells: detect.Numbers,
	Captions: []string{"GWEIGHT", "GORDER"}, Remarks: []string{"EWEIGHT", "EORDER", "AID"},
}}

// roary is gene_presence_absence.csv, whose cells are locus tags. Panaroo's has no statistics between the annotation
// and the samples, so there a column "QC" is a sample.
var roary = []detect.Schema{
	{
		Marks: []string{"Gene", "Non-unique Gene name", "Annotation", "Accessory Order with Fragment"},
		Cells: detect.Presence, Captions: slices.Concat(roaryCaptions, []string{"QC", "Inference"}),
	},
	{Marks: []string{"Gene", "Non-unique Gene name", "Annotation"}, Cells: detect.Presence, Captions: roaryCaptions},
}

// roaryCaptions are those that no sample could be called.
var roaryCaptions = []string{
	"Annotation", "No. isolates", "No. sequences", "Avg sequences per isolate", "Genome Fragment",
	"Order within Fragment", "Accessory Fragment", "Accessory Order with Fragment",
	"Min group size nuc", "Max group size nuc", "Avg group size nuc",
}

// pyseer is the lines "SEQUENCE | sample:1 sample:1" that it reads, and that unitig-caller and fsm-lite write.
var pyseer = []detect.Schema{{Cells: detect.Counts, Separator: '|'}}

var dbgwas = []detect.Schema{{Cells: detect.Numbers, Separator: ' ', Captions: []string{"ps"}}}

var codedByMinorAllele = diagnostic.Warningf("coded-by-minor-allele",
	"DBGWAS codes all_rows.binary by minor allele, so it is no table of presence: "+
		"for a unitig that most samples have, 1 means absent. "+
		"Invert the rows that step1/weight_correction marks -1, or use the table of unitig-caller")
