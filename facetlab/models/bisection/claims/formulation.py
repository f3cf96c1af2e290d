"""Sections 1 and 2: the polytope, its special cases and the integer program."""

from itertools import product

import networkx as nx

from facetlab.claims import Trials, holds, implies, points_of
from facetlab.core import Instance
from facetlab.graphs import cycle_edges, indicator, mask_of

from ..terms.cuts import bisections, cut_of, weight_of
from .settings import GRAPHS, PAPER, weighted

_SPARSE = PAPER.on(
    weighted((1, 4), 2, unit_past=3, kind="all", samples=10),
    weighted((1, 6), 2, unit_past=4, kind="all", max_edges=9, samples=50),
)

section_1_hardness = PAPER.unchecked(
    "The minimum bisection problem is NP-hard.", "A complexity result, cited without a reduction."
)


@GRAPHS.claim("P_B lies in the cut polytope, and equals it when F = f(V).")
def section_1_cut_polytope(instance: Instance) -> Trials:
    """Compare P_B with the cuts, found as the edge sets that meet each cycle evenly."""
    cycles = map(cycle_edges, nx.cycle_basis(instance.graph))
    masks = [mask_of(instance.columns[e] for e in cycle) for cycle in cycles]
    size = len(instance.edges)
    even = (s for s in range(1 << size) if not any((s & c).bit_count() % 2 for c in masks))
    cuts = {indicator(edges, size) for edges in even}
    points = set(points_of(instance))
    yield holds(points <= cuts)
    yield implies(instance["capacity"] == sum(instance["weight"]), points == cuts)


@GRAPHS.erratum(
    "When F = ⌈f(V)/2⌉, P_B is the hull of the cuts δ(S) with f(S) = f(V∖S).",
    fails="With an odd total weight no set has f(S) = f(V∖S), while P_B need not be empty. "
    "Any graph with an odd number of unit weights shows it. Nothing later uses the formula.",
    kind="slip",
    repair="When F = ⌈f(V)/2⌉, P_B is the hull of the cuts δ(S) with |f(S) − f(V∖S)| ≤ 1.",
)
def section_1_equipartition(instance: Instance, *, repaired: bool) -> Trials:
    total = sum(instance["weight"])
    if instance["capacity"] == (total + 1) // 2:
        every = range(1 << len(instance.nodes))
        even = {
            cut_of(instance, s)
            for s in every
            if abs(2 * weight_of(instance, s) - total) <= repaired
        }
        yield holds(even == set(points_of(instance)), equipartitions=len(even))


@_SPARSE.erratum(
    "P_B is the convex hull of the projection of the integer program (MB) onto the edges.",
    fails="(MB) bounds each edge variable only from below, so it allows any superset of a cut. "
    "On the triangle with unit weights and F = 2 it allows (1,1,1), which is no cut; with "
    "weights 2, 1, 1, one edge between the light nodes is enough. (MB) has the right optimum "
    "for costs w ≥ 0, but Section 1 allows any real costs. No later result rests on it.",
    kind="error",
    repair="With x_ij ≤ z_i + z_j and x_ij ≤ 2 − z_i − z_j added, (MB) projects onto P_B's "
    "vertices.",
)
def section_2_formulation(instance: Instance, *, repaired: bool) -> Trials:
    """Compare the projection of (MB) with P_B; 0/1 sets have equal hulls only if equal."""
    projection: set[tuple[int, ...]] = set()
    for cluster in bisections(instance):
        z = [cluster >> node & 1 for node in instance.nodes]
        values = [
            [
                y
                for y in (0, 1)
                if y >= abs(z[i] - z[j])
                and (not repaired or y <= min(z[i] + z[j], 2 - z[i] - z[j]))
            ]
            for i, j in instance.edges
        ]
        projection.update(product(*values))
    differing = projection ^ set(points_of(instance))
    yield holds(not differing, point=min(differing, default=None))
