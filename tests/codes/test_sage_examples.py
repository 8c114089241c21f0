"""Sage's own examples and public methods, against ours. ``docs/sage-differences.md`` explains what differs."""

import re
import time
from pathlib import Path

import pytest
from sage.coding import codes_catalog
from sage.coding.abstract_code import AbstractCode
from sage.coding.cyclic_code import CyclicCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage_examples import run_examples

from sage_skewcodes import RingLinearCode, SkewCyclicCode

CLASSES = [LinearCode, AbstractLinearCode, AbstractLinearCodeNoMetric, AbstractCode, CyclicCode]
WRAPPED = [
    "BCHCode",
    "GeneralizedReedSolomonCode",
    "GolayCode",
    "HammingCode",
    "ReedMullerCode",
    "from_parity_check_matrix",
    "random_linear_code",
]

PRINTING = "a code prints by its own class, and not by the construction"
ROWS = "the rows that were given stay the generator matrix, where Sage takes their echelon form"
ORDER = "words are numbered in another order"
MESSAGE = "the error has Sage's type, and names the argument and its value"
CODERS = "there are more encoders and decoders, of our own classes"
GENERATORS = "the same group, by other generators"
DIFFERENCES = {
    "LinearCode._latex_: latex(C)": PRINTING,
    "CyclicCode._latex_: latex(C)": PRINTING,
    "AbstractLinearCode.product_code: D": PRINTING,
    "AbstractLinearCode.permutation_automorphism_group: (algorithm='partition')": GENERATORS,
    "AbstractLinearCode.automorphism_group_gens: automorphism_group_gens(": GENERATORS,
    "AbstractLinearCode.canonical_representative: ensure_interruptible": "refused at once, where Sage runs on",
    "AbstractLinearCode.extended_code: Cx": PRINTING,
    "AbstractLinearCode.punctured: C.punctured([1,2])": PRINTING,
    "LinearCode.generator_matrix: code.generator_matrix()": ROWS,
    "AbstractLinearCodeNoMetric.generator_matrix: code.generator_matrix()": ROWS,
    "AbstractLinearCodeNoMetric.systematic_generator_matrix: C.generator_matrix()": ROWS,
    "AbstractCode.__call__: C(word)": f"{ROWS}, and {MESSAGE}",
    "AbstractCode.encode: C.encode(word": ROWS,
    "AbstractCode.encode: C(word)": ROWS,
    "AbstractCode.unencode: C.unencode(c)": ROWS,
    "AbstractCode.decode_to_message: C.decode_to_message(word": ROWS,
    "AbstractLinearCodeNoMetric.syndrome: C.syndrome(r)": "the parity-check matrix has other rows",
    "AbstractLinearCodeNoMetric.__iter__: for c in C": ORDER,
    "AbstractCode.list: Clist[5]": ORDER,
    "AbstractLinearCode._minimum_weight_codeword: C._minimum_weight_codeword()": "another word of that weight",
    "AbstractLinearCodeNoMetric.standard_form: p": "the identity permutation lists all positions",
    "AbstractLinearCode.is_permutation_equivalent: verbose": "a Permutation, and perhaps another that fits",
    "AbstractLinearCode.characteristic_polynomial: C.char": "Sage drops the weight 12, whose count is even",
    "AbstractLinearCodeNoMetric.__getitem__: C[25**2]": MESSAGE,
    'AbstractCode.add_decoder: C.add_decoder("Syndrome"': MESSAGE,
    'AbstractCode.add_encoder: C.add_encoder("Systematic"': MESSAGE,
    "AbstractCode.add_decoder: decoders_available()": CODERS,
    "AbstractCode.add_encoder: encoders_available()": CODERS,
    "AbstractCode.decode_to_code: decoders_available()": CODERS,
    "AbstractCode.decode_to_message: decoders_available()": CODERS,
    "AbstractCode.decoders_available: decoders_available()": CODERS,
    "AbstractCode.decoders_available: dictionary": CODERS,
    "AbstractCode.encoders_available: dictionary.items()": CODERS,
}

# Sage's codes get these from the category of modules with a basis, and a code over a ring may have no basis.
FROM_THE_CATEGORY = {
    "Element": "words are Sage's vectors",
    "element_class": "words are Sage's vectors",
    "annihilator": "needs a product of words",
    "annihilator_basis": "needs a product of words",
    "echelon_form": "canonical_generator_matrix does it",
    "from_vector": "encode does it",
    "linear_combination": "encode does it",
    "submodule": "RingLinearCode of the words does it",
    "quotient": "syndrome names the cosets",
    "quotient_module": "syndrome names the cosets",
    "tensor": "product_code does it",
    "tensor_square": "product_code does it",
    "invariant_module": "needs a basis that is indexed by a set",
    "twisted_invariant_module": "needs a basis that is indexed by a set",
    "module_morphism": "needs a basis that is indexed by a set",
    "monomial": "needs a basis that is indexed by a set",
    "monomial_or_zero_if_none": "needs a basis that is indexed by a set",
    "sum_of_monomials": "needs a basis that is indexed by a set",
    "sum_of_terms": "needs a basis that is indexed by a set",
    "term": "needs a basis that is indexed by a set",
}


def wrapped(construction):
    return lambda *args, **kwargs: RingLinearCode(construction(*args, **kwargs))


def cyclic_code(*args, **kwargs):
    if (g := kwargs.get("generator_pol")) is not None:
        kwargs["generator_pol"] = g.base_ring()[g.parent().variable_name()](g.list())
    code = CyclicCode(*args, **kwargs)
    if "primitive_root" in kwargs:
        return RingLinearCode(code)
    return SkewCyclicCode(code.length(), code.generator_polynomial())


def without_constructions(text):
    """Many examples print their code, and ours does not print the name of its construction."""
    text = re.sub(r"(Hamming|Cyclic|BCH) Code over|skew cyclic code over", "linear code over", text)
    return re.sub(r" with designed distance \d+|, generated by .*", "", text)


def test_sages_examples_run_on_our_codes():
    names = {"LinearCode": RingLinearCode, "codes.LinearCode": RingLinearCode, "codes.CyclicCode": cyclic_code}
    names |= {f"codes.{name}": wrapped(getattr(codes_catalog, name)) for name in WRAPPED}
    report = run_examples(CLASSES, names, normalize=without_constructions)
    print(report)
    assert report.unexplained(list(DIFFERENCES)) == ""
    assert report.ran > 600
    for failure in report.failures:
        if re.match(r"\w+Error", failure.got):
            assert failure.got.partition(":")[0] == failure.want.partition(":")[0], failure


@pytest.mark.parametrize("kind", ["linear", "cyclic"])
def test_every_public_method_of_sages_is_ours_or_listed(kind):
    g = GF(2)["x"]([1, 1, 0, 1])
    theirs, ours = CyclicCode(g, 7), SkewCyclicCode(7, g)
    if kind == "linear":
        theirs, ours = LinearCode(matrix(GF(2), [[1, 1]])), RingLinearCode([[1, 1]], GF(2))
    public = {name for name in dir(theirs) if not name.startswith("_")}
    absent = {name for name in public if not hasattr(ours, name)}
    assert len(public) > 100 and absent <= set(FROM_THE_CATEGORY)
    assert [name for name in FROM_THE_CATEGORY if hasattr(ours, name)] == []
    assert [name for name in absent for cls in CLASSES if name in vars(cls)] == []


def test_the_manual_names_every_absence():
    page = (Path(__file__).parents[2] / "docs" / "sage-differences.md").read_text(encoding="utf-8")
    assert [name for name in FROM_THE_CATEGORY if f"`{name}`" not in page] == []


class Specimen:
    """
    sage: answer
    42
    sage: random()  # random
    2
    sage: 1/0  # long time
    sage: 1/0  # optional - no_such_package
    sage: 1/0  # needs no_such_module
    sage: 1/0
    Traceback (most recent call last):
    ...
    ZeroDivisionError: rational division by zero
    """

    def wrong(self):
        """
        sage: 2^3
        1
        sage: y = missing
        sage: y
        1
        """

    def dies(self):
        """
        sage: import os; os._exit(int(0))
        """

    def slow(self):
        """
        sage: while True: pass
        sage: 1 + 1
        2
        """


def test_the_runner_of_examples_notices_each_kind_of_failure():
    start = time.monotonic()
    report = run_examples([Specimen], {"answer": 42}, seconds=3)
    got = {method: [failure.got.strip() for failure in found] for method, found in report.by_method().items()}
    assert got == {
        "Specimen.wrong": ["8", "NameError: name 'missing' is not defined"],
        "Specimen.dies": ["the process died"],
        "Specimen.slow": ["no answer in 3 s"],
    }
    assert (report.ran, report.skipped) == (8, 4) and time.monotonic() - start < 20
    listed = ["Specimen.wrong: 2^3", "Specimen.dies", "Specimen.slow", "Specimen.absent"]
    assert report.unexplained(listed).startswith("Specimen.wrong: y = missing")
    assert report.unused(listed) == ["Specimen.absent"]
    with pytest.raises(pytest.skip.Exception, match="no examples"):
        run_examples([dict])
