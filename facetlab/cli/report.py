"""``facetlab report``: an instance or a census as a page."""

import os

import click

from facetlab.api import facets
from facetlab.cli import options as shared
from facetlab.cli.console import STOPPED, show, show_json
from facetlab.cli.objective import ObjectiveFlags, objective_options
from facetlab.core.polytope import Limits
from facetlab.discovery.census import Census
from facetlab.discovery.gaps import DEFAULT_OBJECTIVES, Gaps
from facetlab.errors import InputError
from facetlab.files import is_database
from facetlab.geometry.hull import HullOptions
from facetlab.json_types import JsonObject
from facetlab.reports import output
from facetlab.reports.analysis import Analysis, analyse
from facetlab.reports.document import REPORT_VERSION
from facetlab.reports.instance import MAX_ORBITS
from facetlab.reports.objective_gap import gap_text


def _is_same_file(source: str | None, target: str) -> bool:
    try:
        return source is not None and os.path.samefile(source, target)
    except (OSError, ValueError):
        return False


@click.command("report")
@click.argument("source", metavar="[INSTANCE|CENSUS]", required=False)
@click.option(
    "-o", "--output", "target", required=True, metavar="FILE", help="A .html, .md, .tex or .csv."
)
@shared.instance_options
@objective_options
@click.option(
    "--objectives",
    type=click.IntRange(0, 100_000),
    default=DEFAULT_OBJECTIVES,
    show_default=True,
    help="Seeded objectives with a gap to average over; 0 leaves the gaps out.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="The objectives' seed.")
@click.option(
    "--max-orbits", type=shared.POSITIVE, default=MAX_ORBITS, show_default=True, help="To draw."
)
@click.option(
    "--explain/--no-explain",
    default=None,
    help="Seek derivations of the unexplained orbits; by default, on small instances.",
)
@shared.budget_option
@shared.limit_options
@shared.hull_options
@shared.json_option
def command(
    source: str | None,
    target: str,
    flags: shared.InstanceFlags,
    goal: ObjectiveFlags,
    objectives: int,
    seed: int,
    explain: bool | None,
    max_orbits: int,
    budget: int,
    limits: Limits,
    options: HullOptions,
    as_json: bool,
) -> int:
    """Write a report with pictures, on an instance or on a census file.

    CENSUS is a file that `facetlab census` wrote.

    $ facetlab report --model connected-subgraph --graph claw -o claw.html
    """
    tabular = output.format_of(target) == "csv"
    if _is_same_file(source, target):
        raise InputError(f"The report would overwrite its own input, {source}.")
    data: JsonObject
    if source is not None and is_database(source):
        if flags.graph is not None or flags.parameters:
            raise InputError(f"{source} is a census, which takes no --graph and no parameters.")
        with Census(source, model=flags.model) as census:
            files = output.write_census(census, target)
            data = {"model": census.model, "rows": [row.to_json() for row in census.rows()]}
        summary, status = f"Census of {census.model}.", 0
    else:
        result = facets(
            goal.on(flags.instance(source)), budget=budget, limits=limits, options=options
        )
        found = Analysis(result)
        if not tabular:
            found = analyse(
                result, objectives=objectives, seed=seed, explain=explain, budget=budget
            )
        files = output.write_analysis(found, target, max_orbits=max_orbits)
        keys = ("complete", "facet_count", "unexplained", "undecided", "counts")
        data = {key: getattr(result, key) for key in keys}
        data["gaps"] = found.gaps.to_json() if isinstance(found.gaps, Gaps) else None
        summary, status = str(result), 0 if result.complete else STOPPED
        if isinstance(found.gaps, Gaps) and found.gaps.own:
            summary += f"\n{gap_text(result, found.gaps.own)}"
    if as_json:
        show_json({"version": REPORT_VERSION, "files": [str(file) for file in files], **data})
    else:
        beside = f", with its pictures in {files[1].parent}" if files[1:] else ""
        show(f"{summary}\nWrote {target}{beside}.")
    return status
