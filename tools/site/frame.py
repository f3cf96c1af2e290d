"""The site's map, and the frame of links round each page."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import ChoiceLoader, Environment, FileSystemLoader
from markupsafe import Markup

from facetlab.claims import Claim
from facetlab.claims.conjecture import Conjecture
from facetlab.core.family import Family
from facetlab.core.model import Model
from facetlab.discovery.conjectures import load_conjectures
from facetlab.discovery.ledger import select
from facetlab.files import write_atomically
from facetlab.models import get_model
from facetlab.reports.document import Document
from facetlab.reports.writers import html
from tools.site import contents
from tools.site.prose import Article, formulas, slug

CONJECTURES = Path(__file__).parents[2] / "conjectures"

# The Markdown pages that come first, in this order. The first three stand in the menu.
_LEADING = ("errata", "ledger", "conjectures", "shares")


class Stop(NamedTuple):
    """A page, by its path within the site."""

    path: str
    title: str


def every_family(model: Model) -> tuple[Family, ...]:
    """Return a model's own families, and then the added ones."""
    return (*model.families, *model.added_families)


def family_path(model: Model, family: Family) -> str:
    """Return the path of a family's page."""
    return f"families/{model.name}/{slug(family.name)}.html"


def model_path(model: Model) -> str:
    """Return the path of a model's page."""
    return f"models/{model.name}.html"


@cache
def _templates() -> Environment:
    shared = html.templates()
    assert shared.loader is not None
    own = FileSystemLoader(Path(__file__).with_name("templates"))
    environment = shared.overlay(loader=ChoiceLoader([own, shared.loader]), cache_size=50)
    environment.filters = shared.filters | {"formulas": lambda text: Markup(formulas(text))}
    return environment


@dataclass(frozen=True)
class Site:
    """A folder, with the Markdown pages that are in it and the pages that the site adds."""

    folder: Path

    @cached_property
    def models(self) -> list[Model]:
        """The models that have pages."""
        return [get_model(survey.model) for survey in contents.SURVEYS]

    @cached_property
    def claims(self) -> dict[str, Claim]:
        """The papers' statements, by id."""
        return {claim.id: claim for claim in select()}

    @cached_property
    def conjectures(self) -> dict[str, Conjecture]:
        """Our conjectures, by id."""
        return {filed.conjecture.id: filed.conjecture for filed in load_conjectures(CONJECTURES)}

    @cached_property
    def articles(self) -> dict[str, Article]:
        """The Markdown pages, by name."""
        names = {page.stem for page in self.folder.glob("*.md")} - {"README"}
        ordered = [*(name for name in _LEADING if name in names), *sorted(names - {*_LEADING})]
        ids = frozenset([*self.claims, *self.conjectures])
        return {name: Article(self.folder / f"{name}.md", ids) for name in ordered}

    def places(self, root: str = "") -> dict[str, str]:
        """Return the link to each claim and conjecture: to its entry, or else to its row."""
        pages = list(self.articles.values())[::-1]
        anchors = [*((a, a.rows) for a in pages), *((a, a.entries) for a in pages)]
        return {id: f"{root}{a.name}.html#{at}" for a, found in anchors for id, at in found.items()}

    def chapter(self, model: Model) -> Iterator[Stop]:
        """Yield a model's own page, its examples, its census and its atlas."""
        yield Stop(model_path(model), "Families")
        for example in contents.examples_of(model.name):
            yield Stop(f"instances/{example.name}.html", example.title)
        yield Stop(f"census/{model.name}.html", "Census")
        yield Stop(f"atlas/{model.name}.html", "Atlas")

    @cached_property
    def tour(self) -> list[Stop]:
        """Every page, in the order in which "next" leads through them."""
        stops = [Stop("index.html", "Overview")]
        stops += [Stop(f"{name}.html", article.title) for name, article in self.articles.items()]
        for model in self.models:
            first, *rest = self.chapter(model)
            stops.append(Stop(first.path, model.name))
            stops += [Stop(family_path(model, f), f.name) for f in every_family(model)]
            stops += [Stop(stop.path, f"{stop.title}: {model.name}") for stop in rest]
        return stops

    def write_style(self) -> None:
        """Write the style sheet that the pages share."""
        style = html.assets(_templates(), ["report.css", "site.css"])
        write_atomically(self.folder / "site.css", str(style))

    def write(
        self,
        path: str,
        document: Document,
        template: str = "frame.html",
        *,
        model: Model | None = None,
        **context: Any,
    ) -> None:
        """Write a page, with the menu, its model's pages and its neighbours round it."""
        root, at = "../" * path.count("/"), [stop.path for stop in self.tour].index(path)
        links = {"": root + model_path(model)} if model else {}
        if model:
            links |= {f.name: root + family_path(model, f) for f in every_family(model)}
        menu = [Stop(f"{n}.html", n.capitalize()) for n in _LEADING[:3] if n in self.articles]
        text = html.page(
            document,
            template=_templates().get_template(template),
            links=links,
            root=root,
            path=path,
            menu=[Stop("index.html", "Overview"), Stop("index.html#models", "Models"), *menu],
            model=model,
            chapter=list(self.chapter(model)) if model else [],
            previous=self.tour[at - 1] if at else None,
            next=self.tour[(at + 1) % len(self.tour)],
            **context,
        )
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self.folder / path, text)
