// Package collect receives the vertices, edges and items that readers find, and holds them to the limits.
package collect
