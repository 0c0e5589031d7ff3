"""Counts the trees of each line of standard input with one of NLTK's chart parsers.

usage: nltk_counts.py GRAMMAR PARSER

The trees are counted on the chart and never built, which is NLTK's fastest way to a count.
"""

import math
import sys
from pathlib import Path
from typing import Any

import nltk
from nltk.parse import chart, earleychart, featurechart


def count(parsed: Any, start: Any) -> int:
    known: dict[Any, int] = {}

    def trees(edge: Any) -> int:
        if edge not in known:
            known[edge] = 0
            known[edge] = sum(math.prod(map(trees, children)) for children in parsed.child_pointer_lists(edge))
        return known[edge]

    whole = parsed.select(start=0, end=parsed.num_leaves(), is_complete=True, lhs=start)
    return sum(trees(edge) for edge in whole if not isinstance(start, dict) or nltk.unify(edge.lhs(), start))


def main() -> None:
    path, name = Path(sys.argv[1]), sys.argv[2]
    kind = nltk.grammar.FeatureGrammar if path.suffix == ".fcfg" else nltk.CFG
    grammar = kind.fromstring(path.read_text(encoding="latin-1"))
    module = next(module for module in (chart, earleychart, featurechart) if hasattr(module, name))
    parser = getattr(module, name)(grammar, max_time=None)
    for line in sys.stdin:
        try:
            grammar.check_coverage(line.split())
        except ValueError:
            trees = 0
        else:
            trees = count(parser.chart_parse(line.split()), grammar.start())
        print(trees)


if __name__ == "__main__":
    main()
