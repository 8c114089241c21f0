"""mypy takes any attribute of a subclass of Sage's for granted, so it cannot see a mixin that uses a stranger."""

import ast
import inspect

import pytest

from sage_skewcodes import RingLinearCode
from sage_skewcodes.codes.word_code import WordCode

PARTS = [part for part in RingLinearCode.__mro__[1:] if issubclass(part, WordCode)]


def attributes_of_self(part, context):
    nodes = (node for node in ast.walk(ast.parse(inspect.getsource(part))) if isinstance(node, ast.Attribute))
    return {node.attr for node in nodes if getattr(node.value, "id", "") == "self" and isinstance(node.ctx, context)}


def defined_by(parts):
    return {name for part in parts for name in (*vars(part), *attributes_of_self(part, ast.Store))}


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.__name__)
def test_a_mixin_inherits_from_the_mixins_that_it_uses(part):
    inherited = defined_by(other for other in PARTS if issubclass(part, other))
    assert attributes_of_self(part, ast.Load) & defined_by(PARTS) <= inherited
