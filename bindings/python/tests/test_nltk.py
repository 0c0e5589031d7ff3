"""NLTK's objects can be passed as they are."""

import warnings

import nltk
import pytest
from nltk.ccg import lexicon
from nltk.grammar import FeatureGrammar

import tacg

ATTACHMENT = """
S -> NP VP
VP -> 'saw' NP | VP PP
NP -> 'I' | "o'clock" | NP PP
PP -> 'at' NP
"""
AGREEMENT = r"""
% start S
S[SEM=<?v(?n)>] -> NP[NUM=?x, SEM=?n, -WH] VP[NUM=?x, SEM=?v]
S[SEM=?v] -> 'who' S[SEM=?v]/NP
S[SEM=?v]/NP -> VP[NUM=sg, SEM=?v]
NP[NUM=sg, SEM=<ann>] -> 'Ann'
VP[NUM=sg, SEM=<\x.sing(x)>] -> 'sings'
VP[NUM=pl, SEM=<\x.sing(x)>] -> 'sing'
"""


def test_a_context_free_grammar_has_the_same_counts() -> None:
    theirs = nltk.CFG.fromstring(ATTACHMENT)
    sentence = "I saw I at o'clock at I"
    assert tacg.Grammar(theirs).prove(sentence).proofs == len(list(nltk.ChartParser(theirs).parse(sentence.split())))


def test_small_probabilities_rank_readings() -> None:
    theirs = nltk.PCFG.fromstring("S -> A [0.000001] | B [0.999999]\nA -> 'x' [1.0]\nB -> 'x' [1.0]")
    readings = tacg.Grammar(theirs).eval("x", all=True).readings
    assert [reading.meaning["$args"][0]["$fn"] for reading in readings] == ["B", "A"]


def test_a_feature_grammar_keeps_features_and_meanings() -> None:
    grammar = tacg.Grammar(FeatureGrammar.fromstring(AGREEMENT))
    assert [bool(grammar.eval(text)) for text in ("Ann sings", "Ann sing", "who sings")] == [True, False, True]
    assert grammar.eval("Ann sings").readings[0].text == "sing(ann)"


def test_a_ccg_lexicon_keeps_subscripts_and_variables() -> None:
    lines = [":- S, NP", "Ann => NP[sg]", "we => NP[pl]", r"sings => S\NP[sg]", r"and => var\.,var/.,var"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tacg.GrammarWarning)
        grammar = tacg.Grammar(lexicon.fromstring("\n".join(lines)))
    assert [bool(grammar.prove(text)) for text in ("Ann sings and sings", "we sings")] == [True, False]


@pytest.mark.parametrize("formula", ["like(ann, bob)", "all x. exists y. like(x, y)", "exists x. (dog(x) & rain)"])
def test_a_valuation_gives_the_same_values(formula: str) -> None:
    pairs = {("a", 'b "1"'), ("a", "a")}
    valuation = nltk.Valuation([("ann", "a"), ("bob", 'b "1"'), ("like", pairs), ("dog", {"a"}), ("rain", True)])
    model = nltk.Model(valuation.domain, valuation)
    expression = nltk.sem.Expression.fromstring(formula.replace(". exists", ".exists"))
    theirs = model.satisfy(expression, nltk.Assignment(valuation.domain))
    assert tacg.truth(expression, valuation).value == tacg.truth(expression, model).value == theirs
