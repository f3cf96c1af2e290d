"""The single-class inequalities of Moura, Yaman and Leus."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product

import networkx as nx

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance, Witness
from facetlab.geometry import Inequality
from facetlab.graphs import Arcs, classes_with, downhill_order, is_orientation, subsets

from .covers import RootedCover

_LEVELS = 8


def _tops(witness: Witness) -> dict[int, int]:
    """Return the representative of each node's class."""
    pairs = zip(witness["classes"], witness["regions"], strict=True)
    return {v: region["root"] for nodes, region in pairs for v in nodes}


def _crossing(instance: Instance, tops: Sequence[int]) -> Arcs:
    return tuple([(u, v) for u, v in instance.edges if tops[u] != tops[v]])


def _witness(tops: Sequence[int], arcs: Sequence[tuple[int, int]]) -> Witness:
    classes: dict[int, list[int]] = {top: [] for top in sorted(set(tops))}
    for v, top in enumerate(tops):
        classes[top].append(v)
    regions = {top: {top} for top in classes}
    for u, v in arcs:
        regions[tops[u]].add(v)
        regions[tops[v]].add(v)
    covers = [{"root": top, "nodes": nodes} for top, nodes in regions.items()]
    return {"classes": list(classes.values()), "arcs": arcs, "regions": covers}


def _by_root(regions: Iterable[Witness]) -> dict[int, set[int]]:
    return {region["root"]: set(region["nodes"]) for region in regions}


class SingleClass(ConditionFamily):
    """``y(R) − Σ d_v y_v ≤ 1``, for a partition of the nodes with the representatives ``R``.

    The edges between classes are oriented, and ``d_v`` counts the other classes with an arc into
    ``v``. Classes of one node give the indegree inequalities. It is valid because a connected set
    that meets ``k`` classes has at most ``k`` representatives, and has ``k − 1`` arcs that join
    those classes in a tree; no two of them run from one class into one node.

    We have not read the authors' definition. This one is read off a third party's separation
    routine, whose classes have at most two nodes, and lets a class have any size.

    Merging a class into one with an arc to its representative lowers no coefficient. So we take
    the *reduced* members, in which no arc enters a representative. Each is a rooted cover, and the
    witness gives its regions too: a class's representative, with the heads of the arcs that enter
    or leave the class.

    The conjecture ``connected-subgraph/rooted-cover-facets`` says when a rooted cover, and so a
    member, is a facet. Separation is a heuristic, whose classes are the basins of the local maxima.

    >>> import facetlab
    >>> bull = facetlab.facets("connected-subgraph", "bull")
    >>> bull.orbits[-1].added_families[0].witness["classes"]
    [[0, 1, 2], [3], [4]]
    """

    name = "single-class"
    formula = "y(R) - sum d[v] y[v] <= 1"
    latex = r"\sum_{v \in R} y_v - \sum_{v \in V} d_v\, y_v \le 1"
    symbols = {
        "R": "one representative of each class of a partition (`classes`)",
        "d_v": "the number of other classes with an arc into v (`arcs`)",
    }
    source = "P. F. S. Moura, H. Yaman and R. Leus, On the connected (sub)partition polytope"
    references = ("moura-yaman-leus", "samer-cks")
    separation = "heuristic"
    shape = {"classes": ("nodes",), "arcs": "arcs", **RootedCover.shape}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for chosen in subsets(instance.nodes, least=1):
            for tops in product(*([v] if v in chosen else chosen for v in instance.nodes)):
                ways = (
                    [a for a in (e, e[::-1]) if a[1] not in chosen]
                    for e in _crossing(instance, tops)
                )
                yield from (_witness(tops, arcs) for arcs in product(*ways))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        tops = _tops(witness)
        row = [int(tops[v] == v) for v in instance.nodes]
        for _, v in {(tops[u], v) for u, v in witness["arcs"]}:
            row[v] -= 1
        return Inequality(row, 1)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        classes, arcs, regions = witness["classes"], witness["arcs"], witness["regions"]
        if not classes or len(regions) != len(classes):
            return False
        if not all(classes) or sorted(chain(*classes)) != list(instance.nodes):
            return False
        found = _tops(witness)
        tops = [found[v] for v in instance.nodes]
        return (
            all(region["root"] in nodes for nodes, region in zip(classes, regions, strict=True))
            and is_orientation(_crossing(instance, tops), arcs)
            and all(tops[head] != head for _, head in arcs)
            and _by_root(regions) == _by_root(_witness(tops, arcs)["regions"])
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        instance, row = facet.instance, facet.inequality
        if row.rhs == 1 == max(row.coefficients):
            roots = [v for v, a in enumerate(row.coefficients) if a > 0]
            for found in classes_with(instance.adjacency, row.coefficients, budget.spend):
                tops = [roots[found[v][0]] for v in instance.nodes]
                arcs = _crossing(instance, tops)
                yield _witness(
                    tops, [(u, v) if found[v][1] >> found[u][0] & 1 else (v, u) for u, v in arcs]
                )

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        order = downhill_order(instance.graph, point.tolist())
        rank = {v: position for position, v in enumerate(order)}
        above = {v: [u for u in instance.graph[v] if rank[u] < rank[v]] for v in order}
        peak: dict[int, int] = {}
        for v in order:
            peak[v] = peak[min(above[v], key=rank.__getitem__)] if above[v] else v
        saddles = [v for v in order if len({peak[u] for u in above[v]}) > 1]
        # Each level merges the basins that meet at the next saddles.
        basins, step = nx.utils.UnionFind(order), len(saddles) // _LEVELS + 1
        for level in range(0, len(saddles) + 1, step):
            highest = {basins[peak[v]]: v for v in reversed(order)}
            tops = [highest[basins[peak[v]]] for v in instance.nodes]
            yield _witness(tops, [(u, v) for v in order for u in above[v] if tops[u] != tops[v]])
            for v in saddles[level : level + step]:
                basins.union(*(peak[u] for u in above[v]))
