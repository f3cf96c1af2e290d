"""The instances of a model that a census, a range or a random attack goes through.

An instance's *size* is its number of nodes, or without nodes the size of its first index set. It
is built on a graph or a digraph of that size, which for any other model is a bare set of nodes.
The other index sets, then the other relations, then the parameters are chosen in turn.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations
from random import Random
from typing import TypeVar

import networkx as nx

from facetlab.claims import relations
from facetlab.claims.choices import numbers_in, span, values_in
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.parameters import Parameter
from facetlab.core.reading import read_structure
from facetlab.core.structure import IGNORED_EDGES, IndexSet, Part, Relation, Structure
from facetlab.errors import InputError
from facetlab.graphs import classes, digraphs
from facetlab.wording import suggestion

T = TypeVar("T")
Choice = Mapping[str, object]
Choices = Callable[[nx.Graph], Iterable[Choice]]

#: The names of the classes of graphs and of digraphs.
CLASSES = tuple({**classes.GRAPH_CLASSES, **digraphs.DIGRAPH_CLASSES})
#: The sizes of a further index set that has no default and no range.
DEFAULT_SIZES = "1..2"
_GRAPH_WORDS = {name: name for name in ("trees", "cycles", "cacti", "stars")}


def _one_of(options: Iterable[T], random: Random) -> list[T]:
    listed = list(options)
    return [random.choice(listed)] if listed else []


@dataclass(frozen=True)
class Space:
    """A model's instances on a class of graphs, with some `ranges` in place of its own choices.

    `choices` replaces the model's `parameter_choices`. Either may also give further index sets and
    relations.
    """

    model: Model
    kind: str = "connected"
    ranges: Mapping[str, str] = field(default_factory=dict)
    choices: Choices | None = None

    def __post_init__(self) -> None:
        """Refuse an unknown name or a malformed range before any work starts."""
        known = {entry.name: entry for entry in self._entries}
        for name, text in self.ranges.items():
            if name == self.main and name not in known:
                raise InputError(f"The number of {name} is given twice; give it one range.")
            if name not in known:
                names = [*known, *[self.main] * (self.main not in ("", "nodes"))]
                hint = suggestion(name, names) if names else "it takes none."
                raise InputError(f"The model {self.model.name} has no parameter '{name}'; {hint}")
            if not isinstance(text, str):
                raise InputError(f"The range of '{name}' is {text!r}; expected text like '2..4'.")
            if isinstance(entry := known[name], Parameter):
                values_in(entry, text, 1, ())
            elif text != "all" or isinstance(entry, IndexSet):
                self._sizes(name, text, 1)
        if self.model.graph_kind == "digraph":
            digraphs.digraph_class(self.kind)
        elif self.on_graph:
            classes.check_class(self.kind)
        elif self.kind not in ("connected", "all"):
            raise InputError(f"The model {self.model.name} has no graph, so it takes no class.")

    @cached_property
    def main(self) -> str:
        """The name of the index set that gives an instance its size; empty if there is none."""
        names = [part.name for part in self.model.parts if isinstance(part, IndexSet)]
        return "nodes" if "nodes" in names else next(iter(names), "")

    @cached_property
    def _links(self) -> str:
        if self.model.graph_kind == "digraph":
            return "arcs"
        return "edges" if self.model.graph_kind or IGNORED_EDGES in self.model.parts else ""

    @property
    def on_graph(self) -> bool:
        """Whether an instance holds a graph or a digraph, even one that plays no part."""
        return bool(self._links)

    @cached_property
    def _open_parts(self) -> list[Part]:
        """The parts that the graph leaves open, index sets first."""
        parts = [part for part in self.model.parts if part.name not in (self.main, self._links)]
        return sorted(parts, key=lambda part: isinstance(part, Relation))

    @property
    def _entries(self) -> list[Part | Parameter]:
        return [*self._open_parts, *self.model.parameters]

    @property
    def has_open_relations(self) -> bool:
        """Whether there are relations beyond the graph."""
        return any(isinstance(part, Relation) for part in self._open_parts)

    def _main_set(self) -> IndexSet | None:
        sets = (p for p in self.model.parts if isinstance(p, IndexSet) and p.name == self.main)
        return next(sets, None)

    @property
    def default_size(self) -> int | None:
        """The size of an instance for which none is given."""
        main = self._main_set()
        return main.default if main else 0

    def words(self, sizes: Sequence[int] | None, *, source: str = "") -> str:
        """Return the instances of some sizes in words, on the class or on graphs from `source`."""
        if not self.on_graph:
            text = "instances" + (f" with {span(sizes)} {self.main}" if sizes and self.main else "")
        else:
            if not source and self.model.graph_kind == "digraph":
                source = digraphs.digraph_class(self.kind).words
            text = source or _GRAPH_WORDS.get(self.kind, f"{self.kind} graphs")
            text += f" on {span(sizes)} nodes" if sizes else ""
        return text + self.ranges_words

    @property
    def ranges_words(self) -> str:
        """The ranges, each after a comma. Those of the further parts are named even by default."""
        defaults = {} if self._own else {p.name: self._default_range(p) for p in self._open_parts}
        return "".join(f", {n} {text}" for n, text in sorted({**defaults, **self.ranges}.items()))

    def graphs(self, size: int) -> Iterator[nx.Graph]:
        """Yield the graphs or digraphs of a size; on ordered nodes, in every numbering."""
        if not self.on_graph:
            return iter([nx.empty_graph(size)])
        directed = self.model.graph_kind == "digraph"
        found = (digraphs.digraphs if directed else classes.graphs)(size, self.kind)
        if not (main := self._main_set()) or not main.ordered:
            return found
        build = digraphs.digraph_on if directed else classes.graph_on

        def numberings(graph: nx.Graph) -> list[list[tuple[int, int]]]:
            moved = ([(p[u], p[v]) for u, v in graph.edges] for p in permutations(range(size)))
            unlike = {tuple(sorted(build(size, links).edges)) for links in moved}
            return [list(links) for links in sorted(unlike)]

        return (build(size, links) for graph in found for links in numberings(graph))

    def random_graph(self, size: int, random: Random) -> nx.Graph:
        """Return one of the graphs or digraphs of a size."""
        if self.model.graph_kind == "digraph":
            return digraphs.random_digraph(size, self.kind, random)
        return (
            classes.random_graph(size, self.kind, random) if self.on_graph else nx.empty_graph(size)
        )

    def instances(self, graph: nx.Graph) -> Iterator[Instance]:
        """Yield the instances on a graph. Data may be the image of other data by a symmetry."""
        last = None
        for choice in self._choices(graph):
            for whole in self._completed(graph, choice, self._open(choice), None):
                last = (
                    self._instance(graph, whole) if last is None else self._next(last, graph, whole)
                )
                yield last

    def random_instance(self, graph: nx.Graph, random: Random) -> Instance | None:
        """Return one of the instances on a graph, or None if the draw leads to none."""
        for choice in _one_of(self._choices(graph), random):
            for whole in self._completed(graph, choice, self._open(choice), random):
                return self._instance(graph, whole)
        return None

    @cached_property
    def _own(self) -> Choices | None:
        """The choices that someone has written down."""
        is_default = type(self.model).parameter_choices is Model.parameter_choices
        return self.choices or (None if is_default else self.model.parameter_choices)

    def _choices(self, graph: nx.Graph) -> Iterator[Choice]:
        """Yield the choices that are made whole, without what the ranges replace."""
        names = [entry.name for entry in self._entries]
        choices = self._own
        if all(p.over in (None, "nodes") for p in self.model.parameters) and self.on_graph:
            choices = choices or self.model.parameter_choices
        if choices is None or (self.ranges and self.ranges.keys() >= set(names)):
            yield {}
        elif not self.ranges:
            yield from choices(graph)
        else:
            seen = set()
            for choice in choices(graph):
                kept = {name: value for name, value in choice.items() if name not in self.ranges}
                if (text := repr(sorted(kept.items()))) not in seen:
                    seen.add(text)
                    yield kept

    def _open(self, choice: Choice) -> list[Part | Parameter]:
        """Return what a choice leaves to be swept. A set that its data implies is left alone."""
        implied = {
            p.over
            for p in self.model.parameters
            if p.form == "values" and isinstance(choice.get(p.name), list | tuple | Mapping)
        }
        parts = [
            part
            for part in self._open_parts
            if part.name in self.ranges or isinstance(part, Relation) or part.name not in implied
        ]
        swept = [p for p in self.model.parameters if p.name in self.ranges or not self._own]
        entries: list[Part | Parameter] = [*parts, *swept]
        return [entry for entry in entries if entry.name not in choice]

    def _completed(
        self, graph: nx.Graph, choice: Choice, rest: Sequence[Part | Parameter], draw: Random | None
    ) -> Iterator[Choice]:
        if not rest:
            yield choice
            return
        entry = rest[0]
        options: Iterable[object]
        if isinstance(entry, Relation):
            options = self._tuples(graph, choice, entry, draw)
        elif isinstance(entry, Parameter):
            options = self._values(graph, choice, entry, draw)
        else:
            text = self.ranges.get(entry.name) or self._default_range(entry)
            options = self._sizes(entry.name, text, len(graph))
        for option in _one_of(options, draw) if draw else options:
            yield from self._completed(graph, {**choice, entry.name: option}, rest[1:], draw)

    @staticmethod
    def _default_range(part: Part) -> str:
        if not isinstance(part, IndexSet):
            return "all"
        return DEFAULT_SIZES if part.default is None else str(part.default)

    @staticmethod
    def _sizes(name: str, text: str, nodes: int) -> list[int]:
        sizes = numbers_in(text, f"'{name}'", nodes=nodes)
        if "n" not in text and sizes[0] < 0:
            raise InputError(f"'{name}' is '{text}'; a size cannot be negative.")
        return [size for size in sizes if size >= 0]

    def _structure(self, graph: nx.Graph, choice: Choice) -> Structure:
        """Return the structure as far as it is chosen."""
        given: dict[str, object] = {p.name: [] for p in self.model.parts if isinstance(p, Relation)}
        given |= {self.main: list(graph), self._links: list(graph.edges)} if self.on_graph else {}
        given = {self.main: len(graph)} | given | dict(choice)
        implied = {
            p.over: list(value) if isinstance(value, Mapping) else len(value)
            for p in self.model.parameters
            if p.over and isinstance(value := choice.get(p.name), list | tuple | Mapping)
        }
        return read_structure(self.model.name, self.model.parts, given, implied)

    def _values(
        self, graph: nx.Graph, choice: Choice, parameter: Parameter, draw: Random | None
    ) -> Iterable[object]:
        labels: Sequence[object] = ()
        if parameter.over:
            on_nodes = parameter.over == "nodes" and self.on_graph
            labels = (
                list(graph) if on_nodes else self._structure(graph, choice).labels(parameter.over)
            )
        if parameter.name in self.ranges:
            return values_in(parameter, self.ranges[parameter.name], len(graph), labels, draw)
        if parameter.default is None and parameter.form in ("element", "subset"):
            return values_in(parameter, "all", len(graph), labels, draw)
        return parameter.choices(len(graph))

    def _tuples(
        self, graph: nx.Graph, choice: Choice, relation: Relation, draw: Random | None
    ) -> Iterator[list[tuple[object, ...]]]:
        structure, text = self._structure(graph, choice), self.ranges.get(relation.name, "all")
        counts = None if text == "all" else self._sizes(relation.name, text, len(graph))
        found: Iterable[Sequence[tuple[int, ...]]]
        if draw:
            pool = relations.candidates(structure, relation)
            # Few tuples are likelier, as with graphs.
            sizes = [n for n in counts or range(len(graph) + 2) if n <= len(pool)]
            found = [sorted(draw.sample(pool, size)) for size in _one_of(sizes, draw)]
        else:
            # Data that is already chosen may tell any two elements apart.
            apart = {
                p.over: range(structure.size(p.over))
                for p in self.model.parameters
                if p.over
                and p.name in choice
                and (p.form != "values" or isinstance(choice[p.name], list | tuple | Mapping))
                and p.over != relation.name
            }
            found = relations.fillings(structure, relation, counts, apart)
        for tuples in found:
            pairs = (zip(relation.sets_of(entry), entry, strict=True) for entry in tuples)
            yield [tuple(structure.sets[name][i] for name, i in entry) for entry in pairs]

    def _instance(self, graph: nx.Graph, choice: Choice) -> Instance:
        if self.on_graph:
            return self.model.instance(graph, **choice)
        return self.model.instance(**({self.main: len(graph)} if self.main else {}) | dict(choice))

    def _next(self, last: Instance, graph: nx.Graph, choice: Choice) -> Instance:
        """Return a further instance on a graph, without reading that again if only data changes."""
        model, structure = self.model, last.structure
        given = [(p, choice.get(p.name, p.default)) for p in model.parameters]
        if (
            self._open_parts
            or type(model).instance is not Model.instance
            or not choice.keys() <= last.parameters.keys()
            or any(value is None or isinstance(value, str) for _, value in given)
        ):
            return self._instance(graph, choice)
        values = (p.read(v, structure.labels(p.over) if p.over else last.labels) for p, v in given)
        return Instance(model, structure, tuple(values))

    def check_size(self, size: int) -> None:
        """Refuse at once a size at which the relations have too many choices."""
        if self.has_open_relations:
            bare = nx.empty_graph(size, nx.DiGraph if self._links == "arcs" else nx.Graph)
            next(self.instances(bare), None)

    def sized(self, sizes: Iterable[int] | None) -> list[int] | None:
        """Return the sizes given, in order, or else the default one if there is one."""
        if sizes is None:
            return None if self.default_size is None else [self.default_size]
        return sorted(set(sizes))


def split_sizes(
    model: Model, sizes: Iterable[int] | None, ranges: Mapping[str, str]
) -> tuple[list[int] | None, dict[str, str]]:
    """Return the sizes, which a range under their index set's name may give, and the rest."""
    plain, rest = Space(model), dict(ranges)
    if sizes is None and plain.main in rest and all(p.name != plain.main for p in model.parameters):
        sizes = numbers_in(str(rest.pop(plain.main)), f"'{plain.main}'")
    return plain.sized(sizes), rest
