"""The record is fair: kinds, causes, what is ours, and the pages that show them."""

import json
import re
import shlex
from dataclasses import replace

import pytest

import facetlab
from facetlab.bibliography import BIBLIOGRAPHY, TEXTS
from facetlab.claims import Setting, graph_range, holds, listed_range, verify
from facetlab.discovery.ledger import select, verify_all
from facetlab.models import get_model, model_names
from facetlab.reports import record
from facetlab.reports.ledger import terminal_text
from facetlab.reports.ledger_pages import write_pages
from tests.support.shared import ROOT

MODEL = get_model("connected-subgraph")
TOY = Setting("toy", graph_range(MODEL, (3, 3)), graph_range(MODEL, (3, 4)))


def false(instance):
    yield holds(False, row=instance.inequality({0: 1, 2: 1}, "<=", 1), point=(1, 0, 1))


def true(instance):
    yield holds(True)


CLAIMS = [
    *TOY.claim("A <step>.", false, fails="Harmless.", kind="slip").claims("careless"),
    *TOY.claim("A word.", false, fails="Tacit.", kind="reading").claims("literal"),
    *TOY.claim("A theorem.", false, fails="Wrong.", kind="error").claims("grave"),
    *TOY.claim("A better theorem.", true, repairs="grave").claims("grave-repaired"),
    *TOY.claim("A corollary.", false, fails="So.", kind="slip", same_cause_as="grave").claims(
        "echo"
    ),
    *TOY.claim("A phrase.", false, fails="So.", kind="reading", same_cause_as="grave").claims(
        "pedantic"
    ),
    *TOY.claim("A variant.", false, fails="Ours.", kind="error", ours=True).claims("guess"),
    *TOY.claim("A formula.", false, fails="A lost bar.", kind="text-damage").claims("smudged"),
    *TOY.claim("A remark.", true, holds_as="for seeded rows").claims("sampled"),
]


def pages(folder, claims=CLAIMS, *, deep=False):
    write_pages([(claim, verify(claim, deep=deep)) for claim in claims], folder, deep=deep)
    return [(folder / f"{name}.md").read_text(encoding="utf-8") for name in ("ledger", "errata")]


@pytest.mark.parametrize("paper", TEXTS)
def test_every_failing_claim_has_its_kind_and_every_error_its_repair(paper):
    claims = {claim.id: claim for claim in select([f"{paper}/"])}
    repaired = {claim.repairs for claim in claims.values()}
    for claim in claims.values():
        assert (claim.kind is not None) == (claim.expected == "fails"), claim.id
        if claim.same_cause_as:
            first = claims[claim.same_cause_as]
            assert (first.expected, first.same_cause_as) == ("fails", None), claim.id
        if claim.kind == "error":
            assert claim.id in repaired
            assert not claim.ours


def test_the_errata_have_errors_then_slips_and_one_entry_for_a_cause(tmp_path):
    ledger, errata = pages(tmp_path)
    assert "1 error and 1 slip," in errata
    assert re.findall(r"toy/([a-z]+)\b", errata)[:1] == ["grave"]
    assert re.findall(r"^### (.*)", errata, re.MULTILINE) == ["toy/grave"]
    assert errata.index("A better theorem") < errata.index("toy/echo") < errata.index("## Slips")
    assert "A &lt;step&gt;." in errata
    for name in ("literal", "pedantic", "guess", "smudged"):
        assert name not in errata.split("## Errors")[1]
        assert f"### toy/{name}" in ledger
    assert "| holds for seeded rows |" in ledger
    (image,) = re.findall(r"!\[(.*)\]\((.*)\)", errata)
    assert image[0] == "The instance, then the inequality, then the point"
    assert "sum ≤ 1" in (tmp_path / image[1]).read_text(encoding="utf-8")


def test_a_picture_goes_with_its_entry_and_a_users_file_stays(tmp_path):
    pages(tmp_path)
    (tmp_path / "errata-pictures" / "mine.svg").write_text("<svg/>")
    pages(tmp_path, CLAIMS[-1:])
    assert [path.name for path in tmp_path.glob("*/*.svg")] == ["mine.svg"]


def test_the_verdict_line_says_the_kind_and_the_form():
    text = terminal_text([(claim, verify(claim)) for claim in CLAIMS])
    assert "toy/grave: fails (a recorded erratum: an error)" in text
    assert "toy/literal: fails (a literal reading; no erratum)" in text
    assert "toy/guess: fails (our own variant; no erratum)" in text
    assert "toy/sampled: holds for seeded rows" in text
    assert "1 error, 2 slip, 2 reading, 1 text-damage, 1 ours." in text


def test_deep_runs_add_up_and_lapse_when_the_claim_changes(tmp_path):
    first, second = CLAIMS[3], CLAIMS[-1]
    pages(tmp_path, [first], deep=True)
    pages(tmp_path, [second], deep=True)
    ledger, _ = pages(tmp_path)
    assert ledger.count("*Deep run*: all connected graphs on 3 to 4 nodes (8 cases") == 2
    changed = [replace(first, statement="Another."), replace(second, deep_range=listed_range("no"))]
    assert "Deep run" not in pages(tmp_path, changed)[0]


def test_the_record_reads_back_and_its_commands_replay(cli, tmp_path):
    ids = ["dominating-steiner/remark-before-theorem-4.2", "connected-subgraph/figure-2"]
    found = cli("verify", *ids, "--workers", 1, "--pages", tmp_path, "--json")
    assert [entry["kind"] for entry in found.json["claims"]] == [None, "error"]
    assert record.read_record(tmp_path) == verify_all(ids, workers=1)
    errata = (tmp_path / "errata.md").read_text(encoding="utf-8")
    assert "preprint of October 6, 2015" in errata
    command = next(line for line in errata.splitlines() if "--case" in line)
    assert cli(*shlex.split(command)[1:], "--json").json["claims"][0]["verdict"] == "fails"
    listed = (tmp_path / "bibliography.md").read_text(encoding="utf-8")
    assert listed.count("| opened |") + listed.count("| not opened |") == len(BIBLIOGRAPHY)


@pytest.mark.parametrize(
    "text", ["", "[]", '{"version": 2, "claims": {}}', '{"version": 1, "claims": {"a": 1}}']
)
def test_a_damaged_record_is_refused_before_the_run(cli, tmp_path, text):
    (tmp_path / record.DEEP_RECORD).write_text(text)
    assert cli("verify", "--deep", "--pages", tmp_path).status == 2


def test_a_damaged_entry_is_named(tmp_path):
    data = {"version": 1, "claims": {"bisection/lemma-3": {"verdict": "holds"}}}
    (tmp_path / record.RECORD).write_text(json.dumps(data))
    with pytest.raises(facetlab.InputError, match="bisection/lemma-3 is damaged"):
        record.read_record(tmp_path)


def test_every_reference_is_in_the_bibliography():
    models = map(get_model, model_names())
    cited = {key for m in models for f in (*m.families, *m.added_families) for key in f.references}
    assert cited | set(TEXTS.values()) <= set(BIBLIOGRAPHY)


def test_the_readme_names_each_error():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").lower().split())
    for claim in select():
        if claim.kind == "error":
            assert " ".join(re.search(r"([a-z]+)-([\d.]+)", claim.id).groups()) in readme, claim.id
