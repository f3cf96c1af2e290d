"""Files that version 1 of each format wrote still open. They are never regenerated."""

import json
import shutil
from pathlib import Path

import pytest

import facetlab


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).parent / "version-1", tmp_path / "copy"))


@pytest.mark.parametrize("name", ["instance.json", "result.json"])
def test_instance(name):
    result = facetlab.facets(facetlab.read_instance(name))
    assert (result.variables[0], result.facet_count, result.unexplained) == ("x[r,a]", 8, 1)


def test_pattern():
    family = facetlab.PatternFamily("up", json.loads(Path("pattern.json").read_text()))
    facetlab.load_plugin(Path(__file__).parents[2] / "examples" / "min_up_down.py")
    instance = facetlab.instance("min-up-down", periods=10, up=3, down=2)
    rows = {member.inequality for member in family.generate(instance)}
    known = instance.model.family("alternating-up").generate(instance)
    assert rows - {m.inequality for m in instance.model.families[0].generate(instance)} == {
        member.inequality for member in known
    }


def test_certificate():
    found = facetlab.audit("certificate.json")
    assert found.accepted, found
    assert any("derivations" in line for line in found.shown)


def test_census(cli):
    found = cli(
        "census", "--model", "connected-subgraph", "--nodes", "3..5", "--db", "census.db", "--json"
    )
    assert [(row["instances"], row["facets"]) for row in found.json["rows"]] == [
        (2, 13),
        (6, 61),
        (21, 325),
    ]


def test_checkpoint(cli):
    instance = ("--model", "connected-subgraph", "--graph", "cycle:7", "--engine", "adjacency")
    found = cli("hull", *instance, "--checkpoint", "checkpoint.npz", "--json")
    assert (found.status, found.json["facet_count"]) == (0, 98)
