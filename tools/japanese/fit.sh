#!/usr/bin/env bash
# Writes valency.tacg and costs.tacg afresh, from the training parts only. The same inputs give the same files.
#
# usage: fit.sh TACG DATA/japanese JUMANDIC [tuning]
#
# TACG must be built from this lexicon, since the dictionary takes its frames from the bundled word lists.
# With `tuning`, the tenth of each corpus that split.py holds out is left out, to be scored afterwards.
set -euo pipefail

tacg=$1 data=$2 jumandic=$3 purpose=${4:-final}
here=$(dirname "$0")
lexicon=$here/../../lexicon/japanese
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

sentences() {
  if [ "$purpose" = tuning ]; then python3 "$here/split.py" training "$1"; else gzip -cdf "$1"; fi
}

valency() {
  cat "$work"/{wikipedia,kwdlc,thesaurus}.jsonl |
    python3 "$here/valency.py" "$1" "$jumandic" "$data"/{wikipedia,kwdlc}-train.knp.gz
}

sentences "$data/wikipedia-train.jsonl" > "$work/wikipedia.jsonl"
sentences "$data/kwdlc-train.jsonl.gz" > "$work/kwdlc.jsonl"
python3 "$here/split.py" training "$data/deep-cases.jsonl" > "$work/thesaurus.jsonl"
{
  python3 "$here/treebank.py" "$data/wikipedia-train.knp.gz" < "$work/wikipedia.jsonl"
  python3 "$here/treebank.py" "$data/kwdlc-train.knp.gz" < "$work/kwdlc.jsonl"
  python3 "$here/thesaurus.py" "$jumandic" < "$work/thesaurus.jsonl"
  python3 "$here/everyday.py" "$here/everyday.txt"
  python3 "$here/everyday.py" "$lexicon/examples.txt"
} > "$work/examples.jsonl"

# The grammar is read from a copy of its folder, with no costs, since tables that ranking.tacg has
# dropped would live on in them.
cp -r "$lexicon" "$work/japanese"
: > "$work/japanese/costs.tacg"
valency thinned > "$work/japanese/valency.tacg"
"$tacg" import jumandic "$jumandic" | grep -v '^include' > "$work/juman.tacg"
"$tacg" fit -g "$work/japanese/main.tacg" --optional "$work/juman.tacg" "$work/examples.jsonl" > "$work/costs.tacg"

valency whole > "$lexicon/valency.tacg"
cat "$here/costs-heading.txt" "$work/costs.tacg" > "$lexicon/costs.tacg"
