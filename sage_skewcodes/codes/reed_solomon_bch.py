"""
Skew Reed-Solomon and BCH codes: skew cyclic codes whose distance is at least a designed one.

An automorphism θ of order n, which is σ or extends it to a larger field, has a normal basis θʲ(α). The code holds the
words c with Σⱼ cⱼ·θ^(i+j)(α) = 0 for each i in its defining set. The proofs are in ``docs/algorithms/decoding.md``.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from math import comb, gcd
from typing import Any

from sage.coding.decoder import Decoder
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element

from .._support.arguments import integer_argument, shown
from .._support.executors import ExecutorLike
from .._support.types import (
    Code,
    ElementLike,
    ExtendedInteger,
    FileName,
    Integer,
    IntegerLike,
    MapLike,
    Metric,
    Reduction,
    Ring,
    RingElement,
)
from ..decoding.normal_basis import SyndromeExtension
from ..rings.model.entries import read_entry
from ..rings.pickling import portable
from ..rings.structure import structure_of
from ..skew.arithmetic import require_length
from ..skew.normal_basis import Embedding, FiniteOrderAutomorphism, automorphism_of, extended_automorphism
from ..skew.ring import SkewRing, as_skew_ring
from .coders.algebraic_decoder import AlgebraicDecoder, ErrorErasureDecoder
from .methods.proofs import MetricKey
from .methods.symmetries import SymmetryLike
from .principal import SkewCyclicCode


class DesignedCode(SkewCyclicCode):
    """What the two classes share. With β = θ(α)/α, g has the right roots θⁱ(β) for the i in the defining set."""

    _registered_decoders = {"Algebraic": AlgebraicDecoder, "ErrorErasure": ErrorErasureDecoder}  # noqa: RUF012
    _embedding: Embedding | None = None

    def _design(
        self,
        R: SkewRing,
        automorphism: FiniteOrderAutomorphism,
        period: int,
        alpha: RingElement,
        distance: IntegerLike,
        offset: IntegerLike,
        step: int,
    ) -> None:
        """Builds the code. ``automorphism`` is θ, and ``period`` is the order of σ."""
        n = automorphism.order
        require_length(n, R._arithmetic.ring.rank)
        self._automorphism, self._step, self._offset = automorphism, step, integer_argument(offset, "offset") % n
        self._designed = integer_argument(distance, "designed_distance", 1)
        if self._designed > period:
            raise ValueError(f"designed_distance must be at most {period}, the order of sigma, not {distance}")
        self._basis = automorphism.conjugates(alpha)
        dual = self._basis.dual_basis()
        if dual is None:
            call = "normal_element(R)" if n == period else f"normal_element(R, {n})"
            raise ValueError(
                f"alpha must generate a normal basis, and the {n} conjugates of {shown(alpha)} are no basis over the "
                f"fixed {'field' if automorphism.is_field else 'ring'} of sigma: {call} finds an element that does"
            )
        self._dual_basis = dual
        run = [self._offset + step * i for i in range(self._designed - 1)]
        self._defining_set = sorted((i + j) % n for i in run for j in range(0, n, period))
        coefficients = self._basis.annihilator(self._defining_set)
        assert coefficients is not None
        g = (
            R._arithmetic.ring.encode_all(coefficients)
            if self._embedding is None
            else self._embedding.down(coefficients)
        )
        assert g is not None, "the defining set is closed under the Galois group of the extension"
        SkewCyclicCode.__init__(self, n, R._wrap(g))
        self._default_decoder_name = "Algebraic"

    def _repr_(self) -> str:
        return (
            f"{self._parameters()} {self._description} over {self._ring_text()} with designed distance {self._designed}"
        )

    def _proved_distance(self) -> int:
        return self._designed

    def _default_decoder(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Decoder:
        if not args and kwargs in ({}, {"metric": "hamming"}):
            return self.decoder("Algebraic")
        return super()._default_decoder(args, kwargs)

    def _syndrome_extension(self) -> SyndromeExtension:
        count, power = self._designed - 1, self._automorphism.power
        return SyndromeExtension(self._basis, self._dual_basis, self._offset, self._step, count, power)

    def designed_distance(self) -> Integer:
        r"""
        Return the designed distance, which the Hamming distance is at least.

        EXAMPLES::

            sage: from sage_skewcodes import SkewReedSolomonCode, SkewRing
            sage: F.<w> = GF(16)
            sage: SkewReedSolomonCode(SkewRing(F, F.frobenius_endomorphism()), w^3, 3).designed_distance()
            3
        """
        return ZZ(self._designed)

    def offset(self) -> Integer:
        r"""
        Return the offset, modulo the length.

        EXAMPLES::

            sage: from sage_skewcodes import SkewReedSolomonCode, SkewRing
            sage: F.<w> = GF(16)
            sage: SkewReedSolomonCode(SkewRing(F, F.frobenius_endomorphism()), w^3, 3, offset=-1).offset()
            3
        """
        return ZZ(self._offset)

    def normal_element(self) -> RingElement:
        r"""
        Return `\alpha`.

        EXAMPLES::

            sage: from sage_skewcodes import SkewReedSolomonCode, SkewRing
            sage: F.<w> = GF(16)
            sage: SkewReedSolomonCode(SkewRing(F, F.frobenius_endomorphism()), w^3, 3).normal_element()
            w^3
        """
        return self._basis.values[0]

    def defining_set(self, primitive_root: ElementLike | None = None) -> list[Integer]:
        r"""
        Return the `i`, modulo the length, for which the `i`-th conjugate of `\beta` is a right root of `g`.

        These roots are no powers of one element, so ``primitive_root`` must be left out.

        EXAMPLES::

            sage: from sage_skewcodes import SkewReedSolomonCode, SkewRing
            sage: F.<w> = GF(16)
            sage: SkewReedSolomonCode(SkewRing(F, F.frobenius_endomorphism()), w^3, 3, offset=3).defining_set()
            [0, 3]
        """
        if primitive_root is not None:
            raise ValueError(
                f"primitive_root must be left out, since the roots of a {self._description} are conjugates of one "
                f"element and not its powers: it is {shown(primitive_root)}"
            )
        return [*map(ZZ, self._defining_set)]

    def roots(self) -> list[RingElement]:
        r"""
        Return those conjugates of `\beta`, in the order of the :meth:`defining_set`. They lie in the ring of `\alpha`.

        EXAMPLES::

            sage: from sage_skewcodes import SkewReedSolomonCode, SkewRing
            sage: F.<w> = GF(16)
            sage: SkewReedSolomonCode(SkewRing(F, F.frobenius_endomorphism()), w^3, 3).roots() == [w^3, w^6]
            True
        """
        values = self._basis.values
        return [values[(i + 1) % len(values)] * self._automorphism.invert(values[i]) for i in self._defining_set]


class SkewReedSolomonCode(DesignedCode):
    r"""
    The skew cyclic code whose generator is the left lcm of the `X - \sigma^{b+i}(\beta)` for `0 \le i < d - 1`.

    Its length `n` is the order of `\sigma`, and `\beta = \sigma(\alpha)/\alpha`. It is an MDS code `[n, n-d+1, d]`.

    INPUT:

    - ``R`` -- a skew polynomial ring with `\delta = 0`, over a field or over a finite commutative chain ring such as a
      Galois ring
    - ``alpha`` -- an element whose conjugates are a basis over the fixed field. :func:`normal_element` finds one.
    - ``designed_distance`` -- `d`, from 1 to `n`
    - ``offset`` -- `b`

    ALGORITHM:

    The checks form a Moore matrix of the conjugates of `\alpha`, any `d - 1` of whose columns are independent. The
    proof, and that of the decoder, is in ``docs/algorithms/decoding.md``.

    REFERENCES:

    - [GLN2018]_ for these codes
    - [Gab1985]_ for codes with such checks

    EXAMPLES::

        sage: from sage_skewcodes import SkewReedSolomonCode, SkewRing, normal_element
        sage: F.<w> = GF(2^32)
        sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
        sage: C = SkewReedSolomonCode(R, normal_element(R), 17); C
        [32, 16] skew Reed-Solomon code over GF(4294967296) with designed distance 17
        sage: c = C.random_element()
        sage: C.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 8)(c)) == c
        True
    """

    _description = "skew Reed-Solomon code"

    def __init__(self, R: Ring, alpha: ElementLike, designed_distance: IntegerLike, offset: IntegerLike = 0) -> None:
        R = as_skew_ring(R)
        automorphism = automorphism_of(R)
        element = automorphism.ring.decode(read_entry(automorphism.ring, alpha, "alpha"))
        self._design(R, automorphism, automorphism.order, element, designed_distance, offset, 1)

    @portable
    def __reduce__(self) -> Reduction:
        return SkewReedSolomonCode, (self._f.parent(), self.normal_element(), self._designed, self._offset)

    def _residue_code(self) -> SkewReedSolomonCode:
        """Over a chain ring, the code of the same design over the residue field."""
        residue = structure_of(self._span.finite_ring).residue_fields[0]
        alpha = residue.target.decode(residue(self._ring.encode(self.normal_element())))
        return SkewReedSolomonCode(self.residue_code().modulus().parent(), alpha, self._designed, self._offset)

    @cached_property
    def _distributions(self) -> dict[MetricKey, list[int]]:
        """An MDS code over any alphabet has the Hamming weights that its parameters give."""
        n, d, q = self._span.length, self._designed, self._span.finite_ring.size
        counts = [
            comb(n, w) * sum((-1) ** j * comb(w, j) * (q ** (w - d + 1 - j) - 1) for j in range(w - d + 1))
            for w in range(1, n + 1)
        ]
        return {"hamming": [1, *counts]}

    def minimum_distance(
        self,
        algorithm: str | None = None,
        *,
        metric: Metric = "hamming",
        threads: IntegerLike | None = None,
        outside: Code | None = None,
        symmetry: SymmetryLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> ExtendedInteger:
        r"""
        Return the least weight of a nonzero word. In the Hamming metric it is the designed distance, with no search.

        EXAMPLES::

            sage: from sage_skewcodes import SkewReedSolomonCode, SkewRing
            sage: F.<w> = GF(16)
            sage: SkewReedSolomonCode(SkewRing(F, F.frobenius_endomorphism()), w^3, 3).minimum_distance()
            3
        """
        more: dict[str, Any] = {"outside": outside, "symmetry": symmetry, "store": store, "executor": executor}
        is_plain = algorithm is None and all(value is None for value in more.values())
        if is_plain and isinstance(metric, str) and metric.lower() == "hamming":
            integer_argument(1 if threads is None else threads, "threads", 1)
            return self.designed_distance()
        return super().minimum_distance(algorithm, metric=metric, threads=threads, **more)


class SkewBCHCode(DesignedCode):
    r"""
    The words over `F` of a skew Reed-Solomon code over an extension `E` of the finite field `F`.

    Let `\theta` be the least power of Frobenius on `E` that extends `\sigma` and has the same fixed field. The
    length `n` is its order, and `\beta = \theta(\alpha)/\alpha`. The generator is the least polynomial over `F` with
    the right roots `\theta^{b+ti}(\beta)` for `0 \le i < d - 1`. The dimension is `n - [E:F](d - 1)`, and the
    distance is at least `d`.

    INPUT:

    - ``R`` -- a skew polynomial ring over `F`, with `\delta = 0`
    - ``alpha`` -- an element of `E` whose conjugates under `\theta` are a basis over the fixed field.
      ``normal_element(R, n)`` finds one, and `E` with it.
    - ``designed_distance`` -- `d`, from 1 to the order of `\sigma`
    - ``offset`` -- `b`
    - ``step`` -- `t`, prime to `n`
    - ``embedding`` -- of `F` in `E`, or the image of the generator of `F` (default: Sage's coercion if there is one,
      and else the least root of the modulus)

    ALGORITHM:

    The roots are closed under the Galois group of `E/F`, so that their left lcm lies over `F`. Words are decoded in
    `E`. The proofs are in ``docs/algorithms/decoding.md``.

    REFERENCES:

    - [GLNN2017]_

    EXAMPLES::

        sage: from sage_skewcodes import SkewBCHCode, SkewRing, normal_element
        sage: F.<w> = GF(2^8)
        sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
        sage: C = SkewBCHCode(R, normal_element(R, 16), 5); C
        [16, 8] skew BCH code over GF(256) with designed distance 5
        sage: C.defining_set(), C.decode_to_code([w, 1] + [0] * 14).is_zero()
        ([0, 1, 2, 3, 8, 9, 10, 11], True)
    """

    _description = "skew BCH code"
    _embedding: Embedding

    def __init__(
        self,
        R: Ring,
        alpha: ElementLike,
        designed_distance: IntegerLike,
        offset: IntegerLike = 0,
        step: IntegerLike = 1,
        embedding: MapLike | ElementLike | None = None,
    ) -> None:
        R = as_skew_ring(R)
        period = automorphism_of(R).order
        if not isinstance(alpha, Element):
            raise TypeError(f"alpha must be an element of a finite field, not {shown(alpha)}")
        self._embedding = Embedding(R, alpha, embedding)
        automorphism, stride = extended_automorphism(R, alpha.parent()), integer_argument(step, "step")
        if gcd(stride, automorphism.order) != 1:
            raise ValueError(f"step must be prime to the length {automorphism.order}, not {step}")
        self._design(R, automorphism, period, alpha, designed_distance, offset, stride % automorphism.order)

    @portable
    def __reduce__(self) -> Reduction:
        design = self._designed, self._offset, self._step
        return SkewBCHCode, (self._f.parent(), self.normal_element(), *design, self._embedding.image)

    def embedding(self) -> Callable[[RingElement], RingElement]:
        r"""
        Return the embedding of the base field in the field of the roots.

        EXAMPLES::

            sage: from sage_skewcodes import SkewBCHCode, SkewRing, normal_element
            sage: F.<w> = GF(4)
            sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
            sage: SkewBCHCode(R, normal_element(R, 4), 2).embedding()(w)
            z^2 + z
        """
        return self.base_ring().hom([self._embedding.image], self._embedding.large.parent)
