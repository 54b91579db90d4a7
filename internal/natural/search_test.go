package natural

import "testing"

func TestSearchRatesTexts(t *testing.T) {
	for _, test := range []struct {
		typed, text string
		want        Fit
	}{
		{"sao paulo", "São Paulo", Exact},
		{"SÃO  PAULO ", "Sao Paulo FC", Prefix},
		{"lodz", "Łódź", Exact},
		{"NASA's Curiosity", "NASA’s Curiosity Mars Rover", Prefix},
		{"nasa’s", "NASA's", Exact},
		{"l´equipe", "L'Équipe", Exact},
		{"1914-18", "1914–18", Exact},
		{"ｔｐ５３", "TP53", Exact},
		{"ribosomal mitochondrial", "mitochondrial large ribosomal subunit", WholeWords},
		{"ribosom mito", "mitochondrial large ribosomal subunit", WordParts},
		{"RPL39", "MRPL39", WordParts},
		{"GAL1", "GAL11", Prefix},
		{"mitochondrial nuclear", "mitochondrial translation", NoFit},
		{"#", "C#", WordParts},
		{"#", "C++", NoFit},
	} {
		if got := NewSearch(test.typed).Fit(test.text); got != test.want {
			t.Errorf("%q in %q: got %d, want %d", test.typed, test.text, got, test.want)
		}
	}
}
