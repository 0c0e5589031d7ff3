#!/usr/bin/env bash
# Prints the examples that costs.tacg is fitted on. All are from training parts.
#
# usage: examples.sh DATA/japanese JUMANDIC [tuning]
#
# With `tuning`, the documents that split.py holds out are left out, to be scored afterwards.
set -euo pipefail

data=$1 jumandic=$2 purpose=${3:-final}
here=$(dirname "$0")

sentences() {
  if [ "$purpose" = tuning ]; then python3 "$here/split.py" training "$1"; else gzip -cdf "$1"; fi
}

sentences "$data/wikipedia-train.jsonl" | python3 "$here/treebank.py" "$data/wikipedia-train.knp.gz"
sentences "$data/kwdlc-train.jsonl.gz" | python3 "$here/treebank.py" "$data/kwdlc-train.knp.gz"
python3 "$here/split.py" training "$data/deep-cases.jsonl" | python3 "$here/thesaurus.py" "$jumandic"
python3 "$here/everyday.py" "$here/everyday.txt"
python3 "$here/everyday.py" "$here/../../lexicon/japanese/examples.txt"
