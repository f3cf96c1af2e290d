"""The main job, on the instances where classifying took far longer than the hull."""

from statistics import geometric_mean
from typing import Any

from benchmarks.release.commands import FAULTS, timed
from benchmarks.release.contest import Contest
from benchmarks.tables import judged, number, print_heading, print_row

_INSTANCES = {
    "bisection-path12": "--model bisection --graph path:12 --capacity 7",
    "bisection-grid2x5": "--model bisection --graph grid:2x5 --capacity 5",
    "five-heavy-nodes": "",
    "rooted-grid3x3": "--model bounded-degree-tree --graph grid:3x3 --root 0 --capacity 2",
    "ktree-grid3x3": "--model k-cardinality-tree --graph grid:3x3 --k 4",
}
_TARGET, _MEGABYTES = 20, 300


def _differences(ours: Any, theirs: Any) -> list[str]:
    """Return the counts that differ. What the release left undecided may go anywhere."""
    slack = theirs["undecided"]
    found = [key for key in ("points", "facet_count") if ours[key] != theirs[key]]
    found += ["orbits"] * (len(ours["orbits"]) != len(theirs["orbits"]))
    found += ["undecided"] * (ours["undecided"] > slack)
    pairs = {name: (ours["counts"].get(name, 0), old) for name, old in theirs["counts"].items()}
    pairs["unexplained"] = ours["unexplained"], theirs["unexplained"]
    return found + [name for name, (new, old) in pairs.items() if abs(new - old) > slack]


def compare(contest: Contest) -> None:
    """Print the table."""
    print_heading(
        "`facetlab facets` less start-up: CPU seconds on one thread, and then wall seconds on all "
        "cores. Memory is the peak of the whole process, in MiB.",
        [
            "Instance",
            "Orbits",
            "Unexplained",
            "Undecided",
            "Now",
            "Release",
            "Ratio",
            "Memory",
            "Release's memory",
            "All cores",
        ],
    )
    ratios, peak = [], 0.0
    for name in contest.chosen(_INSTANCES):
        instance = _INSTANCES[name].split() or [str(FAULTS / f"{name}.json")]
        if not _INSTANCES[name] and not FAULTS.exists():
            print_row([name, f"not in {FAULTS}"])
            continue
        timed(contest.ours, "facets", *instance)  # A first run may compile its kernels.
        together = timed(contest.ours, "facets", *instance)
        ours, theirs = (
            timed(python, "facets", *instance, "--threads", 1)
            for python in (contest.ours, contest.release)
        )
        if differing := _differences(ours.answer, theirs.answer):
            contest.faults.append(f"{name} differs from the release in {', '.join(differing)}.")
        if together.answer != ours.answer:
            contest.faults.append(f"{name} has another answer on all cores.")
        ratios.append(theirs.seconds / ours.seconds)
        peak = max(peak, ours.megabytes)
        counts = len(ours.answer["orbits"]), ours.answer["unexplained"], ours.answer["undecided"]
        times = ours.seconds, theirs.seconds, ratios[-1]
        print_row([name, *counts, *times, ours.megabytes, theirs.megabytes, together.wall])
    if ratios:
        mean = geometric_mean(ratios)
        print(f"\nGeometric mean {number(mean)}, target {_TARGET}: {judged(mean >= _TARGET)}.")
        print(f"Most memory {peak:.0f} MiB, target {_MEGABYTES}: {judged(peak < _MEGABYTES)}.")
