"""The hardest hulls: whether the automatic choice stalls, and which of them finish."""

import json
from typing import Any

from benchmarks.hull import probe
from benchmarks.hull.instances import BEYOND, CASES, FRONTIER
from benchmarks.hull.launch import run
from benchmarks.release.contest import Contest
from benchmarks.tables import at_least, judged, print_heading, print_row

_YARDSTICK = "cut-K8"
_METHODS = ("kernel", "adjacency", "incidence")


def timed_hull(contest: Contest, python: list[str], name: str, **options: Any) -> dict[str, Any]:
    case, path = CASES[name], contest.folder / f"{name}.json"
    if not path.exists():
        path.write_text(json.dumps(case.points().points))
    choices = json.dumps({"threads": 1, "time_limit": contest.limit} | options)
    result: dict[str, Any] = json.loads(
        run([*python, probe.__file__, "alone", path, choices]).output
    )
    if result["complete"] and case.facets not in (None, result["facets"]):
        contest.faults.append(f"{name} has {result['facets']} facets with {choices}.")
    return result


def _choice(contest: Contest, names: list[str]) -> dict[str, dict[str, Any]]:
    """Compare `auto` with each method, and return its runs."""
    print_heading(
        "CPU seconds on one thread. Each method is stopped at 0.6 of the time of `auto`, which is "
        "to be within twice the best.",
        ["Instance", "Facets", "Orbits", "auto", "Finished by", *_METHODS, "Target"],
    )
    runs = {}
    for name in names:
        auto = runs[name] = timed_hull(contest, contest.ours, name)
        others = [
            timed_hull(contest, contest.ours, name, engine=engine, time_limit=0.6 * auto["wall"])
            for engine in _METHODS
        ]
        own, *times = (at_least(each["seconds"], not each["complete"]) for each in (auto, *others))
        is_met = auto["complete"] and not any(
            each["complete"] and 2 * each["seconds"] < auto["seconds"] for each in others
        )
        counts = auto["facets"], auto["orbits"]
        print_row([name, *counts, own, auto["engine"], *times, judged(is_met)])
    return runs


def _reach(contest: Contest, names: list[str], yardstick: float) -> None:
    limit = contest.limit or 20 * yardstick
    print_heading(
        f"Wall seconds on two threads, stopped after {limit:.0f}. The ratio is to the release's "
        f"time for {_YARDSTICK}, and is to be at most 20.",
        ["Instance", "Facets", "Orbits", "Seconds", "CPU seconds", "MiB", "Ratio", "Target"],
    )
    for name in names:
        ours = timed_hull(contest, contest.ours, name, threads=2, time_limit=limit)
        ratio, stopped = ours["wall"] / yardstick, not ours["complete"]
        verdict = "undecided" if stopped and ratio < 19 else judged(not stopped and ratio <= 20)
        used = at_least(ours["wall"], stopped), ours["seconds"], ours["megabytes"]
        print_row([name, ours["facets"], ours["orbits"], *used, at_least(ratio, stopped), verdict])


def compare(contest: Contest) -> None:
    """Print the tables."""
    near, far = (
        contest.chosen(name for name, case in CASES.items() if case.group == group)
        for group in (FRONTIER, BEYOND)
    )
    # On one thread the last five take half an hour, so they are compared only if they are named.
    compared = contest.chosen(["cut-K7"]) + near + (far if contest.only else [])
    runs = _choice(contest, compared) if compared else {}
    if not far and _YARDSTICK not in runs:
        return
    release = timed_hull(contest, contest.release, _YARDSTICK, time_limit=None)["seconds"]
    if (ours := runs.get(_YARDSTICK)) is not None:
        print_heading(
            "CPU seconds on one thread. The ratio is to be at most 0.5.",
            ["Instance", "Now", "Release", "Ratio", "Target"],
        )
        ratio, stopped = ours["seconds"] / release, not ours["complete"]
        now, verdict = at_least(ours["seconds"], stopped), judged(not stopped and ratio <= 0.5)
        print_row([_YARDSTICK, now, release, at_least(ratio, stopped), verdict])
    if far:
        _reach(contest, far, release)
