"""Long runs: limits, progress, checkpoints and signals."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from facetlab.errors import InputError, LimitError
from facetlab.geometry.decomposition import costs
from facetlab.geometry.engines import compiled, description
from facetlab.geometry.hull import ENGINES, HullOptions, convex_hull
from facetlab.geometry.points import PointSet
from facetlab.runtime import limits, progress, watch
from tests.support import polytopes
from tests.support.processes import heeding_ctrl_c

COMPILED = [engine for engine in ENGINES if engine != "cdd"]
MOMENTS = PointSet([(10**6 * t) ** k for k in range(1, 5)] for t in range(9))


@contextmanager
def ticking_clock():
    """Make every look at the hull's clock take a second, so that runs stop at exact places."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "clock", count().__next__)
        patch.setattr(description, "SLICE", 100_000)
        patch.setattr(costs, "SMALL", 2e5)
        patch.setattr(costs, "PLAIN", 4e5)
        yield


@pytest.mark.parametrize("engine", COMPILED)
@pytest.mark.parametrize("points", [polytopes.tours(7), MOMENTS], ids=["tours", "large numbers"])
def test_stopped_runs_give_true_facets_and_resume_to_the_same_answer(engine, points, tmp_path):
    expected = convex_hull(points).facets()
    counts = []
    with ticking_clock():
        for step in range(60):
            limit = int(5 * 1.3**step)
            options = HullOptions(engine, threads=1, time_limit=limit, checkpoint=tmp_path / "hull")
            hull = convex_hull(points, options=options)
            assert set(hull.facets()) <= set(expected)
            if hull.complete:
                break
            assert f"time limit of {limit} s (--time-limit)" in hull.stopped
            counts.append(hull.facet_count)
    assert counts
    assert hull.facets() == expected
    again = convex_hull(points, options=HullOptions(engine, checkpoint=tmp_path / "hull"))
    assert again.facets() == expected


@pytest.mark.parametrize("engine", COMPILED)
def test_a_checkpoint_saves_work(engine, tmp_path):
    """Runs that are each too short to finish get there together."""
    points = polytopes.tours(7)
    with ticking_clock():
        options = HullOptions(engine, threads=1, time_limit=10**9, symmetry=engine != "incidence")
        points = polytopes.cuts(6) if engine == "incidence" else points
        start = limits.clock()
        expected = convex_hull(points, options=options).facet_count
        limit = (limits.clock() - start) * 0.8
        options = HullOptions(engine, 1, limit, None, tmp_path / "hull", None, options.symmetry)
        hulls = [convex_hull(points, options=options) for _ in range(12)]
    assert not hulls[0].complete
    assert hulls[-1].complete
    assert hulls[-1].facet_count == expected


def test_a_partial_hull_has_whole_orbits():
    points, permutations = polytopes.cuts(7), polytopes.renamings(7)
    hull = convex_hull(points, options=HullOptions("kernel", memory_limit=2**20))
    assert "memory limit of 1 MiB (--memory-limit)" in hull.stopped
    assert 0 < hull.facet_count < 116_764
    assert set(hull.orbits(permutations)) <= set(convex_hull(points).orbits(permutations))


def test_the_decomposition_takes_over_where_the_double_description_runs_out_of_memory():
    points = polytopes.cuts(8)
    hull = convex_hull(points, options=HullOptions(threads=1, memory_limit=4 << 20, symmetry=False))
    assert "--memory-limit" in hull.stopped
    assert hull.facet_count > 10_000
    assert all(points.is_facet(facet) for facet in hull.facets()[::500])


def test_without_a_limit_a_hopeless_hull_is_an_error_and_not_a_partial_answer(monkeypatch):
    monkeypatch.setattr(watch, "default_memory_limit", lambda: 4 << 20)
    with pytest.raises(LimitError, match=r"more than 4 MiB.*--memory-limit"):
        convex_hull(polytopes.cuts(8), options=HullOptions(symmetry=False))


def test_cddlib_is_stopped_too_and_works_afterwards():
    hull = convex_hull(polytopes.cuts(7), options=HullOptions("cdd", time_limit=0.1))
    assert (hull.complete, hull.facets()) == (False, ())
    assert convex_hull(polytopes.cuts(6), options=HullOptions("cdd")).facet_count == 368


def test_progress_gives_the_orbits_done_and_found():
    heard = []
    with progress.listening(lambda *report: heard.append(report)):
        convex_hull(polytopes.cuts(7), options=HullOptions("adjacency"))
    assert heard[-1] == ("facet orbits", 11, 11)
    assert any(total and done < total for _, done, total in heard)


def test_bad_checkpoints_are_refused_and_left_alone(tmp_path):
    path, points = tmp_path / "hull", polytopes.cuts(5)
    options = HullOptions("adjacency", checkpoint=path)
    convex_hull(points, options=options)
    good = path.read_bytes()
    with pytest.raises(InputError, match="checkpoint of other points"):
        convex_hull(polytopes.cuts(4), options=options)
    with np.load(path) as archive:
        arrays = dict(archive)
    for content in (b"my notes", good[: len(good) // 2], good.replace(b"NUMPY", b"LUMPY")):
        path.write_bytes(content)
        with pytest.raises(InputError, match="not a hull checkpoint, or is damaged"):
            convex_hull(points, options=options)
        assert path.read_bytes() == content
    (facets,) = (name for name in arrays if name.startswith("orbits") and name.endswith("facets"))
    for change, message in [
        ({"facetlab-hull-checkpoint": np.array(2)}, "version 2"),
        ({facets: arrays[facets] | 1 << 40}, "damaged"),
        ({facets: arrays[facets] & arrays[facets] - 1}, "damaged"),
    ]:
        with path.open("wb") as file:
            np.savez(file, **arrays | change)
        with pytest.raises(InputError, match=message):
            convex_hull(points, options=options)
    with pytest.raises(InputError, match="Cannot write"):
        convex_hull(points, options=HullOptions(checkpoint=tmp_path / "no" / "folder"))


CHILD = """
import itertools, os, time, types
from facetlab.runtime import progress
from facetlab.runtime import checkpoint
from facetlab.geometry.hull import HullOptions, convex_hull
from tests.support import polytopes
# It saves at every twentieth look at the clock, however slow the disk is.
checkpoint.time = types.SimpleNamespace(monotonic=itertools.count(0, 0.2).__next__)
options = HullOptions({options})
def listener(stage, done, total):
    print(stage, done, flush=True)
    if options.checkpoint and stage == "facet orbits":
        time.sleep(600 * (os.path.getsize(options.checkpoint) > 50_000))  # To be killed midway.
with progress.listening(listener):
    convex_hull(polytopes.{points}, options=options)
"""


@contextmanager
def child(points, options):
    script = CHILD.format(points=points, options=options)
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        cwd=Path(__file__).parents[2],
        preexec_fn=heeding_ctrl_c,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_checkpoint_survives_being_killed(tmp_path):
    path, points = tmp_path / "hull", polytopes.tours(7)
    options = f"'adjacency', 1, checkpoint={str(path)!r}, symmetry=False"
    with child("tours(7)", options) as process:
        for line in process.stdout:
            if line.startswith("facet orbits") and path.stat().st_size > 50_000:
                break
    assert process.returncode == -signal.SIGKILL
    heard = []
    with progress.listening(lambda stage, done, total: heard.append(total)):
        hull = convex_hull(
            points, options=HullOptions(checkpoint=path, symmetry=False, engine="adjacency")
        )
    assert heard[0] > 500
    assert hull.facets() == convex_hull(points).facets()


@pytest.mark.parametrize("engine", ENGINES)
def test_ctrl_c_ends_a_hull_that_would_take_days(engine):
    with child("cuts(8)", f"{engine!r}, threads=2, symmetry=False") as process:
        next(line for line in process.stdout if not line.startswith("compiling"))
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in process.communicate(timeout=120)[1]


@pytest.mark.parametrize("points", [polytopes.tours(7), polytopes.cuts(7)], ids=["tours", "cuts"])
def test_a_stopped_run_has_what_adjacency_finds_in_half_the_time(points, monkeypatch):
    """This holds even if the first guess stakes everything on the double description."""
    monkeypatch.setattr(costs, "first_trial", lambda *_: 1e18)
    monkeypatch.setattr(compiled, "SLICE", 100_000)

    def stopped(engine, limit):
        with ticking_clock():
            hull = convex_hull(points, options=HullOptions(engine, threads=1, time_limit=limit))
        return set(hull.representatives()), hull.complete

    times = 200, 300, 500
    found = [(stopped("adjacency", limit), stopped("auto", 2 * limit)) for limit in times]
    assert any(some and not complete for (some, complete), _ in found)
    assert all(complete or some <= more for (some, _), (more, complete) in found)
