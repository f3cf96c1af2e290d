"""Minors: the smaller instances that deleting, contracting or lowering data makes of one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Literal

from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.labels import Labels
from facetlab.core.parameters import Parameter
from facetlab.core.structure import IgnoredRelation, IndexSet, Relation, Structure, Tuples, counted
from facetlab.errors import InputError
from facetlab.geometry.rows import Number
from facetlab.wording import suggestion

#: Each element's or tuple's new number; None if it is gone.
Numbers = tuple[int | None, ...]
Operation = Literal["deletion", "restriction", "contraction", "equivalence"]


@dataclass(frozen=True)
class Minor:
    """A `smaller` instance from which a facet of the `larger` may be inherited.

    `Model.reductions` yields them, and each is judged on the points. `part` names an index set or a
    relation, and `at` holds the element that goes, the tuple that goes, or the node that merges
    into another and then that other. A restriction removes an element from the subsets that hold
    it, where a deletion removes those subsets. An equivalence changes only the data.

    >>> import facetlab
    >>> path = facetlab.instance("k-cardinality-tree", "path:5", k=3)
    >>> minor = next(m for m in path.model.reductions(path) if m.operation == "contraction")
    >>> minor.at, minor.with_data(k=1).smaller["k"], minor.numbers["nodes"]
    ((0, 1), 1, (0, 0, 1, 2, 3))
    """

    operation: Operation
    part: str
    at: tuple[int, ...]
    larger: Instance
    smaller: Instance
    #: For each index set, each element's number in the smaller instance, or None.
    numbers: Mapping[str, Numbers]

    @classmethod
    def unchanged(cls, instance: Instance) -> Minor:
        """Return the equivalence of an instance with itself, as a start for `with_data`."""
        return cls("equivalence", "", (), instance, instance, _same(instance.structure))

    def with_data(self, **parameters: object) -> Minor:
        """Return the minor with other values of some parameters in the smaller instance."""
        smaller = self.smaller
        known = {parameter.name: parameter for parameter in smaller.model.parameters}
        values = dict(smaller.parameters)
        for name, value in parameters.items():
            if name not in known:
                raise InputError(f"A minor has no parameter '{name}'; {suggestion(name, known)}")
            over = known[name].over
            labels = smaller.structure.labels(over) if over else smaller.labels
            values[name] = known[name].read(value, labels)
        made = Instance(smaller.model, smaller.structure, tuple(values.values()))
        return replace(self, smaller=made)


def _same(structure: Structure) -> Record[str, Numbers]:
    return Record({name: tuple(range(len(labels))) for name, labels in structure.sets.items()})


def closing(size: int, gone: Set[int]) -> Numbers:
    """Return the numbers that the other elements take when some are gone."""
    kept = iter(range(size))
    return tuple(None if element in gone else next(kept) for element in range(size))


def moved(
    relation: Relation, entry: Sequence[int], numbers: Mapping[str, Numbers], *, shrink: bool
) -> tuple[int, ...] | None:
    """Return a tuple in new numbers. It goes with any of its elements, unless it may `shrink`."""
    images = [numbers[name][i] for name, i in zip(relation.sets_of(entry), entry, strict=True)]
    kept = [image for image in images if image is not None]
    is_subset = len(relation.over) == 1
    if not kept or (len(kept) < len(entry) and not (shrink and is_subset)):
        return None
    if is_subset:
        return tuple(sorted(set(kept)))
    if len(set(kept)) < len(kept) and (not relation.ordered or relation.name == "arcs"):
        return None
    return tuple(kept if relation.ordered else sorted(kept))


def _has_known_form(parameter: Parameter) -> bool:
    return type(parameter).read is Parameter.read


def _least(parameter: Parameter) -> Number:
    return parameter.minimum or 0


def _values(parameter: Parameter, value: Any, numbers: Numbers | None) -> list[Hashable]:
    """Return the values worth trying for a parameter once its elements have these numbers."""
    if numbers is None:
        lowers = _has_known_form(parameter) and value - 1 >= _least(parameter)
        return [value, value - 1] if lowers else [value]
    if not _has_known_form(parameter):
        return [value] if numbers == tuple(range(len(numbers))) else []
    if parameter.form == "element":
        return [] if numbers[value] is None else [numbers[value]]
    if parameter.form == "subset":
        kept = frozenset(numbers[element] for element in value) - {None}
        return [kept] if len(kept) >= _least(parameter) else []
    merged: dict[int, list[Number]] = {}
    for number, entry in zip(numbers, value, strict=True):
        if number is not None:
            merged.setdefault(number, []).append(entry)
    joins: tuple[Callable[[list[Number]], Number], ...] = (max, sum)
    found = (tuple(join(merged[number]) for number in sorted(merged)) for join in joins)
    least = parameter.minimum
    return [v for v in dict.fromkeys(found) if least is None or min(v, default=least) >= least]


def _shrunk(
    instance: Instance,
    numbers: Mapping[str, Numbers],
    gone: Mapping[str, Set[int]],
    *,
    shrink: bool = False,
    labelled: bool = False,
) -> Iterator[Instance]:
    """Yield the instances in new numbers and without some tuples, with each choice of data.

    A `labelled` one keeps its labels and the order of its tuples.
    """
    structure, everything = instance.structure, dict(numbers)
    contents: list[Labels | Tuples] = []
    for part in structure.parts:
        if isinstance(part, IndexSet):
            pairs = zip(structure.sets[part.name], numbers[part.name], strict=True)
            kept = {number: label for label, number in pairs if number is not None}
            own = Labels(kept.values(), part.name) if labelled else counted(part, len(kept))
            contents.append(own)
        elif isinstance(part, Relation):
            ignored = isinstance(part, IgnoredRelation) and not labelled
            images = [
                None
                if ignored or number in gone.get(part.name, ())
                else moved(part, entry, numbers, shrink=shrink)
                for number, entry in enumerate(structure.tuples[part.name])
            ]
            tuples = [image for image in dict.fromkeys(images) if image is not None]
            places = {t: i for i, t in enumerate(tuples if labelled else sorted(tuples))}
            everything[part.name] = tuple(None if t is None else places[t] for t in images)
            contents.append(tuple(places))
    smaller = Structure(structure.parts, tuple(contents))
    given = zip(instance.model.parameters, instance.values, strict=True)
    choices = (_values(p, v, everything[p.over] if p.over else None) for p, v in given)
    return (Instance(instance.model, smaller, values) for values in product(*choices))


def without(instance: Instance, gone: Mapping[str, Set[int]]) -> Instance | None:
    """Return an instance without some elements and tuples, with its own labels and data.

    It is None if a parameter names one of them.
    """
    for parameter in instance.model.parameters:
        is_subset = parameter.form == "subset" and _has_known_form(parameter)
        if is_subset and instance[parameter.name] & gone.get(parameter.over or "", set()):
            return None
    sets = instance.structure.sets
    numbers = {name: closing(len(sets[name]), gone.get(name, set())) for name in sets}
    return next(_shrunk(instance, numbers, gone, labelled=True), None)


def _deletions(instance: Instance) -> Iterator[Minor]:
    structure = instance.structure
    same = _same(structure)
    for name, labels in structure.sets.items():
        operations: list[Operation] = ["deletion"]
        if any(relation.over == (name,) for relation in structure.relations):
            operations.append("restriction")
        for element, operation in product(range(len(labels)) if labels[1:] else (), operations):
            numbers = Record({**same, name: closing(len(labels), {element})})
            for smaller in _shrunk(instance, numbers, {}, shrink=operation == "restriction"):
                yield Minor(operation, name, (element,), instance, smaller, numbers)
    for relation in structure.relations:
        for number, entry in enumerate(structure.tuples[relation.name]):
            for smaller in _shrunk(instance, same, {relation.name: {number}}):
                yield Minor("deletion", relation.name, entry, instance, smaller, same)


def _contractions(instance: Instance) -> Iterator[Minor]:
    structure = instance.structure
    part, same = "arcs" if structure.graph_kind == "digraph" else "edges", _same(structure)
    for u, v in structure.links:
        # The two ways round differ only as subdivisions, in which a node of degree 2 goes.
        for gone, stays in [(u, v), *[(v, u)] * (instance.graph.degree[v] == 2)]:
            merged = list(closing(len(instance.nodes), {gone}))
            merged[gone] = merged[stays]
            numbers = Record({**same, "nodes": tuple(merged)})
            for smaller in _shrunk(instance, numbers, {}):
                yield Minor("contraction", part, (gone, stays), instance, smaller, numbers)


def _lowerings(instance: Instance) -> Iterator[Minor]:
    itself = Minor.unchanged(instance)
    for position, parameter in enumerate(instance.model.parameters):
        value = instance.parameters[parameter.name]
        options: list[Hashable] = []
        least = max(_least(parameter), 1)
        if not _has_known_form(parameter):
            continue
        if parameter.form == "number":
            options = _values(parameter, value, None)[1:]
        elif parameter.form == "values":
            spare = [i for i, entry in enumerate(value) if entry - 1 >= least]
            options = [(*value[:i], value[i] - 1, *value[i + 1 :]) for i in spare]
        elif parameter.form == "subset" and len(value) > least:
            options = [value - {element} for element in sorted(value)]
        for option in options:
            values = (*instance.values[:position], option, *instance.values[position + 1 :])
            yield replace(itself, smaller=Instance(instance.model, instance.structure, values))


def minors(instance: Instance) -> Iterator[Minor]:
    """Yield what the structure suggests: deletions, then contractions, then lower data."""
    # An instance of another class carries more than its structure, such as a whole program.
    if type(instance) is Instance:
        yield from _deletions(instance)
        yield from _contractions(instance)
        yield from _lowerings(instance)
