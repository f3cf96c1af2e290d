"""A page for each model and for each of its families, from their own data and docstrings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from facetlab.bibliography import BIBLIOGRAPHY, TEXTS
from facetlab.claims import Claim
from facetlab.classify.result import Orbit, Result
from facetlab.core.family import Family, Member
from facetlab.core.model import Model
from facetlab.reports.commands import facets_command
from facetlab.reports.derivations import instance_text
from facetlab.reports.document import Card, Document
from facetlab.reports.instance import orbit_card
from facetlab.reports.ledger import KINDS
from tools.site import contents
from tools.site.descriptions import Description, described, summary, symbols
from tools.site.frame import Site, every_family, family_path, model_path
from tools.site.prose import Setter, slug
from tools.site.specimens import specimen

_NUMBERED = re.compile(r"\b(Theorem|Proposition|Lemma|Corollary)s? ([\d.]*\d)(?: and ([\d.]*\d))?")


class Statement(NamedTuple):
    """A claim or a conjecture that a family's page quotes."""

    claim: Claim
    status: str
    proof: str = ""


def _status(claim: Claim) -> str:
    if claim.expected == "holds":
        return f"holds on its range, {claim.holds_as}".removesuffix(", ")
    kind = f": {KINDS[claim.kind]}" if claim.kind else ""
    return claim.expected.replace("-", " ") + kind


def _statements(site: Site, model: Model, family: Family, text: Description) -> Iterator[Statement]:
    """Yield the conjectures about a family, and the paper's statements that it cites."""
    paper, said = contents.paper_of(model.name), " ".join(text.validity + text.remarks)
    for id, guess in site.conjectures.items():
        name = id.partition("/")[2]
        about = guess.model.name == model.name and name.startswith(f"{slug(family.name)}-facet")
        if about or f"``{id}``" in said or (id.startswith(paper) and f"``{name}``" in said):
            status = "proved, by a model-written proof" if guess.proof else "not proved"
            yield Statement(guess, "refuted" if guess.expected == "fails" else status, guess.proof)
    cited = [
        f"{paper}/{kind.lower()}-{number}"
        for kind, *numbers in _NUMBERED.findall(" ".join(text.validity))
        for number in numbers
    ]
    for claim in (site.claims[id] for id in dict.fromkeys(cited) if id in site.claims):
        yield Statement(claim, _status(claim))
        repairs = (other for other in site.claims.values() if other.repairs == claim.id)
        yield from (Statement(repair, f"our repair; {_status(repair)}") for repair in repairs)


def _card(member: Member, is_facet: bool) -> Card:
    instance = member.instance
    orbit = Orbit(
        instance=instance,
        inequality=member.inequality,
        size=1,
        status="explained",
        families=(member,),
    )
    card = orbit_card(orbit, None)
    witness = [line for line in card.lines[1:] if line[1] != member.family.source]
    return replace(
        card,
        name="example",
        title="A facet in this family" if is_facet else "A member of this family",
        aside="",
        formula=None,
        lines=[("Instance", instance_text(instance)), *witness],
        command=facets_command(instance),
    )


def _write_family(site: Site, model: Model, family: Family, results: Sequence[Result]) -> None:
    places, text = site.places("../../"), described(family)
    paper = contents.paper_of(model.name)
    short = {id.partition("/")[2]: at for id, at in places.items() if id.startswith(f"{paper}/")}
    found, added = specimen(model, family, results), family in model.added_families
    cited = family.references if added else (TEXTS[paper], *family.references)
    site.write(
        family_path(model, family),
        Document(f"The {family.name} inequalities", "", []),
        "family.html",
        model=model,
        family=family,
        added=added,
        text=text,
        setter=Setter(short | places),
        places=places,
        symbols=symbols(model, family),
        statements=list(_statements(site, model, family, text)),
        card=_card(*found) if found else None,
        sources=[BIBLIOGRAPHY[key] for key in cited],
        twins=[
            (other.name, family_path(other, twin))
            for other in site.models
            for twin in every_family(other)
            if other is not model and twin.name == family.name and not family.trivial
            if contents.paper_of(other.name) == paper
        ],
    )


def write_families(site: Site, model: Model, results: Sequence[Result]) -> None:
    """Write a model's page and its families', with pictures from some of its results."""
    for family in every_family(model):
        _write_family(site, model, family, results)
    written = {site.folder / family_path(model, family) for family in every_family(model)}
    for stale in set((site.folder / "families" / model.name).glob("*.html")) - written:
        stale.unlink()
    subtitle = f"{model.description[:1].upper()}{model.description[1:]}."
    site.write(
        model_path(model),
        Document(f"The {model.name} polytope", subtitle, []),
        "model.html",
        model=model,
        summary=summary(model),
        setter=Setter(),
    )
