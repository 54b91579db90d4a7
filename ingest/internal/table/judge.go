package table

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
)

// isPlainHeader reports whether a row reads as headings whatever stands below it.
func (j headerJudge) isPlainHeader(r row) bool {
	_, _, hasEnds := endColumns(r.cells)
	return hasEnds || (isHeading(r.cell(0)) && isHeading(r.cell(1)) && !hasDigit(r.cell(0)))
}

// vertexCells returns the cells of a row that may be vertices.
func (j headerJudge) vertexCells(r row) []string {
	if j.role != text.EdgeRole {
		return r.cells[:1]
	}
	return r.cells[:min(len(r.cells), 3)]
}

func (j headerJudge) hasKnownVertex(r row) bool {
	return slices.ContainsFunc(j.vertexCells(r), j.known.has)
}

// judge weighs the evidence about a first row, strongest first.
func (j headerJudge) judge(first row, body rows) verdict {
	body = body.without(first.Text)
	below := body.holds
	recurs := func(cell string) bool { return j.known.has(cell) || below(cell) }
	switch {
	case j.hasNamedColumns(first), j.role != text.EdgeRole && headsMatrix(first, body, j.known):
		return isHeader
	case j.isPlainHeader(first) && !j.bearsOut(first, body, recurs):
		return isHeader
	case first.cells[0] == "" && len(first.cells) > 2 &&
		(!slices.ContainsFunc(first.cells, recurs) || ascend(first.cells[1:]) && body.areCounted() || headsMatrix(first, body, j.known)):
		return isHeader
	case j.hasKnownVertex(first):
		return isData
	case slices.ContainsFunc(first.cells[:min(len(first.cells), 2)], below):
		return isData
	}
	return j.judgeByLook(first, body)
}

func (j headerJudge) hasNamedColumns(r row) bool {
	return slices.ContainsFunc(j.named, func(name string) bool {
		return !isInteger(name) && slices.ContainsFunc(r.cells, func(cell string) bool { return sameHeading(cell, name) })
	})
}

// bearsOut reports whether names that read as headings are in use as data all the same.
func (j headerJudge) bearsOut(first row, body rows, recurs func(string) bool) bool {
	if j.role != text.EdgeRole {
		// A vertex named like a heading has a row of its own further down, unless this is it.
		return j.known.has(first.cells[0]) && (recurs(first.cell(1)) || !slices.Contains(body.column(0), first.cells[0]))
	}
	if _, _, hasEnds := endColumns(first.cells); hasEnds {
		return every(first.cells[:2], recurs)
	}
	return slices.ContainsFunc(first.cells[:2], recurs)
}

// judgeByLook decides about a row whose names occur nowhere else.
func (j headerJudge) judgeByLook(first row, body rows) verdict {
	body = body[:min(len(body), 256)]
	a, b := first.cell(0), first.cell(1)
	switch {
	case j.hasPlaceholders(first, body):
		return isHeader
	case j.role == text.EdgeRole && (a+b == "xy" || a+b == "ij") && inSeries(a, body.column(0)):
		return isUnclear
	case inSeries(a, body.column(0)) || IsNumber(a) || isMissingWord(a):
		return isData
	case isHeading(a) && (len(body) > 0 || isHeading(b)), isHeading(b) && !inSeries(b, body.column(1)) && len(body) > 0:
		return isHeader
	case differsInKind(first, body):
		return isHeader
	case resemblesData(first, body):
		return isData
	}
	return isUnclear
}

// hasPlaceholders knows "u v", and the numbers that pandas gives columns without names.
func (j headerJudge) hasPlaceholders(first row, body rows) bool {
	a, b := first.cell(0), first.cell(1)
	if a == "0" && b == "1" {
		return len(body) > 0 && !slices.ContainsFunc(body.column(0), IsNumber)
	}
	return a+b == "uv" && !most(body.column(0), func(name string) bool { return len(name) == 1 && !j.known.has(name) })
}

// differsInKind reports whether a row has words where the rows below have numbers or codes.
func differsInKind(first row, body rows) bool {
	a, b := first.cell(0), first.cell(1)
	switch {
	case every(first.cells, func(cell string) bool { return !IsNumber(cell) }) && headsNumbers(first, body):
		return true
	case areTwins(a, b) && len(body) > 0 && !slices.ContainsFunc(body.column(0), func(name string) bool { return stem(name) != "" }):
		return true
	}
	return !hasDigit(a+b) && b != "" && every(body.column(0), hasDigit) && every(body.column(1), hasDigit)
}

func resemblesData(first row, body rows) bool {
	b := first.cell(1)
	return len(body) == 0 || b == "" || slices.ContainsFunc(first.cells, IsNumber) || inSeries(b, body.column(1)) || sharesParts(b, body)
}

// headsNumbers reports whether a word of the row stands over a column of numbers.
func headsNumbers(first row, body rows) bool {
	for column, cell := range first.cells[:min(len(first.cells), 16)] {
		if cell != "" && !isMeasure(cell) && !isMissingWord(cell) && (!hasDigit(cell) || areTwins(cell, first.cell(column+1))) &&
			every(body.column(column), isMeasure) {
			return true
		}
	}
	return false
}

func inSeries(name string, others []string) bool {
	wanted := series(name)
	return wanted != "" && slices.ContainsFunc(others, func(other string) bool { return series(other) == wanted })
}

// sharesParts reports whether a cell and a list below it have a name in common.
func sharesParts(cell string, body rows) bool {
	own := setOf(append(looseParts(cell), cell))
	return slices.ContainsFunc(body.from(1), func(other string) bool {
		return own.has(other) || slices.ContainsFunc(looseParts(other), own.has)
	})
}
