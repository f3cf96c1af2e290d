"""Structures: named index sets, and relations on them. A graph is one kind.

A model declares the parts, as `IndexSet` and `Relation`. An instance's `Structure` fills them: a
set's elements are numbered from 0, and a relation is a list of tuples of such numbers. The tuples
are numbered too, so that data and variables can be indexed by them.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Literal

from facetlab.core.kinds import Element, Kind, Subset, Values
from facetlab.core.labels import Labels, TupleLabels
from facetlab.errors import InputError
from facetlab.graphs.isomorphism import Edge, Permutation
from facetlab.wording import count, suggestion

Tuples = tuple[tuple[int, ...], ...]
#: For each index set and relation, the new number of each element or tuple.
Relabelling = Mapping[str, Permutation]


@dataclass(frozen=True)
class Part:
    """What an index set and a relation share: a name, and the kinds of value that refer to them."""

    name: str

    @property
    def element(self) -> Kind:
        """The kind of a parameter or witness entry that is one element."""
        return Element(self.name)

    @property
    def subset(self) -> Kind:
        """The kind of one that is a set of elements."""
        return Subset(self.name)

    @property
    def values(self) -> Kind:
        """The kind of one that gives each element a rational number."""
        return Values(self.name)


@dataclass(frozen=True)
class IndexSet(Part):
    """A set that variables and data are indexed by, such as nodes, colours or periods.

    Users give its size or its labels; with a size, the labels count from `first`. Its elements
    are interchangeable unless it is `ordered`, or data or a relation tells them apart.

    >>> periods = IndexSet("periods", ordered=True, first=1)
    >>> periods.values
    Values(over='periods')
    """

    _: KW_ONLY
    ordered: bool = False
    first: int = 0
    default: int | None = None


@dataclass(frozen=True, init=False)
class Relation(Part):
    """A list of distinct tuples, with one index set for each position.

    Over a single index set, it is a list of subsets of any size, such as hyperedges. Users give
    it as a list under its name.

    >>> Relation("hyperedges", NODES).over, Relation("before", "jobs", "jobs").ordered
    (('nodes',), True)
    """

    over: tuple[str, ...]
    ordered: bool

    def __init__(self, name: str, *over: IndexSet | str, ordered: bool = True) -> None:
        if not over or not all(isinstance(entry, IndexSet | str) for entry in over):
            raise InputError(
                f"The relation {name} needs its index sets, as in Relation('arcs', NODES, NODES)."
            )
        names = tuple(entry if isinstance(entry, str) else entry.name for entry in over)
        if not ordered and len(set(names)) > 1:
            raise InputError(f"The relation {name} joins different sets, so it must be ordered.")
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "over", names)
        object.__setattr__(self, "ordered", ordered and len(names) > 1)

    def sets_of(self, entry: Sequence[object]) -> tuple[str, ...]:
        """Return the index set of each position of a tuple."""
        return self.over if len(self.over) > 1 else self.over * len(entry)


class IgnoredRelation(Relation):
    """A relation that an instance keeps and writes, and on which nothing depends."""


NODES = IndexSet("nodes")
EDGES = Relation("edges", NODES, NODES, ordered=False)
ARCS = Relation("arcs", NODES, NODES)
IGNORED_EDGES = IgnoredRelation("edges", NODES, NODES, ordered=False)

GraphKind = Literal["graph", "digraph"]


def graph_kind(parts: Sequence[Part]) -> GraphKind | None:
    """Say whether some parts include a graph or a digraph."""
    return "graph" if EDGES in parts else "digraph" if ARCS in parts else None


@dataclass(frozen=True)
class Incidence:
    """A coloured graph with a structure's automorphisms. Its first vertices are the elements."""

    edges: Sequence[Edge]
    colours: Sequence[Hashable]


@dataclass(frozen=True, repr=False)
class Structure:
    """An instance's index sets with their labels, and its relations with their tuples."""

    parts: tuple[Part, ...] = field(hash=False)
    #: For each part, its `Labels` or its `Tuples`.
    contents: tuple[Labels | Tuples, ...]

    @cached_property
    def sets(self) -> Mapping[str, Labels]:
        """The index sets' labels, by name."""
        pairs = zip(self.parts, self.contents, strict=True)
        return {part.name: given for part, given in pairs if isinstance(given, Labels)}

    @cached_property
    def tuples(self) -> Mapping[str, Tuples]:
        """The relations' tuples, by name. An unordered tuple is sorted."""
        pairs = zip(self.parts, self.contents, strict=True)
        return {part.name: given for part, given in pairs if not isinstance(given, Labels)}

    @cached_property
    def relations(self) -> tuple[Relation, ...]:
        """The relations that a symmetry has to keep."""
        return tuple(part for part in self.parts if type(part) is Relation)

    @property
    def main(self) -> str:
        """The name of the nodes, or without them of the first index set."""
        return "nodes" if "nodes" in self.sets else next(iter(self.sets), "nodes")

    @property
    def graph_kind(self) -> GraphKind | None:
        """Whether the structure includes a graph or a digraph."""
        return graph_kind(self.parts)

    @property
    def links(self) -> Tuples:
        """The graph's edges or the digraph's arcs; none if the structure includes neither."""
        kind = self.graph_kind
        return self.tuples["edges" if kind == "graph" else "arcs"] if kind else ()

    def part(self, name: str) -> Part:
        """Return the index set or relation of a name."""
        for part in self.parts:
            if part.name == name:
                return part
        hint = suggestion(name, [part.name for part in self.parts])
        raise InputError(f"The model's structure has no index set or relation '{name}'; {hint}")

    def size(self, name: str) -> int:
        """Return the number of elements or tuples of a part."""
        return len(self.contents[self.parts.index(self.part(name))])

    def labels(self, name: str) -> Labels:
        """Return the labels of an index set, or of a relation's tuples."""
        if name in self.sets:
            return self.sets[name]
        if name not in self._tuple_labels:
            relation = self.part(name)
            assert isinstance(relation, Relation)
            found = TupleLabels(
                (
                    tuple(self.sets[s][i] for s, i in zip(relation.sets_of(t), t, strict=True))
                    for t in self.tuples[name]
                ),
                name,
            )
            found.ordered = relation.ordered
            self._tuple_labels[name] = found
        return self._tuple_labels[name]

    @cached_property
    def _tuple_labels(self) -> dict[str, Labels]:
        return {}

    def incidence(self, data: Mapping[str, Sequence[Hashable]]) -> Incidence:
        """Return the incidence graph, coloured by the `data` on each set's or relation's members.

        A tuple is a vertex that is joined to its elements, through a further vertex for each
        position after the first if it is ordered. Edges without data stay edges.
        """
        colours: list[Hashable] = []
        starts = {}
        for rank, part in enumerate(self.parts):
            if isinstance(part, IndexSet):
                starts[part.name] = len(colours)
                given = data.get(part.name) or [()] * len(self.sets[part.name])
                colours += [(rank, i * part.ordered, own) for i, own in enumerate(given)]
        edges: list[Edge] = []
        for relation in self.relations:
            tuples = self.tuples[relation.name]
            given = data.get(relation.name) or [()] * len(tuples)
            if relation == EDGES and len(set(given)) < 2:
                edges += [(starts["nodes"] + u, starts["nodes"] + v) for u, v in tuples]
                continue
            for entry, own in zip(tuples, given, strict=True):
                hub = len(colours)
                colours.append((relation.name, own))
                for position, name in enumerate(relation.sets_of(entry)):
                    if position and relation.ordered:
                        edges.append((hub, len(colours)))
                        colours.append((relation.name, "position", position))
                    edges.append((starts[name] + entry[position], len(colours) - 1))
        return Incidence(edges, colours)

    def relabelling(self, vertices: Sequence[int]) -> dict[str, Permutation]:
        """Return the numbers that an ordering of the incidence graph's vertices gives the elements.

        Each set is numbered in the order of `vertices`, and an ordered set keeps its own.
        """
        found, start = {}, 0
        for part in self.parts:
            if isinstance(part, IndexSet):
                size = len(self.sets[part.name])
                own = range(size) if part.ordered else vertices[start : start + size]
                ranks = {vertex: rank for rank, vertex in enumerate(sorted(own))}
                found[part.name] = tuple(ranks[vertex] for vertex in own)
                start += size
        return found

    def images(self, relation: Relation, numbers: Relabelling) -> list[tuple[int, ...]]:
        """Return a relation's tuples after the elements have been renumbered."""
        moved = (
            [numbers[name][i] for name, i in zip(relation.sets_of(entry), entry, strict=True)]
            for entry in self.tuples[relation.name]
        )
        return [tuple(entry if relation.ordered else sorted(entry)) for entry in moved]

    def automorphism(self, vertices: Sequence[int]) -> Relabelling:
        """Return what an automorphism of the incidence graph does to each set and relation."""
        found = self.relabelling(vertices)
        for relation in self.relations:
            places = {entry: i for i, entry in enumerate(self.tuples[relation.name])}
            found[relation.name] = tuple(places[entry] for entry in self.images(relation, found))
        return found

    def renumbered(self, numbers: Relabelling) -> tuple["Structure", Relabelling]:
        """Return the structure in new numbers, with default labels and sorted tuples.

        `numbers` covers the index sets. The relabelling that is returned covers the relations too.
        """
        found = dict(numbers)
        contents: list[Labels | Tuples] = []
        for part in self.parts:
            if isinstance(part, IndexSet):
                contents.append(counted(part, len(self.sets[part.name])))
            elif isinstance(part, Relation):
                images = self.images(part, numbers) if part in self.relations else []
                places = {entry: i for i, entry in enumerate(sorted(images))}
                found[part.name] = tuple(places[entry] for entry in images)
                contents.append(tuple(places))
        return Structure(self.parts, tuple(contents)), found

    def sizes(self, *, ignored: bool = False) -> list[str]:
        """Return the size of each part in words, such as '4 nodes'."""
        return [
            count(len(given), singular(part.name), part.name)
            for part, given in zip(self.parts, self.contents, strict=True)
            if ignored or not isinstance(part, IgnoredRelation)
        ]

    def __repr__(self) -> str:
        return f"<structure with {', '.join(self.sizes())}>"


def singular(plural: str) -> str:
    """Return the word for one element of a part."""
    return plural[:-3] + "y" if plural.endswith("ies") else plural.removesuffix("s")


def counted(index_set: IndexSet, size: int) -> Labels:
    """Return the labels of an index set that is given by its size."""
    return Labels(range(index_set.first, index_set.first + size), index_set.name)


def check_parts(parts: Iterable[object], place: str) -> None:
    """Refuse a declaration that is no list of index sets and of relations on them."""
    seen: dict[str, Part] = {}
    for part in parts:
        if not isinstance(part, IndexSet | Relation):
            raise InputError(f"{place} holds {part!r}; expected an IndexSet or a Relation.")
        if not isinstance(part.name, str):
            raise InputError(f"{place} has a part called {part.name!r}; expected a name first.")
        if part.name in seen or part.name in ("model", "version", "objective"):
            raise InputError(f"{place} cannot use the name '{part.name}', which is taken.")
        seen[part.name] = part
    for part in seen.values():
        for name in part.over if isinstance(part, Relation) else ():
            if not isinstance(seen.get(name), IndexSet):
                raise InputError(
                    f"{place} has the relation {part.name} on '{name}', which is none of its "
                    "index sets."
                )
