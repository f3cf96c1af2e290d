"""A file's symmetries: the permutations of its variables that keep its rows, or its points."""

from collections.abc import Hashable, Iterable, Sequence

from facetlab.core.structure import IndexSet, Relation, Structure, counted
from facetlab.core.symmetry import Group
from facetlab.geometry.rows import Number
from facetlab.graphs.isomorphism import automorphism_count, automorphisms

#: What a row is, which a symmetry has to keep, and its non-zero numbers by column.
Line = tuple[Hashable, Iterable[tuple[int, Number]]]

TRIVIAL = Group("the trivial group", 1, (), ())

_MEMBERS = IndexSet("variables and rows")
_TERMS = Relation("terms", _MEMBERS)


def matrix_group(
    name: str, columns: Sequence[Hashable], lines: Iterable[Line], kept: Sequence[int]
) -> Group:
    """Return the symmetries of a matrix with coloured rows and columns, on the kept columns.

    The matrix is a structure in which a row and its columns with one number form a tuple (Margot,
    "Symmetry in integer linear programming", 2010).
    """
    position = {j: i for i, j in enumerate(kept)}
    colours: list[Hashable] = [("column", j in position, own) for j, own in enumerate(columns)]
    tuples = []
    numbers: list[Hashable] = []
    for kind, terms in dict.fromkeys((kind, frozenset(terms)) for kind, terms in lines):
        by_number: dict[Number, list[int]] = {}
        for j, a in sorted(terms):
            by_number.setdefault(a, []).append(j)
        tuples += [(*members, len(colours)) for members in by_number.values()]
        numbers += by_number
        colours.append(("row", kind))
    structure = Structure((_MEMBERS, _TERMS), (counted(_MEMBERS, len(colours)), tuple(tuples)))
    graph = structure.incidence({_MEMBERS.name: colours, _TERMS.name: numbers})
    images = {
        tuple(position[g[j]] for j in kept) for g in automorphisms(graph.edges, graph.colours)
    }
    generators = tuple(sorted(images - {tuple(range(len(kept)))}))
    order = 1
    if generators:
        # Those that fix each kept variable act trivially.
        pinned = [j if j in position else colour for j, colour in enumerate(graph.colours)]
        order = automorphism_count(graph.edges, graph.colours)
        order //= automorphism_count(graph.edges, pinned)
    return Group(name, order, generators, generators)
