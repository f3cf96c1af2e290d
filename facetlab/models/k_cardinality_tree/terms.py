"""The two parts of a vector. The paper's γ(S) is `Instance.inside`."""

from collections.abc import Sequence
from typing import TypeVar

from facetlab.core import Instance
from facetlab.graphs import Edge

T = TypeVar("T")


def parts_of(instance: Instance, point: Sequence[T]) -> tuple[dict[Edge, T], Sequence[T]]:
    """Return the non-zero x of a point or a row by edge, and its y."""
    x = {edge: value for edge, value in zip(instance.edges, point, strict=False) if value}
    return x, point[len(instance.edges) :]
