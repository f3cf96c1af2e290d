"""Section 4, up to Theorem 4.5 and its remark: the dimension and the facets."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import combinations
from random import Random

import networkx as nx

from facetlab.claims import Check, Trial, Trials, graph_range, holds, iff, judged, members_to_try
from facetlab.claims.truth import members_of, points_of, row_of
from facetlab.core import Instance, Member, Witness, at_least
from facetlab.geometry import Inequality, Row
from facetlab.graphs import ends

from ..model import MODEL
from .settings import GRAPHS, PAPER, SECTION_4, every_k, is_complete, large_complete, trees_of

# A condition on n, k and a witness.
Condition = Callable[[int, int, Witness], bool]

#: For Theorems 4.2 to 4.5, the family and the members that are said to be facets.
THEOREMS: dict[str, Condition] = {
    "bounds": lambda n, k, w: True,
    "subtour": lambda n, k, w: len(w["S"]) < n - k,
    "large-subtour": lambda n, k, w: n - k <= len(w["S"]) <= n - 1,
    "degree": lambda n, k, w: k <= n - 3,
}

_ALL_COMPLETE = PAPER.on(
    graph_range(MODEL, (3, 9), kind="complete", parameters_text="every k"),
    graph_range(MODEL, (3, 14), kind="complete", parameters_text="every k"),
)

_FACETS = SECTION_4.plus(large_complete(1, 20), large_complete(2, 22))
# The oracle's proofs for these rows are long, and longer still for a small k.
_ON_K20 = SECTION_4.plus(large_complete(1, 20), large_complete(1, 20))


def dimension(instance: Instance) -> Trials:
    """Check that (3.1) and (3.2) hold, and that the dimension leaves room for no other equation."""
    points = points_of(instance)
    hold = all(points.tight(equation).all() for equation in MODEL.equations(instance))
    yield holds(hold and points.dimension == len(instance.variables) - 2, dim=points.dimension)


theorem_4_1 = SECTION_4.claim(
    "(3.1) and (3.2) are the only equations: dim P = m + n - 2.", dimension
)


@SECTION_4.claim("Any two edges can be swapped between two trees on the same nodes (Figure 4.1.a).")
def theorem_4_1_exchange(instance: Instance) -> Trials:
    swappable: dict[tuple[frozenset[int], frozenset[object]], list[tuple[int, int]]] = {}
    for tree in trees_of(instance):
        nodes, edges = ends(tree), frozenset(tree)
        for edge in tree:
            swappable.setdefault((nodes, edges - {edge}), []).append(edge)
    pairs = {frozenset(p) for edges in swappable.values() for p in combinations(edges, 2)}
    for pair in combinations(instance.edges, 2):
        yield holds(frozenset(pair) in pairs, edges=pair)


def rows_where(instance: Instance, name: str, condition: Condition) -> list[Inequality]:
    """Return the members of a family that meet a condition."""
    n, k, members = len(instance.nodes), instance["k"], members_of(instance, name)
    return [member.inequality for member in members if condition(n, k, member.numbered_witness)]


def _draw(name: str, instance: Instance, random: Random) -> Witness:
    n, m = len(instance.nodes), len(instance.edges)
    nodes, size = random.sample(instance.nodes, n), random.randint(2, n - 1)
    column = random.choice([random.randrange(m), m + nodes[0]])
    pool = {"S": nodes[:size], "t": nodes[0], "i": nodes[0], "j": nodes[-1], "variable": column}
    pool["bound"] = "lower" if column < m else "upper"
    return {key: pool[key] for key in MODEL.family(name).shape}


def are_facets(name: str, condition: Condition | None = None, *, truth: bool = True) -> Check:
    """Return the check that these members are facets or, without `truth`, no facets.

    By default they are those of the family's theorem.
    """
    meant = condition or THEOREMS[name]

    def check(instance: Instance) -> Trials:
        def is_meant(member: Member) -> bool | None:
            return meant(len(instance.nodes), instance["k"], member.numbered_witness) or None

        members = members_to_try(instance, name, partial(_draw, name))
        for member, _, facet in judged(instance, members, is_meant):
            yield holds(facet == truth, inequality=member.inequality)

    return check


theorem_4_2 = _FACETS.claim("x_f >= 0 and y_h <= 1 are facets.", are_facets("bounds"))


@SECTION_4.claim("y_h >= 0 and x_f <= 1 are not facets.")
def remark_after_theorem_4_2(instance: Instance) -> Trials:
    rows = [instance.inequality({v: 1}, ">=", 0) for v in instance.nodes]
    rows += [instance.inequality({e: 1}, "<=", 1) for e in instance.edges]
    return (holds(not points_of(instance).is_facet(row), inequality=row) for row in rows)


theorem_4_3 = _FACETS.claim("(3.3) is a facet if |S| < n - k.", are_facets("subtour"))


@PAPER.on(every_k(5), every_k(6)).claim(
    "A tree is tight for (3.3) exactly when it misses S, or holds t and is connected within S."
)
def theorem_4_3_tight_trees(instance: Instance) -> Trials:
    graphs = [nx.Graph(tree) for tree in trees_of(instance)]
    for member in MODEL.family("subtour").generate(instance):
        S, t = member.numbered_witness["S"], member.numbered_witness["t"]
        for tree, tight in zip(graphs, points_of(instance).tight(member.inequality), strict=True):
            inside = S & set(tree)
            spans = t in inside and sum(u in S and v in S for u, v in tree.edges) == len(inside) - 1
            yield iff(spans or not inside, tight, S=S, t=t, tree=list(tree.edges))


def _is_sum(instance: Instance, total: Inequality, rows: Iterable[Row]) -> bool:
    """Say whether some rows add up to another, modulo (3.1) and (3.2) and without scaling."""
    numbers = [(*row.coefficients, row.rhs) for row in rows]
    wanted = (*total.coefficients, total.rhs)
    *rest, rhs = (sum(column) - a for a, *column in zip(wanted, *numbers, strict=True))
    x, y, k = set(rest[: len(instance.edges)]), set(rest[len(instance.edges) :]), instance["k"]
    return len(x) == len(y) == 1 and rhs == x.pop() * k + y.pop() * (k + 1)


@SECTION_4.claim("For |S| >= n - k, (4.9) is valid, and with y_t <= 1 it adds up to (3.3).")
def formula_4_9(instance: Instance) -> Trials:
    points, least = points_of(instance), len(instance.nodes) - instance["k"]
    for witness in MODEL.family("subtour").witnesses(instance):
        if len(S := witness["S"]) >= least:
            stronger = row_of(instance, "large-subtour", S=S)
            bound = instance.inequality({witness["t"]: 1}, "<=", 1)
            implied = _is_sum(instance, row_of(instance, "subtour", **witness), [stronger, bound])
            yield holds(implied and points.is_valid(stronger), **witness)


@SECTION_4.erratum(
    "For |S| >= n - k, (3.3) is dominated by (4.9), and so is not a facet.",
    kind="reading",
    fails="The paper says only 'dominated', which is true: see formula-4.9. If the word is "
    "taken to mean 'no facet', then S = V is an exception. There (4.9) is an equation, as "
    "the paper notes, and (3.3) is the facet y_t <= 1.",
    repair="For n - k <= |S| <= n - 1, (3.3) is not a facet.",
    repair_on=_FACETS,
)
def remark_after_theorem_4_3(instance: Instance, *, repaired: bool) -> Iterable[Trial]:
    check = are_facets("subtour", lambda n, k, w: n - k <= len(w["S"]) <= n - repaired, truth=False)
    return check(instance)


@SECTION_4.claim("For S = V, (4.9) is an equation.")
def remark_before_theorem_4_4(instance: Instance) -> Trials:
    yield holds(
        points_of(instance).tight(row_of(instance, "large-subtour", S=instance.nodes)).all()
    )


theorem_4_4 = _FACETS.claim(
    "(4.9) is a facet if n - k <= |S| <= n - 1.", are_facets("large-subtour")
)


@SECTION_4.claim("For S = V - h, (4.9) is equivalent to x(delta(h)) >= y_h.")
def theorem_4_4_one_node_outside(instance: Instance) -> Trials:
    for h in instance.nodes:
        row = row_of(instance, "large-subtour", S=set(instance.nodes) - {h})
        attached = at_least(instance, 0, (1, instance.cut({h})), (-1, [h]))
        yield holds(_is_sum(instance, attached, [row]), h=h)


@GRAPHS.claim(
    "The cut inequality is valid, and equivalent to the sum of (3.3) for S and its complement.",
    note="For a side with one node, (3.3) is read as 0 <= 0.",
)
def formula_4_11(instance: Instance) -> Trials:
    for witness in MODEL.family("cut").witnesses(instance):
        S, cut = set(witness["S"]), row_of(instance, "cut", **witness)
        sides = (S, witness["i"]), (set(instance.nodes) - S, witness["j"])
        rows = [row_of(instance, "subtour", S=side, t=t) for side, t in sides]
        yield holds(_is_sum(instance, cut, rows) and points_of(instance).is_valid(cut), **witness)


remark_before_theorem_4_5 = _ON_K20.claim(
    "The cut inequality (4.11) is never a facet.",
    are_facets("cut", lambda n, k, w: True, truth=False),
)
theorem_4_5 = _ON_K20.claim("x(delta(i)) <= k y_i is a facet if k <= n - 3.", are_facets("degree"))


@_ALL_COMPLETE.claim(
    "(4.12) is a sum of x_e <= y_i for k = n - 1, and of (4.9) on edges for k = n - 2.",
    given="G is complete.",
)
def remark_after_theorem_4_5(instance: Instance) -> Trials:
    spare, large = len(instance.nodes) - instance["k"], MODEL.family("large-subtour")
    for i in instance.nodes if is_complete(instance) and spare in (1, 2) else ():
        edges = instance.cut({i})
        if spare == 1:
            rows = [instance.inequality({edge: 1, i: -1}, "<=", 0) for edge in edges]
        else:
            rows = [large.member(instance, {"S": edge}).inequality for edge in edges]
        yield holds(_is_sum(instance, row_of(instance, "degree", i=i), rows), i=i)
