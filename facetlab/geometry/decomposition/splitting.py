"""Polytopes whose facets are those of smaller ones: joins, pyramids among them, and products."""

from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from facetlab.geometry import linalg
from facetlab.geometry.decomposition.body import Body, independent_rows
from facetlab.geometry.engines.cone import Words
from facetlab.geometry.engines.description import packed
from facetlab.geometry.symmetry.sets import unpacked, words_for

# A cosine below this is taken for a right angle.
_RIGHT = 1e-7


class SmallerFace(NamedTuple):
    """The `points` of a face, each of whose facets gives one of the whole.

    A point of the whole is on that facet if its `shadow`, a position among the `points`, is on the
    face's facet, or if its shadow is −1.
    """

    points: Words
    shadows: Words

    def lifted(self, facets: Words) -> Words:
        """Return the facets of the whole for some of the face's."""
        inside = unpacked(facets, len(self.points))
        inside = np.pad(inside, ((0, 0), (0, 1)), constant_values=True)
        return packed(inside[:, self.shadows], words_for(len(self.shadows)))


def _components(linked: NDArray[np.bool_]) -> list[NDArray[np.bool_]]:
    """Return the connected components of a symmetric and reflexive relation."""
    while not np.array_equal(wider := linked @ linked, linked):
        linked = wider
    return [linked[first] for first in np.unique(linked.argmax(axis=1))]


def _joined(body: Body) -> list[SmallerFace]:
    """Return the classes of points that span independent spaces."""
    used = body.coordinates(body.basis) != 0
    counts, pieces = used.astype(np.int64), []
    for columns in _components(linalg.product(counts.T, counts) > 0):
        inside = used[:, columns].any(axis=1)
        pieces.append(
            SmallerFace(np.flatnonzero(inside), np.where(inside, inside.cumsum() - 1, -1))
        )
    return pieces


def _factors(body: Body) -> list[SmallerFace]:
    """Return the factors of a product, or nothing.

    In the metric of the points' covariance the factors are at right angles, and the shortest
    independent steps from a point each lie within one. Floats suggest them so, and a count decides.
    """
    rows = body.rows
    if not body.limit or (rows[:, -1] != rows[0, -1]).any():
        return []
    # `einsum` keeps to one thread, where a matrix product or a QR decomposition would not.
    centred = rows[:, :-1] - rows[:, :-1].mean(axis=0)
    spreads, axes = np.linalg.eigh(np.einsum("pi,pj->ij", centred, centred))
    if not len(spreads) or spreads[0] <= 0:
        return []
    steps = np.einsum("pi,ij->pj", centred - centred[0], axes / np.sqrt(spreads))
    lengths = np.linalg.norm(steps, axis=1)
    order = np.concatenate([[0], 1 + np.argsort(lengths[1:], kind="stable")])
    basis = order[independent_rows(rows[order])]
    angles = abs(steps[basis[1:]] @ steps[basis[1:]].T)
    classes = _components(angles >= _RIGHT * np.outer(lengths[basis[1:]], lengths[basis[1:]]))
    if len(classes) == 1 or (coordinates := body.coordinates(basis)[:, 1:]).dtype == object:
        return []

    def labels(columns: NDArray[np.bool_]) -> Words:
        return np.unique(coordinates[:, columns], axis=0, return_inverse=True)[1].ravel()

    def is_product(parts: list[NDArray[np.bool_]]) -> bool:
        return prod(int(labels(columns).max()) + 1 for columns in parts) == body.count

    factors = [columns for columns in classes if is_product([columns, ~columns])]
    if factors and (rest := ~np.any(factors, axis=0)).any():
        factors.append(rest)
    pieces = []
    for columns in factors:
        points, own = np.flatnonzero(~coordinates[:, ~columns].any(axis=1)), labels(columns)
        pieces.append(SmallerFace(points, np.argsort(own[points])[own]))
    return pieces


def pieces_of(body: Body) -> list[SmallerFace]:
    """Return two or more pieces that have all the facets between them, or none."""
    pieces = _joined(body)
    return pieces if len(pieces) > 1 else _factors(body)
