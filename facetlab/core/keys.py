"""Variables as a user's mapping names them: by name, or by the labels of a node or an edge."""

from collections.abc import Hashable, Iterable

from facetlab.core.instance import Instance
from facetlab.errors import InputError


def labelled_columns(instance: Instance, keys: Iterable[Hashable], place: str) -> list[int]:
    """Return the position of the variable for each key.

    >>> import facetlab
    >>> tree = facetlab.instance("k-cardinality-tree", "a-b,b-c", k=1)
    >>> labelled_columns(tree, ["y[b]", "a", ("c", "b")], "The objective")
    [3, 2, 1]
    """
    named, labels = {name: j for j, name in enumerate(instance.variable_names)}, instance.labels

    def column(key: Hashable) -> int:
        if isinstance(key, str) and key in named:
            return named[key]
        if (number := labels.find(key)) is not None:
            return instance.column(number)
        if isinstance(key, tuple | frozenset):
            return instance.column(tuple(labels.number(end, place) for end in key))
        raise InputError(f"{place} names {key!r}, which is no variable, node or edge.")

    return list(map(column, keys))
