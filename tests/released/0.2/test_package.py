"""A program that uses the Python package of release 0.2."""

import pickle
from pathlib import Path

import pytest
import tacg

HERE = Path(__file__).parent
TYPED = tacg.Grammar(HERE / "typed.tacg", goal="s", encoding="utf-8")


def test_the_names_stay() -> None:
    names = """Analyses Answer Cases CheckReport Error Evaluation Explanation Export Formula Grammar GrammarError
        GrammarWarning Import Inference InputError InternalError LimitError Mistake Model Proof Proofs Reading Row
        Spellings SuiteReport Truth Verification check import_jumandic import_nltk import_wordnet infer options prove
        prove_many truth verify __version__"""
    assert [name for name in names.split() if not hasattr(tacg, name)] == []
    assert "montague" in tacg.Grammar.bundled() and "hoots" in TYPED.words


def test_proofs_and_readings() -> None:
    proofs = tacg.prove(r"s/s, s, s\s => s", all=True, nth=2, limit=5, max_steps=9999, max_memory=9)
    assert (proofs.verdict, proofs.proofs, proofs.status, proofs.reason) == ("derivable", 2, 0, None)
    assert len(proofs.shown) == 1 and "w1" in proofs.shown[0].term and "<svg" in proofs.shown[0].export("svg")
    assert [bool(answer) for answer in tacg.prove_many(["a => a", "a => b"], jobs=2)] == [True, False]
    answer = TYPED.eval("every owl hoots", all=True, notation="ascii")
    (reading,) = answer.readings
    assert (answer.input, answer.more, answer.to_dict()["verdict"]) == ("every owl hoots", False, "meaningful")
    assert reading.formula == tacg.Formula("all x. owl(x) -> hoot(x)") and reading.formula.type == "t"
    assert reading.formula.write("ascii") == reading.to_dict()["formula"] and reading.formula.to_nltk().free() == set()
    assert reading.cost == 0 and reading.term == reading.proof.term and reading.text and reading.meaning
    assert "hoot(x)" in reading.export("text", formulas=True, types=True, reduction=True, eta_short=True, names=True)
    assert TYPED.explain("Ann hoost", trace=True).unknown[0].nearest == ["hoots"]
    document = TYPED.export("Ann hoots", "json", terms=True, strings=True, meaning=True).document
    assert [each.verdict for each in TYPED.verify(document)] == ["verified"]
    assert tacg.verify(TYPED.prove("Ann hoots").shown[0].export("json"))[0].reason is None


def test_truth_and_inference() -> None:
    model = tacg.Model(HERE / "wood.val", encoding="utf-8")
    assert TYPED.truth("a owl hoots", model).readings[0].witness == {"x": "o"}
    assert tacg.truth("hoot(ann)", tacg.Model.from_text("ann => a\nhoot => {a}")).value is True
    assert tacg.truth("∃x. owl(x)", {"owl": {"o"}}).value is True
    answer = TYPED.infer(["owl(ann)"], "bird(ann)", formula=True, time_limit=1.0)
    assert (answer.relation, answer.evidence["premises"]) == ("entailment", [1])
    assert tacg.infer([tacg.Formula("p")], "¬p").formulas == [tacg.Formula("p"), tacg.Formula("¬p")]


def test_batches_and_pickles() -> None:
    grammar = pickle.loads(pickle.dumps(TYPED))
    for many in (grammar.prove_many, grammar.eval_many, grammar.explain_many):
        assert [bool(answer) for answer in many(["Ann hoots", "hoots"], jobs=2)] == [True, False]
    assert [each.value for each in grammar.truth_many(["Ann hoots"], tacg.Model(HERE / "wood.val"))] == [False]
    assert [each.relation for each in grammar.infer_many([(["Ann hoots"], "Ann hoots")])] == ["entailment"]
    assert ["hoots" in each.document for each in grammar.export_many(["Ann hoots"], "latex")] == [True]
    assert pickle.loads(pickle.dumps(grammar.eval("Ann hoots"))).verdict == "meaningful"


def test_cases_and_morphemes() -> None:
    events = tacg.Grammar(HERE / "events.tacg")
    answer = events.cases("Ann left", min_confidence=0.5)
    assert (answer.cases[0].text, answer.indirect, answer.predicates[0].factuality) == ("Ann", [], "counterfact")
    assert [row["role"] for each in events.cases_many(["Bob left"]) for row in each.rows()] == ["agent"]
    words = tacg.Grammar.from_text("class stem\nclass ending after stem\nmorph stem hoot : v\nmorph ending s : v\\s")
    assert words.analyse("hoots", limit=3).analyses[0][0].form == "hoot"
    assert [each.verdict for each in words.analyse_many(["hoots"])] == ["analysed"]
    assert words.generate(["hoot", "s"]).spellings == ["hoots"]


def test_checks_suites_and_imports() -> None:
    assert tacg.check(text="w : s/").findings[0].line == 1 and tacg.Grammar(text="w : s").check().findings == []
    assert TYPED.test(HERE / "typed.suite").passed == 10 and len(TYPED.test(text="* Ann hoots").failures) == 1
    imported = tacg.import_nltk(HERE / "owls.pcfg", "pcfg")
    assert imported.warnings == [] and tacg.Grammar(imported).prove("owls hoot")
    assert "glorp" in tacg.import_wordnet(HERE / "wordnet").text
    with pytest.raises(tacg.GrammarError) as raised:
        tacg.Grammar(text="w : s\nv : s/")
    assert (raised.value.file, raised.value.line) == ("grammar", 2) and raised.value.message
    with pytest.raises(tacg.InputError):
        tacg.Model.from_text("a => {")
    with pytest.raises(ValueError):
        TYPED.fit(HERE / "links.jsonl")
