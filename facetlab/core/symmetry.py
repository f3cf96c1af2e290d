"""The symmetries of an instance: those of its structure and data, and any that its model adds."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from facetlab.core.instance import Instance
from facetlab.core.listing import defines
from facetlab.core.structure import Incidence, IndexSet, Relabelling, Structure
from facetlab.core.variables import elements
from facetlab.errors import InputError
from facetlab.geometry.symmetry.chain import Chain
from facetlab.graphs.isomorphism import Permutation, automorphism_count, automorphisms
from facetlab.wording import listed

_MANY_IDLE = 500


@dataclass(frozen=True)
class Group:
    """A group of an instance's symmetries, with what each generator does to the variables.

    The first generators come from the structure: `on_nodes` and `on_indices` say what those do to
    the nodes, and to each index set and relation. The rest were declared by the model.

    >>> import facetlab
    >>> group = facetlab.facets("connected-subgraph", "path:3").group
    >>> str(group), group.on_variables
    ("the graph's automorphisms (order 2)", ((2, 1, 0),))
    """

    name: str
    order: int
    on_nodes: tuple[Permutation, ...]
    on_variables: tuple[Permutation, ...]
    on_indices: tuple[Relabelling, ...] = field(default=(), hash=False)

    def __str__(self) -> str:
        return f"{self.name} (order {self.order:,})"


def _name(instance: Instance) -> str:
    structure = instance.structure
    kind = structure.graph_kind
    owner = kind if kind and len(structure.relations) == 1 else "structure"
    free = [
        part.name
        for part in structure.parts
        if isinstance(part, IndexSet)
        and not part.ordered
        and not any(part.name in relation.over for relation in structure.relations)
    ]
    phrases = [f"the {owner}'s automorphisms"] if structure.relations else []
    if free:
        several = f"the permutations of the {' and the '.join(free)}"
        phrases.append("the node permutations" if free == ["nodes"] else several)
    kept = [
        parameter.name
        for position, parameter in enumerate(instance.model.parameters)
        if len(
            {own[position] for own in instance.data_on(parameter.over)} if parameter.over else ()
        )
        > 1
    ]
    name = " and ".join(phrases)
    return f"{name} that keep the {listed(kept)}" if kept and name else name


def _idle(instance: Instance, graph: Incidence) -> set[int]:
    """Return the elements that are in no tuple and no variable, if they are very many.

    Permuting them moves no variable, and would give the order more digits than JSON readers take.
    """
    if len(graph.colours) <= _MANY_IDLE:
        return set()
    structure = instance.structure
    named = {pair for variable in instance.variables for pair in elements(variable, structure)}
    members = ((name, i) for name, labels in structure.sets.items() for i in range(len(labels)))
    idle = {v for v, member in enumerate(members) if member not in named}
    idle -= {v for edge in graph.edges for v in edge}
    return idle if len(idle) > _MANY_IDLE else set()


def _structure_group(instance: Instance) -> Group:
    structure, graph = instance.structure, instance.incidence
    name, colours = _name(instance), graph.colours
    if idle := _idle(instance, graph):
        name += f", with {len(idle):,} isolated elements fixed"
        colours = [(colour, v if v in idle else -1) for v, colour in enumerate(colours)]
    generators = tuple(map(structure.automorphism, automorphisms(graph.edges, colours)))
    columns = instance.columns
    return Group(
        name,
        automorphism_count(graph.edges, colours) if generators else 1,
        tuple(numbers[structure.main] for numbers in generators),
        tuple(
            tuple(columns.get(variable.relabelled(numbers), -1) for variable in instance.variables)
            for numbers in generators
        ),
        generators,
    )


def _declared(instance: Instance, given: object) -> Permutation:
    """Return a model's own symmetry as a permutation of the variables' positions."""
    place = f"The model {instance.model.name} declares"
    if not isinstance(given, Mapping):
        raise InputError(
            f"{place} the symmetry {given!r}; expected a mapping from variables to their images."
        )
    images = list(range(len(instance.variables)))
    for key, image in given.items():
        try:
            images[instance.column(key)] = instance.column(image)
        except InputError as error:
            cause = str(error)[0].lower() + str(error)[1:]
            raise InputError(f"{place} the symmetry {key!r}→{image!r}, but {cause}") from None
    if lost := set(range(len(images))) - set(images):
        raise InputError(
            f"{place} a symmetry that is no permutation: no variable goes to "
            f"{instance.variable_names[min(lost)]}."
        )
    return tuple(images)


def _checked(instance: Instance, group: Group) -> Group:
    """Return a user's group, unless its generators are no permutations or belie its order."""
    place, width = f"The model {instance.model.name} declares", len(instance.variables)
    for images in group.on_variables:
        if sorted(images) != list(range(width)):
            raise InputError(
                f"{place} the generator {images!r}, which does not permute its {width} variables."
            )
    # Some elements of a graph's group may move no variable, so the order may be a multiple.
    order = Chain([np.array(images) for images in group.on_variables], width).order
    if group.order % order:
        raise InputError(
            f"{place} a group of order {group.order}, but its generators give {order} permutations."
        )
    return group


def instance_group(instance: Instance) -> Group:
    """Return the automorphisms of the structure and its data, with the model's own symmetries."""
    own = instance.model.symmetries(instance)
    if isinstance(own, Group):
        return _checked(instance, own) if defines(instance.model, "symmetries") else own
    group = _structure_group(instance)
    for position, permutation in enumerate(group.on_variables):
        if -1 in permutation:
            raise not_a_symmetry(instance, group, position)
    declared = [_declared(instance, g) for g in ([own] if isinstance(own, Mapping) else own or ())]
    width = len(instance.variables)
    declared = [images for images in dict.fromkeys(declared) if images != tuple(range(width))]
    if not declared:
        return replace(group, name=group.name or "the trivial group")
    generators = (*group.on_variables, *declared)
    return replace(
        group,
        name=" and ".join(filter(None, [group.name, "the model's own symmetries"])),
        order=Chain([np.array(images) for images in generators], width).order,
        on_variables=generators,
    )


def _moves(names: Sequence[str], images: Sequence[int]) -> list[str]:
    return [f"{names[i]}→{names[image]}" for i, image in enumerate(images) if i != image]


def not_a_symmetry(instance: Instance, group: Group, position: int) -> InputError:
    """Return the error for a generator that does not keep the points."""
    model = instance.model.name
    if position >= len(group.on_indices):
        moves = listed(_moves(instance.variable_names, group.on_variables[position]), most=6)
        return InputError(f"The model {model} declares {moves}, which does not keep its points.")
    numbers, sets = group.on_indices[position], instance.structure.sets
    moved = {name: _moves(labels.names, numbers[name]) for name, labels in sets.items()}
    names = [name for name in moved if moved[name]]
    ordered = "" if names == ["nodes"] else "make the set ordered, "
    return InputError(
        f"The symmetry {listed(move for name in names for move in moved[name])} does not keep the "
        f"points of the model {model}; {ordered}declare what tells these {' and '.join(names)} "
        "apart as a parameter, and give a variable on a pair in both directions if it is ordered."
    )


def distinct_instances(instances: Iterable[Instance]) -> Iterator[Instance]:
    """Yield the instances whose data is no image of earlier data on the same structure."""
    known: dict[Structure, tuple[list[Relabelling], set[tuple[Hashable, ...]]]] = {}
    for instance in instances:
        structure = instance.structure
        if structure not in known:
            graph = structure.incidence({})
            found = automorphisms(graph.edges, graph.colours) if instance.values else ()
            known[structure] = list(map(structure.automorphism, found)), set()
        generators, seen = known[structure]
        if instance.values in seen:
            continue
        yield instance
        seen.add(instance.values)
        frontier = [instance]
        for reached in frontier:
            for numbers in generators:
                if (image := reached.permuted_values(numbers)) not in seen:
                    seen.add(image)
                    frontier.append(replace(instance, values=image))
