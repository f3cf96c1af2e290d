"""A facet as a named inequality on a face, lifted sequentially from variables fixed at zero.

Lifting a variable gives it the facet's own coefficient exactly when some point or ray on the facet
uses that variable and none that is still fixed, whether the variable is integer or continuous.
Freeing a variable never hurts another, so a greedy order exists whenever any does, and the search
is only for the face and the seed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from facetlab.classify.matching import memberships
from facetlab.core.family import Budget, Member
from facetlab.core.instance import Instance
from facetlab.core.polytope import Facet, polytope_of
from facetlab.discovery.derivations.seeds import Seeds
from facetlab.errors import InputError
from facetlab.evidence.reduction import embedded, subinstance
from facetlab.geometry import linalg
from facetlab.geometry.lifting import lift
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.rows import Inequality, Number, exact
from facetlab.graphs.masks import mask_of, members
from facetlab.json_types import JsonObject


@dataclass(frozen=True)
class Lifting:
    """The `seed` without its terms in the columns `order`, which then get these `coefficients`.

    The seed is a member on the `instance` itself, or on the subgraph that lacks those columns.
    """

    instance: Instance
    seed: Member
    order: tuple[int, ...]
    coefficients: tuple[Number, ...]

    kind = "lifting"

    @property
    def length(self) -> int:
        """The number of things that the account names."""
        return 1 + len(self.order)

    def to_json(self) -> JsonObject:
        """Return the certificate. The coefficients belong to the seed written as ``a·x ≤ b``."""
        names = self.instance.variable_names
        subgraph = self.seed.instance != self.instance
        return {
            "kind": self.kind,
            "seed": self.seed.to_json(),
            "subgraph": self.seed.instance.to_json() if subgraph else None,
            "order": [names[column] for column in self.order],
            "coefficients": [number_to_json(value) for value in self.coefficients],
        }


def _point_mask(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class _Faces:
    """A facet seen on the faces where variables are zero. Sets of points and rays are masks."""

    def __init__(self, facet: Facet) -> None:
        points = facet.polytope.points
        self.facet, self.everything = facet, (1 << len(points.homogeneous)) - 1
        self.tight = _point_mask(points.tight(facet.inequality))
        values, heights = -points.homogeneous[:, :-1].T, points.homogeneous[:, -1]
        self.points = (1 << len(points)) - 1
        self.using = [_point_mask(column != 0) for column in values]
        self.at_one = [_point_mask(column == heights) for column in values]
        self.liftable = mask_of(j for j, column in enumerate(values) if column.min() >= 0)
        self.unused = mask_of(j for j, mask in enumerate(self.using) if not mask)

    def face(self, fixed: int) -> int:
        face = self.everything
        for column in members(fixed):
            face &= ~self.using[column]
        return face

    def order(self, fixed: int) -> list[int] | None:
        order = []
        while fixed:
            ready = (
                column
                for column in members(fixed & self.liftable)
                if self.tight & self.using[column] & self.face(fixed ^ 1 << column)
            )
            if (column := next(ready, None)) is None:
                return None
            order.append(column)
            fixed ^= 1 << column
        return order

    def below(self) -> Iterator[int]:
        """Yield each set of variables from whose face lifting reaches the facet, least first."""
        queue, seen = [0], {0}
        for fixed in queue:
            face = self.face(fixed)
            if self.tight & face == face:
                continue
            if fixed:
                yield fixed
            for column in members(self.liftable & ~fixed):
                if self.tight & face & self.using[column] and fixed | 1 << column not in seen:
                    seen.add(fixed | 1 << column)
                    queue.append(fixed | 1 << column)

    def says_something(self, fixed: int) -> bool:
        """Say whether the facet cuts a proper face out of this face, and one that no bound does."""
        face = self.face(fixed)
        bounds = (*(face & ~mask for mask in self.using), *(face & mask for mask in self.at_one))
        return bool(self.tight & face & self.points) and self.tight & face not in (face, *bounds)


def _by_coefficients(faces: _Faces, seeds: Seeds) -> list[tuple[int, Inequality]]:
    """Return, for each seed and scale, the columns in which it differs from the facet."""
    row = faces.facet.inequality
    width = len(row.coefficients)
    target = linalg.integer_matrix([(*row.coefficients, row.rhs)], width + 1)
    found: dict[int, int] = {}
    for column in [width] if row.rhs else np.flatnonzero(target[0]).tolist():
        scales, own = seeds.matrix[:, [column]], target[:, [column]]
        scaled = linalg.product(seeds.matrix.reshape(-1, 1), own).reshape(seeds.matrix.shape)
        differs = scaled != linalg.product(scales, target)
        alike = (np.sign(scales[:, 0]) == np.sign(own[0, 0])) & ~differs[:, -1]
        for position in np.flatnonzero(alike).tolist():
            found.setdefault(_point_mask(differs[position, :-1]) & ~faces.unused, position)
    ranked = sorted(found.items(), key=lambda entry: (entry[0].bit_count(), entry[1]))
    return [(fixed, seeds.rows[position]) for fixed, position in ranked]


def _by_faces(faces: _Faces, seeds: Seeds, budget: Budget) -> Iterator[tuple[int, Inequality]]:
    """Yield faces with the seeds that are tight on the same points of them as the facet.

    With equations, coefficients cannot be compared, so every face is tried.
    """
    points = faces.facet.polytope.points
    tight = [_point_mask(slacks == 0) for slacks in points.slack_matrix(seeds.rows)]
    for fixed in faces.below():
        budget.spend(10 + len(tight) // 20)
        face = faces.face(fixed)
        pairs = zip(seeds.rows, tight, strict=True)
        yield from ((fixed, row) for row, mask in pairs if mask & face == faces.tight & face)


def _lifted(facet: Facet, seed: Member, order: list[int]) -> Lifting | None:
    start = embedded(seed, facet.instance)
    row = lift(facet.polytope.points, start, order)
    if not facet.is_defined_by(row):
        return None
    before, after = (*start.coefficients, start.rhs), (*row.coefficients, row.rhs)
    kept = next(j for j, value in enumerate(after) if value and j not in order)
    coefficients = (exact(Fraction(before[kept], after[kept]) * after[j]) for j in order)
    return Lifting(facet.instance, seed, tuple(order), tuple(coefficients))


def find_lifting(facet: Facet, seeds: Seeds, budget: Budget) -> Lifting | None:
    """Return a lifting of a seed to the facet with the fewest lifted variables, or None."""
    faces = _Faces(facet)
    flat = bool(facet.polytope.points.equations)
    for fixed, row in _by_faces(faces, seeds, budget) if flat else _by_coefficients(faces, seeds):
        budget.spend()
        if fixed and faces.says_something(fixed) and (order := faces.order(fixed)):
            seed = seeds.member(row)
            if seed is not None and (found := _lifted(facet, seed, order)):
                return found
    return None


def find_subgraph_lifting(facet: Facet, budget: Budget) -> Lifting | None:
    """Return a lifting of a named facet of a subgraph whose polytope is a face, or None."""
    faces, instance, model = _Faces(facet), facet.instance, facet.instance.model
    if type(instance) is not Instance:
        return None
    for fixed in faces.below():
        budget.spend(10)
        smaller = subinstance(instance, members(fixed)) if faces.says_something(fixed) else None
        if smaller is None:
            continue
        budget.spend(100)
        columns = members(~fixed & (1 << len(instance.variables)) - 1)
        on_face = facet.polytope.points.homogeneous[members(faces.face(fixed))][:, [*columns, -1]]
        polytope = polytope_of(smaller)
        row = Inequality([facet.inequality.coefficients[j] for j in columns], facet.inequality.rhs)
        try:
            if not np.array_equal(on_face, polytope.points.homogeneous):
                continue
        except InputError:  # A user's model may refuse an instance that the user never asked for.
            continue
        if polytope.points.is_facet(row):
            families = [f for f in (*model.families, *model.added_families) if not f.trivial]
            seeds, cut = memberships(
                polytope.facet(row), families, budget=budget.steps, every=False
            )
            if seeds and (found := _lifted(facet, seeds[0], faces.order(fixed) or [])):
                return found
            budget.spend(budget.steps * len(cut))
    return None
