"""Batches, threads, signals and other processes."""

import itertools
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

import tacg

CATALAN = "a : s\nand : (s\\s)/s = \\y x. both(x, y)"
# Listing its readings would never end.
ENDLESS = " and ".join("a" * 60)


def sentences(count: int) -> list[str]:
    return [" and ".join("a" * (1 + number % 7)) for number in range(count)]


@pytest.mark.parametrize("jobs", [None, 1, 5])
def test_a_batch_keeps_its_order(jobs: int | None) -> None:
    grammar = tacg.Grammar.from_text(CATALAN)
    inputs = [*sentences(1_500), "", "b"]
    answers = list(grammar.prove_many(iter(inputs), jobs=jobs))
    assert [answer.input for answer in answers] == inputs
    assert [answer.proofs for answer in answers[:7]] == [1, 1, 2, 5, 14, 42, 132]
    assert list(grammar.prove_many([])) == []


def test_a_batch_streams_from_an_endless_source() -> None:
    source = itertools.count()
    answers = tacg.Grammar.from_text(CATALAN).eval_many("a" for _ in source)
    assert all(itertools.islice(answers, 2_000))
    assert next(source) < 4_000


def test_the_answers_before_a_bad_input_are_given() -> None:
    def source() -> Iterator[str]:
        yield from sentences(20)
        raise OSError("the disk is gone")

    grammar = tacg.Grammar.from_text(CATALAN)
    answers = grammar.eval_many(source())
    assert len(list(itertools.islice(answers, 20))) == 20
    with pytest.raises(OSError, match="disk"):
        next(answers)
    with pytest.raises(TypeError):
        grammar.eval_many("a and a")


@pytest.mark.parametrize(
    "call",
    [
        lambda grammar, **given: grammar.eval(ENDLESS, **given),
        lambda grammar, **given: list(grammar.eval_many([ENDLESS] * 3, **given)),
    ],
)
def test_ctrl_c_stops_a_long_call(call: Callable[..., object]) -> None:
    grammar = tacg.Grammar.from_text(CATALAN)
    # A process that a shell starts in the background ignores this signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can run only if the call has released the interpreter's lock.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call(grammar, all=True, limit=0, max_steps=10**15, max_memory=4_000)
        pytest.fail("the call ended by itself")
    time.sleep(1)
    before = time.process_time()
    time.sleep(0.5)
    assert time.process_time() - before < 0.1, "a thread is still at work"
    assert grammar.eval("a")


def test_compiling_has_a_memory_budget() -> None:
    text = "".join(f"w{number} : s\n" for number in range(10_000))
    with pytest.raises(tacg.GrammarError, match="memory limit of 1 MB"):
        tacg.Grammar(text=text, max_grammar_memory=1)
    assert tacg.Grammar(text=text, max_grammar_memory=50).check().findings == []


def test_a_grammar_reaches_workers_without_its_files(tmp_path: Path) -> None:
    files = {"main.tacg": 'include "words/a.tacg"', "words/a.tacg": 'include "../b.tacg"', "b.tacg": CATALAN}
    (tmp_path / "words").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    grammar = tacg.Grammar(tmp_path, "iijima")
    for name in files:
        (tmp_path / name).unlink()
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        answers = pool.map(grammar.eval, [*sentences(3), "太郎が花子を愛していた"])
    assert [answer.verdict for answer in answers] == ["meaningful"] * 4
    assert answers[1].readings[0].text == "both(a, a)"
