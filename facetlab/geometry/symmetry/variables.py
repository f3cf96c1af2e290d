"""Permutations of the variables, acting on points and on rows in normal form."""

from collections.abc import Sequence
from math import lcm, prod

import numpy as np

from facetlab.errors import InputError
from facetlab.geometry import linalg
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality
from facetlab.geometry.symmetry.chain import Chain, inverse

Permutation = tuple[int, ...]

_ENTRIES_AT_ONCE = 4_000_000
_MOST_JOINED = 1000

# numpy sorts integers below this by their digits.
_SHORT = 2**15


def _sources(permutation: Sequence[int]) -> list[int]:
    return sorted(range(len(permutation)), key=permutation.__getitem__)


def _on_generators(points: PointSet, permutation: Sequence[int]) -> Matrix:
    sources, images = _sources(permutation), []
    for kind, vectors, start in (("point", points.points, 0), ("ray", points.rays, len(points))):
        places = {vector: place for place, vector in enumerate(vectors, start)}
        for vector in vectors:
            if (image := tuple(vector[j] for j in sources)) not in places:
                raise InputError(
                    f"The map {tuple(permutation)} is no symmetry: "
                    f"it takes the {kind} ({', '.join(map(str, vector))}) out of the set."
                )
            images.append(places[image])
    return np.array(images)


def require_symmetry(points: PointSet, permutation: Sequence[int]) -> bool:
    """Refuse a permutation that does not keep the polyhedron; say whether it keeps the list too.

    A list of mixed-integer points or of rays is one choice among many, and need not be symmetric.
    """
    try:
        on_points(points, permutation)
    except InputError:
        width, rows = points.ambient_dimension, points.homogeneous
        all_vertices = points.is_integral and np.isin(rows[:, :-1], (0, -1)).all()
        if all_vertices or sorted(permutation) != list(range(width)):
            raise
        known = set(map(tuple, rows.tolist()))
        moved = map(tuple, rows[:, [*_sources(permutation), width]].tolist())
        if all(image in known or _in_cone(rows, image) for image in moved):
            return False
        raise
    return True


def _in_cone(rows: Matrix, vector: Sequence[int]) -> bool:
    from facetlab.geometry.lp import maximise
    from facetlab.geometry.polyhedron import System

    # By Farkas's lemma, no row that is valid for the generators cuts the vector off.
    valid = [Inequality.at_least(row, 0) for row in rows.tolist()]
    against = [-value for value in vector]
    return maximise(against, System(len(vector), [*valid, Inequality(against, 1)])).value == 0


def on_points(points: PointSet, permutation: Sequence[int]) -> Matrix:
    """Return what a permutation of the variables does to the points and rays, or refuse it."""
    if sorted(permutation) != list(range(points.ambient_dimension)):
        raise InputError(
            f"The map {tuple(permutation)} is not a permutation of the "
            f"{points.ambient_dimension} variables, numbered from 0."
        )
    rows = points.homogeneous[:, :-1]
    if not rows.size:
        return np.arange(len(points))
    if not points.is_integral:
        return _on_generators(points, permutation)
    moved = rows[:, _sources(permutation)]
    order = np.lexsort(-moved.T[::-1])
    if not np.array_equal(moved[order], rows):
        known = set(points)
        lost = next(
            p
            for p, image in zip(points, (-moved).tolist(), strict=True)
            if tuple(image) not in known
        )
        raise InputError(
            f"The map {tuple(permutation)} is no symmetry: "
            f"it takes the point {lost} out of the set."
        )
    return np.argsort(order)


class Action:
    """The action of some symmetries on the normal forms ``(a, b)`` of a polytope's facets."""

    def __init__(self, points: PointSet, permutations: Sequence[Permutation]) -> None:
        self._permutations, self._width = permutations, points.ambient_dimension + 1
        equations = [(*row.coefficients, row.rhs) for row in points.equations]
        self._pivots = [linalg.pivot(row) for row in equations]
        if equations:
            scale = lcm(*(row[pivot] for row, pivot in zip(equations, self._pivots, strict=True)))
            reduction = scale * np.eye(self._width, dtype=object)
            for row, pivot in zip(equations, self._pivots, strict=True):
                reduction[pivot] -= np.array(row, dtype=object) * (scale // row[pivot])
            self._reduction, self._scale = linalg.integer_matrix(reduction, self._width), scale

    def _normal(self, rows: Matrix) -> Matrix:
        if not self._pivots:
            return rows
        rows = linalg.product(rows, self._reduction)
        return rows if self._scale == 1 else rows // np.gcd.reduce(abs(rows), axis=1)[:, None]

    def orbits(self, rows: Matrix) -> list[list[tuple[int, ...]]]:
        """Return the orbits of some normal forms, each listed."""
        forms = list(map(tuple, rows.tolist()))
        numbers = {form: number for number, form in enumerate(forms)}
        columns = [[*_sources(permutation), self._width - 1] for permutation in self._permutations]
        images: list[list[int]] = [[] for _ in columns]
        while len(rows):
            before = len(forms)
            for sources, targets in zip(columns, images, strict=True):
                for form in map(tuple, self._normal(rows[:, sources]).tolist()):
                    targets.append(numbers.setdefault(form, len(forms)))
                    if targets[-1] == len(forms):
                        forms.append(form)
            rows = linalg.integer_matrix(forms[before:], self._width)
        seen, orbits = [False] * len(forms), []
        for start in range(len(forms)):
            if not seen[start]:
                seen[start], members = True, [start]
                for member in members:
                    for targets in images:
                        if not seen[image := targets[member]]:
                            seen[image] = True
                            members.append(image)
                orbits.append([forms[member] for member in members])
        return orbits

    def least_of_orbits(self, rows: Matrix) -> list[tuple[tuple[int, ...], int]]:
        """Return the least form and the size of each of the `orbits`."""
        if (found := self._least_within(rows)) is not None:
            return found
        return [(min(members), len(members)) for members in self.orbits(rows)]

    def _least_within(self, rows: Matrix) -> list[tuple[tuple[int, ...], int]] | None:
        """Answer by sorting, if the rows are small, distinct, and hold all of their images."""
        if not len(rows) or linalg.magnitude(rows) >= _SHORT:
            return None
        rows = rows[np.lexsort(rows.astype(np.int16).T[::-1])]
        if (rows[1:] == rows[:-1]).all(axis=1).any():
            return None
        preimages = []
        for permutation in self._permutations:
            images = self._normal(rows[:, [*_sources(permutation), self._width - 1]])
            if linalg.magnitude(images) >= _SHORT:
                return None
            preimages.append(np.lexsort(images.astype(np.int16).T[::-1]))
            if not np.array_equal(images[preimages[-1]], rows):
                return None
        least, before = np.arange(len(rows)), None
        while before is None or (least != before).any():
            before = least
            for sources in preimages:
                least = np.minimum(least, least[sources])
            least = least[least]
        sizes = np.bincount(least)
        first = np.flatnonzero(sizes)
        return list(zip(map(tuple, rows[first].tolist()), sizes[first].tolist(), strict=True))

    def some_images(self, form: Inequality, most: int) -> tuple[Matrix, bool]:
        """Return up to `most` members of a normal form's orbit, and whether they are all."""
        found = {(*form.coefficients, form.rhs): None}
        columns = [[*_sources(permutation), self._width - 1] for permutation in self._permutations]
        done = 0
        while done < len(found) <= most:
            rows = linalg.integer_matrix(list(found)[done : done + 2048], self._width)
            done += len(rows)
            for sources in columns:
                found |= dict.fromkeys(map(tuple, self._normal(rows[:, sources]).tolist()))
        return linalg.integer_matrix(list(found)[:most], self._width), len(found) <= most

    def least(self, rows: Matrix) -> list[tuple[int, ...]]:
        """Return the least member of each normal form's orbit, without listing the orbit.

        Once the pivot columns are fixed, what is left of the group only permutes a normal form. So
        the least one is built column by column, down a chain of stabilisers.
        """
        base = [*self._pivots, *(j for j in range(self._width - 1) if j not in self._pivots)]
        generators = [np.array([*each, self._width - 1]) for each in self._permutations]
        chain = Chain(generators, self._width, base=base)
        cosets = [np.array([inverse(b) for b in level.back.values()]) for level in chain.levels]
        twins = _twins(chain, base)
        joined = _join_last(cosets, len(self._pivots))
        least: dict[int, tuple[int, ...]] = {}
        stack = [(0, rows, np.arange(len(rows)))] if len(rows) else []
        while stack:
            depth, candidates, owners = stack.pop()
            if depth == len(base):
                for owner, form in zip(
                    owners.tolist(), map(tuple, candidates.tolist()), strict=True
                ):
                    least[owner] = min(form, least.get(owner, form))
                continue
            column, sources = base[depth], cosets[depth]
            if len(candidates) > 1 and len(candidates) * sources.size > _ENTRIES_AT_ONCE:
                half = len(candidates) // 2
                stack += [(depth, candidates[part], owners[part]) for part in np.s_[:half, half:]]
                continue
            if depth == joined:
                kept = self._may_be_least(candidates, owners, sources, base[len(self._pivots)])
            elif column in self._pivots:
                kept = np.ones((len(candidates), len(sources)), dtype=np.bool_)
            else:
                entries = candidates[:, sources[:, column]]
                kept = entries == _lowest(entries.min(axis=1), owners)
            which, coset = np.nonzero(kept)
            candidates, owners = candidates[which[:, None], sources[coset]], owners[which]
            if depth == joined:
                candidates = self._normal(candidates)
            elif len(sources) > 1:
                for columns in twins:
                    free = [j for j in columns if j not in base[: depth + 1]]
                    candidates[:, free] = np.sort(candidates[:, free], axis=1)
                if column in self._pivots:
                    candidates = self._normal(candidates)
                candidates, owners = _thinned(candidates, owners)
            stack.append((depth + 1, candidates, owners))
        return [least[owner] for owner in range(len(rows))]

    def _may_be_least(self, rows: Matrix, owners: Matrix, sources: Matrix, column: int) -> Matrix:
        """Say which images of each row may have the least entry in a column, in normal form.

        One product gives that entry of them all, before the division by their common factor.
        The factor divides the scale's square, since the way back to the row is whole too.
        """
        weights = self._reduction[np.argsort(sources, axis=1), column]
        entries = linalg.product(rows, weights.T)
        best = np.take_along_axis(rows, sources[entries.argmin(axis=1)], axis=1)
        bound = _lowest(self._normal(best)[:, column], owners)
        return np.where(bound > 0, entries // self._scale // self._scale, entries) <= bound


def _lowest(values: Matrix, owners: Matrix) -> Matrix:
    """Return, as a column, the least value of each entry's owner."""
    firsts = np.diff(owners, prepend=-1) != 0
    return np.minimum.reduceat(values, np.flatnonzero(firsts))[firsts.cumsum() - 1, None]


def _join_last(cosets: list[Matrix], pivots: int) -> int | None:
    """Make one level of the chain's last ones, if they move a pivot, and return its depth.

    While a pivot can move, no entry is final and no candidate can be dropped.
    """
    sizes = [len(level) for level in cosets]
    fitting = (d for d in range(pivots) if sizes[d] > 1 and prod(sizes[d:]) <= _MOST_JOINED)
    if pivots == len(cosets) or (depth := next(fitting, None)) is None:
        return None
    for below in range(depth + 1, len(cosets)):
        cosets[depth] = cosets[depth][:, cosets[below]].reshape(-1, cosets[depth].shape[1])
        cosets[below] = cosets[below][:1]
    return depth


def _twins(chain: Chain, columns: Sequence[int]) -> list[list[int]]:
    """Return the classes of columns that the group permutes freely.

    Sorting within them makes equivalent candidates equal, of which there could be very many.
    """
    classes: list[list[int]] = []
    for column in columns:
        for members in classes:
            if chain.labels[column] == chain.labels[members[0]]:
                swap = np.arange(len(chain.labels))
                swap[[column, members[0]]] = members[0], column
                if swap in chain:
                    members.append(column)
                    break
        else:
            classes.append([column])
    return [members for members in classes if len(members) > 1]


def _thinned(rows: Matrix, owners: Matrix) -> tuple[Matrix, Matrix]:
    """Drop repeated rows, keeping the owners in order."""
    weights = np.random.default_rng(0).integers(2**40, size=rows.shape[1])
    order = np.lexsort((rows @ weights.astype(rows.dtype), owners))
    rows, owners = rows[order], owners[order]
    new = np.concatenate([[True], (rows[1:] != rows[:-1]).any(axis=1) | (np.diff(owners) != 0)])
    return rows[new], owners[new]
