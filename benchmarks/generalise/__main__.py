"""Run ``python -m benchmarks.generalise GROUP [MODEL...]``, for asked, tuning or held-out.

The command writes a plugin, which must then recognise a facet of a larger instance. Every family in
it is tried on seeded instances of this benchmark's own. The exit status is 1 if one is false.
"""

import argparse
import json
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import facetlab
from benchmarks.generalise.cases import GROUPS, Case, Given
from benchmarks.hull.launch import run
from benchmarks.tables import at_least, print_heading, print_row

MODELS = Path(__file__).with_name("models.py")
MOST_SECONDS, DRAWS = 300, 12


def instance_of(model: facetlab.Model, given: Given) -> facetlab.Instance:
    """Return the instance with a graph, if there is one, and some parameters."""
    parameters = dict(given)
    return facetlab.instance(model, parameters.pop("graph", None), **parameters)


def false_families(model: facetlab.Model, case: Case) -> dict[str, str]:
    """Return the formulas of the proposals that have an invalid member, each with an instance."""
    random, false = Random(0), {}
    for given in (case.drawn(random) for _ in range(DRAWS)):
        try:
            instance = instance_of(model, given)
            points = facetlab.Polytope(instance).points
        except facetlab.InputError:
            continue
        for family in model.added_families:
            members = family.some_members(instance)
            if not all(points.is_valid(member.inequality) for member in members):
                false.setdefault(family.formula, str(given))
    return false


def measured(case: Case, plugin: Path, runs: dict[str, object]) -> tuple[list[object], bool]:
    """Return a case's line of the table, and whether no proposal is false."""
    models = facetlab.load_plugin(MODELS)
    command = [sys.executable, "-m", "facetlab", "generalise", "--plugin", MODELS]
    small = instance_of(next(m for m in models if m.name == case.model), case.small)
    command += [json.dumps(small.to_json()), *[case.seed] * bool(case.seed), "-o", plugin, "--json"]
    # Two families that start from one instance follow each other, and share a run.
    if (key := repr(command)) not in runs:
        runs[key] = run(command, limit=MOST_SECONDS)
    done = runs[key]
    line = [case.model.removeprefix("bare-"), case.family, at_least(done.seconds, done.stopped)]
    if done.stopped:
        return [*line, "", "", "stopped"], True
    (model,) = facetlab.load_plugin(plugin)
    answer = facetlab.check(instance_of(model, case.large), case.row)
    if not answer.is_facet:
        raise SystemExit(f"{case.row} is no facet of {case.model} on {case.large}.")
    found = [f"`{member.family.formula}`" for member in answer.facet.added_families]
    false = false_families(model, case)
    proposed = len(json.loads(done.output)["families"])
    return [*line, proposed, false or 0, found[0] if found else "missed"], not false


def main() -> int:
    """Print the table of one group."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("group", choices=GROUPS)
    parser.add_argument("models", nargs="*")
    options, runs, is_sound = parser.parse_args(), {}, True
    print_heading(options.group, ["Model", "Family", "Seconds", "Proposed", "False", "Held by"])
    with TemporaryDirectory() as folder:
        for case in GROUPS[options.group]():
            if not options.models or case.model.removeprefix("bare-") in options.models:
                line, holds = measured(case, Path(folder) / "families.py", runs)
                print_row(line)
                is_sound &= holds
    return int(not is_sound)


if __name__ == "__main__":
    sys.exit(main())
