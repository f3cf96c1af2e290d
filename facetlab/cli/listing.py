"""The options that choose how much of a result is printed, and in which form."""

import json
from collections.abc import Sequence

import click

from facetlab.classify.result import Result
from facetlab.cli.console import show, show_json
from facetlab.cli.options import bundled, summary_option
from facetlab.errors import InputError
from facetlab.files import write_atomically
from facetlab.json_types import JsonObject
from facetlab.reports.listing import Selection, result_text


def _listing(summary: bool, only: Sequence[str], every: bool, details: bool) -> Selection:
    if summary and (only or every or details):
        raise InputError("--summary lists no facet, so it takes no --only, --all or --details.")
    names = [name.strip() for entry in only for name in entry.split(",")]
    return Selection(summary=summary, only=names, every_facet=every, details=details)


#: Passes `listing`.
listing_options = bundled(
    "listing",
    _listing,
    {
        "summary": summary_option,
        "only": click.option(
            "--only",
            multiple=True,
            metavar="STATUS|FAMILY",
            help="List only these orbits: unexplained, undecided, explained, or families, as a,b.",
        ),
        "every": click.option(
            "--all", "every", is_flag=True, help="List every facet, not one an orbit."
        ),
        "details": click.option(
            "--details",
            "-v",
            "--verbose",
            is_flag=True,
            help="Add the long witnesses, and every family that a facet is in.",
        ),
    },
)

latex_option = click.option(
    "--latex", is_flag=True, help="Print the orbits as a LaTeX table, for a paper to \\input."
)


def _target(_context: object, _option: object, path: str | None) -> str | None:
    if path is not None and not path.lower().endswith((".tex", ".json")):
        raise InputError(
            f"-o writes .tex or .json, not {path}. `facetlab hull -o` writes the formats of other "
            "programs, and `facetlab report -o` a page with pictures."
        )
    return path


output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    callback=_target,
    help="Write that table (.tex) or the JSON (.json), and print only the counts.",
)


def _data(result: Result, listing: Selection) -> JsonObject:
    return listing.trimmed(result.to_json(all_facets=listing.every_facet), result.orbits)


def _table(result: Result, listing: Selection) -> str:
    from facetlab.reports.orbit_table import orbit_table

    return orbit_table(result, listing)


def show_result(result: Result, listing: Selection, *, latex: bool, as_json: bool) -> None:
    """Print a result as text, as JSON or as a LaTeX table."""
    if as_json:
        show_json(_data(result, listing))
    else:
        show(_table(result, listing) if latex else result_text(result, listing), verbatim=latex)


def save_result(result: Result, listing: Selection, path: str) -> None:
    """Write a result as a LaTeX table or as JSON, by the suffix."""
    is_table = path.lower().endswith(".tex")
    text = _table(result, listing) if is_table else json.dumps(_data(result, listing))
    write_atomically(path, text + "\n")
