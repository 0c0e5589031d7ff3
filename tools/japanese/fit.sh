#!/usr/bin/env bash
# Fits costs.tacg afresh, on the training parts only. The same inputs give the same file.
#
# usage: fit.sh TACG DATA/japanese JUMANDIC
set -euo pipefail

tacg=$1 data=$2 jumandic=$3
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

{
  python3 "$here/treebank.py" "$data/wikipedia-train.knp.gz" "$data/wikipedia-train.jsonl"
  python3 "$here/split.py" training "$data/deep-cases.jsonl" | python3 "$here/thesaurus.py" "$jumandic"
  python3 "$here/everyday.py" "$here/everyday.txt"
} > "$work/examples.jsonl"

# The grammar is read from its folder, not from the binary, so that changes to it count.
"$tacg" import jumandic "$jumandic" | grep -v '^include' > "$work/juman.tacg"
"$tacg" fit -g "$here/../../lexicon/japanese/main.tacg" --optional "$work/juman.tacg" "$work/examples.jsonl" > "$work/costs.tacg"
cp "$work/costs.tacg" "$here/../../lexicon/japanese/costs.tacg"
