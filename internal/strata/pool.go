package strata

import (
	"math/rand/v2"
	"slices"

	"github.com/cooma/cooma/internal/work"
)

// weights says how many connectors of the tree one stands for, in each trial.
type weights [work.MostTrials]float64

func (w weights) mean(trials int) (sum float64) {
	for _, weight := range w {
		sum += weight
	}
	return sum / float64(trials)
}

func (w weights) times(factor float64) weights {
	for trial := range w {
		w[trial] = float64(w[trial] * factor)
	}
	return w
}

// stratum is the grades of the traits that the nodes of one pool have in common.
type stratum [3]int

// grade uses no logarithm, whose last bit may differ between machines.
func (r resolution) grade(value int) int {
	if value <= r.exact {
		return value
	}
	grade := r.exact
	for bound := float64(r.exact + 1); bound <= float64(value); bound *= r.factor {
		grade++
	}
	return grade
}

// maxWeight keeps all sums finite.
const maxWeight = 1e250

// pool keeps, for each trial, a few of the nodes that it is offered, which share the weight of all.
type pool [work.MostTrials][]drawn

type drawn struct {
	*sampled
	weight float64
}

// sampled is a node that some trial has drawn.
type sampled struct {
	node    []uint32
	traits  Traits
	weights weights
}

// offer reports whether some trial keeps the node.
func (p *pool) offer(x *sampled, w weights, capacity int, rng *rand.Rand) (kept bool) {
	for trial, weight := range w {
		if taken := false; weight > 0 {
			p[trial], taken = offer(p[trial], drawn{x, weight}, capacity, rng)
			kept = kept || taken
		}
	}
	return kept
}

// offer is VarOpt sampling. Of one node too many, the light ones are given equal weight,
// and one of them is dropped with a chance that leaves each its weight on average.
func offer(kept []drawn, d drawn, capacity int, rng *rand.Rand) (_ []drawn, taken bool) {
	at := len(kept)
	for kept = append(kept, d); at > 0 && kept[at-1].weight > d.weight; at-- {
		kept[at] = kept[at-1]
	}
	if kept[at] = d; len(kept) <= capacity {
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
			d.weights[trial] = min(d.weight, maxWeight)
		}
	}
	return nodes
}
