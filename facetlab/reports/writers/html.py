"""A document as one HTML file that needs nothing else, or as a fragment for a notebook."""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from facetlab.core import notation
from facetlab.json_types import JsonObject
from facetlab.reports.document import (
    REPORT_VERSION,
    Block,
    Document,
    FamilyNames,
    Gallery,
    Table,
    cell_text,
)
from facetlab.reports.pictures.drawing import colour_key
from facetlab.reports.pictures.svg import to_svg
from facetlab.reports.typeset import TypesetRow, mathml, one_line, variable_parts

if TYPE_CHECKING:
    from jinja2 import Environment, Template


def _column_width(gallery: Gallery) -> int:
    """Return the least width of a card at which most pictures are hardly scaled down."""
    widths = sorted(card.scene.width for card in gallery.cards) or [0]
    width = min(520, max(270, round(0.86 * widths[len(widths) * 3 // 4]) + 28))
    return 2 * width if any(card.inset for card in gallery.cards) else width


def _sparse(coefficients: Sequence[int]) -> list[tuple[int, str]]:
    # As text, since a script's numbers have only 53 bits.
    return [(column, str(a)) for column, a in enumerate(coefficients) if a]


def _shown_row(relation: TypesetRow) -> str:
    coefficients, sense, rhs = notation.oriented(relation.row, relation.sense)
    return " ".join([sense, str(rhs), *(f"{j}:{a}" for j, a in _sparse(coefficients))])


def _search_data(gallery: Gallery) -> JsonObject:
    """Return the variables, the group and the equations, as search.js reads them."""
    assert gallery.under
    instance = next(card.relation.instance for card in gallery.cards if card.relation)
    return {
        "variables": [
            [name, *variable_parts(instance, column), instance.variables[column].ordered]
            for column, name in enumerate(instance.variable_names)
        ],
        "generators": [list(map(int, images)) for images in gallery.under.generators],
        "equations": [[_sparse(row.coefficients), str(row.rhs)] for row in gallery.under.equations],
    }


@cache
def templates() -> "Environment":
    """Return the Jinja environment, whose ``page.html`` a site may extend."""
    from jinja2 import Environment, PackageLoader, StrictUndefined
    from markupsafe import Markup

    environment = Environment(
        loader=PackageLoader("facetlab.reports.writers"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: one_line(value) if type(value) is str else value,
    )
    environment.filters |= {
        "kind": lambda thing: type(thing).__name__,
        "svg": lambda scene: Markup(to_svg(scene, backdrop=False)),
        "mathml": lambda latex: Markup(mathml(latex)),
        "typeset": lambda relation: Markup(relation.html()),
        "cell_text": cell_text,
        "column_width": _column_width,
        "shown_row": _shown_row,
        "search_data": _search_data,
    }
    environment.globals["colour_key"] = colour_key
    return environment


def assets(environment: "Environment", names: Sequence[str]) -> str:
    """Return some style sheets or scripts of a Jinja environment, as one text."""
    from markupsafe import Markup

    assert environment.loader is not None
    sources = (environment.loader.get_source(environment, name)[0] for name in names)
    return Markup("".join(sources).replace("\r\n", "\n"))


def _anchors(document: Document) -> dict[str, str]:
    """Return a link to each family that a table of the document defines."""
    cells = (c for b in document.blocks if isinstance(b, Table) for row in b.rows for c in row)
    names = [c.names[0] for c in cells if isinstance(c, FamilyNames) and c.defined]
    return {name: f"#family-{number}" for number, name in enumerate(names, 1)}


def page(
    document: Document,
    *,
    template: "Template | None" = None,
    links: Mapping[str, str] | None = None,
    **context: object,
) -> str:
    """Return a whole page. Its policy lets it load nothing, and run no script but its own.

    A site passes a `template` that extends ``page.html``, and the `links` to its families' pages,
    where the key "" leads to the list of them all.
    """
    template = template or templates().get_template("page.html")
    searchable = any(isinstance(b, Gallery) and b.under for b in document.blocks)
    script = assets(template.environment, ["copy.js", *["search.js", "gallery.js"] * searchable])
    return template.render(
        document=document,
        version=REPORT_VERSION,
        links=_anchors(document) if links is None else links,
        style=assets(template.environment, ["report.css"]),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **context,
    )


def fragment(blocks: Sequence[Block]) -> str:
    """Return blocks as one element, whose style rules reach nothing outside it."""
    template = templates().get_template("fragment.html")
    return template.render(blocks=blocks, links={}, style=assets(templates(), ["report.css"]))
