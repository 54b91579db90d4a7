package table

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/natural"
)

// shardName knows the files into which programs split one table.
var shardName = regexp.MustCompile(`^(part|data|chunk|shard|block)[-_.]?\d|^\d+_\d+_`)

// warnOfSharedVertices doubts a part of a folder of items whose vertices the earlier parts have too. Where each
// file is an image or a sample and numbers its own objects, different objects would become one vertex.
func (l *loader) warnOfSharedVertices(reading *collect.Reading) {
	if l.Like == nil || l.Role != text.ItemRole || l.Item != "" || l.listsSets() ||
		!slices.Equal(l.Report.Header, l.Like.Report.Header) || l.Typed != nil && l.Typed.Partitioned {
		return
	}
	o := reading.Overlap()
	// In pairs a vertex may well have rows in two parts. A row of a matrix or of a list is all that a vertex has.
	oneRowEach := reading.Len() == l.count
	wholeRows := l.Grid != nil || oneRowEach && o.Pairs > l.count
	isShard := shardName.MatchString(filepath.Base(l.Name)) && filepath.Dir(l.Name) == filepath.Dir(l.Like.Name)
	if o.Vertices > 1 && (wholeRows || !isShard && o.Items > 1 && (o.Restarts || oneRowEach)) {
		l.Warnf("ids-restart", "%d of its %d vertices, such as %s, stand in an earlier file of the folder too, "+
			"and each is read as one vertex with the items of all; if each file has its own ids, "+
			"mine the files one by one, or put the file's name into the ids",
			o.Vertices, reading.Len(), text.Excerpt(o.Example))
	}
}

// identities holds the different things that a table with several kinds of identifier names.
// Each is its identifiers, with a zero byte after each.
type identities struct {
	all     map[string]bool
	scratch []byte
}

// noteIdentities adds the one or two things that the row is about. A cell that lists several identifies none.
func (l *loader) noteIdentities() {
	ids := &l.identities
	for end := 0; len(l.Identifiers) > 1 && (end == 0 || end == 1 && l.Role == text.EdgeRole); end++ {
		ids.scratch = ids.scratch[:0]
		for _, kind := range l.Identifiers {
			if kind.Separator == 0 {
				ids.scratch = append(ids.scratch, l.cell([2]int{kind.Head, kind.Tail}[end])...)
			}
			ids.scratch = append(ids.scratch, 0)
		}
		if !ids.all[string(ids.scratch)] {
			ids.all[string(ids.scratch)] = true
		}
	}
}

// mergedBy finds the names of one kind that stand for several things, as a gene symbol may for two accessions.
func (ids *identities) mergedBy(kinds []detect.Kind, chosen int) (merge collect.Merge) {
	for other, kind := range kinds {
		if kind.Trim != nil {
			continue
		}
		first, several := map[string]string{}, map[string][]string{}
		for identity := range ids.all {
			cells := strings.Split(identity, "\x00")
			kinds[chosen].Each(cells[chosen], func(name string) {
				switch id, known := cells[other], first[name]; {
				case id == "" || id == "-" || id == known:
				case known == "":
					first[name] = id
				default:
					several[name] = append(several[name], id)
				}
			})
		}
		if len(several) > merge.Vertices {
			name := slices.MinFunc(slices.Collect(maps.Keys(several)), natural.Compare)
			written := slices.SortedFunc(slices.Values(append(several[name], first[name])), natural.Compare)
			merge = collect.Merge{Vertices: len(several), Name: name, Written: slices.Compact(written)}
		}
	}
	return merge
}
