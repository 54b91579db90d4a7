// Package association tests connectors against a trait of their items, by the Cochran-Mantel-Haenszel statistic under
// χ² or by its exact tail, with Tarone's correction for the number of tests. docs/association.md has the definitions.
//
// A [Study] arranges the samples, a [Tester] turns a connector into margins and those into a [Score], and a [Search]
// finds Tarone's k. The package reads no store and no file.
package association
