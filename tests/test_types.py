"""A type checker sees the public names in a user's script, with their real types."""

import re

import pytest

import facetlab
from tests.support.shared import ROOT

SCRIPT = """\
from collections.abc import Iterator, Sequence
import facetlab
from facetlab.reports import picture

result = facetlab.facets("connected-subgraph", "path:3")
count: int = result.facet_count
drawn: str = picture(result.instance, result.orbits[0].inequality)
wrong: str = result.orbits[0].size
facetlab.facetz(1)
facetlab.check(result, "y[0] <= 1")
facetlab.result_certificate(result)["statments"]
facetlab.instance("connected-subgraph", [("a", "b")], objective=None).edges[0][0] + 1
more: int = result.instance["k"] + 1
len(result.orbits[0].families[0].witness["S"]) + result.to_json()["orbits"][0]["size"]
facetlab.audit(facetlab.result_certificate(result)).to_json()["shown"].append("mine")


class Mine(facetlab.Model):
    def is_feasible(self, instance: facetlab.Instance, point: Sequence[int]) -> bool:
        return sum(point) <= instance["k"]

    def points(self, instance: facetlab.Instance) -> Iterator[list[int]]:
        yield [0]

    def parameter_choices(self, graph: object) -> list[dict[str, int]]:
        return [{"k": 1}]

    def formulation(self, instance: facetlab.Instance) -> facetlab.Formulation:
        program = facetlab.Formulation(instance)
        program.set_bounds(0, 0, 7.5, integer=False)
        program.add_row({0: 1.5}, "<=", instance.inequality({0: 0.5}, "<=", 7.5).rhs)
        return program


"""


def test_mypy_on_a_users_script(tmp_path, monkeypatch):
    mypy = pytest.importorskip("mypy.api")
    script = tmp_path / "script.py"
    script.write_text(SCRIPT + "".join(f"reveal_type(facetlab.{n})\n" for n in facetlab.__all__))
    monkeypatch.chdir(ROOT)
    printed, *_ = mypy.run([str(script)])
    assert re.findall(r"script\.py:(\d+): error", printed) == ["8", "9", "10", "11"], printed
    revealed = re.findall(r'Revealed type is "(.*)"', printed)
    assert len(revealed) == len(facetlab.__all__) and "Any" not in revealed
