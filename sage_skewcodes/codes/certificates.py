"""
Distance certificates: writing one, and checking it. ``docs/proof-format.md`` describes the file.

The check is that of ``check_certificate.cpp``. This module adds only what needs Sage: that the products and weights in
the file are those of the ring and the metric that it names.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from sage.rings.integer_ring import ZZ

from .._kernel.checker import Checker
from .._support.arguments import integer_argument, path_argument, shown
from .._support.errors import TooMuchWork
from .._support.limits import refusal, require_within, work_limits
from .._support.progress import Progress, is_wanted
from .._support.threads import read_threads, usable_threads
from .._support.types import Code, FileName, Integer, IntegerLike, Metric
from .._support.warning import warn
from ..distance import Distance, arguments_for, magnitude, on_one_core
from ..metrics.gray import GrayWeight, read_metric
from ..metrics.weights import Weight, WordWeight
from ..rings.model.json_data import MALFORMED, natural, text_of
from ..spans.span import Span
from .stored_ring import StoredRing, describe_metric, describe_ring, read_ring, read_weight
from .word_code import any_span_of

_FORMAT, _VERSION = "sage_skewcodes distance certificate", 2  # that of a linear code has the version 1
_LARGEST_RING, _LARGEST_MODULUS, _MOST_WEIGHTS = 2**62, 2**31 - 1, 2**16  # of the checker
_MOST_COORDINATES = 2**22  # of the additive generators, which the checker holds unpacked
# Speed only: the seconds of a check that is not worth a better argument, of one worth a word, and of a spot check.
_QUICK_ENOUGH, _WORTH_SAYING, _SPOT_SECONDS = 0.05, 2.0, 10.0


class CertificateCost(NamedTuple):
    r"""
    The named tuple ``(words, seconds)``: what a full check visits, and an estimate of its time on one core.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: RingLinearCode(codes.GolayCode(GF(2))).distance_certificate(tmp_filename()).words
        90
    """

    words: Integer
    seconds: float

    def __repr__(self) -> str:
        return f"A full check visits {magnitude(int(self.words))} words or sets, in {on_one_core(max(self.seconds, 1))}"


def _cost(checker: Checker) -> CertificateCost:
    return CertificateCost(ZZ(round(checker.words)), checker.seconds)


def checker_source() -> str:
    return (files("sage_skewcodes._kernel") / "checker_src" / "check_certificate.cpp").read_text(encoding="utf-8")


def _unlisted(ring: StoredRing, metric: Any) -> tuple[StoredRing, Weight] | None:
    """The weight at the end of a chain of Gray maps, with its ring, unless the checker knows it by its name."""
    while isinstance(metric, dict) and "codomain" in metric:
        ring, metric = read_ring(metric["codomain"]), metric["metric"]
    is_known = metric == "hamming" or (metric in ("lee", "euclidean") and ring.data["one"] == 1)
    return None if is_known else (ring, read_weight(ring, metric))


def _listed_weights(ring: StoredRing, metric: Any) -> dict[str, list[int]]:
    if (found := _unlisted(ring, metric)) is None:
        return {}
    if (size := found[0].model.size) > _MOST_WEIGHTS:
        raise _cannot(f"it would list the weights of {size:,} symbols, and takes at most {_MOST_WEIGHTS:,}")
    return {"weights": found[1].of(found[0].elements(np.arange(size))).tolist()}


def _cannot(reason: str) -> ValueError:
    return ValueError(f"this distance cannot be certified, since {reason}")


def statement_of(search: Distance) -> dict[str, Any]:
    """The part of a certificate that says what it is about. It refuses what the checker cannot read."""
    span, ring = search.span, describe_ring(search.weight.ring)
    if ring.model.size > _LARGEST_RING or max(ring.model.moduli) > _LARGEST_MODULUS or ring.data["products"] is None:
        raise _cannot("the checker takes rings of up to 2^62 elements, with up to 32 coordinates below 2^31")
    if span.additive_height * span.length * ring.model.rank > _MOST_COORDINATES:
        raise _cannot(f"the checker takes generators of up to {_MOST_COORDINATES:,} coordinates")
    if isinstance(search.weight, WordWeight):
        raise _cannot("the checker weighs one symbol at a time: certify a StabilizerCode, or its additive_code()")
    is_linear = span.is_linear and (search.excluded is None or search.excluded.is_linear)
    metric, side = describe_metric(search.weight), "right" if span.ring.is_opposite else "left" if is_linear else "sums"
    data = {
        "format": _FORMAT,
        "version": 1 if is_linear else _VERSION,
        "ring": ring.data,
        "side": side,
        "metric": metric,
    }
    data |= _listed_weights(ring, metric) | {"length": span.length}
    codes = {"generators": span} | ({"outside": search.excluded} if search.excluded else {})
    return data | {
        key: ring.model.indices(code.generators_in_echelon() if is_linear else code.echelon).tolist()
        for key, code in codes.items()
    }


def _text(data: dict[str, Any]) -> str:
    """A line for each key, so that a reader finds the distance."""
    return "{\n" + ",\n".join(f'"{key}": {text_of(value)}' for key, value in data.items()) + "\n}\n"


def certificate_text(search: Distance, distance: int, word: Any) -> tuple[str, CertificateCost]:
    """With the argument that is quickest to check."""
    claim = statement_of(search) | {"distance": distance, "word": search.weight.ring.indices(word).tolist()}
    best, objection = None, "its symbols are too many for an enumeration, and its metric is not the Hamming metric"
    for argument in arguments_for(search.span, search.weight, search.symmetries, search.excluded, distance):
        text = _text(claim | {"argument": argument})
        try:
            cost = _cost(Checker(text.encode()))
        except ValueError as error:  # a limit of the checker
            objection = str(error)
            continue
        if best is None or cost.seconds < best[1].seconds:
            best = text, cost
        if cost.seconds < _QUICK_ENOUGH:
            break
    if best is None:
        raise _cannot(objection)
    if (seconds := best[1].seconds) > work_limits.distance_seconds:
        reason = f"this distance cannot be certified, since a check would take {on_one_core(seconds)}"
        advice = "the checker only enumerates, so cite the bound or the method that gave the distance"
        raise TooMuchWork(reason, seconds, advice, "seconds")
    return best


@contextmanager
def _checking(path: Path) -> Iterator[None]:
    try:
        yield
    except TooMuchWork:
        raise
    except MALFORMED as error:
        reason = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"the certificate {path} is not confirmed: {reason}") from None


def _require_code(data: dict[str, Any], ring: StoredRing, code: Code, metric: Metric, outside: Code | None) -> None:
    span = any_span_of(code, "code")
    if span.ambient.mixed:
        raise ValueError(f"it is about a code over one ring, and not about {code}")
    if describe_ring(model := span.finite_ring.upright).text != ring.text:
        raise ValueError(f"it is about a code over {ring.model.parent}, and not over {span.ring.parent}")

    def stated(key: str) -> Span:
        rows = ring.read(data.get(key, [])).reshape(-1, data["length"], model.rank)
        if data["side"] == "sums":
            return Span.of_sums(model, rows)
        return Span(model.opposite if data["side"] == "right" else model, rows)

    if stated("generators") != span:
        raise ValueError(f"it is not about {code}")
    excluded = Span(span.ring, span.generators[:0]) if outside is None else any_span_of(outside, "outside")
    if (excluded.ring, excluded.length) != (span.ring, span.length) or stated("outside") != span.intersection(excluded):
        raise ValueError("it passes over other words than those of outside")
    if describe_metric(weight := read_metric(model, metric)) != data["metric"]:
        name = "this Gray map" if isinstance(weight, GrayWeight) else f"the {weight.name} metric"
        raise ValueError(f"it is about another metric than {name}: pass its own as metric")


def _opened(path: Path, code: Code | None = None, metric: Metric = "hamming", outside: Code | None = None) -> Checker:
    """With all verified but the enumerations."""
    require_within("file_bytes", path.stat().st_size, f"the certificate {path} has", "check it with the C++ program")
    content = path.read_bytes()
    if code is None and outside is not None:
        raise ValueError(f"outside needs code, the code in which it lies, and {shown(outside)} has none")
    if hasattr(code, "_certified"):  # a stabiliser code
        if outside is not None:
            raise ValueError(f"outside must be left out for {code}, whose stabilisers it is, and it is {outside}")
        code, outside = code._certified()  # type: ignore[union-attr]
    if code is not None:
        read_metric(any_span_of(code, "code").ring, metric)
    with _checking(path):
        data = json.loads(content)
        if not isinstance(data, dict) or data.get("format") != _FORMAT:
            raise ValueError("it is no certificate of a distance")
        if natural(data["version"]) > _VERSION:
            raise ValueError(f"it has the newer format version {data['version']}: upgrade sage_skewcodes")
        checker = Checker(json.dumps(data).encode())  # so that the two read the same data
        ring = read_ring(data["ring"])
        read_weight(ring, data["metric"])
        if _listed_weights(ring, data["metric"]).get("weights") != data.get("weights"):
            raise ValueError("its weights are not those of its metric")
        if code is not None:
            _require_code(data, ring, code, metric, outside)
    if code is None and "outside" in data:
        warn(f"the certificate {path} gives the least weight outside a subcode: pass code and outside to say which")
    return checker


def _run(checker: Checker, path: Path, threads: int | None, fraction: float = 1, seed: int = 0) -> None:
    with Progress("Checking", checker.seconds * fraction) as bar, _checking(path):
        checker.run(usable_threads(threads), fraction, seed, bar.update)


def certificate_cost(path: FileName) -> CertificateCost:
    r"""
    Return what :func:`check_certificate` would cost, as the named tuple ``(words, seconds)``.

    It verifies the word and the argument, and enumerates nothing. The seconds are an estimate for one core.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode, certificate_cost
        sage: path = tmp_filename(ext=".json")
        sage: _ = RingLinearCode(codes.GolayCode(GF(2))).distance_certificate(path)
        sage: certificate_cost(path)
        A full check visits 90 words or sets, in about 1 s on one core
    """
    return _cost(_opened(path_argument(path, "path")))


def check_certificate(
    path: FileName,
    *,
    code: Code | None = None,
    metric: Metric = "hamming",
    outside: Code | None = None,
    threads: IntegerLike | None = None,
) -> Integer:
    r"""
    Return the distance that a certificate claims, once it is confirmed. Otherwise raise ``ValueError``.

    It verifies the word and the argument, and repeats the enumeration, with a program that shares no code with the
    search. It uses no stored bound. A long check first says what it will cost, and one of more than
    ``work_limits.certificate_seconds`` is refused.

    INPUT:

    - ``path`` -- a file that :meth:`RingLinearCode.distance_certificate` wrote
    - ``code``, ``metric``, ``outside`` -- if a code is given, the certificate must be about its
      :meth:`~RingLinearCode.minimum_distance` with these arguments
    - ``threads`` -- how many to use (default: one for each core that the process may use)

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode, check_certificate
        sage: C, path = RingLinearCode(codes.GolayCode(GF(3))), tmp_filename(ext=".json")
        sage: _ = C.distance_certificate(path)
        sage: check_certificate(path), check_certificate(path, code=C)
        (6, 6)
        sage: check_certificate(path, code=C.punctured([0]))
        Traceback (most recent call last):
        ...
        ValueError: the certificate ... is not confirmed: it is not about [11, 6] linear code over GF(3)
    """
    file, workers = path_argument(path, "path"), read_threads(threads)
    checker = _opened(file, code, metric, outside)
    if checker.seconds > work_limits.certificate_seconds:
        reason = f"to check this certificate would take {on_one_core(checker.seconds)}"
        raise refusal(
            "certificate_seconds", round(checker.seconds), reason, "call spot_check_certificate, which proves nothing"
        )
    if checker.seconds > _WORTH_SAYING and is_wanted():
        print(f"{_cost(checker)}.", file=sys.stderr, flush=True)
    _run(checker, file, workers)
    return ZZ(checker.distance)


def spot_check_certificate(
    path: FileName, fraction: Real | None = None, *, seed: IntegerLike = 0, threads: IntegerLike | None = None
) -> str:
    r"""
    Verify the word and the argument, and repeat a random part of the enumeration. This is no proof.

    It raises ``ValueError`` at a flaw, and otherwise returns a sentence that says what was done. One lighter word is
    missed with the probability 1 − ``fraction``.

    INPUT:

    - ``path``, ``threads`` -- as for :func:`check_certificate`
    - ``fraction`` -- the chance of each part to be run (default: what takes about ten seconds on one core)
    - ``seed`` -- an integer, which decides the parts on every machine

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode, spot_check_certificate
        sage: path = tmp_filename(ext=".json")
        sage: _ = RingLinearCode(codes.GolayCode(GF(2))).distance_certificate(path)
        sage: spot_check_certificate(path, 1/2, seed=1)
        'A spot check of about 50% of the enumeration, with seed 1, met no word lighter than 8. It is no proof.'
    """
    file, workers, draw = path_argument(path, "path"), read_threads(threads), integer_argument(seed, "seed")
    if fraction is not None and (isinstance(fraction, bool) or not isinstance(fraction, Real)):
        raise TypeError(f"fraction must be a number, not {shown(fraction)}")
    if fraction is not None and not 0 < float(fraction) <= 1:
        raise ValueError(f"fraction must be above 0 and at most 1, not {fraction}")
    checker = _opened(file)
    share = _SPOT_SECONDS / max(checker.seconds, _SPOT_SECONDS) if fraction is None else float(fraction)
    if (seconds := checker.seconds * share) > work_limits.certificate_seconds:
        reason = f"this spot check would take {on_one_core(seconds)}"
        raise refusal("certificate_seconds", round(seconds), reason, "pass a smaller fraction")
    _run(checker, file, workers, share, draw % 2**64)
    return (
        f"A spot check of about {100 * share:.3g}% of the enumeration, with seed {draw}, met no word lighter than "
        f"{checker.distance}. It is no proof."
    )
