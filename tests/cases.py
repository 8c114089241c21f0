"""The expected values that are kept beside the checkout, in ``../shared/cases``."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "cases"


def case_params(name, key="cases", keep=lambda case: True):
    """The cases of one file as parameters for a test, or one visibly skipped parameter."""
    path = FOLDER / name
    if not path.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason=f"../shared/cases/{name} is absent"))]
    cases = json.loads(path.read_text(encoding="utf-8"))[key]
    return [pytest.param(case, id=case.get("id", str(i))) for i, case in enumerate(cases) if keep(case)]
