"""Solved faces up to affine equivalence, whether or not a symmetry of the whole relates them."""

from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from facetlab.geometry.decomposition.body import Body
from facetlab.geometry.engines.cone import Words
from facetlab.geometry.symmetry.affine import Images, Refinement
from facetlab.geometry.symmetry.chain import inverse
from facetlab.geometry.symmetry.group import PermutationGroup
from facetlab.geometry.symmetry.sets import moved, words_for
from facetlab.runtime.checkpoint import Arrays


class Solved(NamedTuple):
    """Generators of some symmetries of a face, and a facet of each orbit under them."""

    generators: list[Images]
    facets: Words


@dataclass
class _SolvedFace:
    """A solved face by its points in the whole. One from a checkpoint has no `shape` until used."""

    names: Words
    solved: Solved
    shape: Refinement | None = None


class Bank:
    """Hashes find a candidate, and an exactly verified linear map carries its facets over."""

    def __init__(self, whole: Body) -> None:
        self._whole, self._watch = whole, whole.watch
        self._entries: defaultdict[tuple[int, ...], list[_SolvedFace]] = defaultdict(list)
        self._claims: dict[tuple[int, ...], Future[None]] = {}
        if (checkpoint := self._watch.checkpoint) is not None:
            checkpoint.resume("faces", self._restore)
            checkpoint.track("faces", self._snapshot)

    @contextmanager
    def claim(self, face: Refinement) -> Iterator[None]:
        """Wait until no other thread works on a face like this one, and keep them from it.

        A thread only waits for a smaller face than any it has claimed, so no wait is circular.
        """
        key, own = face.invariant, Future[None]()
        while (other := self._claims.setdefault(key, own)) is not own:
            self._watch.wait_for(other)
        try:
            yield
        finally:
            del self._claims[key]
            own.set_result(None)

    def get(self, face: Refinement) -> Solved | None:
        """Return what is known of an equivalent face, in this one's numbers."""
        for entry in self._entries.get(face.invariant, ()):
            known = entry.shape = entry.shape or self._verified(entry)
            if known and known.invariant == face.invariant:
                if (forth := known.map_to(face)) is None:
                    continue
                generators, facets = entry.solved
                back = inverse(forth)
                conjugates = [forth[generator[back]] for generator in generators]
                return Solved(conjugates, moved(facets, [forth], len(forth)))
        return None

    def put(self, names: Words, face: Refinement, group: PermutationGroup, facets: Words) -> None:
        """Keep a facet of each orbit under a group, for the face on some points of the whole."""
        kept = self._watch.zeros(*facets.shape)
        kept[:] = facets
        self._entries[face.invariant].append(
            _SolvedFace(names, Solved(group.generators, kept), face)
        )

    def _verified(self, entry: _SolvedFace) -> Refinement | None:
        """Return the shape of a face from a file, if its symmetries and facets are true ones."""
        face, (generators, facets) = self._whole.part(entry.names), entry.solved
        shape = Refinement(face.rows, face.basis, self._watch)
        with suppress(ValueError):
            are_symmetries = all(map(shape.is_symmetry, generators))
            if are_symmetries and face.are_facets(face.group([]).checked(facets)):
                shape.generators()
                return shape
        return None

    def _snapshot(self) -> Arrays:
        heads, parts = [], [np.empty(0, dtype=np.int64)]
        for (count, width, code), entries in self._entries.copy().items():
            for entry in entries.copy():
                generators, facets = entry.solved
                heads.append([count, width, *divmod(code, 2**32), len(generators), len(facets)])
                parts += [entry.names, *generators, facets.ravel()]
        return {"heads": np.array(heads, dtype=np.int64), "numbers": np.concatenate(parts)}

    def _restore(self, saved: Arrays) -> None:
        heads, rest = (
            saved[name].astype(np.int64, casting="safe") for name in ("heads", "numbers")
        )
        for count, width, high, low, generators, facets in heads.tolist():
            words = words_for(count)
            if min(count, generators + 1, facets) < 1:
                raise ValueError("A count is out of range.")
            ends = np.cumsum([count, generators * count, facets * words])
            names, images, sets, rest = np.split(rest, ends)
            if (np.diff([-1, *names, self._whole.count]) <= 0).any():
                raise ValueError("A face holds a point that does not exist.")
            solved = Solved(list(images.reshape(generators, count)), sets.reshape(facets, words))
            self._entries[count, width, high << 32 | low].append(_SolvedFace(names, solved))
