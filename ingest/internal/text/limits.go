package text

// Input past these limits is refused. docs/files.md states them.
const (
	MaxNameBytes = 64 << 10
	MaxLineBytes = 256 << 20 // also one tag, text or value
	MaxNames     = 1 << 28   // vertices, and items
	MaxPairs     = 1<<31 - 1 // edges, and holdings, before folding
	MaxColumns   = 1 << 22   // of a 0/1 matrix
	maxCellLines = 1000      // that one quoted cell may span
	maxXMLDepth  = 100
	maxZstdBytes = 256 << 20 // of window
)

// A sample is this much of a file's top.
const (
	SampleLines     = 2048
	maxSampledLines = 1 << 20 // with the blank ones and comments
	sampleBytes     = 64 << 10
	MinSampleLines  = 32 // even past sampleBytes, so that one hub does not hide the rest
)
