"""Claims and their outcomes: for the terminal, and as the pages of the ledger and the errata."""

import json
import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from facetlab.claims import Claim, Outcome
from facetlab.files import write_atomically
from facetlab.reports.writers.markdown import escaped, markdown_table
from facetlab.wording import count

Checked = tuple[Claim, Outcome]

VERDICTS = ("holds", "fails", "undecided", "not-checkable")


def replay_command(command: str, claim: Claim, counterexample: Mapping[str, Any]) -> str:
    """Return the command line that checks a claim on its counterexample alone."""
    case = json.dumps(counterexample["case"], separators=(",", ":"))
    return shlex.join(["facetlab", command, claim.id, "--case", case])


def _flat(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_flat(entry)}" for key, entry in value.items()) + "}"
    return "[" + ", ".join(map(_flat, value)) + "]" if isinstance(value, list) else str(value)


def counterexample_text(counterexample: Mapping[str, Any]) -> str:
    """Return a counterexample on one line."""
    case = {key: v for key, v in counterexample["case"].items() if key not in ("version", "model")}
    parts = []
    if "model" in counterexample["case"]:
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


def _tally(checked: Sequence[Checked]) -> Counter[str]:
    return Counter(outcome.verdict for _, outcome in checked)


def terminal_text(checked: Sequence[Checked], *, against_record: bool = True) -> str:
    """Return each verdict with its range, and then the counts."""
    lines = []
    for claim, outcome in checked:
        differs = against_record and outcome.verdict != claim.expected
        remark = " (a recorded erratum)" if outcome.verdict == claim.expected == "fails" else ""
        remark = f" (MISMATCH: recorded as {claim.expected})" if differs else remark
        lines += [f"{claim.id}: {outcome.verdict}{remark}", f"    {claim.statement}"]
        lines += [f"    {line}" for line in outcome_lines(claim, outcome)]
    tally = _tally(checked)
    summary = ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS)
    wrong = [claim.id for claim, outcome in checked if outcome.verdict != claim.expected]
    lines += ["", f"{count(len(checked), 'claim')}: {summary}."]
    if against_record:
        lines.append(f"Not as recorded: {', '.join(wrong)}." if wrong else "All as recorded.")
    return "\n".join(lines)


def _by_paper(checked: Iterable[Checked]) -> list[tuple[str, list[Checked]]]:
    groups = groupby(checked, key=lambda entry: entry[0].id.partition("/")[0])
    return [(paper, list(entries)) for paper, entries in groups]


def statement_text(claim: Claim) -> str:
    """Return a claim's statement and hypotheses, in Markdown."""
    assumed = f" Hypotheses: {claim.hypotheses}" if claim.hypotheses else ""
    return escaped(claim.statement + assumed)


def _ledger_row(claim: Claim, outcome: Outcome) -> list[str]:
    name = escaped(claim.id.partition("/")[2] or claim.id)
    if outcome.verdict == "not-checkable":
        return [name, statement_text(claim), "not checkable", escaped(claim.note), ""]
    note = f" Note: {escaped(claim.note)}" if claim.note and outcome.verdict != "fails" else ""
    verdict = "**fails**" if outcome.verdict == "fails" else outcome.verdict
    cases = f"{outcome.cases:,} ({directions_text(outcome)})"
    return [name, statement_text(claim) + note, verdict, escaped(outcome.range), cases]


def ledger_page(checked: Sequence[Checked]) -> str:
    """Return every claim's verdict, range and cases, in Markdown."""
    papers = _by_paper(checked)
    totals = [
        [escaped(paper), len(entries), *(_tally(entries)[verdict] for verdict in VERDICTS)]
        for paper, entries in [*papers, ("all", list(checked))]
    ]
    blocks = [
        "# Ledger",
        "Generated by `nox -s reproduce`. A claim *holds on* its range, which is no proof. A sweep "
        "stops once every direction has a counterexample; the [errata](errata.md) give them. "
        "Repairs count as claims of their own.",
        markdown_table(["Paper", "Claims", *VERDICTS], totals),
    ]
    for paper, entries in papers:
        header = ["Claim", "Statement", "Verdict", "Range", "Cases"]
        rows = [_ledger_row(*entry) for entry in entries]
        blocks += [f"## {escaped(paper)}", markdown_table(header, rows)]
    return "\n\n".join(blocks) + "\n"


def counterexample_blocks(claim: Claim, outcome: Outcome, command: str) -> Iterator[str]:
    """Yield, in Markdown, each direction's counterexample and the command that replays it."""
    for direction in outcome.directions:
        which = "" if direction.name == "statement" else f' to "{direction.name}"'
        if direction.counterexample:
            text = escaped(counterexample_text(direction.counterexample))
            yield f"**Counterexample{which}.** {text}"
            yield "    " + replay_command(command, claim, direction.counterexample)
        else:
            yield f'The direction "{direction.name}": {direction.verdict} on the range.'


def errata_page(checked: Sequence[Checked]) -> str:
    """Return each failing statement with its counterexample and its repairs, in Markdown."""
    blocks = [
        "# Errata",
        "Generated by `nox -s reproduce`. Each counterexample is the first in its claim's range "
        "(see the [ledger](ledger.md)), which is ordered by nodes, then edges, then parameters. "
        "The papers were read as text taken from PDFs, so a failure may be damage to that text. "
        "Statements are checked as printed, so some entries record only a literal reading or a "
        "tacit hypothesis, and their notes say so.",
    ]
    for paper, entries in _by_paper(entry for entry in checked if entry[1].verdict == "fails"):
        blocks.append(f"## {escaped(paper)}")
        for claim, outcome in entries:
            blocks += [f"### {escaped(claim.id)}", f"**Statement.** {statement_text(claim)}"]
            blocks += counterexample_blocks(claim, outcome, "verify")
            blocks += [escaped(claim.note)] if claim.note else []
            blocks += [
                f"**Repair.** {statement_text(repair)} ({escaped(result)})"
                for repair, result in checked
                if repair.repairs == claim.id
            ] or ["**Repair.** None recorded."]
            blocks.append(
                f"**Damage to the text?** {'Possibly' if claim.text_damage else 'Unlikely'}."
            )
    return "\n\n".join(blocks) + "\n"


def write_pages(checked: Sequence[Checked], folder: Path) -> None:
    """Write ``ledger.md`` and ``errata.md`` into a folder."""
    write_atomically(folder / "ledger.md", ledger_page(checked))
    write_atomically(folder / "errata.md", errata_page(checked))
