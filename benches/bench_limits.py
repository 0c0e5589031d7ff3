"""Hostile inputs at the default budgets. Each must end in a message that names a limit."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import ROOT, TACG, Row, agree, measure

DEEP = 200_000
MONTAGUE = (ROOT / "tests" / "cases" / "montague.tacg").read_text("utf-8")
HIGHER_ORDER = r"(s/(s/(s/s)));(s/((s\s)\s));(s/(s/(s\s)))"
DOUBLING = "".join(f"let c{level + 1} = f(c{level}, c{level})\n" for level in range(80)) + "w : s = c80"
CATEGORIES = "".join(f"cat c{level + 1} = c{level}/c{level}\n" for level in range(14))
COORDINATED = "every man" + " or a woman with no dog" * 12 + " likes every dog in a park"
PHRASES = "Hanako saw the man" + " with the woman" * 30
QUANTIFIERS = "logic displacement\nq : (s↑np)↓s\nv : s" + "/np" * 24
GENERIC = f"w : ∀X ∈ {{{', '.join(f'a{n}' for n in range(100))}}}. X{'/X' * 200}\n" * 1_000
AXIOMS = "let d := λp. p ∧ p\n" + f"axiom {'d(' * 17}p{')' * 17}\n" * 300
TWICE = "(λf x. f(f(x)))"


def pigeons(holes: int) -> str:
    """The problem that one pigeon too many each has a hole of its own, which no short proof refutes."""
    everyone = range(holes + 1)
    housed = [" ∨ ".join(f"p{bird}_{hole}" for hole in range(holes)) for bird in everyone]
    alone = [f"¬(p{a}_{hole} ∧ p{b}_{hole})" for hole in range(holes) for a in everyone for b in range(a)]
    return "\t".join([*housed, *alone, "q"])


def nested(opening: str, inner: str, closing: str) -> str:
    return opening * DEEP + inner + closing * DEEP


# What is tried, the command, its grammar and its standard input.
HOSTILE = [
    ("200,000 brackets in a category", "prove", "w : " + nested("(", "s", ")"), "w"),
    ("200,000 brackets in a meaning", "eval", "w : s = " + nested("f(", "x", ")"), "w"),
    ("200,000 brackets in a JSON proof", "verify", "", nested("[", "", "]")),
    ("200,000 brackets in an imported grammar", "import nltk -", "", "S" + nested("[F=", "a", "]") + " -> 'w'"),
    (r"`(\x. x(x))(\x. x(x))`", "eval", r"w : s = (\x. x(x))(\x. x(x))", "w"),
    ("A meaning that doubles 80 times", "eval", DOUBLING, "w"),
    ("A meaning that doubles 80 times, shared", "eval", "let d = \\x. f(x, x)\nw : s = " + "d(" * 80 + "a" + ")" * 80, "w"),
    ("A list that doubles 80 times", "eval", "let d = \\x. <...x, ...x>\nw : s = " + "d(" * 80 + "<a>" + ")" * 80, "w"),
    ("A long name that doubles 17 times", "eval", f"a : s = {'z' * 100_000}\nd : s/s = \\x. f(x, x)", "d " * 17 + "a"),
    ("Features that double 600 times", "export -f json", "a : s[f: z]\nd : s[f: f(X, X)]/s[f: X]", "d " * 600 + "a"),
    ("A set of 100,000 terms", "eval", "w : s = {" + ", ".join(f"f(a{n})" for n in range(100_000)) + "}", "w"),
    ("100,000 categories that each double 14 times", "prove", CATEGORIES + "w : c14/a\n" * 100_000, "w"),
    ("A million declarations and one", "prove", "w : s\n" * 1_000_001, "w"),
    ("2⁴⁰ outcomes that all fail", "eval", "w : s = f(" + ", ".join(["(a ; b)"] * 40) + ") & g", "w"),
    ("`rule s -> s`", "prove", "w : s\nrule s -> s", "w"),
    ("A rule whose features grow", "prove", "w : s[f: a]\nrule s[f: g(X)] -> s[f: X]", "w"),
    ("A line of two million words", "prove", "w : s", "w " * 2_000_000),
    ("40 higher-order words, each with a choice", "prove --sequent", "", f"{HIGHER_ORDER}, " * 40 + "s => s"),
    ("English, 1,000 prepositional phrases", "prove -g english", "", "Tom saw the man" + " with the dog" * 1_000),
    ("JPSG, 170 causative passives", "eval -g jpsg", "", "ウナギを食べ" + "させられ" * 170 + "たい"),
    ("Cases of 300,000 hiragana in one line", "cases", "", "ののしたいかなとはにもでる" * 23_000),
    ("Cases of 30,000 sentences in one line", "cases", "", "猫が魚を食べた。" * 30_000),
    ("Drawing all readings of 24 English phrases", "eval -g english --all --limit 0", "", COORDINATED),
    ("Printing all of 10¹⁶ proofs", "prove --all --limit 0", MONTAGUE, PHRASES),
    ("Printing all of 10¹⁶ readings", "eval --all --limit 0", MONTAGUE, PHRASES),
    ("Comparing 10¹⁶ readings in a suite", "test -", MONTAGUE, f"{PHRASES} => same as {PHRASES}"),
    ("Printing all of 10⁴¹ analyses", "morph --limit 0", "class p after # | p\nmorph p a, aa : n", "a" * 200),
    ("Exporting all of 10¹⁶ proofs", "export --all --limit 0", MONTAGUE, PHRASES),
    ("200,000 brackets in a formula", "infer --formula", "", nested("(", "p", ")")),
    ("A formula that doubles 40 times", "infer --formula", "", f"(λd. {'d(' * 40}p{')' * 40})(λq. q ∧ q)"),
    ("A tower of five Church numerals", "infer --formula", "", f"{TWICE * 5}(g)(a) = a"),
    ("A type that doubles 60 times", "infer --formula", "", "(λx. ⟨x, x⟩)(" * 60 + "a" + ")" * 60 + " = b"),
    ("15 pigeons in 14 holes", "infer --formula", "", pigeons(14)),
    ("200,000 brackets in a model", "truth --formula -m deep.val", "", "⊤"),
    ("Five quantifiers over 1,000 entities", "truth --formula -m wide.val", "", "∀a b c d e. a ≠ b ∨ c ≠ d ∨ e = e"),
    ("Listing 10⁹ triples of entities", "truth --formula -m wide.val", "", "λa b c. a ≠ b ∨ c = c"),
    ("24 quantifiers in one clause", "prove", QUANTIFIERS, "v" + " q" * 24),
    ("30 words that can stand anywhere", "prove --sequent", "", "ˇs↓s, " * 30 + "s => s"),
    ("The strings of a proof of 9,000 words", "export --sequent --strings -f json", "", "s/s, " * 9_000 + "s => s"),
    ("A WordNet file of 300 MB", "import wordnet .", "", ""),
    ("Compiling 1,000 categories of 100 instances each", "prove", GENERIC, "w"),
    ("Compiling 300 axioms that each double 17 times", "prove", AXIOMS, "w"),
]


def write_files(folder: Path) -> None:
    """The files that the commands name."""
    (folder / "deep.val").write_text(f"believe => {{(a, [{nested('f(', 'a', ')')}])}}")
    (folder / "wide.val").write_text(f"thing => {{{', '.join(f'a{n}' for n in range(1_000))}}}")
    with (folder / "data.noun").open("wb") as synsets:
        synsets.truncate(300 << 20)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "hostile.tacg")
        write_files(Path(scratch))
        for work, command, grammar, stdin in HOSTILE:
            file.write_text(grammar, "utf-8")
            flags = [*command.split(), *(["-g", str(file)] if grammar else [])]
            run = measure(["sh", "-c", 'cd "$0" && "$@" 2>&1 || [ $? -le 3 ]', scratch, TACG, *flags], stdin)
            agree(work, "limit" in run.output or "budget ran out" in run.output, True)
            yield Row(work, run)
