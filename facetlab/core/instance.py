"""An instance: a model, a structure, and the data on it."""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable, Mapping, Set, Sized
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isfinite
from numbers import Rational, Real
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, Self, cast

import networkx as nx

from facetlab.core import variables as variables_
from facetlab.core.labels import Labels
from facetlab.core.objective import Objective
from facetlab.core.parameters import Parameter
from facetlab.core.reading import read_structure
from facetlab.core.structure import (
    IgnoredRelation,
    Incidence,
    IndexSet,
    Part,
    Relabelling,
    Relation,
    Structure,
    counted,
)
from facetlab.core.variables import Key, Variable
from facetlab.errors import InputError
from facetlab.geometry.numbers import rationals
from facetlab.geometry.rows import Equation, Inequality, Number, Vector
from facetlab.graphs import cuts
from facetlab.graphs.classes import graph_on
from facetlab.graphs.isomorphism import Edge
from facetlab.wording import listed, suggestion

if TYPE_CHECKING:
    from facetlab.core.model import Model

INSTANCE_VERSION = 1

#: A graph's values by their name, and then by the label of a node, or by those of an edge.
Attributes = Mapping[str, Mapping[Any, object]]
Terms = Mapping[Any, Number] | Iterable[tuple[Key, Number]]
#: A row may have floats too, which stand for the decimals that they print as.
RowTerms = Mapping[Any, Number | float] | Iterable[tuple[Key, Number | float]]


@dataclass(frozen=True, repr=False)
class Instance:
    """A model on one structure. Make one with `facetlab.instance` or `Model.instance`.

    The elements of each index set are the numbers ``0 … n − 1``, and the structure holds the user's
    label for each. An edge is a pair with the smaller number first. ``instance[name]`` is a
    parameter's value, an index set's numbers, or a relation's tuples.

    >>> import facetlab
    >>> tree = facetlab.instance("k-cardinality-tree", "a-b,b-c", k=1)
    >>> tree["k"], tree.edges, tree.variable_names[:3]
    (1, ((0, 1), (1, 2)), ('x[a,b]', 'x[b,c]', 'y[a]'))
    """

    model: Model
    structure: Structure
    #: The parameters' values, in the model's order.
    values: tuple[Hashable, ...]
    #: The polytope does not depend on it, so it plays no part in comparing instances.
    objective: Objective | None = field(default=None, compare=False)
    #: The numbers that the user's graph carried, by name and then by ``(v,)`` or ``(u, v)``.
    attributes: Mapping[str, Mapping[tuple[int, ...], object]] = field(
        default_factory=dict, compare=False
    )

    @classmethod
    def build(
        cls,
        model: Model,
        nodes: object,
        edges: Iterable[Iterable[Hashable]],
        parameters: Mapping[str, object],
    ) -> Instance:
        """Check a user's graph and parameters, and return them as an instance.

        The `nodes` are labels, their number, or None. On a digraph, the `edges` are its arcs.
        """
        names = [part.name for part in model.parts]
        if "nodes" not in names:
            has = listed(names) if names else "no index set"
            raise InputError(f"The model {model.name} takes no graph; it has {has}.")
        graph = {"nodes": nodes, "arcs" if model.graph_kind == "digraph" else "edges": edges}
        own = {parameter.name for parameter in model.parameters}
        for name in sorted(graph.keys() & parameters.keys() - own):
            raise InputError(f"The instance's '{name}' are given twice: the graph has them too.")
        return cls._read(model, graph, parameters)

    @classmethod
    def from_parts(cls, model: Model, given: Mapping[str, object]) -> Instance:
        """Return the instance whose index sets, relations and parameters are given by name."""
        return cls._read(model, {}, given)

    @classmethod
    def _read(
        cls, model: Model, graph: Mapping[str, object], given: Mapping[str, object]
    ) -> Instance:
        own = {parameter.name: parameter for parameter in model.parameters}
        parts = {part.name: part for part in model.parts}
        for name in sorted(given.keys() - {*own, *parts, "objective"}):
            known = [*own, *(name for name in parts if name not in ("nodes", "edges", "arcs"))]
            hint = suggestion(name, known) if known else "it takes none."
            raise InputError(f"The model {model.name} has no parameter '{name}'; {hint}")
        contents: dict[str, object] = {
            n: () for n, p in parts.items() if type(p) is IgnoredRelation
        }
        contents |= {name: given[name] for name in parts if name in given and name not in own}
        implied = {
            p.over: found
            for p in own.values()
            if p.over and p.form == "values" and (found := _implied(given.get(p.name)))
        }
        structure = read_structure(model.name, model.parts, contents | dict(graph), implied)
        values = []
        for parameter in own.values():
            value = given.get(parameter.name, parameter.default)
            if value is None:
                raise InputError(
                    f"The model {model.name} needs the parameter '{parameter.name}' "
                    f"({parameter.description})."
                )
            values.append(parameter.read(value, _labels_for(parameter, structure)))
        instance = cls(model, structure, tuple(values))
        objective = None if "objective" in own else given.get("objective")
        if objective is None:
            return instance
        if not isinstance(objective, Objective):
            objective = Objective.from_json(objective)
        return instance.with_objective(objective)

    @classmethod
    def from_json(cls, model: Model, data: Mapping[str, object]) -> Instance:
        """Return the instance that `to_json` wrote, or that a user typed in that format."""
        given = {key: value for key, value in data.items() if key != "model"}
        version = given.pop("version", INSTANCE_VERSION)
        if version != INSTANCE_VERSION:
            raise InputError(
                f"The instance has format version {version!r}; "
                f"this release reads version {INSTANCE_VERSION}."
            )
        if model.graph_kind == "graph" and "arcs" in given and "edges" not in given:
            raise InputError(f"The model {model.name} needs 'edges'; 'arcs' are for a digraph.")
        if model.graph_kind == "digraph" and "edges" in given and "arcs" not in given:
            raise InputError(f"The model {model.name} is on a digraph; give 'arcs', not 'edges'.")
        for part in model.parts:
            value = given.get(part.name)
            if not isinstance(
                value, list | None if isinstance(part, Relation) else list | int | None
            ):
                raise InputError(f"The instance's '{part.name}' must be a list.")
        instance = cls.from_parts(model, given)
        for name, labels in instance.structure.sets.items():
            for label in labels:
                if not isinstance(label, int | str):
                    what = "The node" if name == "nodes" else f"In '{name}', the label"
                    raise InputError(f"{what} {label!r} must be an integer or a string.")
        return instance

    def to_json(self) -> dict[str, Any]:
        """Return the instance as one JSON object."""
        structure = self.structure
        data: dict[str, object] = {"version": INSTANCE_VERSION, "model": self.model.name}
        for part in structure.parts:
            if isinstance(part, Relation):
                data[part.name] = [
                    [structure.sets[s].written(i) for s, i in zip(part.sets_of(t), t, strict=True)]
                    for t in structure.tuples[part.name]
                ]
            elif isinstance(part, IndexSet):
                labels = structure.sets[part.name]
                by_size = part.name != "nodes" and labels == counted(part, len(labels))
                size = len(labels)
                data[part.name] = size if by_size else [labels.written(i) for i in range(size)]
        for parameter, value in zip(self.model.parameters, self.values, strict=True):
            data[parameter.name] = parameter.written(value, _labels_for(parameter, structure))
        return data | ({"objective": self.objective.to_json()} if self.objective else {})

    def with_objective(self, objective: Objective | Mapping[str, object]) -> Self:
        """Return the instance with an objective, which may be given as its JSON object."""
        if not isinstance(objective, Objective):
            objective = Objective.from_json(objective)
        if len(objective.coefficients) != len(self.variables):
            raise InputError(
                f"The objective has {len(objective.coefficients)} coefficients "
                f"for {len(self.variables)} variables."
            )
        return replace(self, objective=objective)

    def with_attributes(self, nodes: Attributes, links: Attributes) -> Self:
        """Return the instance with a graph's attributes, given by label, if they hold numbers."""
        found: dict[str, dict[tuple[int, ...], object]] = {}
        directed = self.structure.graph_kind == "digraph"
        for by_name, on_links in ((nodes, False), (links, True)):
            for name, values in by_name.items():
                if any(isinstance(value, Real) for value in values.values()):
                    for key, value in values.items():
                        ends = [self.labels.number(v, name) for v in (key if on_links else [key])]
                        at = tuple(ends if directed else sorted(ends))
                        found.setdefault(name, {})[at] = value
        return replace(self, attributes=found) if found else self

    def attribute(self, name: str) -> Vector:
        """Return an attribute of the graph as a coefficient for each variable.

        A node's number goes to the variables of that node, and an edge's to those of that edge.
        """
        if name not in self.attributes:
            hint = suggestion(name, self.attributes) if self.attributes else "it has none."
            raise InputError(f"The graph has no numeric attribute '{name}'; {hint}")
        values = self.attributes[name]
        sizes = set(map(len, values))
        keys = [
            tuple(i for part, i in variables_.elements(variable, self.structure) if part == "nodes")
            for variable in self.variables
        ]
        symbols = {(len(k), v.symbol) for k, v in zip(keys, self.variables, strict=True)}
        fitting = sorted(entry for entry in symbols if entry[0] in sizes)
        if not fitting:
            nouns = "nodes" if 1 in sizes else "edges"
            raise InputError(f"'{name}' is on the {nouns}, for which the model has no variables.")
        if len(dict(fitting)) < len(fitting):
            several = listed(symbol for _, symbol in fitting)
            raise InputError(f"'{name}' fits each of the variables {several}; write the sum out.")
        for key, variable in zip(keys, self.variable_names, strict=True):
            if len(key) in sizes and key not in values:
                raise InputError(f"The attribute '{name}' has no value for {variable}.")
            value = values.get(key, 0)
            if not (isinstance(value, Rational) or (isinstance(value, Real) and isfinite(value))):
                raise InputError(
                    f"The attribute '{name}' of {variable} is {value!r}, not a number."
                )
        return rationals(values.get(key, 0) for key in keys)

    def __repr__(self) -> str:
        *first, last = self.structure.sizes(ignored=True) or ["no index set"]
        return f"<{self.model.name} instance with {', '.join(first)}{' and ' * bool(first)}{last}>"

    def __getitem__(self, name: str) -> Any:
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> Mapping[str, object]:
        sets = {name: range(len(labels)) for name, labels in self.structure.sets.items()}
        return _ByName({**sets, **self.structure.tuples, **self.parameters})

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The parameters by name, in the inner form that `Parameter` describes."""
        pairs = zip(self.model.parameters, self.values, strict=True)
        return MappingProxyType({parameter.name: value for parameter, value in pairs})

    @cached_property
    def labels(self) -> Labels:
        """The user's labels of the nodes, or without nodes those of the first index set."""
        return self.structure.sets.get(self.structure.main) or Labels(())

    @cached_property
    def nodes(self) -> range:
        """The numbers of those elements."""
        return range(len(self.labels))

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The edges; none if the model is not on a graph."""
        return cast("tuple[Edge, ...]", self.structure.tuples.get("edges", ()))

    @cached_property
    def arcs(self) -> tuple[Edge, ...]:
        """The arcs, as (tail, head); none if the model is not on a digraph."""
        return cast("tuple[Edge, ...]", self.structure.tuples.get("arcs", ()))

    @cached_property
    def graph(self) -> nx.Graph:
        """The graph or the digraph on the nodes' numbers, frozen."""
        if self.structure.graph_kind != "digraph":
            return nx.freeze(graph_on(len(self.labels), self.edges))
        digraph = nx.empty_graph(len(self.labels), nx.DiGraph)
        digraph.add_edges_from(self.arcs)
        return nx.freeze(digraph)

    @cached_property
    def adjacency(self) -> tuple[int, ...]:
        """Each node's neighbours, or in a digraph its successors, as a bit mask."""
        masks = [0] * len(self.labels)
        for u, v in self.edges:
            masks[u] |= 1 << v
            masks[v] |= 1 << u
        for tail, head in self.arcs:
            masks[tail] |= 1 << head
        return tuple(masks)

    def cut(self, nodes: Container[int]) -> list[Edge]:
        """Return δ(S): the edges with one end in a node set, or the arcs that leave it."""
        leaving = [(u, v) for u, v in self.arcs if u in nodes and v not in nodes]
        return cuts.cut(self.edges, nodes) + leaving

    def inside(self, nodes: Container[int]) -> list[Edge]:
        """Return E[S]: the edges or arcs with both ends in a node set."""
        return cuts.inside(self.edges + self.arcs, nodes)

    def data_on(self, name: str) -> tuple[tuple[Number, ...], ...]:
        """Return what each parameter says of each element of an index set or relation."""
        pairs = list(zip(self.model.parameters, self.values, strict=True))
        return tuple(
            tuple(p.colour(v, i) if (p.over or "nodes") == name else 0 for p, v in pairs)
            for i in range(self.structure.size(name))
        )

    @cached_property
    def colours(self) -> tuple[tuple[Number, ...], ...]:
        """What the parameters say of each node; a symmetry of the instance keeps it."""
        return self.data_on(self.structure.main) if self.structure.sets else ()

    @property
    def incidence(self) -> Incidence:
        """The coloured graph whose automorphisms are those of the structure and its data."""
        named = {parameter.over or self.structure.main for parameter in self.model.parameters}
        parts = self.structure.parts
        return self.structure.incidence(
            {p.name: self.data_on(p.name) for p in parts if p.name in named}
        )

    def permuted_values(self, numbers: Relabelling) -> tuple[Hashable, ...]:
        """Return the parameters' values after the index sets and relations are renumbered."""
        pairs = zip(self.model.parameters, self.values, strict=True)
        return tuple(p.permuted(v, numbers.get(p.over or "nodes", ())) for p, v in pairs)

    def renumbered(self, numbers: Relabelling) -> Instance:
        """Return the isomorphic instance in which each index set has the given new numbers."""
        structure, everything = self.structure.renumbered(numbers)
        return Instance(self.model, structure, self.permuted_values(everything))

    def variables_over(self, symbol: str, *over: Part | str) -> list[Variable]:
        """Return a variable for each choice of an element from each index set or relation."""
        return variables_.variables_over(self.structure, symbol, over)

    def node_variables(self, symbol: str = "y") -> list[Variable]:
        """Return one variable for each node."""
        return self.variables_over(symbol, "nodes")

    def edge_variables(self, symbol: str = "x") -> list[Variable]:
        """Return one variable for each edge, or in a digraph for each arc."""
        directed = self.structure.graph_kind == "digraph"
        return self.variables_over(symbol, "arcs" if directed else "edges")

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        """The variables, in the order of a point's coordinates."""
        found: object = self.model.variables(self)
        given = tuple(found) if isinstance(found, Iterable) else (repr(found),)
        variables = tuple(variable for variable in given if isinstance(variable, Variable))
        if len(variables) < len(given):
            raise InputError(
                f"The model {self.model.name} gives the variables {listed(given)}; "
                "expected a list of facetlab.Variable, such as instance.node_variables()."
            )
        variables_.check_indices(variables, self.structure)
        return variables

    @cached_property
    def variable_names(self) -> tuple[str, ...]:
        """The variables as users see them: ``x[u,v]``, ``y[v]``, ``w``."""
        names = tuple(variables_.name_of(v, self.structure) for v in self.variables)
        if len(set(names)) < len(names):
            twice = next(name for name in names if names.count(name) > 1)
            raise InputError(f"Two variables are both called {twice}; each needs its own name.")
        return names

    @property
    def columns(self) -> Mapping[Key, int]:
        """Each variable's position, by itself, its indices, or its symbol and its indices."""
        return MappingProxyType(self._columns)

    @cached_property
    def _columns(self) -> dict[Key, int]:
        return variables_.columns_of(self.variables, self.structure)

    def column(self, key: Key) -> int:
        """Return a variable's position. The key is ``v``, ``(u, v)`` or ``("x", v, c)``, say."""
        if isinstance(key, Set | list):
            key = tuple(sorted(key) if isinstance(key, Set) else key)
        if key in self._columns:
            return self._columns[key]
        indices = key if isinstance(key, tuple) else (key,)
        if alike := [v.symbol for v in self.variables if v.indices == indices]:
            raise InputError(
                f"The key {key!r} fits the variables {listed(alike)}; "
                f"put the symbol first, as in {(alike[0], *indices)!r}."
            )
        if key in self.variable_names:
            return self.variable_names.index(key)
        raise InputError(f"This {self.model.name} instance has no variable for {key!r}.")

    def vector(self, terms: Terms) -> list[Number]:
        """Return a coefficient for each variable. Terms with the same key add up."""
        vector: list[Number] = [0] * len(self.variables)
        columns = self._columns
        for key, coefficient in terms.items() if isinstance(terms, Mapping) else terms:
            try:
                column = columns[key]
            except (KeyError, TypeError):
                column = self.column(key)
            vector[column] += coefficient
        return vector

    def inequality(
        self, terms: RowTerms, sense: Literal["<=", ">="], rhs: Number | float
    ) -> Inequality:
        """Return an inequality from coefficients by key: see `column`."""
        if sense not in ("<=", ">="):
            raise InputError(f"The sense is {sense!r}; it must be '<=' or '>='.")
        left = self.vector(cast("Terms", terms))
        return Inequality(left, rhs) if sense == "<=" else Inequality.at_least(left, rhs)

    def equation(self, terms: RowTerms, rhs: Number | float) -> Equation:
        """Return an equation from coefficients by key: see `column`."""
        return Equation(self.vector(cast("Terms", terms)), rhs)


class _NoSuchName(InputError, KeyError):
    def __str__(self) -> str:
        return str(self.args[0])


class _ByName(dict[str, object]):
    def __missing__(self, name: str) -> object:
        hint = suggestion(name, self)
        raise _NoSuchName(f"The instance has no parameter, index set or relation {name!r}; {hint}")


def _labels_for(parameter: Parameter, structure: Structure) -> Labels:
    if parameter.over is None:
        return structure.sets.get(structure.main) or Labels(())
    return structure.labels(parameter.over)


def _implied(values: object) -> int | list[Hashable] | None:
    """Return the labels or the size of the set that some data is given on, if the data tells."""
    if isinstance(values, Mapping):
        return list(values)
    return len(values) if isinstance(values, Sized) and not isinstance(values, str) else None
