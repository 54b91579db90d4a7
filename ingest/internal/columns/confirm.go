package columns

import "strconv"

// The top of a large table cannot prove every choice. These check the rest, once the files are read.

// ConfirmEnds refuses an edge file of so many rows if the column that was taken for a row id ends among the
// vertices, as it may then be one end of each edge.
func (t *Table) ConfirmEnds(rows int) error {
	if t.skippedID == nil {
		return nil
	}
	first, _ := strconv.Atoi(t.skippedID[0].Values[0])
	for back := 1; back <= Enough; back++ {
		if t.Other.Has(strconv.Itoa(first + rows - back)) {
			return t.askForEnds(t.skippedID)
		}
	}
	return nil
}

// ConfirmVertices refuses an item file whose column of vertices may be a row id, unless it names nearly the same
// vertices as the edge files. It is given their number in the item files, and that of those which only one side has.
func (t *Table) ConfirmVertices(listed, unshared int) error {
	if t.doubt == nil || 10*unshared <= listed {
		return nil
	}
	return t.Refuse("vertex-column-unclear", "%s", t.doubt)
}
