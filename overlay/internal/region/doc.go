// Package region is subgraphs as lists of neighbours: inducing one inside another, its core and
// its components. It knows no items. Both the cover and the search are built on it.
package region
