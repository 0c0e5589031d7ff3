#!/usr/bin/env bash
# Fits costs.tacg afresh, on the training parts only. The same inputs give the same file.
#
# usage: fit.sh TACG DATA/japanese JUMANDIC [tuning]
#
# With `tuning`, a tenth of each corpus is left out; see examples.sh.
set -euo pipefail

tacg=$1 data=$2 jumandic=$3 purpose=${4:-final}
here=$(dirname "$0")
lexicon=$here/../../lexicon/japanese
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$here/examples.sh" "$data" "$jumandic" "$purpose" > "$work/examples.jsonl"

# The grammar is read from its folder, not from the binary, so that changes to it count. The copy has
# no costs, since tables that ranking.tacg has dropped would live on in them.
cp -r "$lexicon" "$work/japanese"
: > "$work/japanese/costs.tacg"
"$tacg" import jumandic "$jumandic" | grep -v '^include' > "$work/juman.tacg"
"$tacg" fit -g "$work/japanese/main.tacg" --optional "$work/juman.tacg" "$work/examples.jsonl" > "$work/costs.tacg"
cat "$here/costs-heading.txt" "$work/costs.tacg" > "$lexicon/costs.tacg"
