"""Variables: a symbol with a tuple of indices, and the keys by which rows refer to them."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import permutations, product
from math import prod
from numbers import Integral

from facetlab.core.labels import indexed
from facetlab.core.structure import Part, Relabelling, Relation, Structure
from facetlab.errors import InputError, LimitError

MAX_VARIABLES = 5_000_000
_MOST_REORDERED = 4

#: A variable, its indices, its symbol with its indices, or the symbol of one that has none.
Key = Hashable


@dataclass(frozen=True)
class Variable:
    """A symbol and its indices: ``w``, ``y[v]``, ``x[u,v]`` or ``x[v,c]``.

    `over` names the index set or relation of each index; by default all are nodes. Among indices
    from a single set, the order matters only if `ordered` is set, as for an arc.
    `Instance.variables_over` makes all the variables of a symbol at once.

    >>> Variable("x", (2, 1)).indices, Variable("x", (2, 1), over=("nodes", "colours")).indices
    ((1, 2), (2, 1))
    """

    symbol: str
    nodes: tuple[int, ...] = ()
    ordered: bool = False
    _: KW_ONLY
    over: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.symbol, str):
            raise InputError(f"A variable has the symbol {self.symbol!r}; expected a string.")
        indices = self.nodes
        try:
            indices = tuple(indices)
            whole = all(type(i) is int or isinstance(i, Integral) for i in indices)
        except TypeError:
            whole = False
        if not whole:
            raise InputError(
                f"The variable {self.symbol} has the indices {indices!r}; "
                "expected a tuple of numbers, as `instance.nodes` and `instance[name]` give them."
            )
        over = self.over
        if over:
            given = (over,) if isinstance(over, str | Part) else over
            over = tuple(getattr(name, "name", name) for name in given)
            if len(over) != len(indices):
                raise InputError(
                    f"The variable {self.symbol} has the indices {indices!r}, but is over {over!r}."
                )
            object.__setattr__(self, "over", () if set(over) == {"nodes"} else over)
            if len(set(over)) > 1:
                object.__setattr__(self, "ordered", True)
        object.__setattr__(self, "nodes", indices if self.ordered else tuple(sorted(indices)))

    @property
    def indices(self) -> tuple[int, ...]:
        """The indices. `nodes` is the same tuple."""
        return self.nodes

    @property
    def sets(self) -> tuple[str, ...]:
        """The name of each index's set or relation."""
        return self.over or ("nodes",) * len(self.nodes)

    def permuted(self, numbers: Mapping[int, int] | Sequence[int]) -> "Variable":
        """Return the variable after node ``v`` has become ``numbers[v]``."""
        pairs = zip(self.sets, self.nodes, strict=True)
        moved = tuple([numbers[i] if name == "nodes" else i for name, i in pairs])
        return Variable(self.symbol, moved, self.ordered, over=self.over)

    def relabelled(self, numbers: Relabelling) -> "Variable":
        """Return the variable after every index set has been renumbered."""
        moved = tuple([numbers[name][i] for name, i in zip(self.sets, self.nodes, strict=True)])
        return Variable(self.symbol, moved, self.ordered, over=self.over)


def variables_over(structure: Structure, symbol: str, over: Sequence[Part | str]) -> list[Variable]:
    """Return a variable for each choice of one element or tuple from each of some parts."""
    if not isinstance(symbol, str):
        raise InputError('The variables need a symbol first, as in variables_over("x", "items").')
    parts = [structure.part(name if isinstance(name, str) else name.name) for name in over]
    names = tuple(part.name for part in parts)
    if len(parts) == 1 and isinstance(relation := parts[0], Relation):
        tuples = structure.tuples[relation.name]
        return [Variable(symbol, t, relation.ordered, over=relation.sets_of(t)) for t in tuples]
    sizes = [structure.size(name) for name in names]
    if prod(sizes) > MAX_VARIABLES:
        raise LimitError(
            f"The instance has {prod(sizes):,} variables {symbol}, "
            f"over the fixed limit of {MAX_VARIABLES:,}."
        )
    return [Variable(symbol, i, len(i) > 1, over=names) for i in product(*map(range, sizes))]


def elements(variable: Variable, structure: Structure) -> list[tuple[str, int]]:
    """Return the index set and number of each element that a variable names, tuples spelt out."""
    found = []
    for name, index in zip(variable.sets, variable.nodes, strict=True):
        part = structure.part(name)
        if isinstance(part, Relation):
            entry = structure.tuples[name][index]
            found += list(zip(part.sets_of(entry), entry, strict=True))
        else:
            found.append((name, index))
    return found


def check_indices(variables: Sequence[Variable], structure: Structure) -> None:
    """Refuse a variable with an index that its set does not have."""
    pairs = zip(structure.parts, structure.contents, strict=True)
    sizes = {part.name: len(given) for part, given in pairs}
    for variable in variables:
        for name, index in zip(variable.sets, variable.nodes, strict=True):
            if not 0 <= index < sizes.get(name, 0):
                known = f"one of the {sizes[name]} {name}" if name in sizes else f"in any '{name}'"
                raise InputError(
                    f"The variable {variable.symbol}{list(variable.nodes)} has the index {index}, "
                    f"which is not {known}; declare each index set in the model's `structure`, and "
                    "make the variables with `instance.variables_over`."
                )


def name_of(variable: Variable, structure: Structure) -> str:
    """Return a variable as users see it."""
    if not variable.over and variable.nodes:
        return structure.sets["nodes"].indexed(variable.symbol, variable.nodes)
    names = [structure.sets[name].names[i] for name, i in elements(variable, structure)]
    return indexed(variable.symbol, names)


def names_of(variable: Variable, structure: Structure) -> Iterator[str]:
    """Yield names for a variable with an edge's ends, or a small set, in the other orders."""
    if not variable.over and len(variable.nodes) == 2 and not variable.ordered:
        # The edges of a large graph are most of all variables.
        yield structure.sets["nodes"].indexed(variable.symbol, variable.nodes[::-1])
        return
    groups: list[Iterable[Sequence[str]]] = []
    for name, index in zip(variable.sets, variable.nodes, strict=True):
        part = structure.part(name)
        if isinstance(part, Relation):
            entry = structure.tuples[name][index]
            own = zip(part.sets_of(entry), entry, strict=True)
            names = [structure.sets[of].names[i] for of, i in own]
            groups.append([names] if part.ordered else _orders(names))
        else:
            groups.append([[structure.sets[name].names[index]]])
    for chosen in product(*groups):
        flat = [name for names in chosen for name in names]
        for order in [flat] if variable.ordered else _orders(flat):
            yield indexed(variable.symbol, order)


def _orders(names: Sequence[str]) -> Iterable[Sequence[str]]:
    return permutations(names) if len(names) <= _MOST_REORDERED else [names]


def _spellings(variable: Variable, structure: Structure) -> Iterator[tuple[Hashable, ...]]:
    """Yield the ways to write a variable's indices, with an edge either way round."""
    choices: list[list[Hashable]] = []
    for name, index in zip(variable.sets, variable.nodes, strict=True):
        if name in structure.tuples:
            entry, part = structure.tuples[name][index], structure.part(name)
            both = isinstance(part, Relation) and not part.ordered
            choices.append([entry, entry[::-1]] if both else [entry])
        else:
            choices.append([index])
    for indices in product(*choices):
        yield indices
        yield tuple(i for entry in indices for i in (entry if type(entry) is tuple else [entry]))
    if not variable.ordered:
        yield variable.nodes[::-1]


def columns_of(variables: Sequence[Variable], structure: Structure) -> dict[Key, int]:
    """Return each variable's position by each of its keys.

    Indices alone find the first variable on those nodes. In other sets, they find a variable only
    if no other has them.
    """
    found: dict[Key, int] = {}
    shared = set()
    for column, variable in enumerate(variables):
        found[variable] = column
        indices = variable.nodes
        spellings = [indices] if variable.ordered else [indices, indices[::-1]]
        for spelt in _spellings(variable, structure) if variable.over else spellings:
            bare = spelt[0] if len(spelt) == 1 else spelt or variable.symbol
            if found.setdefault(bare, column) != column and variable.over:
                shared.add(bare)
            found.setdefault((variable.symbol, *spelt), column)
            if len(spelt) > 1:
                found.setdefault((variable.symbol, spelt), column)
    for key in shared:
        del found[key]
    return found
