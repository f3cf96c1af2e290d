"""The record of a run of the claims: its failures by cause, their pictures, and its files."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import lcm
from pathlib import Path
from typing import Any

from facetlab.claims import Claim, Outcome
from facetlab.claims.claim import Failure
from facetlab.claims.sweep import Direction
from facetlab.core import witness as witnesses
from facetlab.core.instance import Instance
from facetlab.discovery.ledger import select
from facetlab.errors import FacetlabError, InputError
from facetlab.files import read_text, write_atomically
from facetlab.formats.expressions import parse_row
from facetlab.formats.instances import instance_from_json
from facetlab.formats.json_files import parse_json
from facetlab.geometry.numbers import number_from_json
from facetlab.geometry.rows import Inequality
from facetlab.reports.ledger import Checked
from facetlab.reports.pictures.drawing import draw
from facetlab.reports.pictures.scene import Scene

RECORD_VERSION = 1
RECORD, DEEP_RECORD = "ledger.json", "ledger-deep.json"
_ORDER = ("error", None, "slip", "reading", "text-damage")
# The keys of a trial's detail that are drawn.
_ROWS, _VECTORS = ("row", "facet", "cut_off_by"), ("point", "vertex", "objective")


def is_erratum(claim: Claim) -> bool:
    """Say whether a claim's failure is held against its paper."""
    return not claim.ours and claim.kind not in ("reading", "text-damage")


@dataclass(frozen=True)
class Finding:
    """One cause of failure: the first claim that has it, the others, and the repairs of all."""

    claim: Claim
    outcome: Outcome
    also: Sequence[Checked]
    repairs: Sequence[Checked]

    @property
    def kind(self) -> Failure | None:
        """The gravest kind among its claims."""
        return min((self.claim.kind, *(claim.kind for claim, _ in self.also)), key=_ORDER.index)

    @property
    def is_erratum(self) -> bool:
        """Whether it belongs in the errata, and not among the ledger's notes."""
        return is_erratum(self.claim)


def findings(checked: Sequence[Checked]) -> list[Finding]:
    """Return the failures, one for each cause: errors first, and otherwise in the order given.

    An erratum, a note and a variant of ours never share an entry.
    """
    groups: dict[tuple[str, bool, bool], list[Checked]] = {}
    for claim, outcome in checked:
        if outcome.verdict == "fails":
            key = claim.same_cause_as or claim.id, claim.ours, is_erratum(claim)
            groups.setdefault(key, []).append((claim, outcome))
    found = []
    for group in groups.values():
        ids = {claim.id for claim, _ in group}
        repairs = [entry for entry in checked if entry[0].repairs in ids]
        found.append(Finding(*group[0], group[1:], repairs))
    return sorted(found, key=lambda finding: _ORDER.index(finding.kind))


def _drawn(instance: Instance, key: str, value: Any) -> tuple[Scene, str] | None:
    if key == "member":
        family = instance.model.family(value["name"])
        witness = witnesses.from_json(family.shape, value["witness"], instance)
        return draw(instance, member=family.member(instance, witness)), "the inequality"
    if key in _ROWS and isinstance(value, str):
        return draw(instance, parse_row(value, instance.variable_names)), "the inequality"
    if key in _VECTORS and isinstance(value, list):
        numbers = [number_from_json(entry) for entry in value]
        scale = lcm(*(number.denominator for number in numbers))
        if any(number > 0 for number in numbers):
            row = Inequality([int(scale * number) for number in numbers], 1)
            words = f"the {key}" + f" times {scale}" * (scale > 1)
            return replace(draw(instance, row, sense="<=", bound=False), title=words), words
    return None


def pictures(counterexample: Mapping[str, Any]) -> Iterator[tuple[Scene, str]]:
    """Yield a counterexample's instance and then its rows and points, each with a few words."""
    try:
        instance = instance_from_json(counterexample["case"])
    except FacetlabError:
        return  # The case is no instance, or its model is in no registry.
    yield draw(instance), "the instance"
    for key, value in counterexample["detail"].items():
        # A check may use these keys for something else, such as a row in other variables.
        with suppress(FacetlabError, LookupError, TypeError):
            if found := _drawn(instance, key, value):
                yield found


def _wording(claim: Claim) -> list[str]:
    return [claim.statement, claim.hypotheses]


def _entries(path: Path) -> dict[str, Any]:
    data = parse_json(read_text(path), str(path))
    if not isinstance(data, dict) or data.get("version") != RECORD_VERSION:
        raise InputError(f"{path} is no record of claims of version {RECORD_VERSION}.")
    claims = data.get("claims")
    if not isinstance(claims, dict) or not all(isinstance(e, dict) for e in claims.values()):
        raise InputError(f"{path} needs an object 'claims', with an object for each id.")
    return claims


def _outcome(claim: Claim, entry: Mapping[str, Any], path: Path) -> Outcome:
    try:
        directions = tuple(
            Direction(str(d["name"]), int(d["trials"]), d.get("counterexample"))
            for d in entry["directions"]
        )
        if entry["verdict"] not in ("holds", "fails", "undecided", "not-checkable"):
            raise ValueError(entry["verdict"])
        return Outcome(
            id=claim.id,
            verdict=entry["verdict"],
            expected=claim.expected,
            range=str(entry["range"]),
            cases=int(entry["cases"]),
            cut_short=int(entry["cut_short"]),
            directions=directions,
            counterexample=entry.get("counterexample"),
            kind=claim.kind if entry["verdict"] == "fails" else None,
            holds_as=claim.holds_as,
            ours=claim.ours,
        )
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{path}: the entry of {claim.id} is damaged.") from None


def read_record(folder: str | os.PathLike[str]) -> list[Checked]:
    """Return the claims that were checked when a folder's pages were written."""
    path = Path(folder, RECORD)
    entries = _entries(path)
    return [(c, _outcome(c, entries[c.id], path)) for c in select() if c.id in entries]


def read_deep(folder: str | os.PathLike[str], claims: Iterable[Claim]) -> dict[str, Outcome]:
    """Return the deep runs kept in a folder, less those whose claim or range has since changed."""
    path = Path(folder, DEEP_RECORD)
    entries = _entries(path) if path.exists() else {}
    return {
        claim.id: _outcome(claim, entry, path)
        for claim in claims
        if (entry := entries.get(claim.id))
        and claim.deep_range
        and (entry.get("wording"), entry.get("range")) == (_wording(claim), claim.deep_range.text)
    }


def _write(path: Path, earlier: Mapping[str, object], checked: Iterable[Checked]) -> None:
    entries = {**earlier, **{c.id: o.to_json() | {"wording": _wording(c)} for c, o in checked}}
    lines = (f"{json.dumps(id)}: {json.dumps(e, ensure_ascii=False)}" for id, e in entries.items())
    body = ",\n".join(lines)
    write_atomically(path, f'{{"version": {RECORD_VERSION}, "claims": {{\n{body}\n}}}}\n')


def write_record(checked: Sequence[Checked], folder: Path) -> None:
    """Write the outcomes into a folder, in place of those that were there."""
    _write(folder / RECORD, {}, checked)


def keep_deep(checked: Sequence[Checked], folder: Path) -> None:
    """Add the finished sweeps of deep ranges to those that a folder keeps."""
    path = folder / DEEP_RECORD
    deep = [(c, o) for c, o in checked if c.deep_range and o.range == c.deep_range.text]
    _write(path, _entries(path) if path.exists() else {}, deep)
