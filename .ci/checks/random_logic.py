"""Random formulas and models for the logic checks, written without tacg's help for each program that reads them."""

import itertools
import random
from dataclasses import dataclass

PREDICATES = {"dog": 1, "sing": 1, "red": 1, "like": 2, "own": 2, "give": 3}
NAMES = ["ann", "bob", "rex"]
SIGNS = {"&": "&", "|": "|", "->": "=>", "<->": "<=>"}


@dataclass(frozen=True)
class Node:
    """A connective, a binder, `=`, a predicate, a function or a name, with its parts."""

    head: str
    parts: tuple["Node", ...] = ()
    variable: str = ""


@dataclass
class Generator:
    chance: random.Random
    functions: bool = False
    counts: bool = False

    def term(self, scope: list[str]) -> Node:
        if self.functions and self.chance.random() < 0.12:
            return Node("mother", (self.term(scope),))
        return Node(self.chance.choice(scope if scope and self.chance.random() < 0.8 else NAMES))

    def atom(self, scope: list[str]) -> Node:
        name, arity = self.chance.choices([*PREDICATES.items(), ("=", 2)], [4, 4, 1, 6, 1, 1, 3])[0]
        return Node(name, tuple(self.term(scope) for _ in range(arity)))

    def formula(self, depth: int, scope: list[str]) -> Node:
        roll = self.chance.random()
        if depth == 0 or (scope and roll < 0.1):
            return Node("-", (self.atom(scope),)) if self.chance.random() < 0.4 else self.atom(scope)
        if roll < (0.8 if not scope else 0.45) and len(scope) < 4:
            variable = f"x{len(scope) + 1}"
            binder = self.chance.choice(["all", "exists", "1", "2", "3"] if self.counts else ["all", "exists"])
            bound = Node(binder, (self.formula(depth - 1, [*scope, variable]),), variable)
            return Node("-", (bound,)) if binder.isdigit() and self.chance.random() < 0.5 else bound
        sign = self.chance.choices(list(SIGNS), [3, 3, 3, 1])[0]
        return Node(sign, (self.formula(depth - 1, scope), self.formula(depth - 1, scope)))

    def problem(self) -> list[Node]:
        """Premises, and last a hypothesis."""
        return [self.formula(self.chance.randint(2, 5), []) for _ in range(self.chance.randint(2, 5))]

    def valuation(self, size: int) -> str:
        """Every entity is mentioned, since a model's domain is those that it mentions."""
        entities = [f"i{number}" for number in range(size)]
        lines = [f"{name} => {self.chance.choice(entities)}" for name in NAMES]
        lines.append(f"thing => {{{', '.join(entities)}}}")
        for name, arity in PREDICATES.items():
            density = self.chance.random()
            tuples = list(itertools.product(entities, repeat=arity))
            chosen = [row for row in tuples if self.chance.random() < density] or tuples[:1]
            members = [row[0] if arity == 1 else f"({', '.join(row)})" for row in chosen]
            lines.append(f"{name} => {{{', '.join(members)}}}")
        return "\n".join(lines)


def ascii_of(node: Node) -> str:
    """With every bracket, so that tacg and NLTK read it alike. A number as a binder is "at least so many"."""
    parts = [ascii_of(part) for part in node.parts]
    if node.head.isdigit():
        return f"(count(\\{node.variable}.{parts[0]}) >= {node.head})"
    if node.variable:
        return f"({node.head} {node.variable}.{parts[0]})"
    if node.head in (*SIGNS, "="):
        return f"({parts[0]} {node.head} {parts[1]})"
    if node.head == "-":
        return f"(-{parts[0]})"
    return f"{node.head}({', '.join(parts)})" if parts else node.head


def tptp_of(node: Node, names: dict[str, str]) -> str:
    if node.head.isdigit():
        variables = [f"{node.variable.upper()}_{number}" for number in range(int(node.head))]
        members = [tptp_of(node.parts[0], {**names, node.variable: variable}) for variable in variables]
        distinct = [f"{one} != {other}" for one, other in itertools.combinations(variables, 2)]
        return f"(? [{', '.join(variables)}] : ({' & '.join(members + distinct)}))"
    if node.variable:
        body = tptp_of(node.parts[0], {**names, node.variable: node.variable.upper()})
        return f"({'!' if node.head == 'all' else '?'} [{node.variable.upper()}] : {body})"
    parts = [tptp_of(part, names) for part in node.parts]
    if node.head in (*SIGNS, "="):
        return f"({parts[0]} {SIGNS.get(node.head, '=')} {parts[1]})"
    if node.head == "-":
        return f"(~ {parts[0]})"
    return f"{node.head}({', '.join(parts)})" if parts else names.get(node.head, node.head)


def with_redexes(node: Node, chance: random.Random, numbers: "itertools.count[int]") -> str:
    """A formula whose β-normal form is `node`, with abstractions over entities and over properties."""
    parts = [with_redexes(part, chance, numbers) for part in node.parts]
    if node.variable and chance.random() < 0.5:
        name = f"P{next(numbers)}"
        # The quantifier's own variable is always x1, so that reduction must avoid capture.
        return f"((\\{name}.({node.head} x1.{name}(x1)))(\\{node.variable}.{parts[0]}))"
    if node.head in PREDICATES and chance.random() < 0.5:
        variables = [f"x{number}" for number in chance.sample(range(1, 5), len(parts))]
        function = f"(\\{' '.join(variables)}.{node.head}({', '.join(variables)}))"
        return f"({function}({', '.join(parts)}))"
    return ascii_of(Node(node.head, tuple(Node(part) for part in parts), node.variable))
