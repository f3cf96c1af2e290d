"""The site's first page: what facetlab is, which papers these are, and what was found."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from facetlab.bibliography import BIBLIOGRAPHY, TEXTS
from facetlab.discovery.census import Census
from facetlab.files import read_text, write_atomically
from facetlab.reports import record
from facetlab.reports.document import REPORT_VERSION, Document
from facetlab.reports.typeset import percent
from facetlab.reports.writers.markdown import escaped
from tools.site import contents
from tools.site.frame import Site
from tools.site.prose import scenes_of

_TOTALS = "census/totals.json"

_README = """# Reports

Open [index.html](index.html) in a browser. It leads to every page: each family of inequalities,
the papers' examples, a census and an atlas of each model, and the pages below, typeset. The site
works from disk and loads nothing. `nox -s reports` generates it.

"""


def write_totals(site: Site, censuses: Sequence[Census]) -> None:
    """Keep each census's totals, so that the index can be written without the censuses."""
    totals = {
        census.model: {"range": "; ".join(text for text, _ in census.sweeps())}
        | {
            name: sum(getattr(row, name) for row in census.rows())
            for name in ("instances", "facets", "unexplained")
        }
        for census in censuses
    }
    data = {"version": REPORT_VERSION, "totals": totals}
    write_atomically(site.folder / _TOTALS, json.dumps(data, indent=1) + "\n")


def _totals(site: Site) -> Mapping[str, Any]:
    path = site.folder / _TOTALS
    return json.loads(read_text(path))["totals"] if path.exists() else {}


def _findings(site: Site) -> dict[str, Any] | None:
    if not (site.folder / record.RECORD).exists():
        return None
    checked = record.read_record(site.folder)
    errata = [finding for finding in record.findings(checked) if finding.is_erratum]
    printed = [outcome.verdict for claim, outcome in checked if not (claim.ours or claim.repairs)]
    return {
        "statements": len(printed),
        "verdicts": Counter(printed),
        "errors": [finding.claim for finding in errata if finding.kind == "error"],
        "slips": sum(finding.kind == "slip" for finding in errata),
    }


def write_index(site: Site) -> None:
    """Write ``index.html``, and ``README.md`` for a code host."""
    picture = site.folder / "picture.svg"
    guesses = site.conjectures.values()
    papers = dict.fromkeys(contents.paper_of(model.name) for model in site.models)
    site.write(
        "index.html",
        Document("Five papers on polytopes, facet by facet", "", []),
        "index.html",
        picture=Markup(scenes_of(picture)) if picture.exists() else "",
        findings=_findings(site),
        conjectures=Counter(
            "refuted" if c.expected == "fails" else "proved" if c.proof else "open" for c in guesses
        ),
        totals=_totals(site),
        papers=[
            (
                BIBLIOGRAPHY[TEXTS[paper]],
                [m for m in site.models if contents.paper_of(m.name) == paper],
            )
            for paper in papers
        ],
        site=site,
        places=site.places(),
        percent=percent,
    )
    pages = (f"- [{escaped(a.title)}]({name}.md)\n" for name, a in site.articles.items())
    write_atomically(site.folder / "README.md", _README + "".join(pages))
