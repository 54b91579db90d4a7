package explorer

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// halfMined stops a run at its first checkpoint that has some connectors.
var halfMined = checkpoint.Options{MinItems: 1, RunOptions: checkpoint.RunOptions{Workers: 1, MaxConnectors: 5}}

func TestPagesStayAtACheckpointUntilAskedToMoveOn(t *testing.T) {
	s := exploreWith(t, oracle.Exponential(8), halfMined)
	half, old := s.store.Info(), s.current.store
	s.get("/").says("Its run has stopped. To finish it: cooma resume "+s.dir).omits("A run is writing", "Move on")

	whole, err := checkpoint.Resume(t.Context(), s.dir, checkpoint.RunOptions{})
	must(t, err)
	s.get("/?sort=items").says(fmt.Sprint(half.Connectors, " connectors Download"), "The run has finished since").
		omits("has stopped")
	if got := s.request(http.MethodPost, "/newest").Code; got != http.StatusSeeOther {
		t.Errorf("moving on gives the status %d", got)
	}
	s.get("/").says(fmt.Sprint(whole.Connectors, " connectors Download")).
		omits("unfinished", "Another store", "Move on")
	s.closing.Wait()
	if _, err := old.View(); !errors.Is(err, kv.ErrClosed) {
		t.Errorf("the old checkpoint is still open: %v", err)
	}
}

func TestAStoreThatIsMinedAgainIsNotServedStale(t *testing.T) {
	whole := checkpoint.Options{MinItems: 1}
	for name, test := range map[string]struct{ first, second checkpoint.Options }{
		"another job":           {whole, checkpoint.Options{MinItems: 1, MinSize: 3}},
		"the same job":          {whole, whole},
		"the same job finished": {halfMined, whole},
		"the same job begun":    {whole, halfMined},
	} {
		t.Run(name, func(t *testing.T) {
			s := exploreWith(t, oracle.Exponential(8), test.first)
			s.get("/").omits("deleted", "Another store")
			must(t, os.RemoveAll(s.dir))
			response{t, "/", s.request(http.MethodGet, "/").Body.String()}.says("This store has been deleted or moved")
			mineInto(t, s.dir, oracle.Exponential(8), test.second)
			now, err := kv.Stat(t.Context(), s.dir)
			must(t, err)
			s.get("/").says("Another store was found in this folder",
				fmt.Sprint(now.Connectors, " connectors Download")).omits("deleted")
		})
	}
}
