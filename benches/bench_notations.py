"""Long sentences, good and bad, in the bundled LFG and HPSG grammars. Loading is included."""

from collections.abc import Iterator

from harness import TACG, Row, agree, measure

CONTROL = " the baby" + " to persuade a girl to promise the baby" * 50
RELATIVES = " her a dog" + " which reads a book" * 15

CASES = [
    ("LFG: control, 101 deep", "lfg", f"a girl promised{CONTROL} to go", "meaningful"),
    ("LFG: the same, incomplete at the bottom", "lfg", f"a girl promised{CONTROL} to hand a toy", "anomalous"),
    ("LFG: the same, with a gap at the bottom", "lfg", f"who did a girl promise{CONTROL} to hand a toy to", "meaningful"),
    ("HPSG: 15 relative clauses", "hpsg", f"he gives{RELATIVES}", "meaningful"),
    ("HPSG: the same, with the wrong subject", "hpsg", f"they gives{RELATIVES}", "anomalous"),
]


def rows() -> Iterator[Row]:
    for work, grammar, sentence, verdict in CASES:
        run = measure([TACG, "eval", "-g", grammar, "--json", sentence], repeat=3)
        agree(work, f'"verdict":"{verdict}"' in run.output, True)
        yield Row(work, run)
