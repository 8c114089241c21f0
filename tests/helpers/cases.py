"""The expected values in ``tests/data``: published ones, and those of independent programs."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[1] / "data"


def case_params(name, key="cases", keep=lambda case: True):
    """The cases of one file, as parameters for a test."""
    cases = json.loads((FOLDER / name).read_text(encoding="utf-8"))[key]
    chosen = [pytest.param(case, id=case.get("id", str(i))) for i, case in enumerate(cases) if keep(case)]
    assert chosen, f"no case of {name} is left"
    return chosen


def others_file(name):
    """One of other people's files, which lie beside the project and never in it."""
    path = FOLDER.parents[2] / "shared" / "cases" / "files" / name
    return path if path.is_file() else pytest.skip(f"{name} is not in ../shared/cases/files")
