"""A draft of the proof that a row is a facet, by the indirect method and by a triangular matrix.

Suppose that every tight solution satisfies ``α·x = β``. Two of them give ``α·(p − q) = 0``, and so
do their images under the symmetries that keep the face. Once these differences span the face's
directions, α is a combination of the row and the equations.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

import numpy as np

from facetlab.core.polytope import Polytope
from facetlab.core.symmetry import instance_group
from facetlab.display import Displayable
from facetlab.errors import InputError
from facetlab.evidence import writing
from facetlab.evidence.certificate import Certificate, Statement
from facetlab.evidence.inequality import InequalityCheck, solution
from facetlab.evidence.scanning import SCAN_LIMITS
from facetlab.geometry import linalg
from facetlab.geometry.forms import orthogonal_form
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.rows import primitive
from facetlab.geometry.symmetry.chain import Chain
from facetlab.graphs.isomorphism import Permutation
from facetlab.runtime import progress

_MOST_LISTED, _MOST_IMAGES, _MOST_BASES, _TRIANGLE_STARTS = 100_000, 3000, 60, 30


@dataclass(frozen=True)
class ProofStep:
    """Two tight solutions, or one and a tight ray, and the relation on α that they give."""

    first: Point
    second: Point
    is_ray: bool
    #: The coefficients of ``Σ relation[j] · α[j] = 0``.
    relation: tuple[int, ...]
    #: How many independent relations it adds, with its images.
    gain: int


@dataclass(frozen=True, repr=False)
class Draft(Displayable):
    """The steps of an indirect proof, one for each orbit, and perhaps a triangular order."""

    check: InequalityCheck
    steps: tuple[ProofStep, ...]
    #: Generators of symmetries that keep the face, and the order of their group.
    symmetries: tuple[Permutation, ...]
    order: int
    #: Tight solutions, each with a variable that it is the first to change; empty if none is found.
    triangle: tuple[tuple[Point, int | None], ...] = field(default=())

    def __repr__(self) -> str:
        return f"<draft proof in {len(self.steps)} steps>"

    def to_json(self) -> dict[str, Any]:
        """Return the check's JSON, with the draft under ``proof``."""
        instance = self.check.instance
        steps = [
            {
                "first": solution(instance, step.first),
                "ray" if step.is_ray else "second": solution(instance, step.second),
                "relation": solution(instance, step.relation),
                "gain": step.gain,
            }
            for step in self.steps
        ]
        triangle = [
            {
                "solution": solution(instance, p),
                "pivot": j if j is None else instance.variable_names[j],
            }
            for p, j in self.triangle
        ]
        proof = {"steps": steps, "group_order": self.order, "triangular": triangle or None}
        return self.check.to_json() | {"proof": proof}

    def certificate(self) -> Certificate:
        """Return the check's certificate, with the steps as further statements."""
        certificate, row = self.check.certificate(), writing.row_vector(self.check.inequality)
        pairs = [
            [writing.vector(s.first), writing.vector(s.second, ray=s.is_ray)] for s in self.steps
        ]
        symmetries = [list(permutation) for permutation in self.symmetries]
        statements: list[Statement] = [
            {"kind": "indirect", "row": row, "pairs": pairs, "symmetries": symmetries}
        ]
        if not pairs:
            statements[0]["point"] = writing.vector(self.check.tight[0])
        if self.triangle:
            solutions = [writing.vector(point) for point, _ in self.triangle]
            pivots = [column for _, column in self.triangle[1:]]
            statements.append(
                {"kind": "triangular", "row": row, "tight": solutions, "pivots": pivots}
            )
        return certificate | {"statements": [*certificate["statements"], *statements]}


def _stabiliser(level: Sequence[int], generators: Sequence[Permutation]) -> Chain:
    """Return the permutations that keep a vector, as far as a part of its orbit shows them."""
    width, moves = len(level), [np.array(generator) for generator in generators]
    values = np.array([sorted(set(level)).index(a) for a in level])
    reached, found = {values.tobytes(): np.arange(width)}, {}
    queue = list(reached.values())
    for element in queue:
        for move in moves:
            longer = element[move]
            known = reached.setdefault(values[longer].tobytes(), longer)
            if known is not longer:
                keeping = longer[np.argsort(known)]
                found[keeping.tobytes()] = keeping
            elif len(queue) < _MOST_IMAGES:
                queue.append(longer)
    own = list(found.values())
    return Chain(Random(0).sample(own, min(len(own), 200)), width)


def _tight(answer: InequalityCheck, symmetries: Sequence[Permutation]) -> PointSet:
    """Return every tight solution if they can be listed, and otherwise images of those known."""
    if answer.point_count is not None and answer.point_count <= _MOST_LISTED:
        return Polytope(answer.instance, limits=SCAN_LIMITS).points.face(answer.inequality)
    instance, points = answer.instance, list(answer.tight)
    seen = set(points)
    for point in points:
        for image in (tuple(point[j] for j in permutation) for permutation in symmetries):
            if image not in seen and len(points) < _MOST_IMAGES:
                seen.add(image)
                points += [image] * instance.model.is_feasible(instance, image)
    return PointSet(points, rays=answer.tight_rays)


def _closed(known: Matrix, new: Sequence[int], symmetries: Sequence[Permutation]) -> Matrix:
    """Return independent rows that span some known ones, a new one, and its images."""
    fresh = linalg.integer_matrix([new], known.shape[1])
    while len(fresh):
        both = np.vstack([known, fresh])
        grown = both[linalg.independent_rows(both)]
        added, known = grown[len(known) :], grown
        fresh = np.vstack([added[:0], *(added[:, permutation] for permutation in symmetries)])
    return known


def _steps(face: PointSet, symmetries: Sequence[Permutation]) -> Iterator[ProofStep]:
    """Yield, each time, two solutions that differ least among those that tell something new."""
    points, width = face.points, face.ambient_dimension
    values = np.array(points, dtype=float)
    sparse = np.argsort((values != 0).sum(axis=1), kind="stable").tolist()
    bases = list(
        dict.fromkeys([*sparse[: _MOST_BASES // 2], *sparse[:: len(sparse) // _MOST_BASES + 1]])
    )
    apart = np.array([(values != values[base]).sum(axis=1) for base in bases])
    known = np.zeros((0, width), dtype=np.int64)
    for ray in face.rays:
        if len(wider := _closed(known, ray, symmetries)) > len(known):
            yield ProofStep(points[0], ray, True, ray, len(wider) - len(known))
            known = wider
    rows = face.homogeneous[: len(points)]
    while len(known) < face.dimension:
        progress.report("drafting, relations", len(known), face.dimension)
        normals = linalg.integer_matrix(linalg.nullspace(known), width)
        shadows = linalg.product(rows[:, :-1], normals.T)
        options = []
        for at, base in enumerate(bases):
            differs = (
                linalg.product(shadows[:, :, None], rows[base, -1:])
                != linalg.product(rows[:, -1:], shadows[base][None, :])
            ).any(axis=1)
            other = int(np.where(differs, apart[at], width + 1).argmin())
            options.append((apart[at, other], at, other))
        least = min(options)[0]
        steps = []
        for _, at, other in [option for option in options if option[0] == least][:12]:
            first, second = points[bases[at]], points[other]
            relation = primitive(q - p for p, q in zip(first, second, strict=True))
            steps.append((_closed(known, relation, symmetries), first, second, relation))
        wider, first, second, relation = max(steps, key=lambda step: len(step[0]))
        yield ProofStep(first, second, False, relation, len(wider) - len(known))
        known = wider


def _triangle(face: PointSet) -> tuple[tuple[Point, int | None], ...]:
    """Return a basis in which each solution changes a variable that was constant before it."""
    values = np.array(face.points, dtype=float)
    sparse = np.argsort((values != 0).sum(axis=1), kind="stable").tolist()
    for start in sparse[:: len(sparse) // _TRIANGLE_STARTS + 1] if not face.rays else ():
        changed, constant = values != values[start], np.ones(face.ambient_dimension, dtype=bool)
        found: list[tuple[Point, int | None]] = [(face.points[start], None)]
        while (sizes := (changed & constant).sum(axis=1)).any():
            chosen = int(np.where(sizes > 0, sizes, len(constant) + 1).argmin())
            found.append((face.points[chosen], int((changed[chosen] & constant).argmax())))
            constant &= ~changed[chosen]
        exact = all(
            j is None or (point[j] != found[0][0][j] and len({p[j] for p, _ in found[:at]}) == 1)
            for at, (point, j) in enumerate(found)
        )
        if exact and len(found) == face.dimension + 1:
            return tuple(found)
    return ()


def draft_proof(answer: InequalityCheck) -> Draft:
    """Draft the proof that a checked row is a facet.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> (step,) = draft_proof(facetlab.check(path, "y[0] + y[2] - y[1] <= 1")).steps
    >>> step.first, step.second, step.gain
    ((1, 1, 1), (0, 0, 1), 2)
    """
    if not answer.is_facet:
        raise InputError(f"There is no proof to draft: {answer}")
    level = orthogonal_form(answer.inequality, answer.equations)
    chain = _stabiliser(level.coefficients, instance_group(answer.instance).on_variables)
    symmetries = tuple(tuple(generator.tolist()) for generator in chain.generators)
    face = _tight(answer, symmetries)
    steps = tuple(_steps(face, symmetries))
    return Draft(answer, steps, symmetries, chain.order, _triangle(face))
