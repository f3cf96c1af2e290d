"""The kinds of value that refer to an index set: one element, a subset, a number for each."""

from collections.abc import (
    Callable,
    Hashable,
    ItemsView,
    Iterable,
    Iterator,
    KeysView,
    Mapping,
    ValuesView,
)
from dataclasses import dataclass
from typing import Any, TypeVar

from facetlab.geometry.numbers import number_from_json, number_to_json
from facetlab.geometry.rows import Number

#: From what stands for an element to its number, and from a number to its label.
Index = Callable[[Any], int]
Labeller = Callable[[int], Hashable]

K = TypeVar("K")
V = TypeVar("V", covariant=True)


class Record(Mapping[K, V]):
    """A mapping that cannot change."""

    def __init__(self, entries: Mapping[K, V]) -> None:
        self._entries = dict(entries)

    def __getitem__(self, key: K) -> V:
        return self._entries[key]

    def __iter__(self) -> Iterator[K]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    # Mapping's own versions of these are loops in Python, and witnesses are read very often.
    def __contains__(self, key: object) -> bool:
        return key in self._entries

    def get(self, key: Any, default: Any = None) -> Any:
        return self._entries.get(key, default)

    def keys(self) -> KeysView[K]:
        return self._entries.keys()

    def values(self) -> ValuesView[V]:
        return self._entries.values()

    def items(self) -> ItemsView[K, V]:
        return self._entries.items()

    def __hash__(self) -> int:
        return hash(frozenset(self._entries.items()))

    def __repr__(self) -> str:
        return repr(self._entries)


@dataclass(frozen=True)
class Kind:
    """A kind of value whose indices come from the index set or relation `over`.

    `IndexSet.element`, `subset` and `values` are the usual ones. For another kind of witness
    entry, define `mapped` and `shown`.

    >>> class Interval(Kind):
    ...     def mapped(self, value, index):
    ...         return tuple(sorted(map(index, value)))
    ...     def shown(self, value, label, *, as_json):
    ...         return [label(end) for end in value]
    >>> Interval("periods").mapped([4, 1], int)
    (1, 4)
    """

    over: str

    def mapped(self, value: Any, index: Index) -> Hashable:
        """Return the value in an immutable form, with `index` applied to each of its indices."""
        raise NotImplementedError

    def shown(self, value: Any, label: Labeller, *, as_json: bool) -> object:
        """Return the value with labels in place of indices, such that `mapped` reads it back."""
        raise NotImplementedError


class Element(Kind):
    """One element."""

    def mapped(self, value: object, index: Index) -> int:
        return index(value)

    def shown(self, value: int, label: Labeller, *, as_json: bool) -> Hashable:
        return label(value)


class Subset(Kind):
    """A set of elements."""

    def mapped(self, value: Iterable[object], index: Index) -> frozenset[int]:
        return frozenset(map(index, value))

    def shown(self, value: Iterable[int], label: Labeller, *, as_json: bool) -> list[Hashable]:
        return [label(element) for element in sorted(value)]


class Values(Kind):
    """Rational numbers by element."""

    def mapped(self, value: Mapping[object, object], index: Index) -> Record[int, Number]:
        return Record(dict(sorted((index(i), number_from_json(x)) for i, x in value.items())))

    def shown(self, value: Mapping[int, Number], label: Labeller, *, as_json: bool) -> object:
        if as_json:
            return {str(label(i)): number_to_json(x) for i, x in value.items()}
        return {label(i): x for i, x in value.items()}
