"""The paper's terms: ``G[S]``, a row's positive coefficients, and ``α(G)``."""

from collections.abc import Sequence

from facetlab.core import Instance
from facetlab.geometry import Inequality
from facetlab.graphs import independent_sets


def induced(instance: Instance, nodes: Sequence[int]) -> Instance:
    """Return the instance on an induced subgraph, whose node ``i`` is ``nodes[i]``."""
    numbers = {node: number for number, node in enumerate(nodes)}
    edges = [(numbers[u], numbers[v]) for u, v in instance.edges if u in numbers and v in numbers]
    return Instance.build(instance.model, range(len(nodes)), sorted(edges), {})


def positive(row: Inequality) -> list[int]:
    """Return the nodes with a positive coefficient."""
    return [node for node, value in enumerate(row.coefficients) if value > 0]


def independence_number(instance: Instance) -> int:
    """Return ``α(G)``."""
    return max(map(int.bit_count, independent_sets(instance.adjacency)))
