package ingest

// Input past these limits is refused. docs/input.md states them.
const (
	maxNameBytes = 64 << 10
	maxLineBytes = 256 << 20 // also one XML token
	maxNames     = 1 << 28   // vertices, and items
	maxPairs     = 1<<31 - 1 // edges, and holdings, before folding
	maxColumns   = 1 << 22   // of a 0/1 matrix
	maxCellLines = 1000      // that one quoted cell may span
	maxXMLDepth  = 100
	maxZstdBytes = 256 << 20 // of window
)

// Detection looks at this much of a table.
const (
	sampleLines    = 2048
	sampleBytes    = 64 << 10
	minSampleLines = 32 // even past sampleBytes, so that one hub does not hide the rest
	sampleCells    = 2048
	hubCells       = 16 // more than a stray separator or a few further columns explain
	maxTitleRows   = 10
)
