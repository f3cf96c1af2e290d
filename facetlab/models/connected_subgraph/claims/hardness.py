"""Section 4.2: the reduction that shows lifting an indegree inequality to be hard (Theorem 7).

Figure 3 is missing, but the cases of Claim 1 fix both gadgets. A variable is the cycle
``y¹ b ȳ¹ r y² t ȳ² l``, with a node ``x`` hanging from each ``y``. A clause is the cycle
``c¹ d¹ c² d³ c³ d²``, and each ``c`` is joined to an ``x`` of its literal.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import combinations_with_replacement, permutations, product
from random import Random

import networkx as nx

from facetlab.claims import Check, Range, Trial, Trials, holds, iff, implies, listed_range
from facetlab.errors import InputError
from facetlab.graphs import is_multitree

from .settings import PAPER

# A literal is a variable's number from 1, negative if it is negated.
Formula = tuple[tuple[int, ...], ...]
FormulaCase = Mapping[str, Sequence[Sequence[int]]]

_FIGURE_4 = ((1, 2, 3), (-1, -2, 4), (1, 2, -4))
_CORNERS = {(1, 1): "lb", (1, 2): "rt", (-1, 1): "br", (-1, 2): "tl"}
_THREE_VARIABLES = PAPER.on(
    listed_range("all such formulas on at most 3 variables", {"variables": 3})
)


def formulas(variables: int, *, by_variable: int) -> list[Formula]:
    """Return the formulas on exactly these variables, up to renaming and negating them.

    A clause has three literals, which may repeat. A literal occurs at most twice, and a variable at
    most `by_variable` times.
    """
    numbers = range(1, variables + 1)
    clauses = list(combinations_with_replacement(sorted([*numbers, *(-v for v in numbers)]), 3))
    renamings = [
        {sign * v: sign * flips[v - 1] * images[v - 1] for v in numbers for sign in (1, -1)}
        for images in permutations(numbers)
        for flips in product((1, -1), repeat=variables)
    ]

    def is_allowed(formula: Formula) -> bool:
        used = Counter(literal for clause in formula for literal in clause)
        return all(n <= 2 and n + used[-x] <= by_variable for x, n in used.items())

    def least_image(formula: Formula) -> Formula:
        return min(
            tuple(sorted(tuple(sorted(image[x] for x in clause)) for clause in formula))
            for image in renamings
        )

    found: list[Formula] = []
    level: list[Formula] = [()]
    while level:
        longer = ((*formula, clause) for formula in level for clause in clauses)
        level = sorted({least_image(formula) for formula in longer if is_allowed(formula)})
        found += [f for f in level if len({abs(x) for clause in f for x in clause}) == variables]
    return found


@cache
def _small_formulas() -> list[Formula]:
    return [f for size in (1, 2, 3) for f in formulas(size, by_variable=4)]


def _formula_range(samples: int) -> Range:
    def cases() -> Iterator[FormulaCase]:
        random, drawn = Random(0), []
        for _ in range(samples):
            literals = random.sample([1, 2, 3, 4, -1, -2, -3, -4] * 2, 15)
            drawn.append([literals[start : start + 3] for start in range(0, 15, 3)])
        for formula in (*_small_formulas(), _FIGURE_4, *drawn):
            yield {"clauses": [list(clause) for clause in formula]}

    return Range(
        "all formulas on 1 to 3 variables with three literals a clause, each literal at most "
        f"twice; the formula of Figure 4; {samples} seeded random formulas on 4 variables",
        cases,
    )


_FORMULAS = PAPER.on(_formula_range(2), _formula_range(40))


def variable_count(formula: Formula) -> int:
    """Return the greatest variable's number."""
    return max(abs(literal) for clause in formula for literal in clause)


@dataclass(frozen=True)
class Gadget:
    """The graph of a formula in which each literal occurs at most twice."""

    formula: Formula

    @cached_property
    def neighbours(self) -> dict[str, frozenset[str]]:
        """The side ``B``, of weight −2: each node's neighbours other than ``v``, of weight 1."""
        found = {}
        for i in range(1, variable_count(self.formula) + 1):
            for (sign, copy), corners in _CORNERS.items():
                name = f"{sign * i}.{copy}"
                found[f"y{name}"] = frozenset([f"x{name}", *(f"{c}{i}" for c in corners)])
        used: Counter[int] = Counter()
        for j, clause in enumerate(self.formula):
            for k, literal in enumerate(clause):
                used[literal] += 1
                ring = [f"d{j}.{k}", f"d{j}.{(k + 1) % 3}"]
                found[f"c{j}.{k}"] = frozenset([f"x{literal}.{used[literal]}", *ring])
        return found

    @property
    def graph(self) -> nx.Graph:
        """The whole graph, in which ``v`` is joined to all of ``B``."""
        return nx.Graph({node: ["v", *sorted(near)] for node, near in self.neighbours.items()})

    @property
    def target(self) -> int:
        """The value ``2n + m``."""
        return 2 * variable_count(self.formula) + len(self.formula)

    def _weight(self, chosen: Sequence[str]) -> int:
        return len({near for node in chosen for near in self.neighbours[node]}) - 2 * len(chosen)

    @cached_property
    def objective(self) -> int:
        """The lifting objective ``ζ`` of ``v``, over every subset of ``B``.

        A best connected set is ``v``, some of ``B``, and all their neighbours. The nodes of ``B``
        are decided in turn; a state is the covered nodes that a later one could cover again.
        """
        rows = list(self.neighbours.values())
        best = {frozenset[str](): 0}
        for position, near in enumerate(rows):
            later = frozenset().union(*rows[position + 1 :])
            before, best = best, {}
            for covered, weight in before.items():
                taken = covered | near, weight + len(near - covered) - 2
                for state, value in ((covered, weight), taken):
                    best[state & later] = max(best.get(state & later, value), value)
        return max(best.values())

    def structured_weights(self) -> Iterator[int]:
        """Yield the weight of each set that has the form of Claim 1."""
        numbers = range(1, variable_count(self.formula) + 1)
        sides = [[(f"y{x}.1", f"y{x}.2") for x in (i, -i)] for i in numbers]
        picks = [[(f"c{j}.{k}",) for k in range(3)] for j in range(len(self.formula))]
        for choice in product(*sides, *picks):
            yield self._weight([node for group in choice for node in group])


_built = lru_cache(maxsize=512)(Gadget)


def _of_gadget(trials: Check) -> Check:
    def check(case: FormulaCase) -> Iterable[Trial]:
        formula = tuple(map(tuple, case["clauses"]))
        used = Counter(literal for clause in formula for literal in clause)
        if {len(clause) for clause in formula} != {3} or 0 in used or max(used.values()) > 2:
            raise InputError("A formula needs clauses of three literals, each used at most twice.")
        return trials(_built(formula))

    return check


_GADGETS = _FORMULAS.through(_of_gadget).holding("for our reconstruction of the gadgets")

theorem_7 = PAPER.unchecked(
    "Lifting a node into an indegree inequality is strongly NP-hard, even on bipartite "
    "2-degenerate graphs.",
    "A complexity result. Its reduction is built and tried in the claims that follow.",
)


def is_satisfiable(formula: Formula) -> bool:
    """Say whether some assignment makes a literal of each clause true."""
    assignments = product(*((v, -v) for v in range(1, variable_count(formula) + 1)))
    return any(all(set(clause) & set(true) for clause in formula) for true in assignments)


@_THREE_VARIABLES.erratum(
    "A formula with three literals a clause can be unsatisfiable when each variable occurs at "
    "most three times and each literal at most twice, as an NP-complete problem needs.",
    kind="slip",
    fails="The proof writes its formula with exactly three literals in each clause, and every "
    "such formula is satisfiable: k clauses hold 3k occurrences, so at least k variables, and "
    "by Hall's theorem each clause gets a variable of its own. The cited source, which we "
    "have not read, may allow shorter clauses. The gadget needs only that each literal occurs "
    "at most twice, so the reduction stands.",
    repair="A formula with three literals a clause can be unsatisfiable when the only limit is "
    "that each literal occurs at most twice.",
    note="The gadget needs no more than this, and is tried on these formulas. A clause may "
    "repeat a literal. That this variant is NP-complete is not checked.",
)
def proof_of_theorem_7_source(case: Mapping[str, int], *, repaired: bool) -> Trials:
    sizes = range(1, case["variables"] + 1)
    tried = [f for n in sizes for f in formulas(n, by_variable=4 if repaired else 3)]
    yield holds(not all(map(is_satisfiable, tried)), formulas_tried=len(tried))


@_GADGETS.claim(
    "The reduction's graph has 12n + 6m + 1 nodes, and is bipartite and 2-degenerate; (14) is "
    "the indegree inequality of a multitree orientation of G − v.",
    note="Figure 3 is missing; the gadgets are rebuilt from the cases of Claim 1.",
)
def proof_of_theorem_7_graph(gadget: Gadget) -> Trials:
    graph, n, m = gadget.graph, variable_count(gadget.formula), len(gadget.formula)
    yield holds(len(graph) == 12 * n + 6 * m + 1, nodes=len(graph))
    yield holds(nx.is_bipartite(graph) and max(nx.core_number(graph).values()) <= 2)
    number = {node: position for position, node in enumerate(graph)}
    arcs = [(number[a], number[b]) for b in gadget.neighbours for a in graph[b] if a != "v"]
    yield holds(set(Counter(head for _, head in arcs).values()) == {3})
    yield holds(is_multitree(len(graph), arcs))


claim_1 = _GADGETS.claim(
    "Some optimum of the lifting problem takes one sign's two y nodes from each variable, and "
    "exactly one c node from each clause.",
    lambda g: [holds(max(g.structured_weights()) == g.objective, objective=g.objective)],
)
claim_2 = _GADGETS.claim(
    "In the reduction, ζ ≤ 2n + m.",
    lambda g: [holds(g.objective <= g.target, objective=g.objective)],
)
claim_3 = _GADGETS.claim(
    "If the formula is satisfiable, then ζ ≥ 2n + m.",
    lambda g: [implies(is_satisfiable(g.formula), g.objective >= g.target)],
)
claim_4 = _GADGETS.claim(
    "If ζ ≥ 2n + m, then the formula is satisfiable.",
    lambda g: [implies(g.objective >= g.target, is_satisfiable(g.formula))],
)
proof_of_theorem_7_reduction = _GADGETS.claim(
    "ζ = 2n + m if and only if the formula is satisfiable.",
    lambda g: [iff(is_satisfiable(g.formula), g.objective == g.target)],
)
