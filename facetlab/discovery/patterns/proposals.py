"""What `generalise` returns: the proposals, the facets that are left, and a plugin."""

from dataclasses import dataclass, field
from pprint import pformat
from typing import Any

from facetlab.core import notation
from facetlab.core.family import Member
from facetlab.core.model import Model
from facetlab.core.polytope import Polytope
from facetlab.discovery.patterns.family import PatternFamily
from facetlab.display import Displayable
from facetlab.geometry.rows import Inequality
from facetlab.plugins import file_of
from facetlab.wording import count


@dataclass(frozen=True)
class Seed:
    """One facet to generalise, which stands for `size` facets."""

    polytope: Polytope
    row: Inequality
    size: int = 1

    def __str__(self) -> str:
        return notation.written(self.row, self.polytope.instance.variable_names)


@dataclass(frozen=True, repr=False)
class Proposal:
    """A conjectured family, the sizes that it was fitted and tested on, and the facets it holds."""

    family: PatternFamily
    pattern: dict[str, Any]
    fitted_on: list[dict[str, int | str]]
    tested_on: list[dict[str, int | str]]
    #: The small instances of the model on which it was attacked as well.
    attacked_on: int
    #: A member for one of the facets that were given.
    example: Member
    #: Whether larger instances were listed as if closed under subsets or supersets; see `Shelf`.
    assumes_closure: bool
    facets: int = 0

    def __repr__(self) -> str:
        return f"<conjectured: {self.family.formula}, with {count(self.facets, 'facet')}>"

    def to_json(self) -> dict[str, Any]:
        """Return the proposal as a JSON object."""
        family, example = self.family, self.example
        told = {key: getattr(family, key) for key in ("name", "statement", "formula", "latex")}
        own = ("facets", "fitted_on", "tested_on", "attacked_on", "assumes_closure", "pattern")
        shown = example.to_json() | example.inequality.to_json()
        return (
            told
            | {"status": "conjectured", "example": shown | {"instance": example.instance.to_json()}}
            | {key: getattr(self, key) for key in own}
        )


@dataclass(frozen=True)
class Unfitted:
    """A facet that no proposal holds, why, and for each instance grown from it what was found."""

    seed: Seed
    reason: str
    table: list[dict[str, Any]] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        """Return the facet, the reason and the table."""
        return self.seed.row.to_json() | {
            "instance": self.seed.polytope.instance.to_json(),
            "text": str(self.seed),
            "size": self.seed.size,
            "reason": self.reason,
            "table": self.table,
        }


@dataclass(frozen=True, repr=False)
class Generalisation(Displayable):
    """The families proposed, those that hold most facets first, and the facets that are left."""

    model: Model
    proposals: tuple[Proposal, ...]
    unfitted: tuple[Unfitted, ...]
    facet_count: int

    @property
    def families(self) -> tuple[PatternFamily, ...]:
        """The proposals' families, for `Model.with_families`."""
        return tuple(proposal.family for proposal in self.proposals)

    def __str__(self) -> str:
        held = self.facet_count - sum(entry.seed.size for entry in self.unfitted)
        families = count(len(self.proposals), "conjectured family", "conjectured families")
        return (
            f"{self.model.name}: {families}, with {held:,} of {count(self.facet_count, 'facet')}."
        )

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab generalise --json`` prints."""
        return {
            "version": 1,
            "model": self.model.name,
            "facet_count": self.facet_count,
            "families": [proposal.to_json() for proposal in self.proposals],
            "unfitted": [entry.to_json() for entry in self.unfitted],
        }

    def plugin(self) -> str:
        """Return a plugin that adds the families to the model. Users' names are only its data."""
        lines = ['"""Families that facetlab generalise proposed. Each is a conjecture."""', ""]
        lines += ["import facetlab", ""]
        if (path := file_of(self.model)) is not None:
            lines.append(f"if {self.model.name!a} not in facetlab.model_names():")
            lines.append(f"    facetlab.load_plugin({path!a})")
        lines += [f"MODEL = facetlab.get_model({self.model.name!a})", ""]
        lines.append("FAMILIES = [")
        for proposal in self.proposals:
            lines += [
                f"    # {ascii(proposal.family.formula)[1:-1]}",
                "    facetlab.PatternFamily(",
            ]
            lines += [f"        {proposal.family.name!a},", "        {"]
            for key, value in proposal.pattern.items():
                text = f"{key!a}: {pformat(value, width=76, sort_dicts=False)},"
                first, *rest = text.split("\n")
                lines += [" " * 12 + first, *(" " * (16 + len(key)) + line for line in rest)]
            lines += ["        },", "    ),"]
        lines += ["]", "", "MODELS = [MODEL.with_families(*FAMILIES)]"]
        if self.proposals:
            lines += ["", "# `facetlab conjectures` on this file attacks their validity."]
            lines.append("CONJECTURE = FAMILIES[0].conjecture(MODEL, *FAMILIES[1:])")
        return "\n".join(lines) + "\n"
