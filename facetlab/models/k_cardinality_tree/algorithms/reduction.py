"""The reduction of Lemma 2.1, from Steiner trees with a given number of edges."""

from collections.abc import Iterable

from facetlab.core import EdgeWeights, Instance, by_edge, fits
from facetlab.errors import InputError
from facetlab.geometry import Number
from facetlab.graphs import Edge

__all__ = ["steiner_reduction"]


def steiner_reduction(
    instance: Instance, weights: EdgeWeights, terminals: Iterable[int]
) -> tuple[Instance, dict[Edge, Number]]:
    """Return the instance and weights that find a lightest k-edge tree through some terminals.

    The s terminals get pendant nodes ``n … n + s − 1`` on edges of weight ``−(1 + Σ|w|)``, and k
    grows by s. If a Steiner tree with k edges exists, the new instance's lightest trees are the
    lightest of those with all pendant edges added. Otherwise each of its trees misses one.

    >>> import facetlab
    >>> path = facetlab.instance("k-cardinality-tree", "path:3", k=1)
    >>> larger, weights = steiner_reduction(path, [2, 3], [2])
    >>> larger["k"], weights
    (2, {(0, 1): 2, (1, 2): 3, (2, 3): -6})
    """
    weight, given, n = by_edge(instance, weights), set(terminals), len(instance.nodes)
    if not fits("nodes", given, instance):
        raise InputError(f"The terminals {given} are not all among the nodes 0 to {n - 1}.")
    reward = 1 + sum(max(value, -value) for value in weight.values())
    weight |= {(v, pendant): -reward for pendant, v in enumerate(sorted(given), n)}
    parameters = {"k": instance["k"] + len(given)}
    return Instance.build(instance.model, range(n + len(given)), weight, parameters), weight
