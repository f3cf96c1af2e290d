"""Inequalities built on a forest (W, F) with p components and degrees d.

Let ``L = x(F) − Σ_W (d_v − 1)·y_v − (p − 1)``. At a tree, ``L ≤ 1``, and ``L ≤ 0`` unless the tree
holds all of W. To see it, root a component at any node r and charge each edge to its upper end v,
using ``x_e ≤ y_v``. The root pays for ``d_r`` edges and every other node for ``d_v − 1``, so the
component adds at most ``y_r`` to the first two terms.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import combinations, product

from facetlab.core import Budget, Instance, Witness, at_most
from facetlab.core.separation import ListedFamily, SeparatedFamily, Violations
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, Real, edge_of, ends, members
from facetlab.graphs.edge_sets import forests, greedy_forest, stars_of

from ..families.reading import ByEdge, ByNode, Domains, ReadOff, SmallRow
from ..terms import parts_of

_MOST_STARTS = 30


def _is_forest_on(W: Collection[int], F: Collection[Edge]) -> bool:
    return ends(F) <= set(W) and len(greedy_forest(F)) == len(F)


def _forest_row(
    instance: Instance, W: Collection[int], F: Collection[Edge], jumps: Iterable[Edge] = ()
) -> Inequality:
    """Return ``L ≤ x(jumps)``."""
    at_ends = [v for edge in F for v in edge]
    return at_most(instance, len(W) - len(F) - 1, (1, F), (1, W), (-1, at_ends), (-1, jumps))


def _layers(levels: Sequence[int], count: int) -> list[list[int]]:
    """Return the nodes that have each of the levels ``0 … count − 1``."""
    return [[v for v, own in enumerate(levels) if own == level] for level in range(count)]


def _read_forest(x: ByEdge, y: ByNode) -> tuple[list[int], list[Edge]]:
    """Return W and F if a row begins like L, and otherwise an empty W."""
    F = [edge for edge, a in x.items() if a == 1]
    degree = list(map(len, stars_of(len(y), F)))
    W = [v for v, b in enumerate(y) if b or degree[v]]
    return W if all(y[v] == 1 - degree[v] for v in W) else [], F


class LargeForest(ReadOff, SeparatedFamily):
    """``x(F) − Σ_W (d_v − 1)·y_v ≤ p − 1``, for a forest (W, F) on k + 2 nodes with p components.

    Valid: this is ``L ≤ 0``, and no tree holds all of W. Conjectured, on a complete graph with
    ``3 ≤ k ≤ n − 3``, to be a facet exactly when F has two disjoint edges and, if ``n > k + 3``,
    also two adjacent ones. Its separation is a heuristic.
    """

    name = "forest"
    formula = "x(F) - sum((d[v] - 1) y[v] for v in W) <= p - 1, |W| = k + 2"
    latex = r"x(F) - \sum_{v \in W} (d_v - 1)\,y_v \le p - 1,\quad |W| = k + 2"
    symbols = {
        "W, F": "the nodes and the edges of a forest",
        "d_v": "the degree of v in the forest",
        "p": "the number of components of the forest",
    }
    source = "Ours for this polytope; the form of the tree inequalities of clique polytopes"
    references = ("johnson-mehrotra-nemhauser", "simonetti-k-cardinality")
    shape = {"W": "nodes", "F": "edges"}
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for W in combinations(instance.nodes, min(instance["k"], len(instance.nodes)) + 2):
            yield from ({"W": W, "F": F} for F in forests(instance.inside(W)))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return _forest_row(instance, witness["W"], witness["F"])

    def meets(self, instance: Instance, witness: Witness) -> bool:
        return len(witness["W"]) == instance["k"] + 2 and _is_forest_on(witness["W"], witness["F"])

    def domains(self, instance: Instance) -> Domains:
        k = instance["k"]
        return Domains(edge=range(2), node=range(-k, 2), rhs=range(k + 2), below_degree=-1)

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        x, y, _ = row
        W, F = _read_forest(x, y)
        if W:
            yield {"W": W, "F": F}

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Grow a forest greedily from each of the nodes with the largest y, as Prim would.

        The violation starts at 1. A node v takes ``1 − y_v`` off it as a new component, and
        ``y_u − x_uv`` as a leaf on u.
        """
        (x, y), size = parts_of(instance, point), instance["k"] + 2
        alone: list[tuple[Real, int, int]] = sorted((1 - y[v], v, v) for v in instance.nodes)
        for start in alone[:_MOST_STARTS] if size <= len(alone) else ():
            W: set[int] = set()
            F, waiting, (loss, u, v) = [], alone.copy(), start
            violation: Real = 1
            while violation - loss > 0:
                W.add(v)
                F += [edge_of(u, v)] * (u != v)
                violation -= loss
                if len(W) == size:
                    yield violation, {"W": W, "F": F}
                    break
                for w in instance.graph[v]:
                    heappush(waiting, (y[v] - x.get(edge_of(v, w), 0), v, w))
                while v in W:
                    loss, u, v = heappop(waiting)


class Jump(ReadOff, ListedFamily):
    """``x(F) − Σ_W (d_v − 1)·y_v − x(J) ≤ p − 1``, where J has the edges that skip a layer.

    The non-empty layers partition V. The first and last make up W, at least one and exactly
    ``k + 2 − |W|`` lie between them, and (W, F) is a forest with p components, each within a
    layer. Valid: this is ``L ≤ x(J)``, and a tree that held all of W and no edge of J would meet
    every layer, which takes k + 2 nodes. Conjectured, on a complete graph with ``k ≥ 3``, to be a
    facet if F spans each end layer by a tree and each other layer has two nodes or more.
    """

    name = "jump"
    formula = "x(F) - sum((d[v] - 1) y[v] for v in W) - x(J) <= p - 1"
    latex = r"x(F) - \sum_{v \in W} (d_v - 1)\,y_v - x(J) \le p - 1"
    symbols = {
        **LargeForest.symbols,
        "J": "the edges that skip a layer of an ordered partition (`layers`)",
    }
    source = "Ours for this polytope; J is as in the jump inequalities of hop-constrained paths"
    references = ("dahl", "simonetti-k-cardinality")
    shape = {"layers": ["nodes"], "F": "edges"}

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        nodes, k = instance.nodes, instance["k"]
        for last in range(2, k + 2) if k + 2 <= len(nodes) else ():
            for W in combinations(nodes, k + 3 - last):
                # The layers in reverse give the same inequality, so W's least node comes first.
                choices = [[0, last] if v in W else [*range(1, last)] for v in nodes]
                choices[W[0]] = [0]
                for levels in product(*choices):
                    layers = _layers(levels, last + 1)
                    if all(layers):
                        inside = instance.inside(layers[0]) + instance.inside(layers[-1])
                        yield from ({"layers": layers, "F": F} for F in forests(inside))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        layers = witness["layers"]
        level = {v: position for position, layer in enumerate(layers) for v in layer}
        jumps = [(u, v) for u, v in instance.edges if abs(level[u] - level[v]) > 1]
        return _forest_row(instance, [*layers[0], *layers[-1]], witness["F"], jumps)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        layers, F = witness["layers"], witness["F"]
        if len(layers) < 3 or not all(layers):
            return False
        W = {*layers[0], *layers[-1]}
        return (
            sorted(v for layer in layers for v in layer) == list(instance.nodes)
            and len(W) + len(layers) - 2 == instance["k"] + 2
            and _is_forest_on(W, F)
            and all((u in layers[0]) == (v in layers[0]) for u, v in F)
        )

    def domains(self, instance: Instance) -> Domains:
        k = instance["k"]
        return Domains(edge=range(-1, 2), node=range(-k, 2), rhs=range(1, k + 1), below_degree=-1)

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterator[Witness]:
        x, y, _ = row
        W, F = _read_forest(x, y)
        last = instance["k"] + 3 - len(W)
        if len(W) < 2 or last < 2:
            return
        stars = stars_of(len(y), instance.edges)
        earlier = [[(u, x.get((u, w)) == -1) for u, w in stars[v] if u < v] for v in instance.nodes]
        stack: list[tuple[int, ...]] = [()]
        while stack:
            if len(levels := stack.pop()) == len(y):
                yield {"layers": _layers(levels, last + 1), "F": F}
                continue
            budget.spend()
            left = 1 | 1 << last if len(levels) in W else (1 << last) - 2
            for u, jump in earlier[len(levels)]:
                near = 7 << levels[u] >> 1
                left &= ~near if jump else near
            stack += [(*levels, level) for level in members(left)]
