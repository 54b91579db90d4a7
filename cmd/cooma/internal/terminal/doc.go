// Package terminal words what a person is told on the way: progress, forecasts, summaries and commands to paste.
// It defines no flag, and results go through package output.
package terminal
