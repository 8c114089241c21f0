"""The claims of a row, and whether its code meets them."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from math import inf, isqrt
from time import monotonic
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from .._support.arguments import shown
from .._support.pari_guard import factored
from .._support.types import Metric, RingElement, WordArray
from ..codes.additive import AdditiveCode
from ..codes.linear import RingLinearCode
from ..codes.methods.distance import sage_distance
from ..codes.methods.quantum import QuantumParameters
from ..codes.mixed import MixedCode
from ..codes.stabilizer import StabilizerCode
from ..distance import Means
from ..metrics.gray import GrayMap, read_gray_map
from ..metrics.words import WordGrayMap, read_word_gray_map
from ..rings.structure import structure_of
from .claims import Claim, plain, read_claim, read_distance, read_factors
from .headings import Row
from .settings import Setting

_METRICS = {
    "lee": r"\blee\b|\bdl(ee)?\b",
    "hamming": r"\bhamming\b|\bdh\b",
    "euclidean": r"\beuclidean (?:d|weight)|\bde\b",
    "homogeneous": r"\bhomogeneous\b|\bdhom\b",
    "gray": r"\bgray\b|\bdg\b",
}
_NO_CLAIM = re.compile(r"[-–—?\s]*|n/?a|none", re.IGNORECASE)
_MIXED_TYPE = re.compile(r"\((\d{1,9}),(\d{1,9});(\d{1,9}),(\d{1,9})(?:;(\d{1,9}))?\)")
_FIRST_LOOK = 0.1  # of the time. It suffices for a claim that is by then refuted, or a bound that is proved.


class Statement(NamedTuple):
    """A claim in its column. ``is_type`` says that its factors give the type. ``is_pure`` is for a quantum code."""

    heading: str
    text: str
    claim: Claim
    is_about_image: bool = False
    is_type: bool = False
    is_pure: bool | None = None
    mixed_type: tuple[int, ...] | None = None  # (α, β; γ, δ; κ)

    @property
    def metric(self) -> str | None:
        """The one that the heading names."""
        key = re.sub(r"[_{}\\]", "", self.heading.lower())
        return next((name for name, pattern in _METRICS.items() if re.search(pattern, key)), None)


class Outcome(NamedTuple):
    """Of one statement. ``found`` has the true parameters, and ``bounds`` those of its distance."""

    verdict: str
    found: str
    reason: str = ""
    bounds: tuple[float, float] | None = None
    witness: tuple[RingElement, ...] | None = None
    metric: str = ""


def _number(text: str) -> int | None:
    return int(float(text)) if re.fullmatch(r"[0-9]{1,9}(\.0*)?", text) else None


def _single(role: str, text: str) -> Claim | None:
    """Of a column with one parameter."""
    if role in ("d", "lower", "upper"):
        if (bounds := read_distance(re.sub(r"\.0+$", "", text))) is None:
            return None
        return Claim(lower=0 if role == "upper" else bounds[0], upper=inf if role == "lower" else bounds[1])
    if role in ("size", "type"):
        return None if (factors := read_factors(text)) is None else Claim(factors=factors)
    return (
        None if (number := _number(text)) is None else Claim(length=number) if role == "n" else Claim(dimension=number)
    )


def statements_of(row: Row) -> tuple[list[Statement], list[str]]:
    """They come with the reasons why any other cell is no claim."""
    found, problems = [], []
    is_pure = {"yes": True, "no": False}.get(row.text("pure").lower())
    roles = ["claims", "image", "k", "d", "type", "size", "N", "K", "D"]
    roles += ["lower", "upper"] if row.columns.is_own_csv and not row.text("d") else []
    for role, (heading, text) in ((each, pair) for each in roles for pair in row.of(each)):
        if _NO_CLAIM.fullmatch(text):
            continue
        if role in ("claims", "type") and (numbers := _MIXED_TYPE.fullmatch(plain(text).replace(" ", ""))):
            found.append(Statement(heading, text, Claim(), mixed_type=tuple(map(int, filter(None, numbers.groups())))))
            continue
        claim = read_claim(text) if role in ("claims", "image") else _single(role.lower(), plain(text))
        if claim is None and role in ("type", "size"):
            claim = read_claim(text)
        if claim is not None:
            found.append(Statement(heading, text, claim, role == "image" or role.isupper(), role == "type", is_pure))
        elif role != "type" or re.search(r"\d", text):  # a type may also be a word, such as cyclic
            problems.append(f"Under {shown(heading)}, {shown(text)} is no statement of parameters that can be read.")
    found.sort(key=lambda statement: row.columns.headings.index(statement.heading))
    counts = [_number(row.text(role)) for role in ("k1", "k2")]
    if counts[0] is not None and counts[1] is not None:
        found.append(
            Statement(
                "k1, k2", f"4^{counts[0]} 2^{counts[1]}", Claim(factors=((4, counts[0]), (2, counts[1]))), is_type=True
            )
        )
    return found, problems


def _bounds_text(lower: float, upper: float) -> str:
    return str(sage_distance(lower)) if lower == upper else f"{lower}..{sage_distance(upper)}"


def _verdict(claim: Claim, lower: float, upper: float) -> str:
    if claim.lower is None or (claim.lower <= lower and upper <= claim.upper):
        return "holds"
    return "fails" if upper < claim.lower or lower > claim.upper else "undecided"


class Judge:
    """For one code. With ``is_hasty`` it computes no distance of a code that has failed already."""

    def __init__(self, code: Any, setting: Setting, seconds: float, threads: int, is_hasty: bool = False) -> None:
        self._code, self._setting, self._threads, self._is_hasty = code, setting, threads, is_hasty
        self._ring, self._seconds, self._end = code._span.finite_ring, seconds, monotonic() + seconds
        self._ambient = code._span.ambient
        self._is_field = structure_of(self._ring.upright).is_field and not self._ambient.mixed

    def _left(self) -> float:
        return max(0.0, self._end - monotonic())

    def _maps(self) -> list[WordGrayMap]:
        """The Gray map, and where that leads to Z4 its composite with the usual one."""
        if self._ambient.mixed:
            with nullcontext() if self._setting.gray_map else suppress(ValueError):
                return [read_word_gray_map(self._ambient, self._setting.gray_map)]
            return []
        found = [read_gray_map(self._ring, self._setting.gray_map)] if self._setting.gray_map else []
        with suppress(ValueError):
            if not found and not self._is_field and not structure_of(self._ring.upright).components[1:]:
                found.append(read_gray_map(self._ring, None))
            if found and (found[0]._target.size, found[0]._target.rank) == (4, 1):
                found.append(GrayMap.chain_ring(found[0].codomain()) * found[0])
        return [WordGrayMap(self._ambient, (phi,)) for phi in found]

    def _subject(self, statement: Statement) -> WordGrayMap | None:
        """The map whose image a claim speaks of, by its heading or its length, or ``None`` for the code itself."""
        claim, n = statement.claim, self._code._span.length
        is_own_length = claim.length in (None, n) and claim.q in (None, self._ring.size, isqrt(self._ring.size))
        if is_own_length and not statement.is_about_image and (self._is_field or not claim.is_quantum):
            return None
        maps = self._maps()
        fitting = [phi for phi in maps if claim.length == phi.length]
        is_longer = claim.length is not None and claim.length > n and claim.length % n == 0
        is_image = statement.is_about_image or (not self._is_field and claim.is_quantum)
        if not maps:
            if is_image or (is_longer and not self._is_field):
                raise ValueError(f"{shown(statement.text)} speaks of a Gray image, so gray_map must be given")
            return None
        is_nearer = claim.length and abs(claim.length - maps[0].length) < abs(claim.length - n)
        return next(iter(fitting), maps[0] if is_image or is_nearer else None)

    def _metric(self, statement: Statement) -> Metric:
        """For a claim about the code itself. Without a word on it, Z4 has the Lee metric, and a ring its Gray map."""
        setting = self._setting
        metric = setting.metric if setting.is_own else statement.metric or setting.metric
        if self._ambient.mixed and metric is None:
            metric = "gray" if self._maps() else "hamming"
        is_z4 = (self._ring.size, self._ring.rank) == (4, 1)
        if metric == "gray" or (metric == "lee" and self._ring.rank > 1):
            if not (maps := self._maps()):
                raise ValueError(f"{shown(statement.text)} is in the metric of a Gray map, so gray_map must be given")
            return maps[0].metric
        return metric or ("hamming" if self._is_field else setting.gray_map or ("lee" if is_z4 else "hamming"))

    def _size_problems(self, statement: Statement, length: int, q: int, phi: WordGrayMap | None) -> list[str]:
        claim, size, problems = statement.claim, self._code._span.size, []
        rank = int(ZZ(size).exact_log(q))
        if claim.length not in (None, length):
            problems.append(f"the length is {length}")
        if claim.q not in (None, q):
            problems.append(f"the alphabet has {q} symbols")
        # Some papers write (n, k, d).
        is_dimension = claim.factors == ((rank, 1),) and q**rank == size and not statement.is_type and claim.length
        if (claim.dimension is not None and (claim.dimension, q**rank) != (rank, size)) or (
            claim.size not in (None, size) and not is_dimension
        ):
            problems.append(
                f"the dimension is {rank}"
                if q**rank == size and claim.factors is None
                else f"the size is {factored(size)}"
            )
        elif claim.factors and (statement.is_type or len(claim.factors) > 1) and (own := self._type(phi)):
            stated = {base: exponent for base, exponent in claim.factors if exponent}
            if stated.keys() <= own.keys() and stated != {base: k for base, k in own.items() if k}:
                problems.append(f"the type is {self._type_text(phi)}")
        return problems

    def _type(self, phi: WordGrayMap | None) -> dict[int, int]:
        """Of the code or a linear image, over a chain ring that is no field: its cyclic summands by size."""
        structure = structure_of(phi.target if phi else self._ring.upright)
        if structure.uniformizer is None or structure.is_field:
            return {}
        code = self._code.gray_image(phi.metric) if phi else self._code
        counts = code.type() if isinstance(code, RingLinearCode | MixedCode) else ()
        return {ideal.size: int(k) for ideal, k in zip(structure.radical_powers, counts, strict=False)}

    def _type_text(self, phi: WordGrayMap | None) -> str:
        return " ".join(f"{base}^{k}" for base, k in self._type(phi).items())

    def _distance(self, claim: Claim, metric: Metric, has_failed: bool) -> tuple[tuple[float, float], WordArray | None]:
        search = self._code._distance(metric)
        bounds = search.bounds(min(self._left(), max(1, _FIRST_LOOK * self._seconds)), Means(self._threads))
        if _verdict(claim, *bounds) == "undecided" and not has_failed:
            bounds = search.bounds(self._left(), Means(self._threads))
        return bounds, None if bounds[1] == inf else search.witness

    def _classical(self, statement: Statement) -> Outcome:
        claim, phi, size = statement.claim, self._subject(statement), self._code._span.size
        length, q = (phi.length, phi.target.size) if phi else (self._code._span.length, self._ring.size)
        problems = self._size_problems(statement, length, q, phi)
        rank, bounds, witness, name = int(ZZ(size).exact_log(q)), None, None, ""
        if claim.lower is not None and not (problems and self._is_hasty):
            metric = phi.metric if phi else self._metric(statement)
            bounds, word = self._distance(claim, metric, bool(problems))
            if word is not None:
                witness = tuple(phi.target.decode_all(phi.images(word[None])) if phi else self._code._vector(word))
            metric = self._code._weight(metric).name if isinstance(metric, list | tuple) else metric
            name = (
                "" if phi or (self._is_field and metric == "hamming") else metric if isinstance(metric, str) else "Gray"
            )
            if _verdict(claim, *bounds) == "fails":
                problems.append(_distance_problem("distance", *bounds))
        is_bracketed = q**rank == size and claim.factors is None and (bool(phi) or self._ambient.is_linear)
        middle = rank if is_bracketed else self._type_text(phi) or factored(size)
        inner = ", ".join(map(str, [length, middle, *([_bounds_text(*bounds)] if bounds else [])]))
        found = (f"[{inner}]" if is_bracketed else f"({inner})") + (f"_{q}" if phi or claim.q else "")
        verdict = "fails" if problems else _verdict(claim, *bounds) if bounds else "holds"
        witness = witness if bounds and _verdict(claim, *bounds) != "holds" else None
        return Outcome(verdict, found, " and ".join(problems), bounds, witness, name)

    def _quantum(self, statement: Statement) -> Outcome:
        if isinstance(self._code, AdditiveCode | StabilizerCode) and self._is_field:
            return self._of_stabilizers(statement)
        claim, phi = statement.claim, self._subject(statement)
        image = self._code if phi is None else self._code.gray_image(phi.metric)
        if not isinstance(image, RingLinearCode) or not image._is_over_field:
            return Outcome("fails", "", "the Gray image is not linear over a field")
        size = image._span.finite_ring.size
        forms = {"euclidean": size} | ({"hermitian": isqrt(size)} if isqrt(size) ** 2 == size else {})
        if not (fitting := [form for form, q in forms.items() if claim.q in (None, q)]):
            return Outcome("fails", "", f"a code over GF({size}) gives no quantum code with q = {claim.q}")
        usable = [
            form for form in fitting if claim.pairs or image.is_dual_containing(form) or image.is_self_orthogonal(form)
        ]
        if not usable:
            duals = " or ".join(form.capitalize() for form in fitting)
            return Outcome("fails", "", f"the code neither contains its {duals} dual nor lies in it")
        return min(
            (
                self._quantum_by(
                    statement, partial(image.quantum_parameters, form, entanglement_assisted=bool(claim.pairs))
                )
                for form in usable
            ),
            key=lambda outcome: ("holds", "undecided", "fails").index(outcome.verdict),
        )

    def _of_stabilizers(self, statement: Statement) -> Outcome:
        try:
            q = self._code.quantum_parameters(time_limit=0).q
        except ValueError as error:
            return Outcome("fails", "", str(error).partition(": ")[0])
        if statement.claim.q not in (None, q):
            return Outcome("fails", "", f"the quantum code has q = {q}")
        return self._quantum_by(statement, self._code.quantum_parameters)

    def _quantum_by(self, statement: Statement, parameters: Callable[..., QuantumParameters]) -> Outcome:
        claim, found = statement.claim, parameters(time_limit=0, threads=self._threads)
        wrong = {
            "length": (claim.length, found.n),
            "dimension": (claim.dimension, found.k),
            "number of pairs": (claim.pairs, found.c),
        }
        problems = [
            f"the quantum {name} is {own}" for name, (stated, own) in wrong.items() if stated not in (None, own)
        ]
        for seconds in [] if problems and self._is_hasty else [max(1, _FIRST_LOOK * self._seconds), inf]:
            found = parameters(time_limit=min(seconds, self._left()), threads=self._threads)
            if problems or _verdict(claim, found.d, found.upper or inf) != "undecided":
                break
        bounds = int(found.d), int(found.upper or 0)
        if (verdict := _verdict(claim, *bounds)) == "fails":
            problems.append(_distance_problem("quantum distance", *bounds))
        if None not in (statement.is_pure, found.is_pure) and statement.is_pure != found.is_pure:
            problems.append(f"the quantum code is {'pure' if found.is_pure else 'not pure'}")
        text = f"[[{found.n}, {found.k}, {_bounds_text(*bounds)}{f'; {found.c}' * bool(found.c)}]]_{found.q}"
        witness = None if verdict == "holds" else found.witness
        return Outcome("fails" if problems else verdict, text, " and ".join(problems), bounds, witness)

    def _mixed_type(self, stated: tuple[int, ...]) -> Outcome:
        counts = self._code.block_type() if isinstance(self._code, MixedCode) else ()
        if [*map(len, counts)] != [1, 2]:
            raise ValueError("a type (α, β; γ, δ; κ) is read only for two blocks such as Z2 and Z4")
        ((kappa,), (delta, rest)), (alpha, beta) = counts, (block.length for block in self._ambient.blocks)
        found = f"({alpha}, {beta}; {kappa + rest}, {delta}; {kappa})"
        holds = stated == (alpha, beta, kappa + rest, delta, kappa)[: len(stated)]
        return Outcome("holds", found) if holds else Outcome("fails", found, f"the type is {found}")

    def outcome(self, statement: Statement) -> Outcome:
        if statement.mixed_type:
            return self._mixed_type(statement.mixed_type)
        if isinstance(self._code, StabilizerCode) and statement.claim.size is None:  # its k and d are the quantum ones
            statement = statement._replace(claim=statement.claim._replace(is_quantum=True))
        return self._quantum(statement) if statement.claim.is_quantum else self._classical(statement)


def _distance_problem(name: str, lower: float, upper: float) -> str:
    return f"the {name} {'is' if lower == upper else 'lies in'} {_bounds_text(lower, upper)}"
