"""Carrying a family from nodes to edges: the edges of a graph are the nodes of its line graph."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from inspect import getdoc
from typing import Any

from facetlab.core.family import Budget, Family, Floats, Member
from facetlab.core.instance import Instance
from facetlab.core.kinds import Kind, Record
from facetlab.core.model import Model
from facetlab.core.polytope import Facet, Polytope
from facetlab.core.witness import Shape, Witness, frozen
from facetlab.geometry.rows import Inequality, Number
from facetlab.graphs.cuts import line_graph_edges
from facetlab.graphs.isomorphism import Edge

_ON_EDGES: Mapping[str, Shape] = {"node": "edge", "nodes": "edges", "arcs": (("edge",),)}


@lru_cache(maxsize=256)
def line_instance(node_model: Model, edges: tuple[Edge, ...]) -> Instance:
    """Return the node model on the line graph, whose node ``i`` is ``edges[i]``."""
    return Instance.build(node_model, range(len(edges)), line_graph_edges(edges), {})


def _edge_shape(shape: Shape) -> Shape:
    if isinstance(shape, Mapping):
        return Record({key: _edge_shape(part) for key, part in shape.items()})
    assert not isinstance(shape, Kind)
    return _ON_EDGES.get(shape, shape) if isinstance(shape, str) else (_edge_shape(shape[0]),)


def _renamed(shape: Shape, value: Any, rename: Callable[[Any], Any]) -> Any:
    """Return a value of a shape on nodes, with `rename` applied in the place of each node."""
    if value is None:
        return None
    if isinstance(shape, Mapping):
        return {key: _renamed(part, value[key], rename) for key, part in shape.items()}
    if not isinstance(shape, str | Kind):
        return [_renamed(shape[0], entry, rename) for entry in value]
    match shape:
        case "node":
            return rename(value)
        case "nodes":
            return [rename(entry) for entry in value]
        case "arcs":
            return [(rename(tail), rename(head)) for tail, head in value]
    return value


def _of_edges(meaning: str) -> str:
    return re.sub(r"\bv\b", "e", meaning) + ", in the line graph"


class OnLineGraph(Family):
    """A family of the node model, taken on the line graph.

    Its witnesses have an edge wherever the original's have a node, and it is valid, or a facet,
    exactly when the original is on the line graph.
    """

    def __init__(self, original: Family, node_model: Model) -> None:
        self._original, self._node_model = original, node_model
        self.name, self.sense, self.separation = original.name, original.sense, original.separation
        self.formula = original.formula.replace("y", "x").replace("[v]", "[e]")
        self.latex = original.latex.replace("y", "x").replace("_v", "_e")
        self.latex = self.latex.replace(r"v \in", r"e \in").replace(r"\in V", r"\in E")
        self.symbols = Record(
            {key.replace("_v", "_e"): _of_edges(text) for key, text in original.symbols.items()}
        )
        self.__doc__ = f"{getdoc(OnLineGraph)}\n\n{getdoc(original)}"
        self.references, self.kind = original.references, original.kind
        self.source = f"{original.source}, on the line graph"
        self.shape = Record({key: _edge_shape(part) for key, part in original.shape.items()})

    def _line(self, instance: Instance) -> Instance:
        return line_instance(self._node_model, instance.edges)

    def _on_edges(self, instance: Instance, witness: Witness) -> Witness:
        return _renamed(self._original.shape, witness, instance.edges.__getitem__)

    def _on_nodes(self, instance: Instance, witness: Witness) -> Witness:
        shape, columns = self._original.shape, instance.columns
        return frozen(shape, _renamed(shape, witness, lambda edge: columns[tuple(edge)]))

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        found = self._original.witnesses(self._line(instance)) if instance.edges else ()
        return (self._on_edges(instance, witness) for witness in found)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return self._original.inequality(self._line(instance), self._on_nodes(instance, witness))

    def admits(self, instance: Instance, witness: Witness) -> bool:
        try:
            on_nodes = self._on_nodes(instance, witness)
        except (KeyError, TypeError, ValueError):
            return False
        return bool(instance.edges) and self._original.admits(self._line(instance), on_nodes)

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness] | None:
        instance = facet.instance
        twin = facet.polytope.cached(line_instance, lambda: Polytope(self._line(instance)))
        found = self._original.candidates(Facet(twin, facet.inequality), budget)
        return None if found is None else (self._on_edges(instance, w) for w in found)

    def most_violated(self, instance: Instance, point: Sequence[Number]) -> Member | None:
        found = self._original.separate(self._line(instance), point) if instance.edges else None
        if found is None:
            return None
        return self._built(instance, self._on_edges(instance, found.numbered_witness))

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterable[Witness] | None:
        if not instance.edges:
            return ()
        found = self._original.cut_candidates(self._line(instance), point, limit, budget)
        return None if found is None else (self._on_edges(instance, w) for w in found)
