"""
One object of every kind that a user can hold or save, and the files in ``fixtures`` that record a release.

Those files are never written again. A release adds its own, under each Sage, with
``python tests/helpers/released.py VERSION``.
"""

import inspect
import json
import pickle
import sys
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path

from published_codes import binary_quadratic_residue
from sage.rings.integer_ring import ZZ

import sage_skewcodes as skew
from sage_skewcodes.codes.certificates import CertificateCost
from sage_skewcodes.rings.table_ring import TableRing

# isort: split
from sage.coding.bch_code import BCHCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.hamming_code import HammingCode
from sage.misc.persist import dumps, save
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import quaternary
from zoo import NAMES, skew_ring

FOLDER = Path(__file__).parents[1] / "fixtures"


@cache
def codes():
    R, x = skew_ring("GF4"), skew_ring("Z4").gen()
    X, w = R.gen(), R.base_ring().gen()
    S = skew.SkewRing(GF(16, "a"), lambda a: a**2)
    even = skew.SkewCyclicCode(4, X + 1)
    return {
        "linear": skew.RingLinearCode([[1, 1], [0, 2]], Zmod(4)),
        "right module": skew.RingLinearCode([[1, 1]], skew_ring("M2(F2)").base_ring()).dual_code(),
        "skew": skew.SkewCode(x**3 - 1, [x - 1, 2]),
        "principal": skew.PrincipalSkewCode((X**2 + w * X) * (X + w), X + w),
        "constacyclic": skew.SkewConstacyclicCode(3, X**2 + w**2 * X + 1),
        "cyclic": skew.SkewCyclicCode(4, X**2 + w * X + w**2),
        "Reed-Solomon": skew.SkewReedSolomonCode(S, S.base_ring().gen() ** 3, 3),
        "BCH": skew.SkewBCHCode(R, GF(16, "a").gen() ** 3, 2),
        "quasi-twisted": skew.SkewQuasiTwistedCode(2, [X + w, X + 1]),
        "matrix product": skew.MatrixProductCode([even, even.dual_code()], [[1, 1], [0, 1]]),
        "nonlinear image": skew.SkewCyclicCode(7, x**3 + 2 * x**2 + x + 3).gray_image(),
    }


def over_galois_ring():
    R = skew_ring("GR42")
    return skew.principal_codes(R.gen() ** 4 + 1, 2), skew.GrayMap.chain_ring(R.base_ring())


def over_each_ring():
    return [skew.SkewCyclicCode(2, skew_ring(name).gen() - 1) for name in NAMES]


def derived_objects():
    """What only methods give."""
    R = skew_ring("GF4")
    component = skew.SkewCyclicCode(2, skew_ring("Z6[u]").gen() - 1).component_codes()[0]
    table_ring = TableRing((2, 2), 1, ((1, 2), (2, 0)))  # F2[u]/(u²), as a store gives it back without a recipe
    return {
        "component ring": component.base_ring(),
        "component element": component.base_ring().one(),
        "component code": component,
        "residue ring": skew.RingLinearCode([[1]], skew_ring("Z4[C2]").base_ring()).residue_code("2 + 2*g").base_ring(),
        "table ring": table_ring,
        "fixed subring": skew_ring("F4[v]-chain").center().base_ring(),
        "table ring element": table_ring([1, 1]),
        "code over a table ring": skew.RingLinearCode([[table_ring([0, 1]), 1]], table_ring),
        "pseudo-linear map": R("X^3 + w*X + 1").pseudo_linear_map(),
        "quantum parameters": skew.SkewCyclicCode(7, skew_ring("GF2")("X^3 + X + 1")).quantum_parameters(),
        "Gray image over Z4": skew.RingLinearCode([[1, 2]], GR := skew_ring("GR42").base_ring()).gray_image(
            skew.GrayMap(GR, {1: (1, 0), GR.gen(): (0, 1)}, skew_ring("Z4").base_ring())
        ),
        "left divisors": skew.left_divisors(R("X^4 + 1"), 2),
        "Laurent ring": R.laurent_ring(),
        "refusal": skew.TooMuchWork("this takes long", 7, "wait", "seconds", "distance_seconds"),
        "sum of families": quaternary(6, 3) + skew.quasi_twisted_codes(R, 2, 2),
        "limits": skew.work_limits,
        "message space": codes()["linear"].encoder().message_space(),
    }


def known_codes():
    """The bounds are made up."""
    tables = [
        skew.BestKnownTable([(7, 1, 2, 3)], q=2, kind="quantum", title="made up", date="2026-01-31"),
        skew.BestKnownTable([(7, 4, 0, 4)], kind="Z4"),
        skew.BestKnownTable([(12, 6, 5, 6)], q=4),
    ]
    return skew.BestKnownTable(tables)


def surveys():
    """Arguments of ``search_codes``, for each key that version 3 of the store has."""
    over_z4 = skew.constacyclic_codes(skew_ring("Z4"), [7, 9, 12], "all")
    return {
        "spread": {"family": quaternary(22, 10)},
        "survey": {"family": skew.constacyclic_codes(skew_ring("GF4"), [14, 15, 16], "all"), "best_only": True},
        "types": {"family": over_z4, "metric": "lee", "ties": False, "at_least": "match", "best_known": known_codes()},
        "quantum": {"family": skew.constacyclic_codes(skew_ring("GF4"), [7, 18], "all"), "quantum": "hermitian"},
    }


def block_searches():
    """Arguments of ``search_codes``, for each type of code that version 4 of the store has."""
    x, y, found = GF(2)["x"].gen(), Zmod(4)["x"].gen(), block_objects()
    return {
        "mixed-family": {"family": skew.mixed_skew_codes([x**7 - 1, y**7 - 1]), "metric": "lee"},
        "blocks": {"family": [found[f"{kind} code"] for kind in ("additive", "mixed", "mixed skew")]},
        "stabilizers": {"family": [found["stabilizer code"], skew.StabilizerCode([[1, 1, 1, 0, 0, 0]], GF(3))]},
    }


def walk(**options):
    return skew.improve_codes(codes()["quasi-twisted"], **{"rounds": 2, "sample": 9, "add_blocks": 2} | options)


def survey_objects():
    binary = skew.constacyclic_codes(skew_ring("GF2"), [7, 9])
    table = skew.search_codes(binary, quantum="css", best_known=known_codes())
    return {
        "best known table": known_codes(),
        "quantum survey": table,
        "quantum row": table.best_rows()[1],
        "table without ties": skew.search_codes(
            **surveys()["types"] | {"family": skew.skew_codes(skew_ring("Z4").gen() ** 4 - 1)}
        ),
        "sorted sum of tables": (table + table).where(length=7).sorted("distance"),
        "Construction X family": skew.construction_x_codes(binary, 1),
    }


def read_objects():
    report = skew.check_table("n;g;code\n4;x^2+wx+w^2;[4,2,3]\n4;x+1;[4,3,3]\n4;y;[4,3,2]", skew_ring("GF4"), workers=1)
    (code,) = skew.read_codes("[3, 1, 2] Linear Code over GF(2^3)\n[1 w w^3]")
    return {"table check": report, "row check": report[1], "code that was read": code}


def equivalence_objects():
    """None depends on the labeller: these codes have one isometry, and groups are compared as sets."""
    A = skew_ring("GF4").base_ring()
    C, D = (skew.RingLinearCode([[1, 0, a]], A) for a in (A.gen(), 1))
    classes = skew.equivalence_classes(skew.search_codes(quaternary(6, 3)))
    return {
        "isometry": C.equivalence_to(C.permuted_code([2, 0, 1]), "permutational"),
        "automorphism group": D.automorphism_group(form="hermitian"),
        "classes of a table": classes,
        "classes of a family": skew.equivalence_classes(skew.skew_codes(skew_ring("Z8").gen() ** 2 - 1), metric="lee"),
        "equivalence class": classes[0],
        "table of classes": classes.table(),
        "row of a class": classes.table()[1],
    }


def proof_objects():
    code, cost = binary_quadratic_residue(151), CertificateCost(ZZ(90), 0.5)
    code.has_distance_at_least(15)
    code.distance_bounds(0.001)
    exact = skew.RingLinearCode(codes()["linear"].generator_matrix())
    exact.minimum_distance(metric="homogeneous")
    return {"code with a begun proof": code, "code with a finished proof": exact, "certificate cost": cost}


def coders():
    field, ring, designed = codes()["cyclic"], codes()["linear"], codes()["Reed-Solomon"]
    split = skew.SkewCyclicCode(2, skew_ring("Z6").gen() - 1)
    wrapped = skew.RingLinearCode(BCHCode(skew_ring("GF4").base_ring(), 5, 3, offset=2), d=3)
    found = {f"{name} encoder": field.encoder(name) for name in ("GeneratorMatrix", "Systematic", "Polynomial")}
    return found | {
        "Syndrome decoder": ring.decoder("Syndrome"),
        "NearestNeighbor decoder": ring.decoder("NearestNeighbor"),
        "BoundedDistance decoder": field.decoder("BoundedDistance", 1),
        "InformationSet decoder": field.decoder("InformationSet", 1),
        "Layers decoder": ring.decoder("Layers"),
        "Components decoder": split.decoder("Components"),
        "algebraic decoder": designed.decoder(),
        "algebraic decoder of a cyclic code": wrapped.decoder("Algebraic"),
        "ErrorErasure decoder of a cyclic code": wrapped.decoder("ErrorErasure"),
        "decoder of a wrapped code": wrapped.decoder("UnderlyingGRS"),
        "encoder of a wrapped code": wrapped.encoder("Vector"),
        "ErrorErasure decoder": designed.decoder("ErrorErasure"),
    }


@cache
def block_objects():
    F, x, y = GF(4, "w"), GF(2)["x"].gen(), Zmod(4)["x"].gen()
    w, A = F.gen(), GF(3)["y"].quotient("y^2 - y", "v")
    additive = skew.AdditiveCode([[1, w, 0, 1], [w, 1, 1, 0], [0, 0, w, w]], F)
    mixed = skew.MixedCode([(GF(3), 2, {A.gen(): 1}, 2 * A.gen()), (A, 2)], [[1, 2, A.gen(), 1]])
    cyclic = skew.MixedSkewCode([x**3 - 1, y**9 - 1], [(x**2 + x + 1, 0), (1, 2)])
    stabilizer, family = (
        skew.StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]),
        skew.mixed_skew_codes([x**2 - 1, y**3 - 1]),
    )
    B = GF(2)["y"].quotient("y^2", "u")
    return {
        "additive code": additive,
        "mixed code": mixed,
        "mixed skew code": cyclic,
        "stabilizer code": stabilizer,
        "mixed word": cyclic.gens()[0],
        "mixed space": mixed.ambient_space(),
        "mixed family": family,
        "narrowed mixed family": family.self_orthogonal(),
        "mixed table": skew.search_codes(family.of_size(8), metric="lee"),
        "stabilizer row": skew.search_codes([stabilizer])[0],
        "additive isometry": additive.automorphism_group().gens()[0],
        "local Clifford group": stabilizer.automorphism_group(),
        "additive Gray image": skew.RingLinearCode([[B.gen(), B.gen()]]).gray_image(
            skew.GrayMap(B, {1: [1], B.gen(): [w]}, F)
        ),
        "Gray image of a mixed code": skew.MixedCode([(GF(2), 1), (Zmod(4), 3)], ["1|101", "0|011"]).gray_image(),
        "additive encoder": additive.encoder(),
        "mixed decoder": mixed.decoder(metric="gray"),
    }


@cache
def objects():
    R, A = skew_ring("GF4"), skew.GaloisRing(8, 3)
    family, phi = over_galois_ring()
    table = skew.search_codes(family, metric=phi)
    found = {f"code over {name}": code for name, code in zip(NAMES, over_each_ring(), strict=True)}
    found |= {f"skew ring over {name}": skew_ring(name) for name in NAMES}
    found |= derived_objects() | coders() | survey_objects() | read_objects() | equivalence_objects() | proof_objects()
    found |= block_objects()
    return found | {
        **{f"{name} code": code for name, code in codes().items()},
        "Galois ring": A,
        "element": A.gen() + 2,
        "Frobenius": A.frobenius_endomorphism(),
        "derivation": skew_ring("GF4-inner").twisting_derivation(),
        "polynomial": R("X^3 + w*X + 1"),
        "Laurent polynomial": R.laurent_ring().gen() ** -2,
        "additive Gray map": skew.GrayMap.subfield(R.base_ring()),
        "nonadditive Gray map": phi,
        "divisors": skew.right_divisors(R("X^4 + 1"), 2),
        "principal family": family,
        "self-dual family": skew.self_dual_codes(R, 12),
        "dual-containing family": skew.dual_containing_codes(R, 6, form="hermitian"),
        "LCD family": skew.lcd_codes(R, 6, dimension=3),
        "quasi-twisted family": skew.quasi_twisted_codes(R, 4, 2),
        "module code": skew.SkewModuleCode(5, R("X^2 + w*X + 1")),
        "module family": skew.module_codes(R, 6, 3),
        "skew family": skew.skew_codes(skew_ring("Z4").gen() ** 4 - 1),
        "narrowed family": skew.skew_codes(skew_ring("GR42").gen() ** 2 - 1).self_orthogonal("hermitian").of_size(16),
        "code parameters": codes()["cyclic"].parameters(),
        "table": table,
        "row": table[0],
    }


def saveable():
    """A pickle names a function or a class too, such as the filter in a ``functools.partial``."""
    return objects() | {f"the name {name}": getattr(skew, name) for name in skew.__all__}


def low_weight(heaviest, code):
    return code.generator_polynomial().hamming_weight() <= heaviest


def sages_codes():
    """Whose constructions prove distances that the first release did not use."""
    return [HammingCode(GF(2), 3), GeneralizedReedSolomonCode(GF(7).list(), 3), codes()["Reed-Solomon"]]


def unfinished_searches():
    """Arguments of ``search_codes``, for each way in which a store recognises its family."""
    X = skew_ring("GR42").gen()
    return {
        "quasi-twisted": {"family": skew.quasi_twisted_codes(skew_ring("GF4"), 6, 2, 4), "sample": 400, "seed": 3},
        "uncounted": {"family": skew.principal_codes(X**8 - 1), "metric": "homogeneous"},
        "filtered": {"family": quaternary(20, 10), "filter": partial(low_weight, 8), "best_only": True},
        "self-dual": {"family": quaternary(28, self_dual=True), "share": False},
    }


def _parameters(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters]


def _call_parameters(public):
    if inspect.isfunction(public):
        return _parameters(public)
    name = next((name for name in ("__classcall_private__", "__classcall__") if name in vars(public)), "__init__")
    return _parameters(getattr(public, name))[1:]


def interface_of(value):
    """The public attributes and special methods that the package gives to an object, each with its parameters."""
    ours = [owner for owner in type(value).__mro__ if owner.__module__.startswith("sage_skewcodes")]
    names = {name for owner in ours for name in vars(owner)} | set(getattr(value, "__dataclass_fields__", ()))
    found = {}
    for name in sorted(names):
        if not name.startswith("_") or name in ("_repr_", "_latex_", "_repr_html_"):
            found[name] = _parameters(member) if inspect.isroutine(member := getattr(value, name)) else None
        elif name.endswith("__") and name not in ("__init__", "__init_subclass__") and callable(getattr(value, name)):
            found[name] = None
    return found


def interface():
    """Objects stand under what they are, and not under their classes, most of whose names are private."""
    signatures = {name: _call_parameters(getattr(skew, name)) for name in skew.__all__}
    kinds = {type(value).__name__: label for label, value in reversed(objects().items())}
    return {"sage_skewcodes": signatures} | {label: interface_of(objects()[label]) for label in sorted(kinds.values())}


def write_surveys(new, version):
    for name, arguments in (surveys() | block_searches()).items():
        skew.search_codes(**arguments, store=new(f"{version}-{name}.sqlite"), stop_after=12, workers=1)
    walk(store=new(f"{version}-walk.sqlite"), add_blocks=1)


def write_fixtures(version):
    def new(name):
        assert not (FOLDER / name).exists(), f"{name} exists, and must stay as it is"
        return FOLDER / name

    distribution = "sagemath" if find_spec("sage.all") else "passagemath"
    by_sage = {name: dumps(x, compress=False) for name, x in saveable().items()}
    save(by_sage, str(new(f"{version}-{distribution}-all.sobj")))
    by_pickle = {name: pickle.dumps(x) for name, x in saveable().items()}
    new(f"{version}-{distribution}.pickle").write_bytes(pickle.dumps(by_pickle))
    if distribution == "passagemath":
        lines = [
            f" {json.dumps(label)}: {{\n"
            + ",\n".join(f"  {json.dumps(name)}: {json.dumps(x)}" for name, x in members.items())
            + "\n }"
            for label, members in interface().items()
        ]
        new(f"{version}-interface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
        for name, arguments in unfinished_searches().items():
            skew.search_codes(**arguments, store=new(f"{version}-{name}.sqlite"), stop_after=30, workers=1)
        write_surveys(new, version)
        skew.search_codes(sages_codes(), store=new(f"{version}-sages.sqlite"))


if __name__ == "__main__":
    write_fixtures(sys.argv[1])
