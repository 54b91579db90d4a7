//go:build !unix

package database

func descriptorLimit() int { return mostDescriptors }
