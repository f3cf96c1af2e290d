"""Recursive adjacency decomposition, and incidence decomposition, under a group.

Adjacency decomposition takes one facet of each orbit, finds its ridges, and flips over them to its
neighbours, until no new orbit appears. Facets with few points go first. The ridges of a large facet
are the facets of a smaller polytope, and are found in the same way under its stabiliser. Incidence
decomposition takes one point of each orbit and finds the facets through it. (Both are surveyed by
Bremner, Dutour Sikirić and Schürmann, "Polyhedral representation conversion up to symmetries".)

The small facets show roughly how many facets there are, how many pass through each point, and how
many ridges each large facet has. From those counts the cheapest way to finish is chosen. Where
there are no counts, or the choice takes longer than it should, the two methods take turns.
"""

import threading
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from math import inf
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from facetlab.geometry import linalg
from facetlab.geometry.decomposition import costs
from facetlab.geometry.decomposition.bank import Bank
from facetlab.geometry.decomposition.body import Body, rank_is_below, without_direction
from facetlab.geometry.decomposition.dispatch import Dispatcher
from facetlab.geometry.decomposition.explorer import Batch, Neighbours, embedded
from facetlab.geometry.decomposition.orbits import DONE, OrbitTable
from facetlab.geometry.decomposition.sparing import Sparing
from facetlab.geometry.decomposition.splitting import pieces_of
from facetlab.geometry.decomposition.steps import Stepper, known_ridges
from facetlab.geometry.engines.cone import Words
from facetlab.geometry.engines.description import SLICE, DoubleDescription, insertion_order, packed
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.symmetry.affine import Refinement
from facetlab.geometry.symmetry.group import PermutationGroup, UnwieldyError
from facetlab.runtime.limits import StoppedError
from facetlab.runtime.progress import report
from facetlab.runtime.threads import Task

if TYPE_CHECKING:
    from facetlab.runtime.pool import Pool


class _Overtaken(Exception):
    """The method that ran beside the search from facet to facet has finished first."""

    def __init__(self, table: OrbitTable, method: str) -> None:
        self.table, self.method = table, method


def _as_set(points: Words, group: PermutationGroup) -> Words:
    return np.asarray(packed(np.isin(np.arange(group.degree), points)[None], group.words)[0])


def _stabiliser_on(
    face: Body, points: Words, group: PermutationGroup, bits: Words
) -> PermutationGroup:
    """Return the stabiliser of a face as a group on the face's own points."""
    generators, order = group.stabiliser(bits)
    places = np.empty(group.degree, dtype=np.intp)
    places[points] = np.arange(len(points))
    restricted = [places[generator[points]] for generator in generators]
    # Some elements may fix the face point by point, so the order is only a bound to stop at.
    return face.group(restricted, order=order)


class Decomposition:
    """The decomposition of one polytope, with its bank of solved faces.

    `method` is "adjacency" or "incidence" to use that alone, and "auto" to choose. Without
    `symmetry`, none is sought in the faces either.
    """

    def __init__(
        self,
        body: Body,
        group: PermutationGroup,
        method: str,
        pool: "Pool | None",
        *,
        symmetry: bool,
    ) -> None:
        self.table = OrbitTable(body, group)
        self.method, self.pool, self.watch = method, pool, body.watch
        self.symmetry = symmetry
        self._bank = Bank(body)
        #: About how much work the search from facet to facet has done, at all levels.
        self.work = 0.0
        self._top: _Level | None = None
        self._owner = threading.get_ident()

    def run(self, direct: DoubleDescription | None) -> str:
        """Complete the table, and return the method that finished it.

        `direct` is a paused double description of the whole, to go on with if that looks best.
        """
        self._top = _Level(self, self.table, 0)
        return self._top.complete(direct)

    def advance(self, work: float) -> None:
        """Count some work that a level has done, and let the method beside the search follow."""
        self.work += work
        self.announce()
        if threading.get_ident() == self._owner and self._top is not None:
            self._top.take_turn()

    def announce(self) -> None:
        """Report the orbits found and left."""
        found, done = len(self.table), int(np.count_nonzero(self.table.states == DONE))
        report("facet orbits", done, found)

    def neighbours(
        self, dispatcher: Dispatcher, batch: Batch, small: Words, depth: int
    ) -> Neighbours:
        """Find the neighbours of a batch's one facet: directly within its budget, or recursively.

        `small` are some other facets of the same body, which suggest ridges to start from.
        """
        body, group, facet = dispatcher.body, dispatcher.group, batch.facets[0]
        if batch.budget and (outcome := dispatcher.do(batch)).done[0]:
            return outcome
        (face, normal, kept), points = body.face(facet), body.members(facet)
        subgroup = _stabiliser_on(face, points, group, facet)
        seeds = known_ridges(group, points, face, small, Random(0))
        ridges = self.ridges(face, subgroup, seeds, depth + 1)
        # Each ridge stands for an orbit of them, taken to be half as large as it can be.
        weight = batch.orbit_sizes[0] * min(subgroup.order, 10**40) / 2
        return dispatcher.beyond(embedded(face.normals(ridges), kept), normal, weight)

    def ridges(self, face: Body, subgroup: PermutationGroup, seeds: Words, depth: int) -> Words:
        """Return a face's facets up to some group, having found them under all its symmetries."""
        if face.width == 1:
            return np.zeros((1, face.words), dtype=np.int64)  # A point's one facet is empty.
        if self.symmetry:
            with suppress(UnwieldyError):
                group, facets = self._under_own_group(subgroup, face, seeds, depth)
                return group.split(facets, subgroup)
        return self._solved(face, subgroup, seeds, depth)

    def _under_own_group(
        self, subgroup: PermutationGroup, face: Body, seeds: Words, depth: int
    ) -> tuple[PermutationGroup, Words]:
        shape = Refinement(face.rows, face.basis, self.watch)
        with self._bank.claim(shape):
            solved = self._bank.get(shape)
            generators = shape.generators() if solved is None else solved.generators
            group = face.group([*generators, *subgroup.generators])
            if solved is not None:
                return group, np.unique(group.canonical(solved.facets)[0], axis=0)
            facets = self._solved(face, group, seeds, depth)
            self._bank.put(face.names, shape, group, facets)
        return group, facets

    def _solved(self, face: Body, group: PermutationGroup, seeds: Words, depth: int) -> Words:
        table = OrbitTable(face, group)
        _Level(self, table, depth).complete(None, seeds)
        table.forget()
        return table.found.sets


@lru_cache(maxsize=1)
def _workers_search(dispatcher: Dispatcher, method: str, symmetry: bool) -> Decomposition:
    """Return a Dask worker's own decomposition, whose solved faces serve its next jobs too."""
    return Decomposition(dispatcher.body, dispatcher.group, method, None, symmetry=symmetry)


def _on_worker(
    method: str, symmetry: bool, batch: Batch, small: Words, dispatcher: Dispatcher
) -> Neighbours:
    search = _workers_search(dispatcher, method, symmetry)
    before = search.work
    outcome = search.neighbours(dispatcher, batch, small, 0)
    return replace(outcome, work=outcome.work + int(search.work - before))


def _around(body: Body, point: int) -> Words:
    """Return the points in an order that takes the faces through one of them first."""
    # The coordinates that split the points most evenly are the most significant.
    columns = np.argsort(body.marks.var(axis=0).round(6), kind="stable")
    return np.lexsort((body.marks != body.marks[point]).T[columns])


class _Level:
    """The search on the polytope itself, or on one of its faces."""

    def __init__(self, search: Decomposition, table: OrbitTable, depth: int) -> None:
        self._search, self.table, self._depth = search, table, depth
        self._body, self._group, self._watch = table.body, table.group, search.watch
        # The paused double description around a point, with the basis that it is written in.
        self._cone: tuple[int, DoubleDescription, Matrix] | None = None
        self._direct: DoubleDescription | None = None
        # The method that looks best, and the one that runs beside this search since it failed to
        # finish alone. `_paid` is the search's work for which that has had its `_credit`.
        self._plan: str | None = None
        self._rival: str | None = None
        self._is_rough = False
        self._has_tried, self._paid, self._credit = False, 0.0, 0.0
        # The hard orbits that other threads are working on, and those that passed their budget.
        self._tasks: dict[Task, int] = {}
        self._failed: list[int] = []
        # The orbits that looked as if they would be spared, and how many were known then.
        self._spared: list[int] = []
        self._foreseen = 0
        # The search's work at which the early stop has its next turn.
        self._spare_at = inf
        self._steps = Stepper(table, search.pool, self._advance)
        self._dispatcher, self._sparing = self._steps.dispatcher, Sparing(table)
        self._counted = search.work
        self._sampled: set[int] = set()
        # The share of the time limit that has gone to other methods than this search.
        self._aside = 0.0 if depth else self._watch.time_used
        table.keep_in_checkpoint()

    def _advance(self, work: float) -> None:
        self.table.work += self._search.work + work - self._counted
        self._counted = self._search.work + work
        self._search.advance(work)

    def complete(self, direct: DoubleDescription | None, seeds: Words | None = None) -> str:
        """Find every orbit, starting from some facets if given; return the method that finished."""
        table, method = self.table, self._search.method
        if table.settled.all():
            return "adjacency" if (table.states == DONE).any() else "incidence"
        if self._by_pieces():
            return method.replace("auto", "adjacency")
        if method != "adjacency" and self._first_by_points():
            return "incidence"
        self._steps.start(seeds)
        self._direct = direct
        while True:
            try:
                best, work = self._by_neighbours()
            except _Overtaken as won:
                if won.table is not table:
                    raise
                return won.method
            finally:
                while self._tasks:
                    self._tasks.popitem()[0].cancel()
            if best == "adjacency" or self._try(best, work):
                return best
            self._rival, self._has_tried = best, True
            self._paid, self._credit = self._search.work, 0.0

    def _first_by_points(self) -> bool:
        """Give the cones at the vertices their first turn; say if that ends it."""
        if self._search.method == "incidence":
            return self._by_points(inf)
        body, labels = self._body, self._group.labels
        orbits = len(np.unique(labels))
        work = 0 if self._depth else costs.incidence_trial(body.count, body.width, orbits)
        if self._by_points(work):
            return True
        inserted = self._cone[1].position / body.count if self._cone else 0
        is_half_done = len(np.unique(labels[self.table.settled])) + inserted > orbits / 2
        more = costs.incidence_finish(body.count, body.width)
        return is_half_done and work > 0 and self._by_points(more)

    def _by_pieces(self) -> bool:
        """Find the facets of a join or a product from those of its pieces; say if it is one."""
        body, group = self._body, self._group
        for piece in (pieces := pieces_of(body)):
            face = body.part(piece.points)
            direct = DoubleDescription(face.rows, insertion_order(face.marks), self._watch)
            if (rays := direct.run(work=16 * costs.SMALL)) is not None:
                facets = face.tight(rays)
            else:
                subgroup = _stabiliser_on(face, piece.points, group, _as_set(piece.points, group))
                seeds = np.empty((0, face.words), dtype=np.int64)
                facets = self._search.ridges(face, subgroup, seeds, self._depth + 1)
            self.table.add(group.canonical(piece.lifted(facets))[0])
        self.table.settled |= bool(pieces)
        return bool(pieces)

    def _by_neighbours(self) -> tuple[str, float]:
        """Go from facet to facet until all are found; or return a method that looks better.

        Beside the method stands the work after which it has proved to be no better.
        """
        table = self.table
        while True:
            self._steps.small_facets()
            if (table.states == DONE).all() or table.is_complete():
                return "adjacency", 0
            if self._spares_the_rest():
                return "adjacency", 0
            needed = self._needed(table.hard())
            if self._looks_around(needed[0]):
                continue
            if self._search.method == "auto":
                self._plan, work = self._best_plan(needed)
                if self._plan != "adjacency" and not self._has_tried:
                    return self._plan or "incidence", work
                if self._depth and self._plan == self._rival:
                    self.take_turn()
            self._large_facets(needed)

    def _spares_the_rest(self) -> bool:
        """Give the early stop its share of the work so far; say if no facet is left to do."""
        table, work = self.table, self.table.work + self._search.work - self._counted
        hard = table.hard()
        share = costs.SPARING if max(work, self._search.work) > costs.BRIEF else 0
        self._sparing.extend(hard, table.least_work(hard), share * work)
        if is_done := np.isin(np.flatnonzero(table.states != DONE), self._sparing.orbits).all():
            table.settled[:] = True
        return bool(is_done)

    def _looks_around(self, orbit: int) -> bool:
        """Look for smaller facets before a very hard one, which they may make needless."""
        table = self.table
        if orbit in self._sampled:
            return False
        # With nothing done, there are no counts of ridges, and the estimate is far too low.
        is_blind = not (table.states == DONE).any() and table.points[orbit] > 4 * self._body.width
        if is_blind and self._steps.shoot():
            return True
        self._sampled.add(orbit)
        if is_very_hard := table.least_work(np.array([orbit])).item() >= costs.SAMPLED:
            self._steps.sample(orbit, costs.LEVEL)
        return bool(is_very_hard)

    def _try(self, method: str, work: float) -> bool:
        """Give double description or the cones at the vertices more work; say if that ends it."""
        if method == "incidence":
            return self._by_points(work)
        body = self._body
        if self._direct is None:
            self._direct = DoubleDescription(body.rows, insertion_order(body.marks), self._watch)
        if not self._take(self._direct, None, work):
            return False
        self.table.settled[:] = True
        return True

    def take_turn(self) -> None:
        """Give the early stop, and the method beside this search, their share of the work since."""
        if self._search.work > self._spare_at:
            self._spare_at = self._search.work + max(costs.TURN, self._search.work / 16)
            if self._spares_the_rest():
                raise _Overtaken(self.table, "adjacency")
        if self._rival is None:
            return
        share = 1.0 if self._plan == self._rival or self._has_few_rays() else costs.OUTSIDER
        if self._is_rough:
            share = min(share, costs.OUTSIDER * (1 if self._depth else 2))
        self._credit += share * (self._search.work - self._paid)
        try:
            has_won = self._credit > costs.TURN and self._try(self._rival, self._credit)
        except StoppedError:
            if self._depth or self._watch.time_used >= 1:
                raise
            # It ran out of memory, and the search can do without it.
            self._rival = self._cone = self._direct = None
            return
        self._paid = self._search.work
        if has_won:
            raise _Overtaken(self.table, self._rival)

    def _has_few_rays(self) -> bool:
        """Say whether the cone at a vertex looks as if most of its rows are redundant."""
        return self._cone is not None and self._cone[1].size < 10 * self._cone[1].position

    def _needed(self, hard: Words) -> Words:
        """Return the hard orbits but the last few, which the early stop is likely to spare."""
        table = self.table
        count = np.count_nonzero(table.orbit_sizes[hard][::-1].cumsum() < self._body.width - 1.5)
        count = max(count, np.count_nonzero(np.isin(hard, self._spared)))
        if table.direct_work(hard).sum() > costs.BY_THREAD and self._foreseen != len(table):
            while count < len(hard) - 1 and table.would_be_complete(hard[-count - 1 :]):
                count += 1
            self._spared, self._foreseen = hard[len(hard) - count :].tolist(), len(table)
        needed = hard[: max(1, len(hard) - count)]
        unproved = hard[~np.isin(hard, self._sparing.orbits)]
        return min(unproved, needed, key=len)

    def _best_plan(self, hard: Words) -> tuple[str | None, float]:
        """Return the way to finish that looks like the least work, and how much to risk on it."""
        table, body = self.table, self._body
        if self._cone is not None and not (table.states == DONE).any():
            return None, 0  # With no small facet there is nothing to guess from.
        through = table.facets_through_points()[np.unique(self._group.labels[~table.settled])]
        plans = {
            "adjacency": table.least_work(hard).sum(),
            "incidence": costs.cone(body.count, body.width - 1, through).sum(),
            "kernel": costs.description(body.count, body.width, table.orbit_sizes.sum()).sum(),
        }
        best = min(plans, key=lambda plan: plans[plan])
        # Guesses far beyond the work done so far are too rough to stake anything on.
        self._is_rough = plans[best] > costs.TRUSTED * (table.work + costs.BATCH)
        if self._is_rough:
            return best, 0
        rival = plans["adjacency"] / (costs.RISK if self._depth else 1)
        return best, costs.RISK * min(rival, 2 * plans[best])

    def _large_facets(self, hard: Words) -> None:
        """Do at least one of the hard orbits, which come smallest first."""
        table = self.table
        hard = hard[~np.isin(hard, list(self._tasks.values()))]
        work, effort = table.direct_work(hard), table.least_work(hard)
        # A facet that gains nothing from its stabiliser goes to a batch with a larger budget.
        untried = ~np.isin(hard, self._failed)
        plain = (effort >= work) & (work < costs.PLAIN) & untried
        # The guesses are far too high in high dimensions, so any other gets a short try, unless it
        # is already known to have more ridges than that would find.
        lean = (table.points[hard] < 3 * self._body.width) & (table.ridges(hard) < costs.FEW_RIDGES)
        short = (untried & lean) * 4 * costs.SMALL
        budgets = np.where(plain, 8 * np.maximum(work, costs.SMALL), short)
        batch = plain & (table.points[hard] <= table.points[hard[:1]] * 5 // 4)
        if batch.any():
            self._steps.share(hard[batch], work[batch], budgets[batch].max())
            self._failed += hard[batch][table.states[hard[batch]] != DONE].tolist()
            return
        search, small = self._search, table.smallest()
        brief = effort < costs.BY_THREAD
        # A long last facet waits its turn, since what the others settle often makes it needless.
        brief[:-1] |= self._watch.checkpoint is None and search.pool is None
        apart = np.logical_and.accumulate(brief).sum() if (table.states == DONE).any() else 0
        most = self._watch.threads if search.pool is None else 3 * search.pool.size
        count = max(min(most, apart), 0)
        batches = {
            orbit: Batch(table.found.sets[[orbit]], table.orbit_sizes[[orbit]], budget, large=True)
            for orbit, budget in zip(hard[: count or 1].tolist(), budgets, strict=False)
        }
        if search.pool is not None and count > 1:
            job = partial(_on_worker, search.method, search.symmetry)
            jobs = [(np.array([o]), partial(job, batch, small)) for o, batch in batches.items()]
            for orbits, outcome in self._dispatcher.on_cluster(jobs):
                self._merge(orbits.item(), outcome)
            return
        solve = partial(search.neighbours, self._dispatcher, small=small, depth=self._depth)
        if self._tasks or count > 1:
            for orbit in hard[:count].tolist():
                self._tasks[self._watch.submit(partial(solve, batches[orbit]))] = orbit
            task = self._watch.first_done(self._tasks, search.announce)
            self._merge(self._tasks.pop(task), task.future.result())
        else:
            # The facet may yet turn out to be needless while it is being solved.
            self._spare_at = search.work + costs.TURN
            outcome, self._spare_at = solve(batches[hard[0]]), inf
            self._merge(hard[0], outcome)

    def _merge(self, orbit: int, outcome: Neighbours) -> None:
        self.table.merge(np.array([orbit]), outcome)
        self._advance(outcome.work + costs.LEVEL)

    def _take(
        self, description: DoubleDescription, basis: Matrix | None = None, work: float = inf
    ) -> bool:
        """Add the facets that a double description finds, if so much more work ends it."""
        description.keep_in_checkpoint()
        rays, before = None, description.work
        while rays is None and (done := description.work) <= before + work:
            # Only the search from facet to facet has much to show when a time limit stops it.
            if work < inf and self._aside > costs.PATIENCE:
                break
            start = self._watch.time_used
            rays = description.run(work=min(before + work, done + SLICE))
            self._aside += self._watch.time_used - start
        self._credit -= description.work - before
        if self._depth:
            self._search.work += description.work - before
        if rays is None:
            return False
        facets = rays if basis is None else linalg.product(rays, basis)
        self.table.add(self._dispatcher.beyond(facets, None).facets)
        description.forget()
        return True

    def _by_points(self, work: float) -> bool:
        """Find the facets through one point of each orbit, until the rest span no hyperplane.

        Say whether that was done within so much work; if not, a later call goes on.
        """
        table, body, labels = self.table, self._body, self._group.labels
        while not rank_is_below(body.rows[~table.settled], body.width - 1):
            if work <= 0:
                return False
            if self._cone is None:
                order = insertion_order(body.marks)
                point = order[table.settled[order].argmin()]
                rows, basis = without_direction(body.rows, body.rows[point])
                stage = "points around a vertex" if self._depth == 0 else None
                description = DoubleDescription(
                    rows, _around(body, point), self._watch, stage=stage
                )
                self._cone = point, description, basis
            point, description, basis = self._cone
            before = description.work
            if not self._take(description, basis, work):
                return False
            table.settled |= labels == labels[point]
            self._cone, work = None, work - (description.work - before)
        return True
