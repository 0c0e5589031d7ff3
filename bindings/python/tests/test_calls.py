"""Each call gives what its command gives, and its parts are of use from Python."""

import json
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pandas
import pytest
from nltk.sem.logic import Expression

import tacg

DOGS = r"""
type np = e
type s = t
type n = e -> t
Rex : np := rex
dog : n := λx. dog(x)
barks : np\s := λx. bark(x)
is : (np\s)/n := λP x. P(x)
every : (s/(np\s))/n := λP Q. ∀x. P(x) → Q(x)
"""
MODEL = "rex => r\ndog => {r, f}\nbark => {r}\n"


def command(*arguments: str | Path) -> str:
    done = subprocess.run([sys.executable, "-m", "tacg", *arguments], capture_output=True, text=True, check=False)
    return done.stdout


@pytest.fixture(scope="module")
def dogs() -> tacg.Grammar:
    return tacg.Grammar.from_text(DOGS)


@pytest.fixture(scope="module")
def japanese() -> tacg.Grammar:
    return tacg.Grammar("japanese")


@pytest.mark.parametrize("sentence", ["every dog barks", "barks Rex", "Rex miaows"])
@pytest.mark.parametrize(
    ("flags", "call"),
    [
        (["prove"], lambda grammar, text: grammar.prove(text)),
        (["prove", "--all"], lambda grammar, text: grammar.prove(text, all=True)),
        (["eval", "--notation", "ascii"], lambda grammar, text: grammar.eval(text, notation="ascii")),
        (["explain", "--trace"], lambda grammar, text: grammar.explain(text, trace=True)),
        (["truth", "--model", "dogs.val"], lambda grammar, text: grammar.truth(text, "dogs.val")),
        (["infer", "Rex barks"], lambda grammar, text: grammar.infer(["Rex barks"], text)),
        (["morph"], lambda grammar, text: grammar.analyse(text)),
    ],
)
def test_an_answer_is_the_commands(
    flags: list[str],
    call: Callable[[tacg.Grammar, str], tacg.Answer],
    sentence: str,
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    monkeypatch.chdir(tmp_path)
    Path("dogs.tacg").write_text(DOGS, encoding="utf-8")
    Path("dogs.val").write_text(MODEL)
    answer = call(tacg.Grammar("dogs.tacg"), sentence)
    assert answer.to_dict() == json.loads(command(*flags, sentence, "-g", "dogs.tacg", "--json"))
    assert str(answer).strip() == command(*flags, sentence, "-g", "dogs.tacg").strip()
    assert answer.verdict == answer.to_dict()["verdict"]
    assert "<" in answer._repr_html_()
    assert pickle.loads(pickle.dumps(answer)).to_dict() == answer.to_dict()


def test_a_reading_has_a_formula_and_a_proof(dogs: tacg.Grammar) -> None:
    (reading,) = dogs.eval("Every dog barks.").readings
    assert reading.formula == tacg.Formula("all y. dog(y) -> bark(y)")
    assert reading.formula.type == "t"
    assert reading.formula.to_nltk() == Expression.fromstring("all x.(dog(x) -> bark(x))")
    assert r"\forall" in reading.formula._repr_latex_()
    assert ElementTree.fromstring(reading.proof._repr_svg_()).tag.endswith("svg")
    assert reading.term.startswith("every(dog")
    assert r"\documentclass" in reading.export("latex", formulas=True)


def test_a_count_is_an_int_of_any_size() -> None:
    assert tacg.prove(r"s/s, s, s\s => s").proofs == 2
    many = tacg.Grammar.from_text("s : s\n" + "a : s/s\n" * 1_000).prove("a " * 1_500 + "s", max_steps=10**10)
    assert many.proofs == 1_000**1_500


def test_a_rejection_is_an_answer(dogs: tacg.Grammar) -> None:
    answer = dogs.eval("Rex miaows")
    assert (bool(answer), answer.verdict, answer.proofs, answer.readings) == (False, "unknown-word", 0, [])
    assert dogs.eval("Rex barks", max_steps=1).verdict == "limit"
    assert dogs.eval("Rex \udc80\0").verdict == "unknown-word"


def test_a_bad_grammar_raises_with_its_place(tmp_path: Path) -> None:
    file = tmp_path / "bad.tacg"
    file.write_text("it : np\nrains : np/\nsnows : (s")
    with pytest.raises(tacg.GrammarError) as raised:
        tacg.Grammar(file)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line, len(error.mistakes)) == (str(file), 2, 2)
    assert "expected a category" in error.message
    assert [finding.line for finding in tacg.check(file).findings] == [2, 3]
    with pytest.raises(tacg.GrammarError, match="no such file"):
        tacg.Grammar(tmp_path / "absent.tacg")


@pytest.mark.parametrize(
    ("given", "kind"),
    [({"limt": 1}, TypeError), ({"limit": "1"}, TypeError), ({"notation": "runes"}, ValueError)],
)
def test_a_wrong_option_raises(dogs: tacg.Grammar, given: dict[str, Any], kind: type[Exception]) -> None:
    with pytest.raises(kind):
        dogs.eval("Rex barks", **given)


def test_truth_and_inference(dogs: tacg.Grammar) -> None:
    truth = dogs.truth("every dog barks", tacg.Model.from_text(MODEL))
    assert (truth.value, truth.readings[0].counterexample) == (False, {"x": "f"})
    assert dogs.infer(["every dog barks", "Rex is dog"], "Rex barks").relation == "entailment"
    assert dogs.infer([], "Rex miaows").relation is None
    assert tacg.infer([Expression.fromstring("all x.sing(x)")], "-sing(ann)").relation == "contradiction"


def test_cases_make_a_frame(japanese: tacg.Grammar) -> None:
    answer = japanese.cases("太郎が本を読んだ")
    assert answer.to_dict() == json.loads(command("cases", "--json", "太郎が本を読んだ"))
    assert list(pandas.DataFrame(answer.cases)["case"]) == ["ガ", "ヲ"]
    frame = pandas.DataFrame(answer.rows())
    assert frame[["lemma", "argument", "factuality"]].values.tolist() == [["読む", "太郎", "fact"], ["読む", "本", "fact"]]


def test_text_stays_text_in_html(japanese: tacg.Grammar) -> None:
    word = "<script>&"
    grammar = tacg.Grammar.from_text(f'"{word}" : s')
    for answer in (grammar.eval(word), grammar.prove(word), grammar.explain(word * 2), japanese.cases(word + "が来た")):
        assert "<script>" not in answer._repr_html_()
        assert "&lt;script&gt;" in answer._repr_html_()


def test_a_suite_finds_its_model(dogs: tacg.Grammar, tmp_path: Path) -> None:
    (tmp_path / "dogs.val").write_text(MODEL)
    (tmp_path / "dogs.suite").write_text("=> model dogs.val\nRex barks => true\nevery dog barks => false")
    assert dogs.test(tmp_path / "dogs.suite").passed == 2


def test_suites_exports_and_morphology(dogs: tacg.Grammar) -> None:
    report = dogs.test(text="Rex barks\n* barks Rex\n* Rex barks")
    assert (bool(report), report.passed, report.failures[0].line) == (False, 2, 3)
    assert dogs.check().findings == []
    exported = dogs.export("Rex barks", "json").document
    assert [one.verdict for one in dogs.verify(exported + exported.replace("Rex", "dog"))] == ["verified", "refused"]
    assert all(tacg.verify(exported))
    jpsg = tacg.Grammar("jpsg")
    assert jpsg.generate(["泳g", "ita"]).spellings == ["泳いだ"]
    assert jpsg.analyse("泳いだ").analyses[0][0].word == "泳ぐ"
