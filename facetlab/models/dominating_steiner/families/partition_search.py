"""The search for partition inequalities that a point violates. The paper gives none.

With ``N(P)`` for the neighbours of a component ``P`` of ``G − S``, the violation of (7) is

    Σ_P (z_P − y(N(P))) + Σ_C mean of y on C − 1,

over the components ``C`` of ``G[S]``. Here ``z_P`` is 1 if ``P`` holds a terminal, and else the
value of its representative, or 0 in (6). The first guesses at ``S`` are the ridges of a watershed
from the terminals and the local maxima. The best are then improved, one node at a time.
"""

from collections.abc import Sequence
from heapq import nlargest

from facetlab.core import Instance
from facetlab.graphs import covered_nodes, downhill_order, promising_covers
from facetlab.graphs.masks import components, members, neighbourhood

from ..terms import SteinerProblem, problem_of

# The improvement tries about this many sets, divided by the number of nodes.
_EFFORT = 8_000


def _violation(
    problem: SteinerProblem, separator: int, point: Sequence[float], *, lifted: bool
) -> float:
    total = -1.0
    for part in problem.components_without(separator):
        total -= sum([point[v] for v in members(neighbourhood(problem.adjacency, part))])
        if part & problem.terminals:
            total += 1
        elif lifted:
            total += max([point[v] for v in members(part)])
    for piece in components(problem.adjacency, separator):
        total += sum([point[v] for v in members(piece)]) / piece.bit_count()
    return total


def promising_separators(
    instance: Instance, point: Sequence[float], limit: int, *, lifted: bool
) -> list[int]:
    """Return up to `limit` sets ``S`` for which a point violates (7), or (6) unless `lifted`."""
    problem, terminals = problem_of(instance), instance["terminals"]
    tried: dict[int, float] = {}

    def violation(separator: int) -> float:
        if separator not in tried:
            tried[separator] = _violation(problem, separator, point, lifted=lifted)
        return tried[separator]

    downhill = downhill_order(instance.graph, point)
    effort, starts = _EFFORT // (len(point) + 1) + 4, []
    for order in (sorted(downhill, key=lambda v: v not in terminals), downhill):
        covers = promising_covers(problem.adjacency, point, order, shared=False)
        guesses = [covered_nodes(regions) for _, regions in covers]
        starts += nlargest(3, guesses[:: 2 * len(guesses) // effort + 1], key=violation)
    effort += len(tried)
    for best in sorted(dict.fromkeys(starts), key=violation, reverse=True):
        before = None
        while best != before:
            before = best
            for v in sorted(downhill, key=lambda v: not best >> v & 1):
                if len(tried) < effort and violation(best ^ 1 << v) > violation(best):
                    best ^= 1 << v
    return [nodes for nodes in nlargest(limit, tried, key=violation) if tried[nodes] > 0]
