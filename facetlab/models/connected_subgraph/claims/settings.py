"""The ranges on which the claims are checked. The paper has no standing assumptions."""

from random import Random

import networkx as nx

from facetlab.claims import Setting, graph_range, large_ranges, listed_range, sparse_graph

from ..model import MODEL

PAPER = Setting(MODEL.name)


def up_to(
    nodes: int, *, kind: str = "all", samples: int = 8, deep: int = 7, deep_edges: int | None = None
) -> Setting:
    """Return the graphs of a class up to some size, and up to `deep` nodes for the deep range."""
    return PAPER.on(
        graph_range(MODEL, (1, nodes), kind=kind, samples=samples).kept(),
        graph_range(MODEL, (1, deep), kind=kind, samples=2 * samples, max_edges=deep_edges),
    )


def on(text: str, *graphs: nx.Graph) -> Setting:
    """Return the graphs of an example."""
    return PAPER.on(listed_range(text, *map(MODEL.instance, graphs)))


def _bipartite(nodes: int, random: Random) -> nx.Graph:
    """Return a sparse graph with no odd cycle, so that some orientation is a multitree."""
    graph = nx.empty_graph(nodes)
    for v in [*range(1, nodes), *random.sample(range(1, nodes), nodes // 3)]:
        graph.add_edge(v, random.choice(range(v - 1, max(-1, v - 8), -2)))
    return graph


def _pieces(nodes: int, random: Random) -> nx.Graph:
    first = random.randint(nodes // 4, nodes // 2)
    return nx.disjoint_union(_bipartite(first, random), _bipartite(nodes - first, random))


GRAPHS = up_to(6)
SPARSE = large_ranges(MODEL, 2, "sparse connected graphs", sparse_graph)
BIPARTITE = large_ranges(MODEL, 2, "sparse connected bipartite graphs", _bipartite)
PIECES = large_ranges(MODEL, 2, "sparse bipartite graphs of two components", _pieces)
TREES = large_ranges(MODEL, 2, "trees", lambda n, random: nx.random_labeled_tree(n, seed=random))
