"""The hypermetric inequalities of the cut polytope, with their switchings."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from heapq import nsmallest
from itertools import combinations, product
from math import comb

import networkx as nx
import numpy as np

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance, SearchCut, Witness
from facetlab.geometry import Inequality, primitive
from facetlab.graphs import ends

from ..terms.tight import own_row

_LISTED = (1, -1, 2, -2)
_LARGEST_GUESS = 9
#: Nodes, each with 1 or −1.
Signs = list[tuple[int, int]]


def _unswitched(c: Mapping[int, int]) -> Witness | None:
    """Return the witness of ``Σ c_u c_v x_uv ≤ (c(V)² − 1)/4``, if it is a switching."""
    sums: dict[int, frozenset[int]] = {sum(c.values()): frozenset()}
    for node, value in c.items():
        sums = {total - 2 * value: s | {node} for total, s in sums.items()} | sums
    sign = min((s for s in (1, -1) if s in sums), key=lambda s: len(sums[s]), default=None)
    if sign is None:
        return None
    return {
        "b": {v: sign * (-c[v] if v in sums[sign] else c[v]) for v in c},
        "switched": sums[sign],
    }


def grown_signs(lengths: Floats, starts: Iterable[int]) -> Iterator[tuple[float, Signs]]:
    """Yield 2k + 1 nodes with signs, after the negative amount by which their lengths pass k².

    `lengths` is by parity and ends. Two nodes of like sign take the odd one, and others the even.
    """
    lengths = lengths + np.diag(np.full(lengths.shape[1], np.inf))
    for start in starts:
        # Row 0 has what each node adds with a positive sign, and row 1 with a negative one.
        signs, pull, value = [(start, 1)], lengths[::-1, start], 0.0
        while len(signs) < _LARGEST_GUESS and pull.min() < np.inf:
            negative, node = divmod(int(pull.argmin()), lengths.shape[1])
            signs, value = [*signs, (node, 1 - 2 * negative)], value + pull.min()
            pull = pull + lengths[:: 1 if negative else -1, node]
            if len(signs) % 2 and (slack := value - (len(signs) // 2) ** 2) < 0:
                yield slack, sorted(signs)


class Hypermetric(ConditionFamily):
    """``Σ b_u b_v x_uv ≤ 0`` on a clique, for integers b that add up to 1, and its switchings.

    Switching by a node set S puts 1 − x_e for x_e on δ(S). The clique has at least three nodes.

    Valid: at a cut δ(R) the left side is b(R)·(1 − b(R)) ≤ 0, and switching maps cuts to cuts.
    Conjectured, on a complete graph with unit weights and F ≥ n/2 + 1: an unswitched member with
    p entries +1 and p − 1 entries −1 is a facet exactly when F = n or p ≤ F − 2.

    The generator lists the members with |b_v| ≤ 2. The recogniser finds any member if the polytope
    is full-dimensional; otherwise it tries the listed ones and then says that it cannot tell.
    Separation grows a clique greedily from each node, with entries ±1.
    """

    name = "hypermetric"
    formula = "sum b[u] b[v] x[u,v] <= 0 on a clique, sum b = 1, switched by a cut"
    latex = r"\sum_{u < v} b_u b_v x_{uv} \le 0,\ \sum_v b_v = 1"
    symbols = {"b_v": "an integer on each node of a clique (`b`)"}
    source = (
        "Hypermetric inequalities: M. Deza and M. Laurent, Facets for the cut cone I, "
        "Mathematical Programming 56 (1992) 121-160"
    )
    references = ("deza-laurent",)
    shape = {"b": "node-values", "switched": "nodes"}
    lists_every_facet = False
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for largest in (1, 2):
            for clique in nx.enumerate_all_cliques(instance.graph):
                for c in product(_LISTED[: 2 * largest], repeat=len(clique)):
                    if len(c) > 2 and c[0] > 0 and max(map(abs, c)) == largest:
                        yield from filter(None, [_unswitched(dict(zip(clique, c, strict=True)))])

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        c = {v: -b if v in witness["switched"] else b for v, b in witness["b"].items()}
        terms = {(u, v): c[u] * c[v] for u, v in combinations(c, 2)}
        return instance.inequality(terms, "<=", Fraction(sum(c.values()) ** 2 - 1, 4))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        b, switched = witness["b"], witness["switched"]
        return (
            len(b) > 2
            and all(type(value) is int and value for value in b.values())
            and sum(b.values()) == 1
            and set(switched) <= set(b)
            and all(instance.graph.has_edge(u, v) for u, v in combinations(b, 2))
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        instance = facet.instance
        if facet.polytope.points.equations:
            for witness in self.witnesses(instance):
                budget.spend(5)
                yield witness
            if any(nx.triangles(instance.graph).values()):
                raise SearchCut("With equations, only the members with |b| ≤ 2 are tried.")
            return
        clique = sorted(ends(support := own_row(facet).costs))
        if len(clique) > 2 and len(support) == comb(len(clique), 2):
            row = dict(zip(instance.edges, facet.inequality.coefficients, strict=True))
            first, second, third, *_ = clique
            own = Fraction(row[first, second] * row[first, third], row[second, third])
            c = primitive([own, *(row[first, node] for node in clique[1:])])
            yield from filter(None, [_unswitched(dict(zip(clique, c, strict=True)))])

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> list[Witness]:
        lengths = np.full((2, len(instance.nodes), len(instance.nodes)), np.inf)
        u, v = np.array(instance.edges, int).reshape(-1, 2).T
        lengths[:, u, v] = lengths[:, v, u] = point, 1 - point
        found = nsmallest(limit, grown_signs(lengths, instance.nodes))
        return [w for _, c in found if (w := _unswitched(dict(c)))]
