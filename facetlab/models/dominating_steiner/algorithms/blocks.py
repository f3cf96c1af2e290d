"""The polytope of a connected graph, put together from those of its blocks.

A node of a block is a *port* if it is a terminal, or leads to one outside the block. A block with
several ports is an instance of its own, with the ports for terminals. A block with one port hangs
from it: nothing in it is chosen unless the port is. ``dominating-steiner/block-description`` has
the proof that these pieces, and the equations, describe the whole.
"""

from collections.abc import Callable, Iterator

import networkx as nx

from facetlab.core import Instance, polytope_of
from facetlab.errors import InputError
from facetlab.geometry import Inequality, System, description
from facetlab.graphs import GRAPH_CLASSES, mask_of, reach

from ..model import MODEL
from .cycles import cycle_description, stable_partitions
from .program import require_listable, with_bounds

__all__ = ["block_description", "cactus_description"]


def _blocks(instance: Instance) -> Iterator[Instance]:
    """Yield each block with its ports for terminals, labelled by the nodes' numbers."""
    terminals = mask_of(instance["terminals"])
    for nodes in sorted(map(sorted, nx.biconnected_components(instance.graph))):
        outside = ~mask_of(nodes)
        ports = [
            v for v in nodes if reach(instance.adjacency, 1 << v, outside | 1 << v) & terminals
        ]
        yield MODEL.instance(list(instance.graph.subgraph(nodes).edges), terminals=ports)


def _hull(block: Instance) -> System:
    return description(polytope_of(block).points)


def block_description(
    instance: Instance, *, describe: Callable[[Instance], System] = _hull
) -> System:
    """Return a connected graph's polytope from a description of each block, by default its hull.

    A block with one port need only be described where the port is chosen.

    >>> len(block_description(MODEL.instance(nx.path_graph(40), terminals=[0, 39])).equations)
    38
    """
    MODEL.check_instance(instance)
    if len(instance["terminals"]) < 2 or not nx.is_connected(instance.graph):
        raise InputError("The instance needs a connected graph and at least two terminals.")
    rows = []
    for block in _blocks(instance):
        system = describe(block)
        port, *other_ports = (block.labels[t] for t in block["terminals"])
        for row in (*system.inequalities, *(h for e in system.equations for h in e.halves())):
            terms = [(block.labels[v], a) for v, a in enumerate(row.coefficients)]
            if other_ports:
                rows.append(instance.inequality(terms, "<=", row.rhs))
            else:
                rows.append(instance.inequality([*terms, (port, -row.rhs)], "<=", 0))
    kept = with_bounds(instance, rows).inequalities
    return System(len(instance.nodes), kept, MODEL.equations(instance))


def _edge_or_cycle(block: Instance) -> System:
    if len(block.nodes) == 2:
        return with_bounds(block, [Inequality.at_least([1, 1], 1)])
    if len(block["terminals"]) == 1:
        require_listable(len(block.nodes))
        return with_bounds(block, stable_partitions(block))
    return cycle_description(block)


def cactus_description(instance: Instance) -> System:
    """Return a complete description of a cactus's polytope, with no hull computed. This is ours.

    It is `cycle_description` block by block; ``dominating-steiner/cactus-description`` has the
    proof. Some rows may be redundant.

    >>> paw = MODEL.instance([(0, 1), (0, 2), (1, 2), (2, 3)], terminals=[0, 1])
    >>> cactus_description(paw).contains([1, 0, 0, 1])
    False
    """
    if not len(instance.nodes) or not GRAPH_CLASSES["cacti"](instance.graph):
        raise InputError(
            "The graph is not a cactus: connected, with only edges and cycles as blocks."
        )
    return block_description(instance, describe=_edge_or_cycle)
