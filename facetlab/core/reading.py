"""A structure from what a user gives: sizes, labels and lists of tuples."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import TypeVar

import numpy as np

from facetlab.core.labels import Labels
from facetlab.core.structure import IndexSet, Part, Relation, Structure, Tuples, counted
from facetlab.errors import InputError, LimitError

MAX_SET_SIZE = 1_000_000

K = TypeVar("K")


def by_name(entries: Iterable[tuple[K, Mapping[str, object]]]) -> dict[str, dict[K, object]]:
    """Return attributes by name, from the attributes of each node or edge."""
    found: dict[str, dict[K, object]] = {}
    for key, data in entries:
        for name, value in data.items():
            found.setdefault(str(name), {})[key] = value
    return found


def _entry(relation: Relation, entry: object) -> Sequence[Hashable]:
    size = len(relation.over)
    if isinstance(entry, Set) and not relation.ordered:
        entry = sorted(entry, key=repr)
    elif isinstance(entry, np.ndarray):
        entry = entry.tolist()
    if isinstance(entry, list | tuple) and entry and size in (1, len(entry)):
        return entry
    if relation.name in ("edges", "arcs") and size == 2:
        raise InputError(f"The {relation.name[:-1]} {entry!r} must be a pair of nodes.")
    wanted = f"a list of {relation.over[0]}" if size == 1 else f"({', '.join(relation.over)})"
    raise InputError(f"'{relation.name}' holds {entry!r}; each entry must be {wanted}.")


def _entries(relation: Relation, given: object) -> list[Sequence[Hashable]]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"'{relation.name}' is {given!r}; it must be a list of tuples.")
    return [_entry(relation, entry) for entry in given]


def _in_order(labels: Iterable[Hashable]) -> Sequence[Hashable]:
    """Return the distinct labels: sorted if all are integers, and otherwise as first met."""
    found = list({repr(label): label for label in labels}.values())
    numbers = [label for label in found if isinstance(label, int)]
    return sorted(numbers) if len(numbers) == len(found) else found


def _labels(index_set: IndexSet, given: object) -> Labels:
    name = index_set.name
    if isinstance(given, Integral) and not isinstance(given, bool) and int(given) >= 0:
        if int(given) > MAX_SET_SIZE:
            raise LimitError(f"'{name}' is {given}, over the fixed limit of {MAX_SET_SIZE:,}.")
        return counted(index_set, int(given))
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"'{name}' is {given!r}; it must be a size, or a list of labels.")
    if index_set.ordered and isinstance(given, set | frozenset):
        raise InputError(f"'{name}' is a set, which has no order; give a list.")
    return Labels(_in_order(given) if isinstance(given, set | frozenset) else given, name)


def _tuples(
    relation: Relation, entries: Iterable[Sequence[Hashable]], sets: Mapping[str, Labels]
) -> Tuples:
    simple = relation.name in ("edges", "arcs")
    found: dict[tuple[int, ...], None] = {}
    for entry in entries:
        shown = "-".join(map(str, entry))
        place = f"The {relation.name[:-1]} {shown}" if simple else f"{shown} in '{relation.name}'"
        pairs = zip(relation.sets_of(entry), entry, strict=True)
        numbers = [sets[name].number(label, place) for name, label in pairs]
        if not relation.ordered:
            numbers.sort()
        if len(set(numbers)) < len(numbers) and len(set(relation.over)) == 1:
            if simple:
                raise InputError(f"{place} is a loop; the graph must be simple.")
            if not relation.ordered:
                raise InputError(f"{place} names an element twice.")
        if tuple(numbers) in found:
            raise InputError(f"{place} is listed twice{'; the graph must be simple' * simple}.")
        found[tuple(numbers)] = None
    return tuple(found)


def read_structure(
    model: str, parts: tuple[Part, ...], given: Mapping[str, object], implied: Mapping[str, object]
) -> Structure:
    """Return the structure that a user gave, by the names of its parts.

    An index set that is left out holds the elements that the relations name. Without a relation
    on it, it is what its data has `implied`, or else has its default size.
    """
    entries = {}
    for part in parts:
        if isinstance(part, Relation):
            if given.get(part.name) is None:
                example = "pairs of nodes" if part.over == ("nodes", "nodes") else "tuples"
                raise InputError(f"The instance has no '{part.name}'; give a list of {example}.")
            entries[part] = _entries(part, given[part.name])
    sets = {}
    for part in parts:
        if isinstance(part, IndexSet):
            value = given.get(part.name)
            if value is None and any(part.name in relation.over for relation in entries):
                value = _in_order(
                    label
                    for relation, listed in entries.items()
                    for entry in listed
                    for name, label in zip(relation.sets_of(entry), entry, strict=True)
                    if name == part.name
                )
            if value is None:
                value = implied.get(part.name, part.default)
            if value is None:
                raise InputError(
                    f"The model {model} needs '{part.name}': a size, or a list of labels."
                )
            sets[part.name] = _labels(part, value)
    return Structure(
        parts,
        tuple(
            _tuples(part, entries[part], sets) if isinstance(part, Relation) else sets[part.name]
            for part in parts
        ),
    )
