"""Writing certificates. docs/certificates.md gives the format.

Every vector in a certificate is integers followed by their common denominator, so a point ends
in 1 and a ray in 0, and a checker needs no fractions.
"""

import json
import os
from collections.abc import Iterable, Mapping, Sequence

from facetlab.classify.result import Orbit, Result
from facetlab.core.instance import Instance
from facetlab.errors import LimitError
from facetlab.evidence.certificate import Certificate, Statement
from facetlab.files import write_atomically
from facetlab.geometry import linalg
from facetlab.geometry.points import PointSet
from facetlab.geometry.polyhedron import Generators, System
from facetlab.geometry.rows import Inequality, Number, Row, primitive
from facetlab.solving.proof import Proof

FORMAT = "facetlab-certificate"
VERSION = 1


def vector(values: Iterable[Number], *, ray: bool = False) -> list[int]:
    """Return rational numbers as integers followed by their denominator, which is 0 for a ray."""
    return list(primitive([*values, 0 if ray else 1]))


def row_vector(row: Row) -> list[int]:
    """Return a row as its coefficients followed by its right side."""
    return [*row.coefficients, row.rhs]


def _written(homogeneous: linalg.Matrix) -> list[list[int]]:
    return [[*(-value for value in row[:-1]), row[-1]] for row in homogeneous.tolist()]


def vectors(points: PointSet) -> list[list[int]]:
    """Return the points and then the rays."""
    return _written(points.homogeneous)


def _spanning(homogeneous: linalg.Matrix) -> list[list[int]]:
    return _written(homogeneous[linalg.independent_rows(homogeneous)])


def facet_statement(points: PointSet, row: Inequality) -> Statement:
    """Return the statement that a row is a facet, with affinely independent tight points."""
    tight = _spanning(points.homogeneous[points.tight(row)])
    return {"kind": "facet", "row": row_vector(row), "tight": tight}


def orbit_statement(points: PointSet, orbit: Orbit) -> Statement:
    """Return a facet's statement with its orbit's size, its status and its witnesses."""
    told = orbit.to_json()
    keys = ("size", "status", "families", "added_families")
    return facet_statement(points, orbit.inequality) | {key: told[key] for key in keys}


def description_statement(facet_count: int, complete: bool, engine: str) -> Statement:
    """Return the statement that the facets listed are so many, and whether they are all."""
    return {"kind": "description", "facets": facet_count, "complete": complete, "engine": engine}


def instance_certificate(
    instance: Instance,
    points: PointSet,
    statements: Sequence[Statement],
    *,
    symmetries: Sequence[Sequence[int]] = (),
    point_count: int | None = None,
) -> Certificate:
    """Return a certificate on an instance.

    If `point_count` is given and larger, `points` is only an affine basis, and the certificate
    leaves the points to be listed again by its reader.
    """
    certificate: Certificate = {
        "format": FORMAT,
        "version": VERSION,
        "instance": instance.to_json(),
        "variables": list(instance.variable_names),
        "point_count": point_count or len(points),
        "dimension": points.dimension,
        "basis": _spanning(points.homogeneous),
        "equations": [row_vector(row) for row in points.equations],
        "symmetries": [list(permutation) for permutation in symmetries],
        "statements": list(statements),
    }
    if certificate["point_count"] == len(points):
        certificate["points"] = vectors(points)
    return certificate


def proven_certificate(
    instance: Instance,
    basis: PointSet | None,
    statements: Sequence[Statement],
    proofs: Iterable[Proof],
) -> Certificate:
    """Return a certificate in which proofs stand for the list of points.

    `basis` holds solutions that span the polytope, and is None if its dimension is not certified.
    The proofs cover both sides of some basis of its equations, and what the statements need.
    """
    return {
        "format": FORMAT,
        "version": VERSION,
        "instance": instance.to_json(),
        "variables": list(instance.variable_names),
        "point_count": None,
        "dimension": None if basis is None else basis.dimension,
        "basis": [] if basis is None else _spanning(basis.homogeneous),
        "equations": [] if basis is None else [row_vector(row) for row in basis.equations],
        "symmetries": [],
        "statements": list(statements),
        "proofs": [proof.to_json() for proof in proofs],
    }


def result_certificate(result: Result, statements: Sequence[Statement] = ()) -> Certificate:
    """Return the certificate of the main job; `statements` replace those of its orbits.

    >>> import facetlab
    >>> result = facetlab.facets("connected-subgraph", "path:3")
    >>> facetlab.audit(result_certificate(result)).accepted
    True
    """
    points = result.polytope.points
    if result.point_count > len(points):
        raise LimitError(
            f"A certificate lists all {result.point_count:,} points; raise --max-points."
        )
    orbits = statements or [orbit_statement(points, orbit) for orbit in result.orbits]
    total = description_statement(result.facet_count, result.complete, result.polytope.hull.engine)
    return instance_certificate(
        result.instance, points, [*orbits, total], symmetries=result.group.on_variables
    )


def polyhedron_certificate(
    names: Sequence[str], generators: Generators, system: System, *, complete: bool, engine: str
) -> Certificate:
    """Return the certificate that a system lists facets of the polyhedron of some generators."""
    points = PointSet(
        generators.vertices,
        rays=generators.rays,
        lines=generators.lines,
        ambient_dimension=generators.ambient_dimension,
    )
    statements = [facet_statement(points, row) for row in system.inequalities]
    return {
        "format": FORMAT,
        "version": VERSION,
        "instance": None,
        "variables": list(names),
        "point_count": len(points.homogeneous),
        "dimension": points.dimension,
        "basis": _spanning(points.homogeneous),
        "equations": [row_vector(row) for row in system.equations],
        "symmetries": [],
        "statements": [*statements, description_statement(len(statements), complete, engine)],
        "points": vectors(points),
    }


def save_certificate(certificate: Mapping[str, object], path: str | os.PathLike[str]) -> None:
    """Write a certificate to a file, atomically.

    >>> import facetlab
    >>> result = facetlab.facets("connected-subgraph", "path:3")
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_certificate(result_certificate(result), f"{folder}/path.json")
    ...     facetlab.audit(f"{folder}/path.json").accepted
    True
    """
    write_atomically(path, json.dumps(certificate, separators=(",", ":")) + "\n")
