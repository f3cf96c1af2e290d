"""``facetlab convert``: the same polyhedron in another format."""

from dataclasses import replace

import click

from facetlab.cli import options as shared, polyhedra
from facetlab.cli.console import show, show_json
from facetlab.core.instance import Instance
from facetlab.core.polytope import Limits, Polytope
from facetlab.core.representations import integer_solutions, projected
from facetlab.errors import InputError
from facetlab.formats.polyhedra.content import Content
from facetlab.formats.polyhedra.output import Format, format_for
from facetlab.formats.programs import with_integers
from facetlab.geometry.hull import HullOptions
from facetlab.geometry.polyhedron import Generators
from facetlab.runtime import notes
from facetlab.wording import count


def _converted(given: Content, target: Format, limits: Limits, options: HullOptions) -> Content:
    """Return the content on the side that a format holds. A hull is the last resort."""
    body, kept = given.body, given.projection or range(len(given.names))
    names = tuple(given.names[j] for j in kept)
    if isinstance(body, Generators):
        if not target.holds_rows:
            return replace(given, names=names, body=projected(body, kept))
    elif target.holds_rows is False and body.has_integers:
        return replace(given, names=names, body=integer_solutions(body, kept, limits))
    elif target.holds_rows is not False and given.projection is None:
        if given.search_bounds and target.name != "ieq":
            return with_integers(given, "") if target.holds_integers else polyhedra.noted(given)
        return given
    found = polyhedra.complete(polyhedra.described(given, limits, options))
    return replace(
        polyhedra.side_of(found, as_rows=target.holds_rows is not False), notes=found.notes
    )


def _counts(content: Content) -> dict[str, int]:
    body = content.body
    if isinstance(body, Generators):
        return {"point": len(body.vertices), "ray": len(body.rays), "line": len(body.lines)}
    return {"row": len(body.rows)}


@click.command("convert")
@click.argument("paths", metavar="[INSTANCE] TARGET", nargs=-1)
@click.option("-o", "--output", metavar="TARGET", help="Another way to name the target.")
@polyhedra.format_option
@shared.instance_options
@polyhedra.integer_option
@shared.limit_options
@shared.hull_options
@shared.json_option
def command(
    paths: tuple[str, ...],
    output: str | None,
    to: str | None,
    flags: shared.InstanceFlags,
    integer: bool | None,
    limits: Limits,
    options: HullOptions,
    as_json: bool,
) -> int:
    """Write a polyhedron, a program or an instance's points in another format.

    A hull is computed only if the target holds the other description. With --to and no TARGET,
    the file goes to standard output.

    $ facetlab convert --model connected-subgraph --graph cycle:5 cycle.poi
    $ facetlab convert cycle.poi --to lp
    """
    names = [*([None] if flags.given else []), *paths, *([output] if output else [])]
    names += ["-"] * (to is not None and len(names) == 1)
    if len(names) != 2 or names[1] is None:
        raise InputError("Give a source, as a file or by --model and --graph, and one target.")
    source, path = names[0], names[1]
    if path == "-" and as_json:
        raise InputError("Standard output takes either JSON or the file; name a target file.")
    target = format_for(path, to)
    given = polyhedra.read_input(source, flags, integer, limits, options)
    if isinstance(given, Instance):
        points = Polytope(given, limits=limits).points
        spanning = Generators(len(given.variables), points, points.rays)
        given = Content(given.variable_names, spanning, named=True)
    content = _converted(given, target, limits, options)
    notes.tell(*content.notes)
    polyhedra.save(target.text(content), path)
    counts = _counts(content)
    if as_json:
        sizes = {f"{noun}s": number for noun, number in counts.items()}
        about = {"file": path, "format": target.name, "variables": list(content.names)}
        show_json({"version": 1, **about, **sizes, "notes": list(content.notes)})
        return 0
    if path != "-":
        held = ", ".join(count(number, noun) for noun, number in counts.items() if number)
        show(f"Wrote {path}: {held or 'no entries'} in {count(len(content.names), 'variable')}.")
    return 0
