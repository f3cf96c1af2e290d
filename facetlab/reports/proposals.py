"""The families that `generalise` proposes: for the terminal, and as a page with pictures."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from facetlab.discovery.patterns.proposals import Generalisation, Proposal, Unfitted
from facetlab.reports.document import (
    Block,
    Card,
    Document,
    Formula,
    Gallery,
    Heading,
    Paragraph,
    Table,
)
from facetlab.reports.pictures.drawing import draw
from facetlab.reports.terminal import table
from facetlab.reports.typeset import TypesetRow
from facetlab.wording import count

_MOST_LINES, _MOST_UNFITTED = 12, 10


def _ranges(sizes: Sequence[Mapping[str, int | str]]) -> str:
    spans = {name: [own[name] for own in sizes] for name in sizes[0]}
    words = (
        f"{name} {own[0]}" if len(set(own)) == 1 else f"{name} {min(own)} to {max(own)}"
        for name, own in spans.items()
    )
    return f"{count(len(sizes), 'instance')} ({', '.join(words)})"


def _evidence(proposal: Proposal) -> list[tuple[str, str]]:
    return [
        ("Fitted on", _ranges(proposal.fitted_on)),
        ("Tested on", _ranges(proposal.tested_on)),
        (
            "Attacked on",
            f"random variants of those, and {count(proposal.attacked_on, 'small instance')}",
        ),
        *[("Assumed", "that large instances are closed under subsets or supersets, like the small")]
        * proposal.assumes_closure,
    ]


def _seen(entry: Unfitted) -> list[list[Any]]:
    """Return the table of the facets that were found on the grown instances."""
    cells = list(dict.fromkeys(cell for line in entry.table for cell in line["coefficients"] or ()))
    rows = [
        [
            *line["sizes"].values(),
            *((line["coefficients"] or {}).get(cell, "") for cell in cells),
            "no facet" if line["rhs"] is None else line["rhs"],
        ]
        for line in entry.table
    ]
    return [[*entry.table[0]["sizes"], *cells, "rhs"], *rows[:_MOST_LINES]] if rows else []


def _lines(found: Generalisation) -> Iterator[str]:
    yield str(found)
    for proposal in found.proposals:
        family = proposal.family
        yield from (
            "",
            f"{family.name}, CONJECTURED ({count(proposal.facets, 'facet')}): {family.formula}",
        )
        yield f"    {family.statement}"
        yield from (f"    {label} {text}." for label, text in _evidence(proposal))
    shown = sorted(found.unfitted, key=lambda entry: not entry.table)[:_MOST_UNFITTED]
    for entry in shown:
        start = "Nothing fits" if entry.table else "Left is"
        yield ""
        yield f"{start} {entry.seed} ({count(entry.seed.size, 'facet')}). {entry.reason}"
        yield from ("    " + line for line in (table(_seen(entry)) if entry.table else ()))
    if more := len(found.unfitted) - len(shown):
        yield from ("", f"Left without a proposal: {count(more, 'more orbit')}; --json says why.")


def proposals_text(found: Generalisation) -> str:
    """Return each proposal with its evidence, and what was seen of the facets that are left."""
    return "\n".join(_lines(found))


def proposals_document(found: Generalisation) -> Document:
    """Return a card for each proposal, and the tables of the facets that are left."""
    cards = [
        Card(
            name=own.family.name,
            title=f"{own.family.name} (conjectured)",
            aside=count(own.facets, "facet"),
            scene=draw(own.example.instance, member=own.example, bound=False),
            relation=TypesetRow(own.example.instance, own.example.inequality),
            formula=Formula(own.family.latex, own.family.formula),
            lines=[("Statement", own.family.statement), *_evidence(own)],
        )
        for own in found.proposals
    ]
    blocks: list[Block] = [Gallery(cards)] if cards else []
    blocks += [Heading("Where nothing fits")] if found.unfitted else []
    for entry in found.unfitted:
        blocks.append(Paragraph(f"{entry.seed}. {entry.reason}"))
        blocks += [Table(_seen(entry))] if entry.table else []
    return Document(f"Conjectured families of the {found.model.name} polytope", str(found), blocks)
