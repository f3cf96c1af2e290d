"""Attacking a facet theorem on instances whose points cannot be listed.

One check serves both sizes. `members_to_try` gives all the members of a small instance, and seeded
ones of a large instance. `judged` says which are facets, from the points or through the oracle.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from random import Random

import networkx as nx

from facetlab.claims.claim import Trial, holds, iff
from facetlab.claims.draws import seeded
from facetlab.claims.ranges import Range
from facetlab.claims.truth import is_facet, is_large
from facetlab.core import witness as witnesses
from facetlab.core.family import Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.witness import Witness

#: A seeded witness, which need not meet its family's conditions.
Draw = Callable[[Instance, Random], Witness]

_DRAWS, _ON_EACH_SIDE = 300, 2


def sparse_graph(nodes: int, random: Random, *, two_connected: bool = False) -> nx.Graph:
    """Return a seeded tree, or a cycle, with a further edge for every three nodes.

    Edges join nodes whose numbers are near, so that there are small cuts and short cycles.

    >>> nx.is_biconnected(sparse_graph(20, Random(0), two_connected=True))
    True
    """
    graph = nx.cycle_graph(nodes) if two_connected else nx.empty_graph(nodes)
    for v in [
        *range(1, 0 if two_connected else nodes),
        *random.sample(range(1, nodes), nodes // 3),
    ]:
        graph.add_edge(v, random.randrange(max(0, v - 6), v))
    return graph


def large_range(
    model: Model,
    count: int,
    nodes: tuple[int, int],
    graphs: str = "sparse connected graphs",
    graph: Callable[[int, Random], nx.Graph] = sparse_graph,
    parameters: Callable[[nx.Graph, Random], Mapping[str, object]] = lambda graph, random: {},
) -> Range:
    """Return `count` seeded instances, with sizes spread evenly over `nodes`, which start at 20.

    `graphs` says in words what `graph` makes.

    >>> import facetlab
    >>> three = large_range(facetlab.get_model("connected-subgraph"), 3, (20, 30))
    >>> [len(instance.nodes) for instance in three.cases()]
    [20, 25, 30]
    """
    low, high = nodes

    def cases() -> Iterator[Instance]:
        for number in range(count):
            random = Random(number)
            drawn = graph(low + (high - low) * number // max(count - 1, 1), random)
            yield model.instance(drawn, **parameters(drawn, random))

    sizes = f"{low} to {high}" if low < high else low
    return Range(
        f"{count} seeded instance{'s' * (count != 1)} on {graphs} with {sizes} nodes, where up to "
        f"{_ON_EACH_SIDE} seeded members on each side of the condition get certified verdicts",
        cases,
    ).kept()


def large_ranges(
    model: Model,
    count: int,
    graphs: str,
    graph: Callable[[int, Random], nx.Graph],
    parameters: Callable[[nx.Graph, Random], Mapping[str, object]] = lambda graph, random: {},
) -> tuple[Range, Range]:
    """Return `count` instances on up to 30 nodes, and for a deep range thrice as many up to 60."""
    return (
        large_range(model, count, (20, 30), graphs, graph, parameters),
        large_range(model, 3 * count, (20, 60), graphs, graph, parameters),
    )


def connected_nodes(graph: nx.Graph, random: Random, size: int, start: Iterable[int]) -> set[int]:
    """Return some nodes with seeded neighbours added, until they are `size` or none is left."""
    nodes = set(start)
    while len(nodes) < size and (near := nx.node_boundary(graph, nodes)):
        nodes.add(random.choice(sorted(near)))
    return nodes


def members_to_try(
    instance: Instance, name: str, draw: Draw, small: Iterable[Witness] | None = None
) -> Iterator[Member]:
    """Yield drawn members of a family on a large instance, and else all, or those of `small`.

    `draw` takes the instance and a seeded generator, and returns a witness in numbers. One that the
    family does not admit is skipped.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> def draw(instance, random):
    ...     return {"a": 0, "b": 2, "separator": [random.choice(instance.nodes)]}
    >>> len(list(members_to_try(path, "separator", draw)))
    1
    """
    family = instance.model.family(name)
    if not is_large(instance):
        chosen = (family.member(instance, witness) for witness in small or ())
        yield from family.generate(instance) if small is None else chosen
        return
    random = seeded(instance)
    for _ in range(_DRAWS):
        witness = witnesses.frozen(family.shape, draw(instance, random))
        if family.admits(instance, witness):
            yield family.member(instance, witness)


def judged(
    instance: Instance, members: Iterable[Member], condition: Callable[[Member], bool | None]
) -> Iterator[tuple[Member, bool, bool]]:
    """Yield members, each with whether it meets a condition and whether it is a facet.

    A member whose condition is None is outside the statement, and is skipped. On a large instance
    only a few on each side are tried, and one without a certified verdict is left out. If that
    leaves a side without any, `SearchCut` is raised in the end.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> members = path.model.family("separator").generate(path)
    >>> [(met, facet) for _, met, facet in judged(path, members, lambda member: True)]
    [(True, True)]
    """
    large, tried, decided, rows = is_large(instance), Counter[bool](), set[bool](), set[object]()
    for member in members:
        if (met := condition(member)) is None:
            continue
        if not large:
            yield member, met, is_facet(instance, member.inequality)
        elif tried[met] < _ON_EACH_SIDE and member.inequality not in rows:
            tried[met] += 1
            rows.add(member.inequality)
            try:
                verdict = is_facet(instance, member.inequality)
            except SearchCut:
                continue
            decided.add(met)
            yield member, met, verdict
    if decided != set(tried):
        raise SearchCut("No verdict on one side of the condition could be certified.")


def facets_exactly_if(
    instance: Instance, members: Iterable[Member], condition: Callable[[Member], bool | None]
) -> Iterator[Trial]:
    """Yield trials of "a member is a facet exactly when it meets the condition", by `judged`."""
    return (iff(met, facet, member=m) for m, met, facet in judged(instance, members, condition))


def members_are_facets(
    instance: Instance,
    members: Iterable[Member],
    where: Callable[[Member], object] = lambda member: True,
    *,
    truth: bool = True,
) -> Iterator[Trial]:
    """Yield trials of "the members `where` a test passes are facets" or, without `truth`, none."""
    found = judged(instance, filter(where, members), lambda member: True)
    return (holds(facet == truth, member=member) for member, _, facet in found)
