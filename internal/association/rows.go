package association

import "github.com/cooma/cooma/internal/flat"

// rows holds the samples of vertices as bits, one stratum after another. A vertex has a row
// if it has at least as many items as a row has words, so rows take at most twice the memory of the lists.
type rows struct {
	words int
	rowOf []uint32 // by vertex
	bits  []uint64
	cases []uint64 // a row of all the cases
	ends  []uint32 // by stratum: the bit after its last
}

func newRows(g *flat.Graph, roles []role, strata int) rows {
	r := rows{rowOf: make([]uint32, g.NumVertices()), ends: make([]uint32, strata)}
	tested := func(of role) bool { return of.sample && of.stratum >= 0 }
	for _, role := range roles {
		if tested(role) {
			r.ends[role.stratum]++
		}
	}
	total := uint32(0)
	for i, size := range r.ends {
		r.ends[i], total = total, total+size // each moves to its end as its samples are placed
	}
	r.words = int(total/64) + 1
	r.cases = make([]uint64, r.words)
	places := make([]uint32, len(roles))
	for item, role := range roles {
		if tested(role) {
			places[item] = r.ends[role.stratum]
			r.ends[role.stratum]++
			if role.isCase {
				setBit(r.cases, places[item])
			}
		}
	}
	withRows := 0
	for v := range uint32(g.NumVertices()) {
		if r.rowOf[v] = uint32(withRows); len(g.Items(v)) >= r.words {
			withRows++
		}
	}
	r.bits = make([]uint64, (withRows+1)*r.words) // the spare row keeps a damaged record within bounds
	for v := range uint32(g.NumVertices()) {
		if items := g.Items(v); len(items) >= r.words {
			row := r.row(v)
			for _, item := range items {
				if tested(roles[item]) {
					setBit(row, places[item])
				}
			}
		}
	}
	return r
}

func setBit(row []uint64, place uint32) { row[place/64] |= 1 << (place % 64) }

func (r *rows) row(v uint32) []uint64 { return r.bits[int(r.rowOf[v])*r.words:][:r.words] }
