"""A type-logical categorial grammar compiler: proofs, meanings, inference and Japanese cases.

>>> import tacg
>>> tacg.Grammar("english").eval("Every man likes a woman.").verdict
'meaningful'

Start from `Grammar`. Each command of `tacg` is a call on it, or a function here if it needs no grammar.
"""

from . import _native, options
from .answers import Analyses, Answer, Cases, Evaluation, Explanation, Export, Inference, Proofs, Spellings, Truth
from .errors import Error, GrammarError, GrammarWarning, InputError, InternalError, LimitError, Mistake
from .grammar import Grammar, check
from .importers import Import, import_jumandic, import_nltk, import_wordnet
from .logic import infer, prove, prove_many, truth, verify
from .model import Model
from .reports import CheckReport, SuiteReport, Verification
from .values import Formula, Proof, Reading, Row

__version__ = _native.version()

__all__ = [
    "Analyses",
    "Answer",
    "Cases",
    "CheckReport",
    "Error",
    "Evaluation",
    "Explanation",
    "Export",
    "Formula",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "Import",
    "Inference",
    "InputError",
    "InternalError",
    "LimitError",
    "Mistake",
    "Model",
    "Proof",
    "Proofs",
    "Reading",
    "Row",
    "Spellings",
    "SuiteReport",
    "Truth",
    "Verification",
    "check",
    "import_jumandic",
    "import_nltk",
    "import_wordnet",
    "infer",
    "options",
    "prove",
    "prove_many",
    "truth",
    "verify",
]
