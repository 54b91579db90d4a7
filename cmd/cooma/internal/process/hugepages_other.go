//go:build !linux

package process

func preferHugePages(_ int64, freed func()) { freed() }
