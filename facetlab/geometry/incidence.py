"""What the incidences of a cone's generators with its facets tell: extreme rays, and orbits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from facetlab.geometry import linalg
from facetlab.geometry.linalg import Matrix
from facetlab.runtime import progress

_BLOCK_ENTRIES = 2**22
_SAMPLED = 10


def _masks(tight: np.ndarray) -> list[int]:
    packed = np.packbits(tight, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def extreme(generators: Matrix, facets: Matrix) -> list[int]:
    """Return the first position of each extreme ray of a cone, modulo its lineality space.

    A generator is extreme if it is off some facet, and every other generator in its smallest
    face lies on the same facets as it or on all. By duality this also finds irredundant rows.

    >>> extreme(np.array([(1, 0), (1, 1), (0, 1), (0, 2)]), np.array([(1, 0), (0, 1)]))
    [0, 2]
    """
    size = len(generators)
    if not size or not len(facets):
        return []
    if len(facets) > 4 * _SAMPLED * size:
        # Often a few of the facets leave each generator alone in its face.
        sample = np.random.default_rng(0).permutation(len(facets))[: _SAMPLED * size]
        if len(extreme(generators, facets[sample])) == size:
            return list(range(size))
    step = max(8, _BLOCK_ENTRIES // size)
    on_facet: list[int] = []
    facets_of = [0] * size
    for start in range(0, len(facets), step):
        progress.report("finding what is redundant", start, len(facets))
        tight = np.asarray(linalg.product(facets[start : start + step], generators.T) == 0, bool)
        on_facet += _masks(tight)
        facets_of = [
            old | new << start for old, new in zip(facets_of, _masks(tight.T), strict=True)
        ]
    alike: dict[int, list[int]] = {}
    for position, mask in enumerate(facets_of):
        alike.setdefault(mask, []).append(position)
    lineality = len(alike.pop((1 << len(facets)) - 1, ()))
    found, most = [], max(map(int.bit_count, alike), default=0)
    for mask, members in alike.items():
        if mask.bit_count() == most:  # No other generator can be on these facets and more.
            found.append(members[0])
            continue
        face, least = (1 << size) - 1, len(members) + lineality
        while mask and face.bit_count() > least:
            facet = mask.bit_length() - 1
            face &= on_facet[facet]
            mask ^= 1 << facet
        if face.bit_count() == least:
            found.append(members[0])
    return found


@dataclass(frozen=True)
class Symmetries:
    """Permutations of some homogeneous points or rows, each the action of an affine map."""

    vectors: tuple[tuple[int, ...], ...]
    permutations: tuple[tuple[int, ...], ...]

    def orbits(self, duals: Sequence[tuple[int, ...]]) -> list[tuple[int, int]]:
        """Return a position and a size for each orbit of the facets, or of the vertices."""
        width = len(self.vectors[0])
        products = linalg.product(
            linalg.integer_matrix(duals, width), linalg.integer_matrix(self.vectors, width).T
        )
        tight = np.asarray(products == 0, dtype=bool)

        def keys(columns: Sequence[int]) -> list[bytes]:
            return [row.tobytes() for row in np.packbits(tight[:, list(columns)], axis=1)]

        position = {key: i for i, key in enumerate(keys(range(len(self.vectors))))}
        moves = [[position[key] for key in keys(moved)] for moved in self.permutations]
        found, seen = [], set()
        for first in range(len(duals)):
            if first not in seen:
                members = [first]
                seen.add(first)
                for member in members:
                    new = {move[member] for move in moves} - seen
                    seen |= new
                    members += new
                found.append((first, len(members)))
        return found
