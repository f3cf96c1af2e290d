"""What a model is: a structure, variables, feasible points and families."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property, lru_cache
from itertools import product
from reprlib import repr as abridged
from typing import Any, Self, TypeAlias

import networkx as nx

from facetlab.core import hooks
from facetlab.core.family import Family
from facetlab.core.formulation import Formulation
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.listing import model_points, model_rays
from facetlab.core.minors import Minor, minors
from facetlab.core.parameters import Parameter
from facetlab.core.projection import Projection, is_solution, written_out
from facetlab.core.reading import by_name
from facetlab.core.structure import (
    EDGES,
    IGNORED_EDGES,
    NODES,
    GraphKind,
    Part,
    check_parts,
    graph_kind,
)
from facetlab.core.symmetry import Group
from facetlab.core.variables import Key, Variable
from facetlab.errors import InputError, LimitError
from facetlab.geometry.rows import Equation, Inequality, Number
from facetlab.runtime import notes
from facetlab.wording import suggestion

MAX_CUBE_VARIABLES = 24

#: A networkx graph or digraph, or its edges.
GraphLike: TypeAlias = nx.Graph | Iterable[Iterable[Hashable]]


@lru_cache(maxsize=1)
def _listed_points(instance: Instance) -> frozenset[tuple[Number, ...]]:
    return frozenset(map(tuple, model_points(instance)))


@lru_cache(maxsize=1)
def _formulation(instance: Instance) -> Formulation | None:
    return instance.model.formulation(instance)


@lru_cache(maxsize=1)
def _solutions(instance: Instance) -> Projection | None:
    """Return the formulation's solutions, if the points are to be listed from them."""
    program = None if _is_binary(instance) else _formulation(instance)
    return None if program is None else written_out(program)


def tries_cube(instance: Instance) -> bool:
    """Say whether an instance's points are found by trying its predicate on each 0/1 vector."""
    return type(instance.model).points is Model.points and _is_binary(instance)


def _is_binary(instance: Instance) -> bool:
    if (program := _formulation(instance)) is None:
        return True
    return type(instance.model).is_feasible is not Model.is_feasible and all(
        integer and lower in (0, 1) and upper in (0, 1)
        for _, lower, upper, integer in program.columns[: program.size]
    )


def _require_named(given: object, kind: type, place: str) -> None:
    if not isinstance(given, Sequence):
        raise InputError(f"{place} is {given!r}; expected a list.")
    for entry in given:
        if not isinstance(entry, kind) or not hasattr(entry, "name"):
            found = getattr(entry, "__name__", type(entry).__name__)
            raise InputError(
                f"{place} holds {found}; expected a {kind.__name__} object with a name."
            )
    names = [entry.name for entry in given]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{place} has the name '{twice[0]}' twice.")


def _check_data(parameters: Iterable[Parameter], parts: Iterable[Part], place: str) -> None:
    names = [part.name for part in parts]
    for parameter in parameters:
        if parameter.over is not None and parameter.over not in names:
            raise InputError(
                f"{place}'s parameter {parameter.name} is on '{parameter.over}', "
                "which is not in its structure."
            )
        if parameter.name in names and parameter.name not in ("nodes", "edges"):
            raise InputError(
                f"{place} has '{parameter.name}' both in its structure and as a parameter; "
                "an index set's size is given by its name anyway."
            )


def _check_family_names(cls: "type[Model]") -> None:
    if isinstance(cls.families, Sequence) and cls.families and "base" in vars(cls):
        known = [family.name for family in cls.families]
        for name in cls.base if isinstance(cls.base, Sequence) else ():
            if name not in known:
                hint = suggestion(name, known)
                notes.tell(f"{cls.__name__}.base names {name!r}, which is no family of it; {hint}")


class Model:
    """A polytope for each structure and choice of parameters.

    A subclass sets `name` and `families`, and defines `variables` and at least one of
    `is_feasible`, `points` and `formulation`. It sets `structure` unless it is on a simple graph.

    >>> import facetlab
    >>> class AtMostOne(Model):
    ...     name = "at-most-one"
    ...     structure = (facetlab.IndexSet("items"),)
    ...     def variables(self, instance):
    ...         return instance.variables_over("x", "items")
    ...     def is_feasible(self, instance, point):
    ...         return sum(point) <= 1
    >>> facetlab.facets(AtMostOne(), items=3).facet_count
    4
    """

    name: str
    #: One line on what the points are, and the paper that studies them.
    description: str = ""
    source: str = ""
    #: What the symbols mean that its families' formulas share. The keys are LaTeX.
    symbols: Mapping[str, str] = Record({})
    #: The index sets, and the relations on them. The `parameters` are the data on either.
    structure: Sequence[Part] = (NODES, EDGES)
    parameters: Sequence[Parameter] = ()
    #: The families that count as explaining a facet, simplest first.
    families: Sequence[Family] = ()
    #: Families from elsewhere. They are reported beside the others and change no count.
    added_families: Sequence[Family] = ()
    #: Names of the families that the paper cites without defining.
    cited_families: Sequence[str] = ()
    #: Names of the families that, with the equations, make up the base relaxation.
    base: Sequence[str] = ("bounds",)
    #: False if only the nodes matter, so that a symmetry need not keep the edges.
    uses_edges: bool = True
    #: True if `best_solution` uses no floating point, so that answers by it count as certified.
    solves_exactly: bool = False

    def __init_subclass__(cls) -> None:
        """Refuse a slip in a model's definition where it is made, and not deep in a search."""
        hooks.check_class(cls, Model, hooks.MODEL_HOOKS, ("name", "description", "source"))
        if isinstance(vars(cls).get("family"), Family | list | tuple) and not cls.families:
            raise InputError(
                f"{cls.__name__} sets 'family'; its list of them is called 'families'."
            )
        for key, kind in (
            ("parameters", Parameter),
            ("families", Family),
            ("added_families", Family),
        ):
            given = getattr(cls, key)
            if not isinstance(given, property | cached_property):
                _require_named(given, kind, f"{cls.__name__}.{key}")
        if isinstance(cls.structure, Part):
            cls.structure = (cls.structure,)
        for key in ("base", "cited_families"):
            if isinstance(name := getattr(cls, key), str):
                setattr(cls, key, (name,))
        parts: object = cls.structure
        if isinstance(parts, str) or not isinstance(parts, Sequence | property | cached_property):
            raise InputError(
                f"{cls.__name__}.structure is {abridged(parts)}; expected a tuple of IndexSet and "
                "Relation objects, which may be empty."
            )
        _check_family_names(cls)
        if isinstance(cls.structure, Sequence) and isinstance(cls.parameters, Sequence):
            check_parts(cls.structure, f"{cls.__name__}.structure")
            _check_data(cls.parameters, cls.structure, cls.__name__)

    @property
    def parts(self) -> tuple[Part, ...]:
        """The index sets and relations that each instance has."""
        if self.uses_edges:
            return tuple(self.structure)
        return tuple(IGNORED_EDGES if part == EDGES else part for part in self.structure)

    @property
    def graph_kind(self) -> GraphKind | None:
        """Whether the points depend on a graph, on a digraph, or on neither."""
        return graph_kind(self.parts)

    def variables(self, instance: Instance) -> Iterable[Variable]:
        """Return the variables, in the order of a point's coordinates."""
        raise InputError(f"The model {self.name} does not define variables(self, instance).")

    def is_feasible(self, instance: Instance, point: Sequence[Any]) -> bool:
        """Say whether a point, which may hold fractions, is feasible, from the definition."""
        program, has_list = _formulation(instance), type(self).points is not Model.points
        if program is not None:
            is_plain = len(program.columns) == program.size and not program.lazy
            is_listed = has_list and not is_plain and tuple(point) in _listed_points(instance)
            return is_listed or is_solution(program, point)
        if not has_list:
            raise InputError(
                f"The model {self.name} defines neither is_feasible nor points, nor a formulation."
            )
        listed = _listed_points(instance)
        if tuple(point) in listed or not (rays := model_rays(instance)):
            return tuple(point) in listed
        from facetlab.geometry.faces import encloses
        from facetlab.geometry.points import PointSet

        # Not all the solutions of an unbounded set are listed, and only their hull is known.
        return bool(listed) and encloses(PointSet(listed, rays=rays), point)

    def points(self, instance: Instance) -> Iterable[Sequence[Number]]:
        """Yield every feasible point.

        Coordinates are integers or fractions. Where the points are infinitely many, it is enough to
        yield the vertices of their hull. The default tries `is_feasible` on each 0/1 vector. It
        lists the solutions of the `formulation` if there is no predicate, or if they are not 0/1.
        """
        if found := _solutions(instance):
            return found.points()
        if type(self).points is Model.points and any(True for _ in self.continuous(instance)):
            notes.tell(
                f"The model {self.name} has continuous variables, and only 0/1 vectors are tried; "
                "give it `points` or a `formulation` if a vertex is not 0/1."
            )
        size = len(instance.variables)
        if size > MAX_CUBE_VARIABLES:
            raise LimitError(
                f"The model {self.name} has only a predicate, which is tried on at most "
                f"{MAX_CUBE_VARIABLES} variables, not {size}; give it a `points` generator."
            )
        return (p for p in product((0, 1), repeat=size) if self.is_feasible(instance, p))

    def formulation(self, instance: Instance) -> Formulation | None:
        """Return an integer program for the points, so that they need not be listed."""
        return None

    def best_solution(self, instance: Instance, gains: Sequence[int]) -> Sequence[Number] | None:
        """Return a feasible point with the greatest ``gains·x``, or None if there is no point.

        With this method or a `formulation`, questions about one row or point need no list. The
        gains are integers of any sign, and never grow along one of the `rays`.
        """
        raise InputError(f"The model {self.name} does not define best_solution(self, ...).")

    def continuous(self, instance: Instance) -> Iterable[Key]:
        """Return the variables that may be fractional, even if no listed point shows it.

        No derivation rounds them. The default gives those of the `formulation`.
        """
        program = self.formulation(instance)
        pairs = zip(instance.variables, program.columns if program else (), strict=False)
        return [variable for variable, column in pairs if not column.integer]

    def rays(self, instance: Instance) -> Iterable[Sequence[Number]]:
        """Yield the directions in which the hull is unbounded; a line is two opposite rays.

        A solution plus a whole multiple of a ray must be a solution. The default gives those of
        the `formulation`, if the points come from there.
        """
        found = _solutions(instance) if type(self).points is Model.points else None
        return found.rays() if found else ()

    def equations(self, instance: Instance) -> Iterable[Equation]:
        """Return the model's own equations, which results show in this form."""
        return ()

    def normal_form(self, instance: Instance, inequality: Inequality) -> Inequality | None:
        """Return a facet as the field writes it, where equations allow several rows.

        It receives a sparse row for a facet that is in no family, and its answer is checked. None,
        the default, gives the sparsest form with non-negative coefficients where there is one.
        """
        return None

    def broken_assumptions(self, instance: Instance) -> Iterable[str]:
        """Return one sentence for each assumption of the paper that the instance breaks."""
        return ()

    def parameter_choices(self, graph: nx.Graph) -> Iterable[Mapping[str, object]]:
        """Return the parameters that a sweep or a census takes on a graph, by default."""
        names = [parameter.name for parameter in self.parameters]
        choices = product(*(parameter.choices(len(graph)) for parameter in self.parameters))
        return (dict(zip(names, values, strict=True)) for values in choices)

    def symmetries(self, instance: Instance) -> Iterable[Mapping[Any, Key]] | Group | None:
        """Return symmetries beyond the structure's, or a `Group` in place of the structure's.

        Each maps the keys of the variables that move to those of their images, and is verified.
        """
        return None

    def reductions(self, instance: Instance) -> Iterable[Minor]:
        """Return the smaller instances from which a facet may be inherited.

        The default deletes an element or a tuple, contracts an edge or an arc, or lowers one
        parameter. Merged elements take the larger of their values, or the sum. Each is judged on
        the points, so one that does not fit costs only time.
        """
        return minors(instance)

    def claims(self) -> Iterable[Any]:
        """Return the `Claim` objects that `facetlab verify` checks for this model."""
        return ()

    def instance(self, graph: GraphLike | None = None, /, **parameters: object) -> Instance:
        """Return the instance on a networkx graph or digraph, a list of pairs, or no graph.

        Other index sets and relations are keywords, like the parameters. A parameter by node or by
        edge is one number, a mapping, a list in their order, or the name of an attribute.
        """
        if graph is None:
            return Instance.from_parts(self, parameters)
        if not isinstance(graph, nx.Graph):
            if isinstance(graph, str) or not isinstance(graph, Iterable):
                raise InputError(f"The graph is {graph!r}; expected a networkx graph or edges.")
            is_data = any(parameter.name == "nodes" for parameter in self.parameters)
            nodes = None if is_data else parameters.pop("nodes", None)
            return Instance.build(self, nodes, list(graph), parameters)
        given: nx.Graph = graph.to_directed() if self.graph_kind == "digraph" else graph
        if given.is_directed() and self.graph_kind != "digraph":
            raise InputError(f"The graph is directed; {self.name} needs an undirected one.")
        for parameter in self.parameters:
            attribute = parameters.get(parameter.name)
            on_graph = parameter.over in ("nodes", "edges", "arcs")
            if parameter.form == "values" and on_graph and isinstance(attribute, str):
                read = (
                    nx.get_node_attributes if parameter.over == "nodes" else nx.get_edge_attributes
                )
                if found := read(given, attribute):
                    parameters[parameter.name] = found
                elif parameter.kind == "node-values" or attribute[:1].isalpha():
                    numbers = "integers" if parameter.kind == "node-values" else "numbers"
                    raise InputError(
                        f"'{parameter.name}' is {attribute!r}; it must be {numbers}, "
                        f"or the name of an attribute that the {parameter.over} have."
                    )
        return Instance.build(self, given.nodes, given.edges(), parameters).with_attributes(
            by_name(given.nodes(data=True)),
            by_name(((u, v), data) for u, v, data in given.edges(data=True)),
        )

    def family(self, name: str) -> Family:
        """Return one of the model's families, counted or added."""
        known = {family.name: family for family in (*self.families, *self.added_families)}
        if name not in known:
            hint = suggestion(name, known)
            raise InputError(f"The model {self.name} has no family '{name}'; {hint}")
        return known[name]

    def with_families(self, *families: Family) -> Self:
        """Return a copy of the model that has these among its added families."""
        _require_named((*self.families, *self.added_families, *families), Family, "The model")
        wider = copy(self)
        wider.added_families = (*self.added_families, *families)
        return wider

    def __repr__(self) -> str:
        return f"<model {self.name}>"
