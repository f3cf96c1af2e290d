"""Variables as a user's mapping names them: by name, or by the labels of their indices."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from facetlab.core.instance import Instance
from facetlab.core.variables import Variable
from facetlab.errors import InputError
from facetlab.wording import listed, suggestion


def _readings(key: Hashable, like: Variable) -> Iterator[Sequence[object]]:
    """Yield the ways in which a key may list the labels of a variable of some kind."""
    yield [key]
    if isinstance(key, frozenset) and not like.ordered:
        yield list(key)
    if isinstance(key, tuple):
        yield key
        if key[:1] == (like.symbol,):
            yield key[1:]


def labelled_columns(instance: Instance, keys: Iterable[Hashable], place: str) -> list[int]:
    """Return the position of the variable for each key. Each label is read in its own index set.

    >>> import facetlab
    >>> tree = facetlab.instance("k-cardinality-tree", "a-b,b-c", k=1)
    >>> labelled_columns(tree, ["y[b]", "a", ("c", "b"), ("y", "c")], "The objective")
    [3, 2, 1, 4]
    """
    names, columns = instance.variable_names, instance.columns
    named = {name: j for j, name in enumerate(names)}
    kinds = {(v.symbol, v.sets, v.ordered): v for v in instance.variables}.values()

    def fitting(key: Hashable) -> Iterator[int]:
        for like in kinds:
            for labels in (own for own in _readings(key, like) if len(own) == len(like.sets)):
                pairs = zip(map(instance.structure.labels, like.sets), labels, strict=True)
                found = [i for own, label in pairs if (i := own.find(label)) is not None]
                is_known = len(found) == len(labels)
                if is_known and (variable := replace(like, nodes=tuple(found))) in columns:
                    yield columns[variable]
                    break

    def column(key: Hashable) -> int:
        if isinstance(key, str) and key in named:
            return named[key]
        found = sorted(fitting(key))
        if not found:
            hint = suggestion(str(key), names)
            raise InputError(f"{place} names {key!r}, which is no variable, node or edge; {hint}")
        # As in `Instance.column`, nodes alone find the first variable on them.
        if found[1:] and any(instance.variables[j].over for j in found):
            alike = listed(names[j] for j in found)
            raise InputError(f"{place} names {key!r}, which fits {alike}; give the whole name.")
        return found[0]

    return list(map(column, keys))
