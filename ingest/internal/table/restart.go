package table

import (
	"path/filepath"
	"regexp"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// shardName knows the files into which programs split one table.
var shardName = regexp.MustCompile(`^(part|data|chunk|shard|block)[-_.]?\d|^\d+_\d+_`)

// warnOfSharedVertices doubts a part of a folder of items whose vertices the earlier parts have too. Where each
// file is an image or a sample and numbers its own objects, different objects would become one vertex.
func (l *lane) warnOfSharedVertices(reading *collect.Reading) {
	if l.Like == nil || l.Role != text.ItemRole || l.Item != "" || l.listsSets() ||
		!slices.Equal(l.Report.Header, l.Like.Report.Header) || l.Typed != nil && l.Typed.Partitioned {
		return
	}
	o := reading.Overlap()
	// In pairs a vertex may well have rows in two parts. A row of a matrix or of a list is all that a vertex has.
	oneRowEach := reading.Len() == l.count
	wholeRows := l.Grid != nil || oneRowEach && (l.Traits != nil || !l.ReadsTwoColumns() || l.List.Separator != 0)
	isShard := shardName.MatchString(filepath.Base(l.Name)) && filepath.Dir(l.Name) == filepath.Dir(l.Like.Name)
	if o.Vertices > 1 && (wholeRows || !isShard && o.Items > 1 && (o.Restarts || oneRowEach)) {
		l.Warnf("ids-restart", "%d of its %d vertices, such as %s, stand in an earlier file of the folder too, "+
			"and each is read as one vertex with the items of all; if each file has its own ids, "+
			"mine the files one by one, or put the file's name into the ids",
			o.Vertices, reading.Len(), text.Excerpt(o.Example))
	}
}
