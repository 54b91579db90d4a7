# shellcheck shell=bash disable=SC2154 # scripts/compat sets old, new, here, root and notices
# The part of scripts/compat that has the tree read the files that a release read correctly.

digest() { run "$new" info "$1" --json | jq -r .instance; }
connectors() { jq -c '[.vertices, .items] | map(sort)' | sort; }

# reads_alike FOLDER ANSWER FLAGS...: if the release finds the connectors of the file ANSWER there, or any
# where that is empty, the tree must store the same instance.
reads_alike() {
	rm -rf "$here/theirs" "$here/ours"
	cd "$1" || exit
	"$old" mine "$here/theirs" "${@:3}" 2>/dev/null || return 0
	[[ -z $2 || $(run "$old" query "$here/theirs" --format jsonl | connectors) == "$(connectors <"$2")" ]] || return 0
	run "$new" mine "$here/ours" "${@:3}"
	[[ $(digest "$here/theirs") == "$(digest "$here/ours")" ]] || fail "$1 gives another instance"
	((++alike))
}

check_reading() {
	local alike=0 cases folder flags words
	reads_alike "$root/examples/markets" '' --edges edges.csv --items items.csv
	reads_alike "$root/examples/resistance" '' --edges edges.csv --items items.csv
	reads_alike "$root/ingest/testdata" '' --edges friends.csv --items genres.json
	# These small files are kept outside the repository, like the published data.
	for cases in "$root"/../shared/{inputs,misread}/cases.tsv; do
		[[ -e $cases ]] || continue
		while IFS=$'\t' read -r folder flags _; do
			read -ra words <<<"$flags"
			folder=${cases%/*}/$folder
			[[ ! -e $folder/expected.jsonl ]] || reads_alike "$folder" expected.jsonl "${words[@]}" </dev/null
		done <"$cases"
	done
	((alike >= 3)) || fail "the release read only $alike of the fixtures"
	go test -C "$root" ./ingest -count 1 -run ReleaseReadCorrectly -release "$old" >"$notices" 2>&1 || fail "$(<"$notices")"
	echo "compat: ${release::7}: $alike fixtures and the generated files read the same"
}
