package overlay

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cooma/cooma/internal/work"
)

// weights says how many connectors of the tree one stands for, in each trial.
type weights [work.MostTrials]float64

// stratum is what the nodes of one pool have in common, each in steps.
type stratum struct {
	size  int
	later int // base connectors after the label that hold a vertex, on average
	lack  int // of items
}

// step numbers values exactly up to 64, and by 15% at a time above. Coarse steps are far fewer.
func (s *sampler) step(value int) int {
	exact, factor := 64, 1.15
	if s.Coarse {
		exact, factor = 12, 1.2
	}
	if value <= exact {
		return value
	}
	return exact + 1 + int(math.Log(float64(value)/float64(exact+1))/math.Log(factor))
}

// poolNodes is how many nodes of a pool a trial expands.
const poolNodes = 3

// mostWeight keeps all sums finite.
const mostWeight = 1e250

// pool keeps, for each trial, a few of the nodes that it is offered, which share the weight of all.
type pool [work.MostTrials][]drawn

type drawn struct {
	*sampled
	weight float64
}

// sampled is a node that some trial has drawn.
type sampled struct {
	node
	weights weights
}

// offer is VarOpt sampling, which is systematic sampling
// by weight for a stream. Of one node too many, the light ones are given equal weight, and
// one of them is dropped with a chance that leaves each its weight on average.
func offer(kept []drawn, d drawn, rng *rand.Rand) (_ []drawn, taken bool) {
	at := len(kept)
	for kept = append(kept, d); at > 0 && kept[at-1].weight > d.weight; at-- {
		kept[at] = kept[at-1]
	}
	if kept[at] = d; len(kept) <= poolNodes {
		return kept, true
	}
	light, sum := 2, kept[0].weight+kept[1].weight
	for ; light < len(kept) && kept[light].weight < sum/float64(light-1); light++ {
		sum += kept[light].weight
	}
	equal, drop := sum/float64(light-1), 0
	for chance := rng.Float64(); drop < light-1; drop++ {
		if chance -= 1 - kept[drop].weight/equal; chance < 0 {
			break
		}
	}
	for i := range light {
		kept[i].weight = equal
	}
	return slices.Delete(kept, drop, drop+1), drop != at
}

// close returns each drawn node once, with its weight in every trial.
func (p *pool) close() (nodes []*sampled) {
	for trial, kept := range p {
		for _, d := range kept {
			if d.weights == (weights{}) {
				nodes = append(nodes, d.sampled)
			}
			d.weights[trial] = min(d.weight, mostWeight)
		}
	}
	return nodes
}
