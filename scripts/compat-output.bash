# shellcheck shell=bash disable=SC2154 # scripts/compat and its jobs set old, new, rows, root, job, vertex and item
# The part of scripts/compat that holds what programs read to the bytes of a release.

# same STORE REFERENCE COMMAND FLAGS...: the tree's answer on STORE is the release's on REFERENCE.
# Parquet may be encoded in another way, so its schema and values are compared.
# The array "only_new" may hold flags that ask the tree for what the release did unasked.
only_new=()
same() {
	local want="$2.answers/${*:3}"
	[[ -e $want ]] || { mkdir -p "$2.answers" && run "$old" "$3" "$2" "${@:4}" >"$want"; }
	run "$new" "$3" "$1" "${@:4}" "${only_new[@]}" >got
	if [[ $* == *'--format parquet'* ]]; then
		[[ $(run "$rows" got) == "$(run "$rows" "$want")" ]] || fail "$1 answers \"${*:3}\" with other rows or another schema"
	else
		cmp got "$want" >&2 || fail "$1 answers \"${*:3}\" with other bytes"
	fi
}

# ask COMMAND FLAGS... puts a question to the release's store and to the tree's.
ask() {
	same whole whole "$@"
	same mined whole "$@"
}

ask_in_every_format() {
	local format
	for format in $(choices "$old" query --format); do
		case $format in
		table | html) ;; # for people
		graphml | dot | svg) ask "$@" --format "$format" --limit 3 ;;
		*) ask "$@" --format "$format" ;;
		esac
	done
	[[ -s "whole.answers/$* --format jsonl" ]] || fail "the release answers \"$*\" with nothing"
}

check_answers() {
	local format sort
	ask_in_every_format query --min-size 2 --max-size 1100 --min-items 2
	for format in csv tsv jsonl; do
		ask recommend "$vertex" --format $format
		ask sets --min-edges 1 --min-items 2 --min-subgraphs 2 --format $format
	done
	for sort in $(choices "$old" query --sort); do ask query --format jsonl --sort "$sort" --min-size 2 --limit 200; done
	ask query --count --min-density 0.3
}

check_top() {
	ask_in_every_format top
	ask top --format jsonl --max-overlap 0.9 --limit 0 --max-size 20
	ask query --format jsonl --max-overlap 0.3
}

# Each program labels its own store, and every second name stays without a label.
check_labels() {
	local kind
	for kind in vertices items; do
		run "$old" query whole --format jsonl |
			jq -rs --arg kind $kind '["name", "label"], ([.[][$kind][]] | unique | .[range(0; length; 2)] | [., "Ünit \(.), <b>"]) | @csv' >$kind.csv
	done
	run "$old" label whole --vertices vertices.csv --items items.csv
	run "$new" label mined --vertices vertices.csv --items items.csv
	rm -r whole.answers
	ask query --format jsonl --vertex "$(sed -n '2s/^"[^"]*","\(.*\)"$/\1/p' vertices.csv)"
}

# Releases chose χ² by default where it does not keep its bound, so each test is asked for by name.
check_associate() {
	local only_new=() trait=(--samples samples.csv --trait resistant)
	cp "$root/examples/resistance/samples.csv" .
	if takes "$old" associate --test; then
		ask associate "${trait[@]}" --stratum lineage --test exact --format csv
		trait+=(--test chi2)
	else
		only_new=(--test chi2)
	fi
	ask_in_every_format associate "${trait[@]}"
	ask associate "${trait[@]}" --alpha 0.01 --max-overlap 0.5 --count
	ask associate "${trait[@]}" --stratum lineage --format csv
}

# Samples and times may differ. The fields and their types may not, nor a count that the release made in full.
check_estimate() {
	local lost
	run "$old" estimate "${job[@]}" --json >want
	run "$new" estimate "${job[@]}" --json >got
	lost=$(jq -r --slurpfile got got '
		def facts: [paths as $path | "\($path | map(strings) | join(".")): \(getpath($path) | type)"]
			+ ["min_size \(.min_size)"] + if .exact then ["exactly \(.connectors) connectors"] else [] end;
		facts - ($got[0] | facts) | unique[]' want)
	[[ -z $lost ]] || fail "estimate --json lacks: $lost"
}

check_output() {
	job answers markets --min-items 0
	job answers dense --min-size 3 --min-items 6
	job answers wide --min-size 900
	job answers authors --min-size 2 --min-items 4
	job '' hidden --min-items 2
	if offers top && offers label && offers associate && offers estimate --json && offers query parquet; then
		job 'estimate top labels answers top' proteins --edges-where 'combined_score>=0.7' --items-where category=Keyword
		job 'estimate top' hidden --min-size 3
		job 'associate labels associate' resistance
	fi
}
