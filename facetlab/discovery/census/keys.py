"""How a census names an instance: a graph6 or digraph6 string, and all the rest as JSON."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from facetlab.core.instance import Instance
from facetlab.core.labels import Labels
from facetlab.core.parameters import Parameter
from facetlab.core.structure import IGNORED_EDGES, Relation, Structure
from facetlab.graphs.isomorphism import Edge
from facetlab.json_types import JsonObject

# Neither graph6 nor digraph6 has this character.
_NO_GRAPH = "#"

MAX_NODES = 62


def graph6(size: int, edges: Sequence[Edge]) -> str:
    """Return the graph6 string of a graph on at most 62 nodes, far sooner than networkx does.

    >>> graph6(5, [(0, 2), (0, 4), (1, 3), (3, 4)])
    'DQc'
    """
    groups = [0] * -(-size * (size - 1) // 12)
    for u, v in edges:
        group, bit = divmod(v * (v - 1) // 2 + u, 6)
        groups[group] |= 32 >> bit
    return bytes(63 + value for value in (size, *groups)).decode()


def digraph6(size: int, arcs: Sequence[tuple[int, ...]]) -> str:
    """Return the digraph6 string of a digraph on at most 62 nodes.

    >>> digraph6(5, [(0, 2), (0, 4), (3, 1), (3, 4)])
    '&DI?AO?'
    """
    groups = [0] * -(-size * size // 6)
    for tail, head in arcs:
        group, bit = divmod(tail * size + head, 6)
        groups[group] |= 32 >> bit
    return "&" + bytes(63 + value for value in (size, *groups)).decode()


def _compact(value: object) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


def _split(structure: Structure) -> tuple[str, dict[str, Labels], dict[str, object]]:
    """Return a structure's `graph` column, the labels that its key implies, and its other parts."""
    sets, main = dict(structure.sets), structure.main
    size, rest = len(sets.get(main, ())), {part.name: part for part in structure.parts}
    if structure.graph_kind == "digraph":
        graph = digraph6(size, structure.links)
        del rest["arcs"]
    elif structure.graph_kind or IGNORED_EDGES in structure.parts:
        graph = graph6(size, [(u, v) for u, v in structure.links])
        del rest["edges"]
    else:
        graph = _NO_GRAPH + main * (main in sets)
    if not graph.startswith(_NO_GRAPH) and size and sets[main][0]:
        sets[main] = Labels(range(size))
    others: dict[str, object] = {}
    for name, part in rest.items():
        if isinstance(part, Relation):
            pairs = (zip(part.sets_of(t), t, strict=True) for t in structure.tuples[name])
            others[name] = [[sets[s][i] for s, i in entry] for entry in pairs]
        elif name != main:
            others[name] = len(sets[name])
    return graph, sets, others


def class_name(structure: Structure) -> str:
    """Return the name of a canonical structure's graph and relations."""
    graph, _, others = _split(structure)
    relations = {name: given for name, given in others.items() if name in structure.tuples}
    return graph + _compact(relations) * bool(relations)


class Key(NamedTuple):
    """A canonical instance, in the columns that identify it. Small instances sort first.

    Without a graph, `graph` is ``#`` and the name of the index set whose size is `nodes`, and
    `edges` counts the relations' tuples.
    """

    model: str
    nodes: int
    edges: int
    graph: str
    #: The other index sets' sizes, the other relations, and the parameters.
    parameters: str

    @classmethod
    def of(cls, instance: Instance) -> "Key":
        """Return the key of an instance that `canonical_instance` has numbered."""
        structure = instance.structure
        graph, sets, values = _split(structure)
        if sets != structure.sets:
            contents = (
                sets.get(p.name, c)
                for p, c in zip(structure.parts, structure.contents, strict=True)
            )
            structure = Structure(structure.parts, tuple(contents))
        for parameter, value in zip(instance.model.parameters, instance.values, strict=True):
            labels = structure.labels(parameter.over) if parameter.over else instance.labels
            written = parameter.written(value, labels)
            if isinstance(written, dict) and type(parameter).written is Parameter.written:
                written = list(written.values())
            values[parameter.name] = written
        tuples = structure.links if structure.graph_kind else sum(structure.tuples.values(), ())
        return cls(instance.model.name, len(instance.nodes), len(tuples), graph, _compact(values))

    @property
    def has_graph(self) -> bool:
        """Whether `graph` is graph6 or digraph6."""
        return not self.graph.startswith(_NO_GRAPH)

    @property
    def links(self) -> str:
        """What `edges` counts."""
        return "arcs" if self.graph.startswith("&") else "edges" if self.has_graph else "tuples"

    @property
    def main(self) -> str:
        """What `nodes` counts."""
        return main_set(self.graph)

    def to_json(self) -> JsonObject:
        """Return the instance as the JSON object that every command reads."""
        data: JsonObject = {"model": self.model}
        if self.has_graph:
            nodes, body = range(self.nodes), self.graph.removeprefix("&")
            bits = "".join(f"{ord(letter) - 63:06b}" for letter in body[1:])
            if self.links == "arcs":
                pairs = [[u, v] for u in nodes for v in nodes]
            else:
                pairs = [[u, v] for v in nodes for u in range(v)]
            links = sorted(pair for pair, bit in zip(pairs, bits, strict=False) if bit == "1")
            data |= {"nodes": list(nodes), self.links: links}
        elif self.graph != _NO_GRAPH:
            data[self.main] = self.nodes
        return data | json.loads(self.parameters)


def main_set(graph: str) -> str:
    """Return the name of the index set that gives the size, from the `graph` column."""
    return graph[1:] or "elements" if graph.startswith(_NO_GRAPH) else "nodes"
