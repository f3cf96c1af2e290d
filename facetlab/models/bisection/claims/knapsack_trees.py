"""Section 3, and Section 4 up to Proposition 10: knapsack trees, truncation and minimal roots."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations, permutations, product
from typing import Any

from facetlab.claims import Check, Range, Stated, Trials, all_valid, holds, iff, implies
from facetlab.claims.truth import members_of, points_of
from facetlab.core import Instance
from facetlab.geometry import Inequality
from facetlab.graphs import nodes_below, rooted_subtrees

from ..algorithms import minimal_root, truncate
from ..families.walks import KNAPSACK_TREE
from ..terms.cuts import knapsack_of
from ..terms.trees import Subtree
from .settings import FIRST_MEMBERS, GRAPHS, MEMBERS, PAPER, members_are_valid, weighted

_MOST_NODES_WITH_SUBTREES = 8

_SMALL = PAPER.on(
    weighted((1, 4), 2, unit_past=3, samples=6),
    weighted((1, 6), 2, unit_past=4, max_edges=6, samples=20, sample_nodes=(5, 6)),
)
_TREES = PAPER.on(
    weighted((1, 7), 2, unit_past=4, kind="trees", samples=20, sample_nodes=(5, 10)),
    weighted((1, 11), 2, unit_past=5, kind="trees", samples=100, sample_nodes=(6, 13)),
).assuming(
    f"The weight inequality, on each subtree; past {_MOST_NODES_WITH_SUBTREES} nodes, on the "
    "whole tree"
)


def _subtrees(instance: Instance, *, every_knapsack: bool = False) -> Iterator[Subtree]:
    size, edges, trees = len(instance.nodes), instance.edges, [instance.edges]
    if size <= _MOST_NODES_WITH_SUBTREES:
        found = {tuple(sorted(t)) for r in range(size) for t in rooted_subtrees(size, edges, r)}
        trees = sorted(found - {()}, key=lambda tree: (len(tree), tree))
    for a, a0 in knapsack_of(instance).inequalities():
        yield from (Subtree(tree, a, a0) for tree in trees)
        if not every_knapsack:
            return


def _on_subtrees(check: Check) -> Check:
    """Return a check of each subtree; once it is `repaired`, of those with α₀ ≥ 0."""

    def checked(instance: Instance, *, repaired: bool = False) -> Trials:
        for tree in _subtrees(instance):
            if tree.excess >= 0 or not repaired:
                for trial in check(instance, tree):
                    yield replace(trial, detail={"tree": tree.edges, **trial.detail})

    return checked


_SUBTREES = _TREES.through(_on_subtrees).holding("for the weight inequality")

section_3_known_inequalities = PAPER.unchecked(
    "Eleven families for node capacitated partitioning are valid for P_B.",
    "The paper only names them. The two that it defines are Propositions 2 and 28, and three "
    "more are in section-3-recalled-inequalities.",
)
section_3_recalled_inequalities = MEMBERS.claim(
    "The tree, cycle and cycle with tails inequalities are valid for P_B.",
    members_are_valid("tree", "cycle", "cycle-with-tails"),
    holds_as=f"as we recall their definitions, {FIRST_MEMBERS}",
)
proposition_2 = _SMALL.claim(
    "Every knapsack tree inequality (3) is valid for P_B.",
    lambda instance: all_valid(
        instance, (m.inequality for m in members_of(instance, "knapsack-tree"))
    ),
    given="The weight inequality or a facet of P_K, on each rooted subtree.",
)


@_SMALL.through(_on_subtrees).claim(
    "(4) is (3), rewritten edge by edge.", holds_as="for the weight inequality"
)
def equation_4(instance: Instance, tree: Subtree) -> Trials:
    """Compare (4), built edge by edge, with (3), built path by path."""
    for root in tree.nodes:
        witness = {"root": root, "tree": tree.edges, "a": tree.a, "a0": tree.a0}
        rewritten = instance.inequality(tree.loads(root), ">=", tree.excess)
        yield holds(rewritten == KNAPSACK_TREE.inequality(instance, witness), r=root)


def _rows(size: int, largest: int) -> Range:
    def cases() -> Iterator[Mapping[str, Any]]:
        values = range(-largest, largest + 1)
        for length in range(1, size + 1):
            for *alpha, alpha0 in product(values, repeat=length + 1):
                if alpha == sorted(alpha):
                    yield {"alpha": alpha, "alpha0": alpha0}

    return Range(
        f"all rows on 1 to {size} variables with entries from −{largest} to {largest}", cases
    )


@PAPER.on(_rows(3, 4), _rows(5, 5)).claim(
    "A valid row α·x ≥ α₀ on 0/1 points stays valid when each α_e is cut down to "
    "max(0, α₀ − the negative coefficients)."
)
def lemma_3(case: Mapping[str, Any]) -> Trials:
    """Check the truncated row on the largest set for which the row is valid."""
    row = Inequality.at_least(case["alpha"], case["alpha0"])
    truncated = truncate(row)
    for point in product((0, 1), repeat=len(case["alpha"])):
        yield implies(row.holds(point), truncated.holds(point), point=point)


@_SMALL.erratum(
    "The truncated knapsack tree inequality (5) is valid for P_B.",
    fails="(5) drops the max(0, ·) of Lemma 3. If the tree's nodes fit into one cluster with "
    "room to spare, α₀ is negative and (5) says that at most one edge of the tree is cut. "
    "With unit weights, the first three nodes of a path on four and F = 4 show it. The paper "
    "calls α₀ an excess, so it takes α₀ > 0 for granted; otherwise (4) says nothing.",
    kind="reading",
    repair="If α₀ = a(T) − a₀ ≥ 0, then (5) is valid for P_B.",
)
def remark_4(instance: Instance, *, repaired: bool) -> Trials:
    for tree in _subtrees(instance, every_knapsack=True):
        for root, alpha in tree.alpha.items() if tree.excess >= 0 or not repaired else ():
            valid = points_of(instance).is_valid(instance.inequality(alpha, ">=", tree.excess))
            yield holds(valid, tree=tree.edges, root=root, a=tree.a, a0=tree.a0)


@GRAPHS.erratum(
    "Every valid knapsack inequality has a₀ ≥ a(V)/2.",
    given="f(V)/2 ≤ F ≤ f(V); the weight inequality, or a facet of P_K with a ≥ 0.",
    fails="That needs a bisection, which F ≥ f(V)/2 does not ensure. With weights 2, 2, 2 and "
    "F = 3, y₁ + y₂ + y₃ ≤ 1 is valid. P_B is empty in every such case, so no result is affected.",
    kind="reading",
    repair="If a bisection exists, every valid knapsack inequality has a₀ ≥ a(V)/2.",
)
def remark_4_half(instance: Instance, *, repaired: bool) -> Trials:
    for a, a0 in knapsack_of(instance).inequalities():
        yield implies(
            not repaired or len(points_of(instance)), 2 * a0 >= sum(a.values()), a=a, a0=a0
        )


def _needs_excess(statement: str, *, fails: str) -> Stated:
    """State what takes α₀ ≥ 0 for granted, and the same with that hypothesis."""
    return _SUBTREES.erratum(
        statement,
        fails=fails,
        kind="reading",
        same_cause_as="remark-4",
        repair=statement,
        repair_given="α₀ ≥ 0",
    )


@_needs_excess(
    "For adjacent roots r and s, (a) only the coefficient of rs differs; (b) α^r_rs is the smaller "
    "of α₀ and a_s plus α^s on the other edges at s; (c) the sums compare as those of rs do.",
    fails="With α₀ < 0 each coefficient is α₀, and (b) adds up several.",
)
def lemma_5(instance: Instance, tree: Subtree) -> Trials:
    for r in tree.nodes:
        for s, rs in tree.around(r):
            at_r, at_s = tree.alpha[r], tree.alpha[s]
            sons = sum(at_s[e] for _, e in tree.around(s) if e != rs)
            gap, total_gap = at_r[rs] - at_s[rs], tree.sums[r] - tree.sums[s]
            yield holds(all(at_r[e] == at_s[e] for e in tree.edges if e != rs), part="a", r=r, s=s)
            yield holds(at_r[rs] == min(tree.a[s] + sons, tree.excess), part="b", r=r, s=s)
            yield holds(
                (total_gap <= 0, total_gap == 0) == (gap <= 0, gap == 0), part="c", r=r, s=s
            )


@_SUBTREES.claim("Along a path from the root, the truncated coefficients never grow.")
def lemma_6(instance: Instance, tree: Subtree) -> Trials:
    for root, alpha in tree.alpha.items():
        below = nodes_below(root, tree.edges)
        pairs = [(e, f) for e, f in permutations(tree.edges, 2) if below[f] < below[e]]
        yield implies(pairs, all(alpha[f] <= alpha[e] for e, f in pairs), r=root)


@_needs_excess(
    "On P_B, a root with the least sum of coefficients gives a left side that is at least α₀ "
    "and at most that of any other root; all such roots give the same.",
    fails="With α₀ < 0 the second inequality of (9) is the invalid (5).",
)
def theorem_7(instance: Instance, tree: Subtree) -> Trials:
    cuts = -points_of(instance).homogeneous[:, :-1]
    sides = {root: cuts @ instance.vector(alpha) for root, alpha in tree.alpha.items()}
    for r, s in product(filter(tree.is_minimal, tree.nodes), tree.nodes):
        chain = ((sides[s] >= sides[r]) & (sides[r] >= tree.excess)).all()
        equal = not tree.is_minimal(s) or (sides[s] == sides[r]).all()
        yield holds(chain and equal, r=r, s=s)


@_needs_excess(
    "The smaller of two roots' truncated coefficients, edge by edge, give a valid row.",
    fails="With α₀ < 0 every root gives the invalid (5).",
)
def remark_8(instance: Instance, tree: Subtree) -> Trials:
    least = {
        tuple(min(tree.alpha[r][e], tree.alpha[s][e]) for e in tree.edges): (r, s)
        for r, s in combinations(tree.nodes, 2)
    }
    for alpha, (r, s) in least.items():
        row = instance.inequality(zip(tree.edges, alpha, strict=True), ">=", tree.excess)
        yield holds(points_of(instance).is_valid(row), r=r, s=s)


@_SUBTREES.claim(
    "Moving the root across its edge of largest coefficient, for as long as that lowers the "
    "coefficient, ends at a minimal root."
)
def algorithm_minimal_root(instance: Instance, tree: Subtree) -> Trials:
    for start in tree.nodes:
        root = minimal_root(instance, tree=tree.edges, start=start)
        yield holds(tree.is_minimal(root), start=start, found=root)


@_SUBTREES.claim("A root r is minimal if and only if α^r_rv ≤ α^v_rv for each neighbour v.")
def proposition_9(instance: Instance, tree: Subtree) -> Trials:
    for r in tree.nodes:
        local = all(tree.alpha[r][e] <= tree.alpha[v][e] for v, e in tree.around(r))
        yield iff(local, tree.is_minimal(r), r=r)


@_SUBTREES.claim(
    "If α^s_rs < α^r_rs, then s has a smaller sum than every other neighbour of r, and rs has "
    "the largest coefficient at r."
)
def proposition_10(instance: Instance, tree: Subtree) -> Trials:
    for r, alpha in tree.alpha.items():
        for s, rs in tree.around(r):
            best = all(tree.sums[s] < tree.sums[v] for v, _ in tree.around(r) if v != s)
            largest = alpha[rs] == max(alpha[e] for _, e in tree.around(r))
            yield implies(tree.alpha[s][rs] < alpha[rs], best and largest, r=r, s=s)
