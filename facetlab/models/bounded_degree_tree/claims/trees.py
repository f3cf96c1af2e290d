"""Section 4.1: the description on trees, the dynamic program and Algorithm 1."""

from collections.abc import Iterator, Sequence

import networkx as nx

from facetlab.claims import Trials, gives_polytope, holds, implies, totally_dual_integral
from facetlab.claims.truth import best_value, facets_of, members_of, points_of, rows_of
from facetlab.core import Instance, at_most, by_edge
from facetlab.geometry import Number, dot

from ..algorithms.decomposition import old_edges, piece
from ..algorithms.trees import hanging, heaviest_tree, tree_dual, tree_system
from ..terms import network_of
from .settings import REACHABLE, assumption_holds, sampled, swept, weightings

_DEEP = (
    swept((2, 6), kind="trees")
    + swept((7, 7), kind="trees", spare=0)
    + sampled(100, (9, 11), kind="trees")
)
TREES = REACHABLE.assuming(
    "G is a tree, and every edge is reachable",
    lambda i: assumption_holds(i) and nx.is_tree(i.graph),
).on(swept((2, 5), kind="trees") + sampled(20, (6, 9), kind="trees"), _DEEP)
_WEIGHTED = TREES.on(
    swept((2, 6), kind="trees", spare=0) + sampled(10, (7, 9), kind="trees"), _DEEP
).noting("; all weights from −2 to 2 on up to 3 edges, else 12 seeded random vectors")


@TREES.erratum(
    "(4.1) is a case of (2.8), and (4.2) at an inner node is a case of (3.2), whose set S is "
    "read as a proper subset of V ∖ {r}.",
    kind="reading",
    fails="The sign ⊂ in (3.2) has to allow equality, as it often does. On the path 01 12 "
    "with c = 1,2,2, (4.2) at node 1 needs S = V ∖ {r}.",
    repair="(4.1) is a case of (2.8), and (4.2) at an inner node is a case of (3.2) with S ⊆ V "
    "∖ {r}.",
)
def remark_before_theorem_4_1(instance: Instance, *, repaired: bool) -> Trials:
    net, tree = network_of(instance), hanging(instance)
    connectivity = rows_of(instance, "strong-connectivity")
    uploads = [
        member.inequality
        for member in members_of(instance, "upload-capacity")
        if repaired or member.numbered_witness["set"] < net.others
    ]
    for v, above in tree.above.items():
        for child in tree.children[v]:
            row = at_most(instance, 0, (1, [tree.above[child]]), (-1, [above]))
            yield holds(row in connectivity, inequality=row)
        if tree.children[v]:
            row = at_most(instance, 0, (1, net.star(v)), (-net.capacity[v], [above]))
            yield holds(row in uploads, inequality=row)


description_on_trees = TREES.claim(
    "(4.1)–(4.5) describe the polytope.", gives_polytope(tree_system)
)
theorem_4_1 = TREES.claim(
    "The system (4.1)–(4.5) is totally dual integral.",
    lambda instance: [totally_dual_integral(tree_system(instance))],
)


@_WEIGHTED.erratum(
    "g(r) is the weight of a heaviest tree, where g(v) = max x(F) counts edges, as printed.",
    kind="text-damage",
    fails="The formula for g has lost its weights, in print or in our copy: the words before it "
    "define g as the value of a heaviest tree. Without them, g(r) is 1 on one edge of weight 0.",
    repair="With g(v) = max w(F), the dynamic program's g(r) is the weight of a heaviest tree.",
)
def equation_4_7(instance: Instance, *, repaired: bool) -> Trials:
    for weights in weightings(instance):
        value = heaviest_tree(instance, weights if repaired else [1] * len(weights)).value
        yield holds(value == best_value(instance, weights), weights=weights, g=value)


def _subproblems(instance: Instance) -> dict[int, tuple[Instance, list[int]]]:
    """Return the subproblem on each node's up-closure, and the columns of its edges."""
    tree, below, found = hanging(instance), dict[int, set[int]](), {}
    for v, children in reversed(tree.children.items()):
        below[v] = {v}.union(*(below[child] for child in children))
        part = piece(instance, below[v], v, max(1, tree.room[v]))
        found[v] = part, [instance.column(edge) for edge in old_edges(part)]
    return found


@_WEIGHTED.claim(
    "A heaviest tree at v that holds a child of v holds a heaviest tree at that child."
)
def lemma_4_2(instance: Instance) -> Trials:
    tree, parts = hanging(instance), _subproblems(instance)
    for weights in weightings(instance):
        own = {v: [weights[j] for j in columns] for v, (_, columns) in parts.items()}
        best = {v: best_value(part, own[v]) for v, (part, _) in parts.items()}
        for v, (part, columns) in parts.items():
            for point in (p for p in points_of(part) if dot(own[v], p) == best[v]):
                used = {j for j, value in zip(columns, point, strict=True) if value}
                for child in tree.children[v]:
                    inside = sum(weights[j] for j in used.intersection(parts[child][1]))
                    contains = instance.columns[tree.above[child]] in used
                    yield implies(contains, inside == best[child], weights=weights, node=child)


def _values(instance: Instance) -> Iterator[tuple[Sequence[int], dict[int, Number]]]:
    """Yield weights, each with g(v) at the inner nodes, from the points of the subproblems."""
    parts = {v: pair for v, pair in _subproblems(instance).items() if pair[1]}
    for w in weightings(instance):
        yield w, {v: best_value(part, [w[j] for j in own]) for v, (part, own) in parts.items()}


@_WEIGHTED.claim(
    "g(v) is the sum of the largest positive values h of the children that v has room for."
)
def equation_4_8(instance: Instance) -> Trials:
    tree = hanging(instance)
    for weights, g in _values(instance):
        gain, taken = tree.solve(by_edge(instance, weights))
        for v, best in g.items():
            yield holds(sum(gain[child] for child in taken[v]) == best, weights=weights, node=v)


@_WEIGHTED.erratum(
    "On a leaf edge e = uv with the leaf v, β_u = 0, and so α'_e + β_u = max(w_e, 0).",
    kind="slip",
    fails="On one edge of weight 1 with c_r = 1, (4.12) gives β_r = 1. It is β_v that is 0. "
    "The proof of Proposition 4.3 repeats the slip, but needs only an inequality.",
    repair="On a leaf edge e = uv with the leaf v, α'_e + β_u ≥ max(w_e, 0).",
)
def remark_after_equation_4_13(instance: Instance, *, repaired: bool) -> Trials:
    tree = hanging(instance)
    leaves = [v for v in tree.above if not tree.children[v]]
    for weights in weightings(instance):
        dual = tree_dual(instance, weights)
        for edge, v in ((tree.above[v], v) for v in leaves):
            price, weight = dual.beta[sum(edge) - v], weights[instance.columns[edge]]
            total = dual.alpha[edge] - dual.shift[edge] + price
            truth = total >= max(weight, 0) if repaired else total == max(weight, 0) and not price
            yield holds(truth, weights=weights, edge=edge, beta=price)


@_WEIGHTED.claim(
    "At each inner node, g(v) is β_v times its room, plus α' on the edges to its children. "
    "At the root that is (4.18)."
)
def equation_4_17(instance: Instance) -> Trials:
    tree = hanging(instance)
    for weights, g in _values(instance):
        dual = tree_dual(instance, weights)
        for v, best in g.items():
            below = [tree.above[child] for child in tree.children[v]]
            total = tree.room[v] * dual.beta[v] + sum(dual.alpha[e] - dual.shift[e] for e in below)
            yield holds(total == best, weights=weights, node=v)


def dual_feasible(instance: Instance, *, shifted: bool = True) -> Trials:
    tree = hanging(instance)
    for weights in weightings(instance):
        dual = tree_dual(instance, weights)
        alpha = {e: value - (0 if shifted else dual.shift[e]) for e, value in dual.alpha.items()}
        yield holds(min(*dual.shift.values(), *alpha.values(), *dual.beta.values()) >= 0)
        for v, edge in tree.above.items():
            left = alpha[edge] + dual.beta[sum(edge) - v] - weights[instance.columns[edge]]
            if tree.children[v]:
                passed = sum(alpha[tree.above[child]] for child in tree.children[v])
                met = left == passed + (instance["capacity"][v] - 1) * dual.beta[v]
            else:
                met = left >= 0
            yield holds(met, weights=weights, edge=edge)


algorithm_1 = _WEIGHTED.claim(
    "Algorithm 1 gives Δ ≥ 0 such that (α' + Δ, β) meets (4.9)–(4.11).",
    dual_feasible,
    note="The paths that the algorithm may choose follow each node's first child.",
)


@_WEIGHTED.claim("(α, β) is an optimal dual solution.")
def proposition_4_3(instance: Instance) -> Trials:
    net = network_of(instance)
    yield from dual_feasible(instance)
    for weights in weightings(instance):
        dual = tree_dual(instance, weights)
        at_root = sum(dual.alpha[edge] for edge in net.star(net.root))
        value = net.capacity[net.root] * dual.beta[net.root] + at_root
        yield holds(value == best_value(instance, weights), weights=weights, value=value)


@TREES.on(
    swept((2, 5), kind="trees") + sampled(10, (6, 7), kind="trees"),
    swept((2, 7), kind="trees", spare=0),
).claim("On a tree, the only matching-partition inequalities that are facets have the form (4.1).")
def remark_after_proposition_4_3(instance: Instance) -> Trials:
    rows = tree_system(instance).inequalities
    simple = [row for row in rows if sorted(filter(None, row.coefficients)) == [-1, 1]]
    for row in rows_of(instance, "matching-partition"):
        yield implies(row in facets_of(instance), row in simple, inequality=row)
