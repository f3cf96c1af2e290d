"""Finding the linear maps that permute the rows of a matrix.

On homogeneous points these are the affine symmetries. A permutation of the rows of A is linear
exactly when it keeps Q = A(AᵀA)⁻¹Aᵀ (Bremner, Dutour Sikirić, Pasechnik, Rehn and Schürmann,
"Computing symmetry groups of polyhedra"). The search singles out one point at a time and colours
the rest by hashes of their entries in Q, which is never formed. Hashes only guide: each permutation
is verified in exact arithmetic. A search that runs out of steps has found a subgroup, which costs
time later but changes no answer.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from facetlab.geometry import linalg
from facetlab.geometry.linalg import Matrix
from facetlab.runtime.watch import Watch

Images = NDArray[np.intp]
Colours = NDArray[np.uint64]

_ODD = np.uint64(0x9E3779B97F4A7C15)
_TWOS = 20
_HALF = np.uint64(32)
# From so many bytes on, the memory limit is asked before a matrix is copied.
_WORTH_ASKING = 1 << 20
# In multiplications, counting a fixed price for each step in Python.
_BUDGET, _STEP = 1_000_000_000, 30_000
# For each level of a search for a map between two matrices.
_MATCHING_STEPS = 100


def _mixed(words: Colours) -> Colours:
    words = (words ^ words >> _HALF) * _ODD
    return words ^ words >> _HALF


def _wrapped(matrix: Matrix) -> Colours:
    """Return the entries modulo 2⁶⁴."""
    return (matrix % 2**64 if matrix.dtype == object else matrix).astype(np.uint64)


def scaled_inverse(square: Matrix) -> tuple[Matrix, int]:
    """Return the inverse as an integer matrix and a positive denominator."""
    numerators, denominator = fmpz_mat(square.tolist()).inv().numer_denom()
    entries = list(map(int, numerators.entries()))
    return linalg.integer_matrix([entries], len(entries)).reshape(square.shape), int(denominator)


def orbit_labels(generators: Sequence[Images], size: int) -> Images:
    """Return the least point of each point's orbit."""
    labels = np.arange(size)
    while True:
        before = labels
        for images in generators:
            labels = np.minimum(labels, labels[images])
            labels[images] = np.minimum(labels[images], labels)
        labels = labels[labels]
        if np.array_equal(labels, before):
            return labels


class Refinement:
    """The search on one matrix: for its own symmetries, and for linear maps onto other matrices."""

    def __init__(self, rows: Matrix, basis: list[int], watch: Watch) -> None:
        self._rows, self._basis, self._watch = rows, basis, watch
        if rows.nbytes > _WORTH_ASKING:
            watch.allow(4 * rows.nbytes)  # Two copies are kept, and two more are passed through.
        inverse, denominator = scaled_inverse(linalg.product(rows.T, rows))
        self._left = _wrapped(rows)
        self._across = np.ascontiguousarray(self._left.T)
        # Q is taken times a fixed power of two, so that its entries do not depend on the basis.
        twos = (denominator & -denominator).bit_length() - 1
        factor = pow(denominator >> twos, -1, 2**64) << max(_TWOS - twos, 0)
        self._middle = _wrapped(inverse) * np.uint64(factor % 2**64)
        self._steps = _BUDGET // (_STEP + 4 * rows.size)
        # The first path: the point singled out at each depth, the colours before, and their sums.
        self._base: list[int] = []
        self._colours = [self._refined(_mixed(((self._left @ self._middle) * self._left).sum(1)))]
        self._sums = [self._colours[0].sum()]

    def _refined(self, colours: Colours) -> Colours:
        return _mixed(colours + self._left @ (self._middle @ (self._across @ colours)))

    def _singling(self, colours: Colours, point: int) -> Colours:
        self._steps -= 1
        self._watch.check()
        colours = colours * _ODD + self._left @ (self._middle @ self._left[point])
        colours[point : point + 1] += _ODD
        return self._refined(_mixed(colours))

    @property
    def invariant(self) -> tuple[int, int, int]:
        """Numbers that are the same for two matrices if a linear map takes one to the other."""
        return len(self._rows), self._rows.shape[1], int(self._sums[0])

    def map_to(self, other: "Refinement") -> Images | None:
        """Return the row of another matrix that a linear map takes each row to, if one is found.

        `generators` must have been called, and the two must have the same `invariant`.
        """
        other._steps = min(other._steps, _MATCHING_STEPS * (1 + len(self._base)))
        return self._continued(other, other._colours[0], 0)

    def generators(self) -> list[Images]:
        """Return generators of the linear symmetries, or of a subgroup if the steps run out."""
        while self._steps > 0:
            _, first, counts = np.unique(self._colours[-1], return_index=True, return_counts=True)
            if len(first) == len(self._rows):
                break
            self._base.append(int(first[np.where(counts > 1, counts, len(self._rows)).argmin()]))
            self._colours.append(self._singling(self._colours[-1], self._base[-1]))
            self._sums.append(self._colours[-1].sum())
        found: list[Images] = []
        labels = np.arange(len(self._rows))
        for depth, point in reversed(list(enumerate(self._base))):
            colours = self._colours[depth]
            waiting, tried = np.flatnonzero(colours == colours[point]), point
            while self._steps > 0:
                waiting = waiting[
                    (labels[waiting] != labels[point]) & (labels[waiting] != labels[tried])
                ]
                if not len(waiting):
                    break
                tried = int(waiting[-1])
                if (images := self._extension(self, colours, tried, depth + 1)) is not None:
                    found.append(images)
                    labels = orbit_labels(found, len(labels))
        return found

    def is_symmetry(self, images: Images) -> bool:
        """Say whether some numbers permute the rows as a linear map does."""
        is_permutation = np.array_equal(np.sort(images), np.arange(len(self._rows)))
        return is_permutation and self._is_linear(self._rows[images])

    def _extension(
        self, other: "Refinement", colours: Colours, point: int, depth: int
    ) -> Images | None:
        """Return a map that takes the first path to one of `other`, continued by a point."""
        colours = other._singling(colours, point)
        return (
            self._continued(other, colours, depth) if colours.sum() == self._sums[depth] else None
        )

    def _continued(self, other: "Refinement", colours: Colours, depth: int) -> Images | None:
        if depth == len(self._base):
            images = np.empty(len(colours), dtype=np.intp)
            images[self._sorted_leaf] = np.argsort(colours)
            return images if self._is_linear(other._rows[images]) else None
        for choice in np.flatnonzero(colours == self._colours[depth][self._base[depth]]).tolist():
            if other._steps <= 0:
                break
            if (found := self._extension(other, colours, choice, depth + 1)) is not None:
                return found
        return None

    @cached_property
    def _sorted_leaf(self) -> Images:
        return np.argsort(self._colours[-1])

    @cached_property
    def _frame(self) -> tuple[Matrix, int]:
        return scaled_inverse(self._rows[self._basis])

    def _is_linear(self, targets: Matrix) -> bool:
        """Say whether the linear map that takes a basis to its targets takes every row there."""
        inverse, denominator = self._frame
        scaled_map = linalg.product(inverse, targets[self._basis])
        moved = linalg.product(self._rows, scaled_map)
        if denominator * linalg.magnitude(targets) >= 2**62:
            targets = targets.astype(object)
        return np.array_equal(moved, targets * denominator)


def linear_symmetries(
    rows: Matrix, basis: list[int], *, watch: Watch | None = None
) -> list[Images]:
    """Return generators of the permutations of distinct rows that are linear.

    `basis` gives the positions of as many independent rows as there are columns.

    >>> square = np.array([[0, 0, 1], [0, 1, 1], [1, 0, 1], [1, 1, 1]])
    >>> orbit_labels(linear_symmetries(square, [0, 1, 2]), 4).tolist()
    [0, 0, 0, 0]
    """
    return Refinement(rows, basis, watch or Watch()).generators()
