# shellcheck shell=bash disable=SC2154 # scripts/compat sets old, new, here, root and notices
# The part of scripts/compat that has the tree read, resume and merge what a release wrote.

checksum() { find "$1" -type f -exec cksum {} + | sort; }
field() { run "$old" info "$1" --json | jq "$2"; }

# agree STORE REFERENCE [FIELD...]: the tree's answers on STORE are the release's on REFERENCE.
# These questions reach the pages and the index. Its info may have more fields, and differ in those given.
agree() {
	local fields
	same "$1" "$2" query --format jsonl
	same "$1" "$2" query --format csv --vertex "$vertex" --item "$item"
	run "$new" verify "$1" >/dev/null
	run "$old" info "$2" --json >want
	run "$new" info "$1" --json >got
	fields=$(jq -r --slurpfile got got '[to_entries[] | select(.value != $got[0][.key]).key] - $ARGS.positional | .[]' want --args "${@:3}")
	[[ -z $fields ]] || fail "info --json of $1 differs in: $fields"
}

# reads STORE: the tree reads a store of the release as that does, and leaves it alone.
reads() {
	local before
	before=$(checksum "$1")
	agree "$1" "$1"
	[[ $(checksum "$1") == "$before" ]] || fail "reading $1 changed it"
}

# halve STORE CONNECTORS FLAGS... has the release stop there.
halve() {
	expect 3 "$old" mine "$1" "${job[@]}" --workers 1 --max-connectors "$2" "${@:3}"
	reads "$1"
}

check_finished() {
	run "$old" mine whole "${job[@]}"
	total=$(field whole .connectors)
	run "$old" query whole --min-size 2 --sort items --limit 1 --format jsonl >got
	vertex=$(jq -r '.vertices[0]' got) item=$(jq -r '.items[0]' got)
	reads whole
	run "$new" mine whole "${job[@]}"
	# How a new store is mined is the tree's own choice.
	run "$new" mine mined "${job[@]}"
	agree mined whole format algorithm blocks blocks_done
}

check_halves() {
	local algorithm singles
	halve early $((total / 8))
	run "$new" mine early "${job[@]}"
	agree early whole
	singles=$(field whole '[.sizes[] | select(.size == 1).connectors] | add // 0')
	for algorithm in $(choices "$old" mine --algorithm); do
		[[ ! "$algorithm ${job[*]}" =~ ^(copine|grow).*--min-degree ]] || continue
		run "$old" mine "$algorithm" "${job[@]}" --algorithm "$algorithm"
		# Single vertices may all come first, so this stop is counted from the last of them.
		halve "half-$algorithm" $((singles + (total - singles) / 2)) --algorithm "$algorithm"
		run "$new" resume "half-$algorithm"
		agree "half-$algorithm" "$algorithm"
	done
	[[ -d half-cooma ]] || fail 'the release offers no algorithms'
}

check_shards() {
	local status=0 k
	for k in 0 1 2; do run "$old" mine "old-$k" "${job[@]}" --shard $k/3; done
	halve half-0 $(($(field old-0 .connectors) / 2)) --shard 0/3
	run "$new" mine half-0 "${job[@]}" --shard 0/3
	run "$new" merge merged half-0 old-1 old-2
	agree merged whole format

	run "$new" mine new-1 "${job[@]}" --shard 1/3
	"$new" merge mixed old-0 new-1 old-2 2>"$notices" || status=$?
	case $status in
	0) agree mixed whole format ;;
	2) [[ ! -e mixed ]] || fail 'a refused merge left a store' ;;
	*) fail "shards of two releases gave status $status: $(<"$notices")" ;;
	esac
}

# A run past its time limit stops after each step, in a merge and in its own last pass. The tree takes the last step.
check_merges() {
	expect 3 "$old" merge half-merged old-0 old-1 old-2 --time-limit 1ns
	reads half-merged
	run "$new" merge half-merged old-0 old-1 old-2
	agree half-merged whole

	expect 3 "$old" mine stepped "${job[@]}" --workers 1 --max-connectors $((total * 9 / 10))
	while [[ $(field stepped .complete) == false ]]; do
		rm -rf last-pass && cp -r stepped last-pass
		"$old" resume stepped --time-limit 1ns 2>"$notices" || (($? == 3)) || fail "$(<"$notices")"
	done
	reads last-pass
	run "$new" resume last-pass
	agree last-pass whole
}

check_newer_format() {
	local store before command format
	format=$(field whole .format)
	expect 3 "$new" mine begun "${job[@]}" --workers 1 --max-connectors 1
	for store in mined begun; do
		# While the tree writes the released format, a changed title stands for a newer one.
		sed -i "1s/format $format\$/format $((format + 1))/" $store/COOMA
		before=$(checksum $store)
		for command in info query verify resume; do expect 2 "$old" $command $store; done
		expect 2 "$old" mine $store "${job[@]}"
		expect 2 "$old" merge $store old-0 old-1 old-2
		[[ $(<"$notices") == *'use a newer cooma'* ]] || fail "$store is refused for another reason: $(<"$notices")"
		[[ $(checksum $store) == "$before" ]] || fail "the release changed $store"
	done
}

# job CHECKS INSTANCE FLAGS...
job() {
	local check
	step=${*:2}
	echo "compat: ${release::7}: $step"
	[[ -e $here/$2.grh ]] || instance "$2"
	cd "$(mktemp -d "$here/job.XXXXXX")" || exit
	job=(--edges "../$2.grh" --items "../$2.ptn" "${@:3}")
	for check in finished $1; do
		step="${*:2}: $check"
		"check_$check"
	done
}

instance() {
	cd "$here" || exit
	case $1 in
	dense) generated dense random 90 18 0.2 0.6 ;;
	wide) generated wide random 2500 9 0.003 0.8 ;; # 129 connectors have more than 1,024 vertices
	authors) generated authors coauthor --scale 0.01 --most-words 80 ;;
	hidden) generated hidden planted --vertices 500 --edges 1000 --sets 3 ;;
	proteins) cp "$root/examples/$1/interactions.tsv" "$1.grh" && cp "$root/examples/$1/annotations.tsv" "$1.ptn" ;;
	*) cp "$root/examples/$1/edges.csv" "$1.grh" && cp "$root/examples/$1/items.csv" "$1.ptn" ;;
	esac
}

generated() {
	run "$old" generate "$2" "$1" "${@:3}" >want
	run "$new" generate "$2" again "${@:3}" >got
	{ cmp got want && cmp again.grh "$1.grh" && cmp again.ptn "$1.ptn"; } >&2 || fail "generate $2 writes other bytes"
}

check_stores() {
	job 'halves shards newer_format' dense
	job halves dense --min-size 3 --min-items 6
	job 'halves shards' authors --min-size 2 --min-items 4
	job 'halves shards merges' wide
	job halves wide --min-size 600 --min-items 3
	if offers mine --min-degree; then
		job 'halves shards' dense --min-degree 2 --max-size 12 --min-items 3
		job halves dense --with-vertex "$vertex" --with-item "$item"
	fi
}
