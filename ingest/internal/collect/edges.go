package collect

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
)

// InEdges reports whether an edge file that has been read names a vertex. The name is spelt already.
func (c *Collector) InEdges(name string) bool {
	key, ok := c.vertices.Find(name)
	return ok && slices.ContainsFunc(c.sources, func(s *Source) bool {
		return s.Role == text.EdgeRole && slices.ContainsFunc(s.Piles, func(p *Pile) bool { return p.named.Has(key) })
	})
}
