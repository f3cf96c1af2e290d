"""Every graph of a class, one for each isomorphism type, and seeded random ones."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx

from facetlab.errors import InputError
from facetlab.graphs.isomorphism import Edge, canonical_labelling, renumbered
from facetlab.wording import suggestion

Edges = tuple[Edge, ...]

_ATLAS_NODES = 7


def graph_on(nodes: int, edges: Iterable[Edge]) -> nx.Graph:
    """Return the graph with these edges on the nodes ``0 … nodes − 1``."""
    graph = nx.empty_graph(nodes)
    graph.add_edges_from(edges)
    return graph


def has_k5_minor(graph: nx.Graph) -> bool:
    """Say whether a connected graph can be contracted to K₅, by trying every way."""
    if len(graph) <= 5 or graph.number_of_edges() < 10:
        return len(graph) == 5 and graph.number_of_edges() == 10
    return any(has_k5_minor(nx.contracted_edge(graph, e, self_loops=False)) for e in graph.edges)


def _blocks_are_edges_or_cycles(graph: nx.Graph) -> bool:
    blocks = nx.biconnected_component_edges(graph)
    return all(len(block) <= len({v for edge in block for v in edge}) for block in blocks)


GRAPH_CLASSES: dict[str, Callable[[nx.Graph], bool]] = {
    "connected": nx.is_connected,
    "all": lambda graph: True,
    "trees": nx.is_tree,
    "cycles": lambda graph: nx.is_connected(graph) and all(d == 2 for _, d in graph.degree),
    "cacti": lambda graph: nx.is_connected(graph) and _blocks_are_edges_or_cycles(graph),
    "2-connected": lambda graph: len(graph) > 2 and nx.is_biconnected(graph),
    "bipartite": lambda graph: nx.is_connected(graph) and nx.is_bipartite(graph),
    "complete": lambda graph: all(d == len(graph) - 1 for _, d in graph.degree),
    "stars": lambda graph: nx.is_tree(graph) and any(d == len(graph) - 1 for _, d in graph.degree),
}

# Properties that survive deleting a node, and so prune the generation of their class.
_HEREDITARY = {"cacti": _blocks_are_edges_or_cycles, "bipartite": nx.is_bipartite}


@cache
def _atlas() -> list[tuple[int, Edges]]:
    return [(len(g), renumbered(list(g.edges), range(len(g)))) for g in nx.graph_atlas_g()]


def _canonical(nodes: int, edges: Edges) -> Edges:
    return renumbered(edges, canonical_labelling(edges, [0] * nodes))


def _degrees(nodes: int, edges: Edges) -> list[int]:
    degrees = [0] * nodes
    for u, v in edges:
        degrees[u] += 1
        degrees[v] += 1
    return degrees


def _children(nodes: int, parent: Edges) -> Iterator[Edges]:
    """Yield the graphs on `nodes` nodes whose canonical parent is the given graph.

    The canonical parent is what remains without the first node of least degree in the canonical
    form. Each graph has one, so no list of all graphs is needed to reject repeats (McKay's
    canonical augmentation).
    """
    new = nodes - 1
    own_form = _canonical(new, parent)
    degrees = _degrees(new, parent)
    seen = set()
    for size in range(min(degrees) + 2):
        for neighbours in combinations(range(new), size):
            if any(degree + (v in neighbours) < size for v, degree in enumerate(degrees)):
                continue
            child = _canonical(nodes, (*parent, *((v, new) for v in neighbours)))
            if child in seen:
                continue
            seen.add(child)
            gone = _degrees(nodes, child).index(size)
            rest = [edge for edge in child if gone not in edge]
            numbers = [v - (v > gone) for v in range(nodes)]
            if _canonical(new, renumbered(rest, numbers)) == own_form:
                yield child


def _all_graphs(nodes: int, keep: Callable[[nx.Graph], bool] | None) -> Iterator[Edges]:
    if nodes <= _ATLAS_NODES:
        found: Iterable[Edges] = (edges for size, edges in _atlas() if size == nodes)
    else:
        found = (c for parent in _all_graphs(nodes - 1, keep) for c in _children(nodes, parent))
    return (edges for edges in found if keep is None or keep(graph_on(nodes, edges)))


def _candidates(nodes: int, kind: str) -> Iterable[Iterable[Edge]]:
    if kind == "cycles":
        return [nx.cycle_graph(nodes).edges] if nodes > 2 else []
    if kind == "complete":
        return [combinations(range(nodes), 2)]
    if kind == "stars":
        return [[(0, leaf) for leaf in range(1, nodes)]]
    if kind == "trees" and nodes > _ATLAS_NODES:
        return (tree.edges for tree in nx.nonisomorphic_trees(nodes))
    return _all_graphs(nodes, _HEREDITARY.get(kind))


def check_class(kind: str) -> None:
    """Refuse a name that is no class of graphs."""
    if kind not in GRAPH_CLASSES:
        raise InputError(f"There is no graph class '{kind}'; {suggestion(kind, GRAPH_CLASSES)}")


def graphs(nodes: int, kind: str = "connected") -> Iterator[nx.Graph]:
    """Yield one graph on ``0 … nodes − 1`` for each isomorphism type in a class.

    The order is fixed, and memory does not grow with the number of graphs.

    >>> [sum(1 for _ in graphs(n)) for n in range(1, 7)]
    [1, 1, 2, 6, 21, 112]
    """
    check_class(kind)
    if nodes < 1:
        raise InputError(f"A graph class needs at least 1 node, not {nodes}.")
    built = (graph_on(nodes, sorted(edges)) for edges in _candidates(nodes, kind))
    return filter(GRAPH_CLASSES[kind], built)


def random_graph(nodes: int, kind: str, random: Random) -> nx.Graph:
    """Return a random graph of a class. Sparse ones are likelier, as their hulls are cheaper."""
    if kind in ("cycles", "complete", "stars"):
        return next(graphs(nodes, kind))
    keep = _HEREDITARY.get(kind, GRAPH_CLASSES["all"])
    while True:
        tree = [(random.randrange(v), v) for v in range(1, nodes)]
        graph = graph_on(nodes, [edge for edge in tree if kind != "all" or random.random() < 0.8])
        for _ in range(0 if kind == "trees" or nodes < 3 else random.randint(0, nodes)):
            u, v = random.sample(range(nodes), 2)
            wider = graph_on(nodes, [*graph.edges, (u, v)])
            graph = wider if keep(wider) else graph
        if GRAPH_CLASSES[kind](graph):
            return graph
