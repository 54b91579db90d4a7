// Package collect receives the vertices, edges and items that readers find, holds them to the limits, and joins
// the names of the files. Readers hand a [Sink] names as they are written. It spells them as the user asked, and
// each file's [Reading] then goes to a [PairSet], where aliases rename them. All of that works on keys, and none of it
// copies the pairs.
package collect
