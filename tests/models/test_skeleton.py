"""Every paper's package has the same parts, so that one who has read one can read all."""

from importlib import import_module

import pytest

from tests.support.shared import ROOT

MODELS = ROOT / "facetlab" / "models"
PAPERS = sorted(path.parent.name for path in MODELS.glob("*/__init__.py"))
REQUIRED = {"__init__", "model", "terms", "families", "added_families", "algorithms", "claims"}

every_paper = pytest.mark.parametrize("paper", PAPERS)


def test_there_are_five_papers():
    assert len(PAPERS) == 5


@every_paper
def test_a_package_has_the_common_parts_and_no_others(paper):
    package = MODELS / paper
    parts = {p.relative_to(package).parts[0].removesuffix(".py") for p in package.rglob("*.py")}
    assert parts >= REQUIRED
    assert all(part == "formulation" or part.endswith("_model") for part in parts - REQUIRED)
    for folder in ("families", "added_families", "algorithms", "claims"):
        assert (package / folder / "__init__.py").is_file()
    assert (package / "claims" / "settings.py").is_file()


@every_paper
def test_each_part_gives_the_model_what_its_name_says(paper):
    def part(name):
        return import_module(f"facetlab.models.{paper}.{name}")

    model = part("model").MODEL
    assert import_module(f"facetlab.models.{paper}").MODEL is model
    assert tuple(model.families) == tuple(part("families").FAMILIES)
    assert tuple(model.added_families) == tuple(part("added_families").ADDED_FAMILIES)
    assert model.claims_module == part("claims").__name__
    assert list(model.claims()) == list(part("claims").CLAIMS)


@every_paper
def test_claims_are_stated_only_through_a_setting(paper):
    for path in (MODELS / paper).rglob("*.py"):
        assert " Claim(" not in path.read_text(encoding="utf-8"), path
