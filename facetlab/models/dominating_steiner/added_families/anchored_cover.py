"""Our main added family: rooted covers in which some roots stand for terminals.

Choose a set ``A`` of terminals, the *anchors*, and give each a new node, its *shadow*, adjacent to
``Γ_t``. Take a rooted cover of that larger graph (see the connected subgraph model) in which every
shadow is a root: some regions, each with a root that lies in no other, such that any two covered
nodes that an edge or an uncovered path joins share a region. With ``U`` for the covered nodes of
``G``, and ``d_v`` for the number of regions that hold ``v`` and have another root, it reads

    Σ_{v ∈ U} (d_v − 1) y_v ≥ |A| − 1.

**It is valid.** A feasible set meets each ``Γ_t``, so it stays connected with the shadows added.
Order its covered nodes so that each but the first is joined to an earlier one as above, and so
shares a region with it. Then ``Σ_W (|I ∩ W| − 1) ≥ |I ∩ U| + |A| − 1`` over the regions ``W`` that
this set ``I`` meets. Each has at most one root, so the left side is at most ``Σ_{v ∈ I ∩ U} d_v``.

Unlike (7), a cover may put an edge between two nodes of the separator into one region, at no cost;
it may keep apart two terminals that are adjacent; and a region may take in several components.
Most rooted covers are inequalities of Moura, Yaman and Leus, so only the shadows are ours.
"""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from itertools import combinations, count, product

from facetlab.core import Budget, ConditionFamily, Facet, Floats, Instance, Witness
from facetlab.geometry import Inequality
from facetlab.graphs import downhill_order, mask_of, members, promising_covers, subsets
from facetlab.graphs.covers import Region, Spend, covers_with, is_reduced_cover, links

from ..terms import problem_of


def _with_shadows(instance: Instance, anchors: Sequence[int]) -> list[int]:
    """Return the neighbourhoods of the graph in which node ``n + i`` shadows the i-th anchor."""
    adjacency = list(instance.adjacency)
    for shadow, t in enumerate(anchors, len(adjacency)):
        adjacency.append(instance.adjacency[t] | 1 << t)
        for v in members(adjacency[-1]):
            adjacency[v] |= 1 << shadow
    return adjacency


def _cover_with(
    instance: Instance, anchors: Sequence[int], row: Sequence[int], spend: Spend | None = None
) -> Witness | None:
    """Return a cover with these anchors in which ``1 − d_v`` is ``row[v]``, if there is one."""
    wider = [*row, *[1] * len(anchors)]
    linked = links(_with_shadows(instance, anchors), mask_of(v for v, a in enumerate(wider) if a))
    roots = mask_of(v for v, a in enumerate(wider) if a > 0)
    if any(linked[root] & roots for root in members(roots)):
        return None
    regions = next(covers_with(wider, linked, 1, spend), None)
    return _witness(len(row), anchors, regions) if regions else None


def _witness(size: int, anchors: Sequence[int], regions: Sequence[Region]) -> Witness:
    return {
        "anchored_regions": [
            {"terminal": anchors[root - size], "nodes": members(mask ^ 1 << root)}
            for root, mask in regions
            if root >= size
        ],
        "rooted_regions": [
            {"root": root, "nodes": members(mask)} for root, mask in regions if root < size
        ],
    }


class AnchoredCover(ConditionFamily):
    """``Σ_{v ∈ U} (d_v − 1) y_v ≥ |A| − 1``, for regions of which ``|A|`` belong to terminals.

    The module has the definition and the proof of validity. Covers are taken in reduced form: a
    covered node other than a root lies in two regions or more, and is not fixed by an equation.
    Merging the regions that share a node fixed at 1 only strengthens the inequality.

    ``dominating-steiner/anchored-cover-facets`` gives a sufficient condition for a facet, and
    ``dominating-steiner/cactus-families`` says that on a cactus only bounds and odd antiholes are
    needed beside this family. Separation is a heuristic: a watershed from some shadows.

    >>> import facetlab
    >>> cycle = facetlab.facets("dominating-steiner", "cycle:5", terminals=[0, 1])
    >>> [member.name for member in cycle.orbits[-1].added_families]
    ['anchored cover']
    """

    name = "anchored cover"
    formula = "sum over U of (d[v] - 1) y[v] >= |A| - 1"
    latex = r"\sum_{v \in U} (d_v - 1)\, y_v \ge |A| - 1"
    symbols = {
        "A": "the terminals that have a region (`anchored_regions`)",
        "U": "the nodes that lie in some region, of a terminal or not (`rooted_regions`)",
        "d_v": "the number of regions that hold v and have another root",
    }
    source = "Ours, as the rooted covers carried over to terminals"
    references = ("moura-yaman-leus", "simonetti-da-cunha-lucena")
    sense = ">="
    separation = "heuristic"
    shape = {
        "anchored_regions": ({"terminal": "node", "nodes": "nodes"},),
        "rooted_regions": ({"root": "node", "nodes": "nodes"},),
    }

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        """Yield one cover for each choice of anchors and coefficients, fewest regions first."""
        problem = problem_of(instance)
        free, never = problem.free, problem.never
        pool = [(t, True) for t in members(problem.terminals)]
        pool += [(v, False) for v in members(problem.everything & ~never)]
        for chosen in subsets(pool, least=1):
            anchors = [v for v, is_anchor in chosen if is_anchor]
            roots = mask_of(v for v, is_anchor in chosen if not is_anchor)
            # Roots and shadows lie in one region each, so no two of them may be adjacent.
            if roots & mask_of(anchors) or any(instance.adjacency[v] & roots for v, _ in chosen):
                continue
            options = [
                [1] if roots >> v & 1 else range(0, -len(chosen), -1) if free >> v & 1 else [0]
                for v in instance.nodes
            ]
            yield from filter(None, (_cover_with(instance, anchors, r) for r in product(*options)))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        anchored, rooted = witness["anchored_regions"], witness["rooted_regions"]
        held = [v for region in (*anchored, *rooted) for v in region["nodes"]]
        terms = [(v, 1) for v in held] + [(v, -1) for v in set(held)]
        terms += [(region["root"], -1) for region in rooted]
        return instance.inequality(terms, ">=", len(anchored) - 1)

    def meets(self, instance: Instance, witness: Witness) -> bool:
        anchored, rooted = witness["anchored_regions"], witness["rooted_regions"]
        anchors = [region["terminal"] for region in anchored]
        roots = [region["root"] for region in rooted]
        sets = [region["nodes"] for region in (*anchored, *rooted)]
        problem = problem_of(instance)
        barred = problem.never | problem.always & ~mask_of(roots)
        are_terminals = len(instance["terminals"].intersection(anchors)) == len(anchors)
        if not are_terminals or any(mask_of(nodes) & barred for nodes in sets):
            return False
        shadows = range(len(instance.nodes), len(instance.nodes) + len(anchors))
        regions = [
            (root, mask_of(nodes) | (root in shadows) << root)
            for root, nodes in zip((*shadows, *roots), sets, strict=True)
        ]
        return is_reduced_cover(_with_shadows(instance, anchors), regions, 1)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        instance, row = facet.instance, facet.inequality
        problem = problem_of(instance)
        # The right side counts the anchors, and the roots that are fixed at 1.
        pool = [(t, True) for t in members(problem.terminals)]
        pool += [(v, False) for v in members(problem.always)]
        for scale in count(1):
            constants = 1 - scale * row.rhs
            if scale * max(row.coefficients) > 1 or not 0 <= constants <= len(pool):
                return
            for chosen in combinations(pool, constants):
                budget.spend(len(instance.nodes))
                scaled = [
                    1 if (v, False) in chosen else scale * a for v, a in enumerate(row.coefficients)
                ]
                anchors = [v for v, is_anchor in chosen if is_anchor]
                if cover := _cover_with(instance, anchors, scaled, budget.spend):
                    yield cover
            if not row.rhs:
                return

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        size, values, problem = len(point), point.tolist(), problem_of(instance)
        order = [v for v in downhill_order(instance.graph, values) if not problem.never >> v & 1]
        terminals = sorted(
            instance["terminals"], key=lambda t: point[[t, *instance.graph[t]]].sum()
        )
        # Adjacent anchors put their common neighbours into two regions, which seldom pays.
        apart: list[int] = []
        for t in terminals:
            if not instance.adjacency[t] & mask_of(apart):
                apart.append(t)
        choices = dict.fromkeys(map(tuple, (terminals, apart, terminals[:2], terminals[:1])))
        found = [
            (excess, anchors, regions)
            for anchors in choices
            for excess, regions in promising_covers(
                _with_shadows(instance, anchors),
                [*values, *[1.0] * len(anchors)],
                [*range(size, size + len(anchors)), *order],
                uncovered=problem.always,
            )
        ]
        best = nlargest(limit, found)
        return (_witness(size, anchors, regions) for excess, anchors, regions in best if excess > 0)
