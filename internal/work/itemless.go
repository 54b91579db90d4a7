package work

import "github.com/cooma/cooma/internal/connector"

// EmitItemless emits the components of the graph's core that share no item, if they are wanted.
// They are the only connectors without one, so miners need not search for such.
func (g *Goal) EmitItemless(host Host) {
	if !g.Enough(nil) || g.Shard != 0 {
		return
	}
	n := g.Graph.NumVertices()
	splitter := connector.NewSplitter(n, g.Graph.Neighbours, nil, connector.Plain, g.MinDegree)
	var shared []uint32
	for component, edges := range splitter.Parts(connector.All(n)) {
		if shared = connector.Shared(shared, g.Graph.Items, component, 0); len(shared) == 0 && g.Fits(component) {
			host.Emit(component, edges, 0)
		}
	}
}
