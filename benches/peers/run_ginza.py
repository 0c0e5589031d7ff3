"""Parses each line of standard input with GiNZA, in batches, and prints its number of tokens."""

import importlib
import sys

language = importlib.import_module("spacy").load("ja_ginza")
for document in language.pipe(sys.stdin.read().splitlines()):
    print(len(document))
