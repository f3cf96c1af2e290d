"""Claims and their outcomes in words, and for the terminal."""

import json
import shlex
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from facetlab.claims import Claim, Outcome
from facetlab.claims.claim import Verdict
from facetlab.reports.writers.markdown import escaped
from facetlab.wording import count

Checked = tuple[Claim, Outcome]

#: Each kind of failure as a noun.
KINDS = {
    "error": "an error",
    "slip": "a slip",
    "reading": "a literal reading",
    "text-damage": "damage to the text",
}
VERDICTS: tuple[Verdict, ...] = ("holds", "fails", "undecided", "not-checkable")


def replay_command(command: str, claim: Claim, counterexample: Mapping[str, Any]) -> str:
    """Return the command line that checks a claim on its counterexample alone."""
    case = json.dumps(counterexample["case"], separators=(",", ":"))
    return shlex.join(["facetlab", command, claim.id, "--case", case])


def _flat(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_flat(entry)}" for key, entry in value.items()) + "}"
    return "[" + ", ".join(map(_flat, value)) + "]" if isinstance(value, list) else str(value)


def counterexample_text(counterexample: Mapping[str, Any]) -> str:
    """Return a counterexample on one line."""
    case = {key: v for key, v in counterexample["case"].items() if key not in ("version", "model")}
    parts = []
    if "model" in counterexample["case"] and case.keys() >= {"nodes", "edges"}:
        edges = " ".join(f"{u}-{v}" for u, v in case.pop("edges"))
        parts.append(f"{count(len(case.pop('nodes')), 'node')}, edges {edges or 'none'}")
    entries = [*case.items(), *counterexample["detail"].items()]
    return "; ".join(parts + [f"{key} = {_flat(value)}" for key, value in entries])


def directions_text(outcome: Outcome) -> str:
    """Return how many trials each direction had, and how it fared if there are two."""
    parts = [
        count(d.trials, "trial")
        if d.name == "statement"
        else f"{d.name}: {d.verdict}, {count(d.trials, 'trial')}"
        for d in outcome.directions
    ]
    if outcome.cut_short:
        parts.append(f"{count(outcome.cut_short, 'case')} cut short")
    return "; ".join(parts) or "no trial"


def outcome_lines(claim: Claim, outcome: Outcome, *, command: str = "verify") -> Iterator[str]:
    """Yield the terminal's lines under a claim's verdict."""
    if outcome.verdict == "not-checkable":
        yield claim.note
        return
    yield f"{'on' if outcome.verdict == 'holds' else 'range:'} {outcome.range}"
    yield f"{count(outcome.cases, 'case')}; {directions_text(outcome)}"
    for direction in outcome.directions:
        if direction.counterexample:
            which = "" if direction.name == "statement" else f" to '{direction.name}'"
            yield f"counterexample{which}: {counterexample_text(direction.counterexample)}"
            yield f"replay: {replay_command(command, claim, direction.counterexample)}"


def verdict_words(claim: Claim, outcome: Outcome) -> str:
    """Return a verdict with what qualifies it: the form that holds, or the kind of failure."""
    if outcome.verdict == "holds":
        return f"holds {claim.holds_as}".rstrip()
    if outcome.verdict != "fails" or claim.expected != "fails":
        return outcome.verdict
    if claim.ours:
        return "fails (our own variant; no erratum)"
    if claim.kind in ("reading", "text-damage"):
        return f"fails ({KINDS[claim.kind]}; no erratum)"
    return "fails (a recorded erratum" + (f": {KINDS[claim.kind]})" if claim.kind else ")")


def statement_text(claim: Claim) -> str:
    """Return a claim's statement and hypotheses, in Markdown."""
    assumed = f" Hypotheses: {claim.hypotheses}" if claim.hypotheses else ""
    return escaped(claim.statement + assumed)


def terminal_text(checked: Sequence[Checked], *, against_record: bool = True) -> str:
    """Return each verdict with its range, and then the counts."""
    lines = []
    for claim, outcome in checked:
        differs = against_record and outcome.verdict != claim.expected
        remark = f" (MISMATCH: recorded as {claim.expected})" if differs else ""
        lines += [f"{claim.id}: {verdict_words(claim, outcome)}{remark}", f"    {claim.statement}"]
        lines += [f"    {line}" for line in outcome_lines(claim, outcome)]
        if outcome.verdict == claim.expected == "fails" and claim.note:
            lines.append(f"    note: {claim.note}")
    tally = Counter(outcome.verdict for _, outcome in checked)
    summary = ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS)
    wrong = [claim.id for claim, outcome in checked if outcome.verdict != claim.expected]
    lines += ["", f"{count(len(checked), 'claim')}: {summary}."]
    failing = (claim for claim, outcome in checked if outcome.verdict == "fails")
    kinds = Counter("ours" if claim.ours else claim.kind for claim in failing)
    if parts := [f"{kinds[kind]} {kind}" for kind in (*KINDS, "ours") if kinds[kind]]:
        lines.append(f"Failing claims by kind: {', '.join(parts)}.")
    if against_record:
        lines.append(f"Not as recorded: {', '.join(wrong)}." if wrong else "All as recorded.")
    return "\n".join(lines)
