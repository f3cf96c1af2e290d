"""``facetlab generalise``: from unexplained facets to conjectured families."""

from contextlib import ExitStack

import click

from facetlab.api import facets
from facetlab.cli import options as shared
from facetlab.cli.answers import deliver, instance_and_question, is_instance_alone
from facetlab.cli.console import STOPPED
from facetlab.core.polytope import Limits
from facetlab.discovery.census import Census
from facetlab.discovery.patterns.search import DEFAULT_TRIES, generalise
from facetlab.errors import InputError
from facetlab.files import is_database, write_atomically
from facetlab.geometry.hull import HullOptions
from facetlab.reports.output import format_of, write_document
from facetlab.reports.proposals import proposals_document, proposals_text


# An inequality may begin with a minus sign.
@click.command(
    "generalise", context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]}
)
@click.argument("arguments", metavar="[INSTANCE|CENSUS] [ROW]", nargs=-1)
@shared.instance_options
@click.option("-o", "--output", metavar="FILE.py", help="Write the families as a plugin.")
@click.option("--report", metavar="FILE", help="Draw them: .html, .md or .tex.")
@click.option(
    "--tries",
    type=shared.POSITIVE,
    default=DEFAULT_TRIES,
    show_default=True,
    help="Grow at most so many facets, the plainest first.",
)
@shared.budget_option
@shared.limit_options
@shared.hull_options
@shared.json_option
def command(
    arguments: tuple[str, ...],
    flags: shared.InstanceFlags,
    output: str | None,
    report: str | None,
    tries: int,
    budget: int,
    limits: Limits,
    options: HullOptions,
    as_json: bool,
) -> int:
    """Propose families for the unexplained facets, or for one facet.

    INSTANCE may also be a census file.

    $ facetlab generalise --model connected-subgraph --graph star:4 "y[1]+y[2]+y[3] - 2 y[0] <= 1"
    """
    if output is not None and not output.lower().endswith(".py"):
        raise InputError(f"The plugin {output} would be run as Python, so end its name in .py.")
    if report is not None and format_of(report) == "csv":
        raise InputError("The report is written as .html, .md or .tex; for data use --json.")
    source, complete = arguments[0] if arguments else None, True
    with ExitStack() as stack:
        if not is_instance_alone(arguments):
            instance, row = instance_and_question(arguments, flags, "an inequality")
            found = generalise(instance, row, budget=budget)
        elif source is not None and not flags.given and is_database(source):
            found = generalise(stack.enter_context(Census(source)), tries=tries, budget=budget)
        else:
            result = facets(flags.instance(source), budget=budget, limits=limits, options=options)
            found, complete = generalise(result, tries=tries, budget=budget), result.complete
    deliver(found, proposals_text, None, as_json)
    if output is not None:
        write_atomically(output, found.plugin())
    if report is not None:
        write_document(proposals_document(found), report)
    return 0 if complete else STOPPED
