"""Rules about the source that neither the linter nor the layer check can see."""

import ast
import re
from pathlib import Path

import sage_skewcodes
from sage_skewcodes._support.limits import LIMITS
from sage_skewcodes.divisors.numbering.indexed_sets import Fibred

ROOT = Path(sage_skewcodes.__file__).parent


def nodes(folder, kind):
    for path in sorted((ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, kind):
                yield f"{path.relative_to(ROOT)}:{node.lineno}", node


def test_a_search_reads_no_private_field_of_another_layer():
    own = {node.name for _, node in nodes("search", ast.FunctionDef)}
    own |= {node.attr for _, node in nodes("search", ast.Attribute) if ast.unparse(node.value) == "self"}
    not_ours = {
        "_exit",
        "_fields",
        "_make",
        "_replace",
        "_get_object",
        "_set_extra_kwds",
    }  # of os, named tuples and Sage
    uses = [
        (place, node.attr)
        for place, node in nodes("search", ast.Attribute)
        if node.attr.startswith("_") and not node.attr.startswith("__") and ast.unparse(node.value) != "self"
    ]
    assert len(uses) > 20, "the rows of a table are read by their own layer"
    assert [use for use in uses if use[1] not in own | not_ours] == []


def test_no_import_hides_in_a_function():
    hidden = [
        place
        for place, function in nodes("", ast.FunctionDef)
        if any(isinstance(node, ast.ImportFrom) and node.level for node in ast.walk(function))
    ]
    assert hidden == []


def test_the_public_annotations_say_something():
    annotations = []
    for _, function in nodes("", ast.FunctionDef):
        if "sage: " in (ast.get_docstring(function) or "") or function.name == "__init__":
            given = [node.annotation for node in ast.walk(function.args) if isinstance(node, ast.arg)]
            annotations += [ast.unparse(node) for node in [*given, function.returns] if node]
    annotations = [text for text in annotations if text != "None"]
    assert len(annotations) > 500
    assert sum(bool(re.search(r"\bAny\b", text)) for text in annotations) < 0.1 * len(annotations)


def test_every_limit_is_used_and_every_one_used_exists():
    used = {node.attr for _, node in nodes("", ast.Attribute) if ast.unparse(node.value) == "work_limits"}
    used |= {
        call.args[0].value
        for _, call in nodes("", ast.Call)
        if ast.unparse(call.func) in ("require_within", "refusal") and isinstance(call.args[0], ast.Constant)
    }
    used.add(Fibred._operations)  # a pass reads the limit that its class names
    assert {name for name in used if not name.startswith("_")} == set(LIMITS)
