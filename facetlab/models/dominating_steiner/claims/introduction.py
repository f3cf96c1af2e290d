"""The abstract and Section 1."""

from functools import partial
from itertools import product
from random import Random

from facetlab.claims import Trials, gives_minima, gives_polytope, holds, points_of
from facetlab.core import Instance
from facetlab.geometry import dot
from facetlab.graphs import connected_sets, graph_on, indicator, subsets

from ..algorithms import block_description
from ..model import MODEL
from .common import bounds_and_7, indegree_is_implied, program_and_7
from .settings import CONNECTED, CYCLES, PAPER, SMALL_TWO_CONNECTED, STABLE_CACTI, STABLE_CYCLES

_SEEDED = "the case gives the graph and the number of groups, and groups and costs are seeded"

abstract_cycles = STABLE_CYCLES.claim(
    "The bounds and the lifted partition inequalities (7) define an integral polytope, P.",
    gives_polytope(bounds_and_7),
)
abstract_indegree = SMALL_TWO_CONNECTED.erratum(
    "The lifted partition inequalities (7) and the bounds imply the indegree inequalities.",
    indegree_is_implied,
    kind="reading",
    fails="The sentence follows two on cycles, and announces Theorem 5.15, which assumes a "
    "cycle. Only without that hypothesis does it fail: in a 4-cycle with a chord, (7) gives "
    "the chord's ends the coefficient 3/2 each, where an orientation gives them 1 and 2.",
    repair="On a cycle, they do.",
    repair_check=indegree_is_implied,
    repair_on=CYCLES,
)


@CONNECTED.claim(
    "The feasible sets are the node sets of the group Steiner trees for the groups Γ_t."
)
def section_1_group_steiner(instance: Instance) -> Trials:
    groups = [instance.adjacency[t] | 1 << t for t in instance["terminals"]]
    trees = [s for s in connected_sets(instance.adjacency) if all(s & group for group in groups)]
    size = len(instance.nodes)
    yield holds(sorted(indicator(nodes, size) for nodes in trees) == list(points_of(instance)))


@CONNECTED.erratum(
    "Give each group of a group Steiner instance a new terminal, adjacent to the group and "
    "dearer than the sum of all original costs. No optimal solution then holds a new node.",
    kind="reading",
    given=f"costs are real, as the problem is defined; {_SEEDED}",
    fails="The reduction takes for granted that a group Steiner instance has non-negative "
    "costs. With the real weights that the paper allows for its own problem, a price above "
    "their sum can be zero or less, and then a new node does no harm or even pays.",
    repair="With non-negative costs, no optimal solution of the reduction holds a new node.",
    holds_as="for seeded groups and costs",
    repair_given=_SEEDED,
)
def section_1_reduction(instance: Instance, *, repaired: bool) -> Trials:
    """Try the reduction with seeded groups, one for each terminal, and the least allowed price."""
    size, random = len(instance.nodes), Random(0)
    pool = list(subsets(instance.nodes, least=1))
    groups = [random.choice(pool) for _ in instance["terminals"]]
    spokes = [(v, added) for added, group in enumerate(groups, size) for v in group]
    wider = graph_on(size + len(groups), [*instance.edges, *spokes])
    built = MODEL.instance(wider, terminals=range(size, len(wider)))
    points = list(MODEL.points(built))
    every = list(product((0, 1, 3) if repaired else (-1, 0, 1), repeat=size))
    for cost in random.sample(every, min(len(every), 4)):
        prices = [*cost, *[sum(cost) + 1] * len(groups)]
        values = [dot(prices, point) for point in points]
        least = min(values)
        stray = [p for p, v in zip(points, values, strict=True) if v == least and any(p[size:])]
        yield holds(not stray, groups=groups, costs=prices, optimum=stray[:1])


section_1_complexity = PAPER.unchecked(
    "Hardness and approximation results for dominating set and Steiner problems.",
    "They are cited from other papers, and speak of asymptotic complexity.",
)
section_1_cacti = STABLE_CACTI.erratum(
    "The result on cycles carries over to cacti: (1)–(4), (7) and the bounds give the optimum.",
    gives_minima(program_and_7),
    kind="reading",
    given="the objective is non-negative, which is the weakest reading",
    fails="Hang a leaf on a non-terminal of the alternating 6-cycle. The leaf is one more "
    "component next to that node, so (7) doubles its coefficient, and the facet that two of "
    "the cycle's three non-terminals are chosen is lost. The paper does not say how the "
    "result generalises. This is the literal reading; as Section 3 splits a graph into its "
    "blocks, the authors may well mean the repair.",
    repair="P is described by its equations and by the bounds and (7) of each block, whose "
    "terminals are the nodes that are or lead to terminals. Where a block has only one such "
    "node c, the right sides are multiplied by y_c.",
    repair_check=gives_polytope(partial(block_description, describe=bounds_and_7)),
)
