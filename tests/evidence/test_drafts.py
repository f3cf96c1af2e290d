"""Drafted proofs pass the audit, fail it once a step is changed, and fit on a page."""

import json
import re
import shutil
import subprocess

import pytest

import facetlab
from facetlab.reports.drafts import draft_latex, draft_text
from tests.support.mutation import changed, is_rejected
from tests.support.shared import ROOT

FACETS = {
    "connected-subgraph": ("grid:2x3", {}, "y[0] + y[2] - y[1] - y[4] <= 1"),
    "dominating-steiner": ("cycle:6", {"terminals": [0, 2, 4]}, "y[1] + y[3] + y[5] >= 2"),
    "k-cardinality-tree": ("K6", {"k": 3}, "x[0,1] + x[0,2] + x[1,2] - y[0] - y[1] - y[2] <= -1"),
    "bounded-degree-tree": ("K4", {"root": 0, "capacity": 2}, "x[0,1] + x[0,2] + x[0,3] <= 2"),
    "bisection": ("K5", {"capacity": 4}, "x[0,1] + x[0,2] + x[1,2] <= 2"),
}


def drafted(name, **options):
    graph, parameters, row = FACETS[name]
    instance = facetlab.instance(name, graph, **parameters)
    return facetlab.draft_proof(facetlab.check(instance, row, **options))


@pytest.mark.parametrize("oracle", [False, True])
@pytest.mark.parametrize("name", FACETS)
def test_the_audit_checks_the_steps(name, oracle):
    certificate = json.loads(json.dumps(drafted(name, oracle=oracle).certificate()))
    assert "indirect proof" in str(facetlab.audit(certificate))
    at = [statement["kind"] for statement in certificate["statements"]].index("indirect")
    pairs = certificate["statements"][at]["pairs"]
    assert is_rejected(changed(certificate, ("statements", at, "pairs"), pairs[:-1]))
    assert is_rejected(changed(certificate, ("statements", at, "pairs", 0, 1), pairs[0][0]))
    for column, value in enumerate(pairs[0][0][:-1]):
        assert is_rejected(
            changed(certificate, ("statements", at, "pairs", 0, 0, column), value + 2)
        )


def test_a_false_symmetry_or_pivot_is_rejected():
    certificate = json.loads(json.dumps(drafted("k-cardinality-tree").certificate()))
    place = "statements", [s["kind"] for s in certificate["statements"]].index("indirect")
    assert is_rejected(changed(certificate, (*place, "symmetries"), []))
    assert is_rejected(changed(certificate, (*place, "symmetries"), [[*range(1, 21), 0]]))
    certificate = json.loads(json.dumps(drafted("connected-subgraph").certificate()))
    pivots = certificate["statements"][-1]["pivots"]
    assert is_rejected(changed(certificate, ("statements", -1, "pivots"), pivots[::-1]))


def test_steps_name_roles():
    text = draft_text(drafted("k-cardinality-tree"))
    assert re.search(r"Take u(, \w)* ∈ \w+ .*differ only in x\[u,", text) and "μ2 times" in text


def test_the_nodes_of_a_cycle_are_in_the_witness():
    text = draft_text(drafted("bisection"))
    assert re.search(r"in cycle.* \(here [0-2]", text)
    assert not re.search(r"outside the witness \(here [^)]*[0-2]", text)


def test_solutions_off_a_graph_are_listed():
    (model,) = facetlab.load_plugin(ROOT / "examples" / "lot_sizing.py")
    answer = facetlab.check(model.instance(demand=[3, 1, 4]), "x[1] + y[2] >= 4")
    page = draft_latex(facetlab.draft_proof(answer))
    assert page.count(r"\begin{tikzpicture}") == 1 and "$x_{1} = 3$" in page


@pytest.mark.parametrize("name", ["single-node", "ray"])
def test_degenerate_facets(name):
    variables = [{"name": "a", "lower": 0, "upper": 1}, {"name": "b", "lower": 0, "integer": False}]
    program = {
        "model": "integer-program",
        "variables": variables[: 1 + (name == "ray")],
        "rows": [],
    }
    draft = facetlab.draft_proof(facetlab.check(facetlab.instance(program), "a <= 1"))
    assert facetlab.audit(draft.certificate()).accepted and "a" in draft_text(draft)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is absent")
@pytest.mark.parametrize("name", FACETS)
def test_it_compiles_to_one_page(name, tmp_path):
    (tmp_path / "proof.tex").write_text(draft_latex(drafted(name)), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "proof.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0 and "(1 page" in done.stdout, done.stdout
