// Package format recognises and reads the files that have a name of their own, such as GraphML or GAF.
//
// Each format is a row of the table in known.go, and is known by its first bytes, its headings or its file's name.
// It is read in one of three ways: directly; by parsing it into a [Document]; or by package table, under a schema.
package format
