package output

import (
	"github.com/spf13/pflag"

	"github.com/cooma/cooma/cmd/cooma/internal/explorer"
	"github.com/cooma/cooma/kv"
)

// report describes the running command, less the flags that only say where its rows go.
func (o *Destination) report(store *kv.Store) explorer.Report {
	dir := o.cmd.Flags().Arg(0)
	words := []string{o.cmd.Name(), dir}
	o.cmd.Flags().Visit(func(flag *pflag.Flag) {
		list, repeatable := flag.Value.(pflag.SliceValue)
		switch {
		case flag.Name == "format" || flag.Name == "output":
		case repeatable:
			for _, value := range list.GetSlice() {
				words = append(words, "--"+flag.Name, value)
			}
		case flag.NoOptDefVal != "":
			words = append(words, "--"+flag.Name+"="+flag.Value.String())
		default:
			words = append(words, "--"+flag.Name, flag.Value.String())
		}
	})
	return explorer.Report{Store: dir, Info: store.Info(), Command: words, Summary: o.Summary}
}
