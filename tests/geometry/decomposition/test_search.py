"""The decomposition, with its thresholds lowered so that small inputs take every path."""

import time
from itertools import count, product
from math import inf
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from facetlab.geometry import linalg
from facetlab.geometry.decomposition import costs, search
from facetlab.geometry.decomposition.bank import Bank
from facetlab.geometry.decomposition.body import Body
from facetlab.geometry.decomposition.dispatch import Dispatcher
from facetlab.geometry.decomposition.explorer import Batch, Explorer
from facetlab.geometry.decomposition.orbits import DONE, OrbitTable
from facetlab.geometry.decomposition.sparing import Sparing
from facetlab.geometry.hull import HullOptions, convex_hull
from facetlab.geometry.points import PointSet
from facetlab.geometry.symmetry import group as group_module
from facetlab.geometry.symmetry.affine import Refinement, linear_symmetries
from facetlab.runtime import limits
from facetlab.runtime.watch import Watch
from tests.support import polytopes

EXTEND = Sparing.extend


def lower_thresholds(patch, small):
    patch.setattr(costs, "SMALL", small)
    patch.setattr(costs, "PLAIN", small)
    patch.setattr(costs, "SHARING", 1)
    patch.setattr(costs, "BY_THREAD", 10 * small)
    patch.setattr(costs, "TURN", small)
    patch.setattr(costs, "SAMPLED", 10 * small)
    patch.setattr(costs, "LEVEL", 5 * costs.STEP)
    if small == 4000:
        patch.setattr(Sparing, "extend", lambda own, hard, *_: EXTEND(own, hard, hard + inf, inf))
    patch.setattr(costs, "RISK", 0.01)
    patch.setattr(costs, "first_trial", lambda *_: 0)
    patch.setattr(costs, "worth_decomposing", lambda *_: 0)


@settings(max_examples=80)
@given(polytopes.symmetric_point_sets(), st.sampled_from([1500, 4000, 20_000]), st.integers(1, 3))
def test_recursion_and_threads_agree_with_cddlib(case, small, threads):
    points, _ = case
    expected = convex_hull(points, options=HullOptions("cdd")).facets()
    with pytest.MonkeyPatch.context() as patch:
        lower_thresholds(patch, small)
        for engine in ("auto", "adjacency"):
            assert convex_hull(points, options=HullOptions(engine, threads)).facets() == expected


@settings(max_examples=60)
@given(polytopes.symmetric_point_sets(), st.randoms())
def test_a_polytope_is_matched_with_its_image_under_a_linear_map(case, random):
    rows = case[0].homogeneous.astype(object)
    if case[0].equations:
        return
    width = rows.shape[1]
    shear = np.array(
        [[(i <= j) * random.randint(1, 3) for j in range(width)] for i in range(width)]
    )
    image = (rows @ shear.astype(object))[random.sample(range(len(rows)), len(rows))]
    bodies = [Body(*[linalg.integer_matrix(each, width)] * 2, Watch()) for each in (rows, image)]
    first, second = (Refinement(body.rows, body.basis, Watch()) for body in bodies)
    first.generators()
    if linalg.magnitude(rows) < 4:
        assert first.invariant == second.invariant
    if first.invariant == second.invariant:
        forth = first.map_to(second)
        assert linalg.rank(np.hstack([rows, image[forth]])) == width


def test_auto_does_not_stay_with_the_cones_when_it_has_found_no_small_facet():
    """Bell (5, 3, 2, 2), on which the cone at a vertex takes minutes."""
    points = PointSet(
        [*alice, *bob, *(a * b for a in alice for b in bob)]
        for alice in product((0, 1), repeat=5)
        for bob in product((0, 1), repeat=3)
    )
    hull = convex_hull(points, options=HullOptions(threads=1))
    assert (hull.facet_count, hull.orbit_count, hull.engine) == (71_340, 7, "adjacency")


def test_solved_faces_are_reused(monkeypatch):
    points, solved, asked = polytopes.tours(7), [], []
    expected = convex_hull(points).facets()
    lower_thresholds(monkeypatch, 2e5)
    monkeypatch.setattr(costs, "SPARING", 0)
    ridges, complete = search.Decomposition.ridges, search._Level.complete
    monkeypatch.setattr(search.Decomposition, "ridges", lambda *a: asked.append(1) or ridges(*a))
    monkeypatch.setattr(search._Level, "complete", lambda *a: solved.append(1) or complete(*a))
    assert convex_hull(points, options=HullOptions("adjacency", threads=1)).facets() == expected
    assert 0 < len(solved[1:]) < len(asked)


def test_a_thread_waits_for_an_image_of_a_face_that_another_is_solving():
    rows, events = polytopes.cuts(5).homogeneous, []
    with Watch(2) as watch:
        body = Body(rows, rows, watch)
        group = body.group(linear_symmetries(body.rows, body.basis))
        faces = (body.face(bits)[0] for bits in group.expanded(body.first_facet()[None])[:2])
        face, image = (Refinement(each.rows, each.basis, watch) for each in faces)
        bank = Bank(body)

        def second():
            with bank.claim(image):
                events.append("second")

        with bank.claim(face):
            task = watch.submit(second)
            while watch.threads == 1 and not task.future.done():
                time.sleep(0.001)
            events.append("first")
        watch.join([task])
    assert events == ["first", "second"]


@settings(max_examples=150)
@given(polytopes.symmetric_point_sets(sizes=(1, 2, 4)), st.randoms(), st.booleans())
def test_the_early_stop_never_comes_too_early(case, random, symmetry):
    points, _ = case
    if points.equations:
        return
    facets = convex_hull(points, options=HullOptions("kernel")).facets()
    body = Body(points.homogeneous, points.homogeneous, Watch())
    group = body.group(linear_symmetries(body.rows, body.basis) if symmetry else [])
    table, finder = OrbitTable(body, group), Explorer(body, group)
    table.add(group.canonical(body.first_facet()[None])[0])
    tight = points.slack_matrix(facets) == 0
    every = group.canonical(body.tight(np.array([(*f.coefficients, f.rhs) for f in facets])))[0]
    is_vertex = np.array([tight[tight[:, p]].all(axis=0).sum() == 1 for p in range(len(points))])
    while len(left := np.flatnonzero(table.states != DONE)):
        chosen = left[[random.randrange(len(left))]]
        table.merge(chosen, finder.run(Batch(table.found.sets[chosen], np.ones(1), np.inf)))
        missing = ~np.isin(every[:, 0], table.found.sets[:, 0])
        assert not (table.is_complete() and missing.any())
        assert not tight[missing][:, table.settled & is_vertex].any()
    assert not missing.any()


def test_the_early_stop_spares_the_largest_facets():
    points = polytopes.cross_polytope(5)
    body = Body(points.homogeneous, points.homogeneous, Watch())
    table, finder = OrbitTable(body, body.group([])), Explorer(body, body.group([]))
    table.add(body.first_facet()[None])
    while not table.is_complete():
        chosen = np.flatnonzero(table.states != DONE)[:1]
        table.merge(chosen, finder.run(Batch(table.found.sets[chosen], np.ones(1), np.inf)))
    assert len(table) == 32
    assert np.count_nonzero(table.states != DONE) >= 4


def test_a_group_whose_canonical_images_take_too_long_is_dropped(monkeypatch):
    monkeypatch.setattr(group_module, "PATIENCE", 100)
    hull = convex_hull(polytopes.cuts(6), options=HullOptions("adjacency"))
    assert (hull.facet_count, hull.group_order) == (368, 1)


def local_cluster():
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
    )


def test_whole_faces_and_the_facets_of_faces_go_to_a_dask_cluster(monkeypatch):
    points = polytopes.tours(7)
    expected = convex_hull(points).facets()
    lower_thresholds(monkeypatch, 2e4)
    monkeypatch.setattr(costs, "BY_THREAD", 3e6)
    sent, on_cluster = set(), Dispatcher.on_cluster

    def noting(dispatcher, jobs):
        sent.add((dispatcher.body.count < len(points), jobs[0][1].func.__name__))
        return on_cluster(dispatcher, jobs)

    monkeypatch.setattr(Dispatcher, "on_cluster", noting)
    with local_cluster() as cluster:
        options = HullOptions("adjacency", scheduler=cluster.scheduler_address)
        assert convex_hull(points, options=options).facets() == expected
    assert sent >= {(False, "do"), (False, "_on_worker"), (True, "do"), (True, "_on_worker")}


@pytest.mark.parametrize("engine", ["auto", "adjacency"])
def test_a_run_that_is_stopped_again_and_again_deep_in_the_recursion_resumes(
    monkeypatch, tmp_path, engine
):
    points, clock = polytopes.tours(7), count()
    expected = convex_hull(points).facets()
    lower_thresholds(monkeypatch, 2e5)
    # Time passes by the looks at the clock, so the stops come at the same places in every run.
    monkeypatch.setattr(limits, "clock", lambda: next(clock))
    path, most_tables = tmp_path / "tours.npz", 0
    for stops in count():
        options = HullOptions(engine, 1, time_limit=500 + 150 * stops, checkpoint=path)
        if (hull := convex_hull(points, options=options)).complete:
            break
        with np.load(path) as saved:
            most_tables = max(most_tables, sum(name.endswith(".states") for name in saved.files))
    assert hull.facets() == expected
    assert most_tables > 1 or engine == "auto"


def test_a_checkpoint_keeps_solved_faces_and_uses_no_false_one(monkeypatch, tmp_path):
    points, path, solved = polytopes.cuts(6), tmp_path / "cuts.npz", []
    lower_thresholds(monkeypatch, 1e4)
    solve = search.Decomposition._solved
    monkeypatch.setattr(search.Decomposition, "_solved", lambda *a: solved.append(1) or solve(*a))

    def faces_solved(change):
        """Run with only the solved faces of the last checkpoint, if there is one."""
        if path.exists():
            with np.load(path) as saved:
                kept = {name: saved[name] for name in saved.files if "orbits-" not in name}
            change(kept["faces.numbers"])
            np.savez(path, **kept)
        solved.clear()
        hull = convex_hull(points, options=HullOptions("adjacency", 1, checkpoint=path))
        assert hull.facet_count == 368
        return len(solved)

    assert faces_solved(None) > 0
    assert faces_solved(lambda _: None) == 0
    assert faces_solved(lambda numbers: numbers[-1:].fill(0)) > 0


def test_recursion_with_a_checkpoint_agrees_with_cddlib(monkeypatch, tmp_path):
    """A face's group may hold more than the whole polytope's, at any depth."""
    lower_thresholds(monkeypatch, 1500)
    for seed in range(12):
        points = polytopes.degenerate(Random(seed), 5)
        options = HullOptions("adjacency", 1, checkpoint=tmp_path / f"{seed}.npz")
        expected = convex_hull(points, options=HullOptions("cdd")).facets()
        assert convex_hull(points, options=options).facets() == expected


def test_no_symmetry_is_sought_in_the_faces_either(monkeypatch):
    lower_thresholds(monkeypatch, 2e4)
    monkeypatch.delattr(Refinement, "generators")
    options = HullOptions("adjacency", threads=1, symmetry=False)
    assert convex_hull(polytopes.tours(6), options=options).facet_count == 100


def test_a_facet_is_dropped_half_solved_once_the_early_stop_spares_it(monkeypatch):
    lower_thresholds(monkeypatch, 2e5)
    take_turn, dropped = search._Level.take_turn, []

    def noting(level):
        """Let the early stop work only in its turns, and then without a limit."""
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(
                Sparing, "extend", lambda own, hard, *_: EXTEND(own, hard, hard + inf, inf)
            )
            try:
                take_turn(level)
            except search._Overtaken as won:
                dropped.append(won.method)
                raise

    monkeypatch.setattr(costs, "SPARING", 0)
    monkeypatch.setattr(search._Level, "take_turn", noting)
    for points in polytopes.cuts(6), polytopes.tours(7), polytopes.orderings(6):
        expected = convex_hull(points, options=HullOptions("kernel")).facets()
        assert convex_hull(points, options=HullOptions("adjacency", 1)).facets() == expected
    assert "adjacency" in dropped
