"""Witnesses: what picks one member out of a family, in the paper's terms.

A witness is a mapping, and its family declares the *shape* of each entry, so that it can be
labelled, stored, permuted and drawn without the family's help.

==============  ==========================================================
``node``        a node's number
``nodes``       a frozenset of nodes
``path``        a tuple of nodes, in order
``edge``        a pair of nodes, the smaller first
``edges``       a sorted tuple of edges
``arcs``        a sorted tuple of (tail, head) pairs
``node-values`` a mapping from nodes to numbers
``variable``    a variable's position
``number``      an integer or a fraction
``value``       a string, an integer, a boolean or None
``SET.subset``  any `Kind`, such as an index set's element, subset or values
``[shape]``     a tuple of entries of that shape: ``["nodes"]`` is a partition
``{key: …}``    a nested record
==============  ==========================================================

Any entry may be None.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import starmap
from typing import Any, TypeVar

from facetlab.core.instance import Instance
from facetlab.core.kinds import Index, Kind, Labeller, Record
from facetlab.core.labels import Labels
from facetlab.core.structure import Relabelling
from facetlab.errors import InputError
from facetlab.geometry.numbers import number_from_json, number_to_json
from facetlab.geometry.rows import Inequality, exact
from facetlab.json_types import JsonObject

Witness = Mapping[str, Any]
Shape = str | Kind | Sequence[Any] | Mapping[str, Any]


#: From the name of an index set to the function that numbers its elements.
Indexer = Callable[[str], Index]


T = TypeVar("T")
Converter = Callable[[Any], Any]


def _same(value: T) -> T:
    return value


def _record(parts: Mapping[str, Converter]) -> Converter:
    keys, pairs = set(parts), list(parts.items())

    def record(value: Witness) -> Witness:
        if set(value) != keys:
            raise InputError(f"A witness has the keys {list(value)}; expected {list(parts)}.")
        return Record({key: None if (x := value[key]) is None else own(x) for key, own in pairs})

    return record


def _builder(shape: Shape, index: Indexer, other: Mapping[str, Converter]) -> Converter:
    """Return what freezes a value that is not None, with `index` and `other` on its leaves."""
    if isinstance(shape, Kind):
        return lambda value: shape.mapped(value, index(shape.over))
    if isinstance(shape, Mapping):
        return _record({key: _builder(shape[key], index, other) for key in shape})
    if not isinstance(shape, str):
        inner = _builder(shape[0], index, other)
        return lambda value: tuple([None if x is None else inner(x) for x in value])
    if shape in ("variable", "number", "value"):
        return other.get(shape, _same)

    def edge(value: Iterable[object] | None) -> tuple[int, int] | None:
        if value is None:
            return None
        u, v = value
        u, v = node(u), node(v)
        return (u, v) if u <= v else (v, u)

    node, number = index("nodes"), other.get("number", exact)
    builders: dict[str, Converter] = {
        "node": node,
        "nodes": lambda value: frozenset(map(node, value)),
        "path": lambda value: tuple(map(node, value)),
        "edge": edge,
        "edges": lambda value: tuple(sorted(map(edge, value))),  # type: ignore[type-var]
        "arcs": lambda value: tuple(sorted([(node(u), node(v)) for u, v in value])),
        "node-values": lambda value: Record(
            dict(sorted([(node(v), number(entry)) for v, entry in value.items()]))
        ),
    }
    if shape not in builders:
        raise InputError(f"The witness shape {shape!r} does not exist.")
    return builders[shape]


def _rebuilt(shape: Shape, value: object, index: Indexer, other: Mapping[str, Converter]) -> Any:
    return None if value is None else _builder(shape, index, other)(value)


# By the identity of a shape, which need not be hashable. Each entry keeps its shape alive.
_FREEZERS: dict[int, tuple[Shape, Converter]] = {}
_MOST_FREEZERS = 1000


def frozen(shape: Shape, witness: Witness) -> Witness:
    """Return a witness in the immutable form that the module's table describes."""
    try:
        if (known := _FREEZERS.get(id(shape))) is None:
            if len(_FREEZERS) >= _MOST_FREEZERS:
                _FREEZERS.clear()
            known = _FREEZERS[id(shape)] = shape, _builder(shape, lambda _: int, {})
        return _same(witness) if witness is None else known[1](witness)
    except InputError:
        raise
    except (TypeError, ValueError, AttributeError):
        raise InputError(f"The witness {witness!r} does not have the shape {shape!r}.") from None


def fits(shape: Shape, value: Any, instance: Instance) -> bool:
    """Say whether a witness on a graph, or one entry, has no gap and names only what is there.

    No edge or arc may be listed twice.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> [fits({"F": "edges"}, {"F": edges}, path) for edges in ([(0, 1)], [(0, 2)], None)]
    [True, False, False]
    """
    if value is None:
        return False
    match shape:
        case "node":
            return value in instance.nodes
        case "nodes" | "path":
            return all(map(instance.nodes.__contains__, value))
        case "node-values":
            return fits("nodes", value, instance) and None not in value.values()
        case "edge":
            return bool(instance.graph.has_edge(*value))
        case "edges" | "arcs":
            if None in value or not all(starmap(instance.graph.has_edge, value)):
                return False
            return len(set(map(tuple if shape == "arcs" else frozenset, value))) == len(value)
        case str() | Kind():
            return True
        case Mapping():
            return all(fits(own, value[key], instance) for key, own in shape.items())
    return all(fits(shape[0], entry, instance) for entry in value)


def nodes_by_coefficient(row: Inequality, *values: int) -> list[list[int]] | None:
    """Return the nodes with each of some coefficients, or None if another non-zero one occurs."""
    if not set(row.coefficients) <= {0, *values}:
        return None
    return [[v for v, a in enumerate(row.coefficients) if a == value] for value in values]


def permuted(shape: Shape, witness: Witness, instance: Instance, numbers: Relabelling) -> Witness:
    """Return a witness's image under a symmetry of the structure."""

    def variable(column: int) -> int:
        return instance.columns[instance.variables[column].relabelled(numbers)]

    return _rebuilt(shape, witness, lambda name: lambda i: numbers[name][i], {"variable": variable})


def elements_in(shape: Shape, value: object) -> list[tuple[str, int]]:
    """Return the indices in an entry of a witness, each after the name of its set or relation."""
    found = []

    def index(name: str) -> Index:
        def noted(number: int) -> int:
            found.append((name, number))
            return number

        return noted

    _rebuilt(shape, value, index, {})
    return list(dict.fromkeys(found))


def _outward(shape: Shape, value: Any, instance: Instance, *, text: bool) -> Any:
    if value is None or shape == "value":
        return value
    if not isinstance(shape, str):
        if isinstance(shape, Kind):
            over = instance.structure.labels(shape.over)
            return shape.shown(value, over.written if text else over.__getitem__, as_json=text)
        if not isinstance(shape, Mapping):
            return [_outward(shape[0], entry, instance, text=text) for entry in value]
        return {key: _outward(own, value[key], instance, text=text) for key, own in shape.items()}
    labels = instance.labels
    label: Labeller = (labels.for_json if text else labels).__getitem__
    match shape:
        case "node":
            return label(value)
        case "nodes" | "path" | "edge":
            return list(map(label, sorted(value) if shape == "nodes" else value))
        case "edges" | "arcs":
            return [None if pair is None else list(map(label, pair)) for pair in value]
        case "node-values":
            if not text:
                return {label(v): x for v, x in value.items()}
            return {
                labels.names[v]: None if x is None else number_to_json(x) for v, x in value.items()
            }
        case "variable":
            return instance.variable_names[value]
    return number_to_json(value) if text else value


def labelled(shape: Shape, witness: Witness, instance: Instance) -> dict[str, object]:
    """Return a witness with the user's own labels in place of the nodes' numbers."""
    return _outward(shape, witness, instance, text=False)


def to_json(shape: Shape, witness: Witness, instance: Instance) -> JsonObject:
    """Return a witness as JSON, in the user's labels."""
    return _outward(shape, witness, instance, text=True)


def from_json(shape: Shape, data: object, instance: Instance) -> Witness:
    """Return the witness that `to_json` wrote."""
    leaves: dict[str, Converter] = {
        "variable": instance.variable_names.index,
        "number": number_from_json,
    }

    def labels(name: str) -> Labels:
        return instance.labels if name == "nodes" else instance.structure.labels(name)

    def index(name: str) -> Index:
        return lambda label: labels(name).number(label, "A witness")

    try:
        return _rebuilt(shape, data, index, leaves)
    except InputError:
        raise
    except (TypeError, ValueError, AttributeError):
        raise InputError(f"The witness {data!r} does not have the shape {shape!r}.") from None
