"""
Gray maps, and the reading of a ``metric`` argument.

A Gray map φ sends a finite ring injectively to tuples over another, with d(φx, φy) = wt φ(x − y). So wt φ(x) is a
weight, under which a code has the distances of its image. An additive φ is held as a matrix, and any other as a table.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from sage.misc.randstate import seed
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix
from sage.structure.element import Vector as SageVector
from sage.structure.sage_object import SageObject

from .._support.arguments import shown
from .._support.errors import TooMuchWork
from .._support.pari_guard import is_prime, prime_field
from .._support.types import (
    ElementLike,
    Form,
    GrayMapLike,
    Integer,
    IntegerLike,
    IntegerMatrix,
    MatrixArray,
    MatrixLike,
    Metric,
    Reduction,
    Ring,
    RingElement,
    Vector,
    WordArray,
    WordLike,
)
from ..linalg import AdditiveMap, Array, matmul_mod
from ..rings.model.base import RingModel
from ..rings.model.entries import one_warning, read_entries
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of, require_finite
from ..rings.model.sage_arrays import common_ring, is_function, is_sequence, listed, read_matrix, read_word, to_vector
from ..rings.pickling import portable
from ..rings.structure import structure_of
from ..rings.twists.forms import read_form
from . import gray_formulas
from .gray_duality import duality_objection, keeps_linearity
from .gray_notation import is_formula, read_notation
from .weights import NAMES, Weight, WordWeight, named_weight

MAX_TABULATED = 2**16
_MAX_CHECKED_NONADDITIVE = 4096  # no work limit, since it decides how a map is saved
_SAMPLES = 500


def _default_codomain(ring: FiniteRingModel, images: list[list[ElementLike]], is_additive: bool) -> Ring:
    """The parent of the images' entries. For plain integers, the integers modulo the characteristic."""
    found = common_ring([entry for image in images for entry in image], "the images")
    if found is not None:
        return found
    m = ZZ(ring.characteristic)
    if not is_prime(m) and not is_additive:
        raise TypeError(f"codomain must be given, since the images, such as {shown(images[-1])}, are plain integers")
    return prime_field(m) if is_prime(m) else Zmod(m)


class GrayMap(SageObject):
    r"""
    An injective map `\varphi` from a finite ring to tuples over another one, with
    `d(\varphi x, \varphi y) = \mathrm{wt}\,\varphi(x - y)`.

    A word is mapped symbol by symbol, so the images of its symbols stand one after the other.

    INPUT:

    - ``A`` -- a finite ring
    - ``images`` -- one of these. Beyond 4,096 elements the map must be additive.

      - a formula, such as ``"a + b*u -> (b, a + b)"``, whose coefficients lie in a subring or in the codomain
      - a function from ``A`` to tuples, or one of the coefficients, such as ``lambda a, b: (b, a + b)``
      - a matrix, whose rows are the images of ``basis``
      - a dict (or list of pairs) on all the elements, on an additive basis, or on a basis over the subring in which
        the images lie

    - ``codomain`` -- the ring of the tuples' entries (default: their parent)
    - ``metric`` -- the metric on the codomain (default: Lee for `\ZZ/m` with `m` not prime, else Hamming)
    - ``basis`` -- for a matrix or a function of the coefficients (default: monomials, as `1, u, v, uv`)

    The static methods of this class are the usual maps, ready made. ``psi * phi`` applies ``phi`` and then ``psi``.

    EXAMPLES::

        sage: from sage_skewcodes import GrayMap
        sage: A.<u> = Zmod(4)["x"].quotient("x^2 - 2")
        sage: phi = GrayMap(A, {1: (0, 1), u: (3, 1)}, Zmod(4))
        sage: phi(1 + u), phi([1, u]), phi.weight(1 + u)
        ((3, 2), (0, 1, 3, 1), 3)
        sage: phi == GrayMap(A, "a + bu -> (3b, a + b)") == GrayMap(A, [[0, 1], [3, 1]])
        True
        sage: (GrayMap.chain_ring(Zmod(4)) * phi)(1 + u)
        (1, 0, 1, 1)
        sage: GrayMap(Zmod(4), lambda a: ZZ(a).digits(2, padto=2), GF(2))
        Traceback (most recent call last):
        ...
        ValueError: a Gray map must have d(phi(x), phi(y)) = wt(phi(x - y)), and for x = 0, y = 1 these are 1 and 2
    """

    def __init__(
        self,
        A: Ring,
        images: GrayMapLike,
        codomain: Ring | None = None,
        metric: Metric | None = None,
        basis: WordLike | None = None,
    ) -> None:
        self._ring = finite_model_of(A, "a Gray map")
        with one_warning():
            images, codomain = read_notation(self._ring, images, codomain, basis) or (images, codomain)
            self._read_images(images, codomain, metric)

    def _read_images(self, images: GrayMapLike, codomain: Ring | None, metric: Metric | None) -> None:
        ring = self._ring
        points, values = self._sampled(images)
        if not all(map(is_sequence, values)) or not values or not len(values[0]):
            wrong = next((value for value in values if not is_sequence(value)), ())
            raise TypeError(f"images must give each element a tuple that is not empty, not {shown(wrong)}")
        is_table = len(set(ring.indices(points).tolist()) | {0}) == ring.size
        if codomain is None:
            codomain = _default_codomain(ring, values, is_additive=not is_table)
        self._target = target = finite_model_of(codomain, "the codomain of a Gray map")
        self._set_metric(metric)
        rows = read_matrix(target, values, "images")
        self._width = rows.shape[1]
        self._matrix = self._additive_extension(points, rows)
        self._table: MatrixArray | None = None
        if self._matrix is None:
            if is_table and ring.size > _MAX_CHECKED_NONADDITIVE:
                reason = (
                    f"a Gray map that is not additive is checked on all pairs, so its ring may have "
                    f"{_MAX_CHECKED_NONADDITIVE:,} elements, not {ring.size:,}"
                )
                raise TooMuchWork(reason, ring.size, "give an additive map, or use GrayMap.chain_ring", "elements")
            if not is_table:
                raise ValueError(
                    f"images must extend to an additive map into {codomain}, unless they cover a ring of at most "
                    f"{_MAX_CHECKED_NONADDITIVE:,} elements, and {shown(images)} does not"
                )
            self._table = target.zeros(ring.size, self._width)
            self._table[ring.indices(points)] = rows
            self._check_isometry()
        self._check_injective()

    def _set_metric(self, metric: Metric | None) -> None:
        is_modular = self._target.rank == 1 and not is_prime(self._target.size)
        self._metric = ("lee" if is_modular else "hamming") if metric is None else metric
        self._target_weight = read_metric(self._target, self._metric)

    def _sampled(self, images: GrayMapLike) -> tuple[WordArray, list[Any]]:
        """Elements and their images: those given, or a function's on the whole ring, or on a basis and a sample."""
        ring = self._ring
        if isinstance(images, Mapping | list | tuple):
            pairs = list(images.items() if isinstance(images, Mapping) else images)
            if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
                raise TypeError(f"images must be a dict, or a list of pairs (element, image), not {shown(images)}")
            keys = read_entries(ring, (x for x, _ in pairs), "a key of images")
            return keys, [listed(y, "an image") if is_sequence(y) else y for _, y in pairs]
        if not callable(images) or not is_function(images):
            raise TypeError(f"images must be a formula, a function, a matrix or a dict, not {shown(images)}")
        with seed(0):
            points = ring.elements if ring.size <= MAX_TABULATED else np.vstack([ring.basis, ring.random(_SAMPLES)])
        values = (images(x) for x in ring.decode_all(points))
        return points, [
            listed(v, "an image") if is_sequence(v) or hasattr(v, "cartesian_factors") else v for v in values
        ]

    def _additive_extension(self, points: WordArray, rows: MatrixArray) -> IntegerMatrix | None:
        """The matrix of the additive map with these images, or ``None`` if there is none."""
        ring, moduli = self._ring, self._target.moduli * self._width
        graph = AdditiveMap(moduli, rows.reshape(len(rows), -1), ring.moduli, points)
        if graph.image.size < ring.size:
            raise ValueError(
                f"the keys of images must span the ring additively, and they span {graph.image.size:,} "
                f"of its {ring.size:,} elements"
            )
        return graph.preimages(ring.basis)[0] if graph.kernel.size == 1 else None

    def _check_isometry(self) -> None:
        ring, images = self._ring, self._images(self._ring.elements)
        for x, image in zip(ring.elements, images, strict=True):
            distances = self._target_weight.of(self._target.sub(image, images)).sum(axis=-1)
            weights = self._weight.table[ring.indices(ring.sub(x, ring.elements))]
            for i in np.flatnonzero(distances != weights)[:1]:
                raise ValueError(
                    f"a Gray map must have d(phi(x), phi(y)) = wt(phi(x - y)), and for x = {ring.show(x)}, "
                    f"y = {ring.show(ring.elements[i])} these are {distances[i]} and {weights[i]}"
                )

    def _check_injective(self) -> None:
        """An isometry is injective once it sends only 0 to 0."""
        ring = self._ring
        if self._matrix is None:
            killed = ring.elements[self._weight.table == 0][1:]
        else:
            killed = AdditiveMap.from_matrix(ring.moduli, self._target.moduli * self._width, self._matrix).kernel.rows
        if len(killed):
            raise ValueError(f"a Gray map must be injective, and this one sends {ring.show(killed[0])} to 0")

    @classmethod
    def _from_formula(cls, formula: gray_formulas.Formula) -> GrayMap:
        self = cls.__new__(cls)
        self._ring, self._target, self._width = formula.ring, formula.target, formula.images.shape[1]
        self._set_metric(None)
        self._matrix = formula.images.reshape(formula.ring.rank, -1) if formula.is_additive else None
        self._table = None if formula.is_additive else formula.images
        return self

    def _images(self, a: Array) -> Array:
        """For each element, its tuple on a new last axis but one."""
        if self._table is not None:
            return self._table[self._ring.indices(a)]
        assert self._matrix is not None
        target = self._target
        flat = matmul_mod((a % target.characteristic).reshape(-1, a.shape[-1]), self._matrix, target.characteristic)
        return target.reduce(flat.astype(target.dtype).reshape(*a.shape[:-1], self._width, target.rank))

    def _word_images(self, words: MatrixArray) -> MatrixArray:
        return self._images(words).reshape(len(words), words.shape[1] * self._width, self._target.rank)

    @cached_property
    def _weight(self) -> Weight:
        def weigh(a: Array) -> Array:
            return np.asarray(self._target_weight.of(self._images(a)).sum(axis=-1))

        return GrayWeight(self._ring, "gray", weigh, self._width * self._target_weight.maximum, self)

    def _pairs(self) -> list[tuple[RingElement, list[RingElement]]]:
        """The images from which the constructor builds this map again."""
        points = self._ring.basis if self._table is None else self._ring.elements
        images = map(self._target.decode_all, self._images(points))
        return list(zip(self._ring.decode_all(points), images, strict=True))

    @portable
    def __reduce__(self) -> Reduction:
        if self._table is not None and self._ring.size > _MAX_CHECKED_NONADDITIVE:
            return GrayMap.chain_ring, (self.domain(),)  # no other map of this size is not additive
        return GrayMap, (self.domain(), self._pairs(), self.codomain(), self._metric)

    @cached_property
    def _key(self) -> tuple[object, ...]:
        values = self._target.key(self._images(self._ring.basis if self._table is None else self._ring.elements))
        return self._ring, self._target, self._metric, values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GrayMap) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def _repr_(self) -> str:
        return f"Gray map from {self.domain()} to {self._width}-tuples over {self.codomain()}"

    def __mul__(self, inner: GrayMap) -> GrayMap:
        if not isinstance(inner, GrayMap):
            raise TypeError(f"a Gray map is composed with another one, not with {shown(inner)}")
        if inner._target is not self._ring:
            raise ValueError(
                f"psi * phi applies phi first, so psi must be defined on {inner.codomain()}, not on {self.domain()}"
            )
        ring, is_additive = inner._ring, self._table is None and inner._table is None
        if not is_additive and ring.size > _MAX_CHECKED_NONADDITIVE:
            reason = f"a composite that is not additive may have {_MAX_CHECKED_NONADDITIVE:,} elements in its ring"
            raise TooMuchWork(f"{reason}, not {ring.size:,}", ring.size, "take the two images in turn", "elements")
        points = ring.basis if is_additive else ring.elements
        images = map(self._target.decode_all, self._word_images(inner._images(points)))
        return GrayMap(
            ring.parent, list(zip(ring.decode_all(points), images, strict=True)), self.codomain(), self._metric
        )

    def _read(self, x: Any) -> WordArray:
        """A list or a vector is a word. A tuple is an element where the ring's elements are tuples."""
        is_word = isinstance(x, list | SageVector | np.ndarray) or (
            isinstance(x, tuple) and not self._ring.chart.reads_sequences
        )
        return read_word(self._ring, x, None, "x") if is_word else read_entries(self._ring, [x], "x")

    def __call__(self, x: ElementLike | WordLike) -> Vector:
        return to_vector(self._target, self._word_images(self._read(x)[None])[0])

    def weight(self, x: ElementLike | WordLike) -> Integer:
        r"""
        Return the weight of the image of an element or of a word.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: GrayMap.chain_ring(Zmod(4)).weight([1, 2, 3])
            4
        """
        return ZZ(sum(self._weight.of(self._read(x)).tolist()))

    def domain(self) -> Ring:
        r"""
        Return the ring that is mapped.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: GrayMap.chain_ring(Zmod(4)).domain()
            Ring of integers modulo 4
        """
        return self._ring.parent

    def codomain(self) -> Ring:
        r"""
        Return the ring of the images' entries.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: GrayMap.chain_ring(Zmod(4)).codomain()
            Finite Field of size 2
        """
        return self._target.parent

    def keeps_duality(self, form: Form = "euclidean", image_form: Form | None = None) -> bool:
        r"""
        Return whether every linear code has a linear image, whose dual is the image of the code's dual.

        INPUT:

        - ``form`` -- as for :meth:`RingLinearCode.dual_code`
        - ``image_form`` -- the form on the codomain. By default it has the same name or power of Frobenius, and is
          Euclidean if ``form`` is given as an automorphism.

        ALGORITHM:

        That is so exactly if the map is additive and onto, each scalar of the codomain acts as one of the ring, and
        `\langle \varphi x, \varphi y \rangle` depends on `x \theta(y)` alone. See ``docs/algorithms/searches.md``.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: A.<v> = GF(5)["x"].quotient("x^2 - 1")
            sage: [GrayMap.split(A, M).keeps_duality() for M in ([[1, 1], [1, -1]], [[1, 1], [0, 1]])]
            [True, False]
            sage: GrayMap.chain_ring(Zmod(4)).keeps_duality()
            False
        """
        if image_form is None:
            image_form = form if isinstance(form, str | Integral) else "euclidean"
        forms = read_form(self._ring, form), read_form(self._target, image_form, "image_form")
        return duality_objection(self._ring, self._target, self._basis_images, *forms) is None

    @property
    def _basis_images(self) -> MatrixArray | None:
        """``None`` unless the map is additive."""
        return None if self._matrix is None else self._images(self._ring.basis)

    @staticmethod
    def chain_ring(A: Ring) -> GrayMap:
        r"""
        Return the isometry from the homogeneous weight of a chain ring to the Hamming weight.

        This covers `\ZZ/p^s`, `\GF{q}[u]/(u^s)` and Galois rings. The element `\sum_{i<s} a_i \gamma^i` goes to
        the values of `a_{s-1} + \sum_{i<s-1} a_i t_i` at all `t \in \GF{q}^{s-1}`, where `t_0` runs fastest.
        The digits are `0, \ldots, p - 1` in `\ZZ/p^s`, and Teichmüller elements elsewhere.

        REFERENCES:

        - [HKCSS1994]_ for `\ZZ/4`
        - [GS1999]_ for all finite chain rings

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: [GrayMap.chain_ring(Zmod(4))(a) for a in range(4)]
            [(0, 0), (0, 1), (1, 1), (1, 0)]
        """
        return GrayMap._from_formula(gray_formulas.chain_ring(finite_model_of(A, "a Gray map")))

    @staticmethod
    def f2uv(A: Ring) -> GrayMap:
        r"""
        Return the map `a + bu + cv + duv \mapsto (a + b + c + d, c + d, b + d, d)` on `\GF{2}[u, v]/(u^2, v^2)`.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: P.<x, y> = GF(2)[]
            sage: A.<u, v> = P.quotient([x^2, y^2])
            sage: GrayMap.f2uv(A)(u + u*v)
            (0, 1, 0, 1)
        """
        return GrayMap._from_formula(gray_formulas.f2uv(finite_model_of(A, "a Gray map")))

    @staticmethod
    def fquv(A: Ring) -> GrayMap:
        r"""
        Return the map of :meth:`f2uv` on `\GF{q}[u, v]/(u^2, v^2)`, with coefficients from `\GF{q}`.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: P.<x, y> = GF(3)[]
            sage: A.<u, v> = P.quotient([x^2, y^2])
            sage: GrayMap.fquv(A)(u + u*v)
            (2, 1, 2, 1)
        """
        return GrayMap._from_formula(gray_formulas.fquv(finite_model_of(A, "a Gray map")))

    @staticmethod
    def fqu(A: Ring) -> GrayMap:
        r"""
        Return the map `a + bu \mapsto (b, a + b)` on `\GF{q} + u\GF{q}`, or `(a, a + b)` if `u^2 = u`.

        It has the length 2, where that of :meth:`chain_ring` has the length `q`.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: A.<u> = GF(4, "w")["x"].quotient("x^2")
            sage: GrayMap.fqu(A)("1 + wu")
            (w, w + 1)
        """
        return GrayMap._from_formula(gray_formulas.two_terms(finite_model_of(A, "a Gray map"), False))

    @staticmethod
    def z4u(A: Ring) -> GrayMap:
        r"""
        Return the map `a + bu \mapsto (b, a + b)` on `\ZZ/4 + u\ZZ/4` for any `u^2`, but `(a, a + b)` if `u^2 = u`.

        The images have the Lee metric. Papers differ in these maps, so compare the formula with that of yours.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: [GrayMap.z4u(Zmod(4)["x"].quotient(f, "u"))("1 + 2u") for f in ("x^2", "x^2 - 1", "x^2 - x")]
            [(2, 3), (2, 3), (1, 3)]
        """
        return GrayMap._from_formula(gray_formulas.two_terms(finite_model_of(A, "a Gray map"), True))

    @staticmethod
    def galois_ring(A: Ring, basis: WordLike | str | None = None) -> GrayMap:
        r"""
        Return the map from the Galois ring `GR(p^s, m)` to the coordinates over `\ZZ/p^s`.

        ``basis`` is a list of `m` elements, or ``"self-dual"`` for one that is orthonormal for the trace form, which is
        found if `m` is odd or `p^s = 2`. By default it has the powers of the generator.

        EXAMPLES::

            sage: from sage_skewcodes import GaloisRing, GrayMap
            sage: A.<w> = GaloisRing(4, 3)
            sage: GrayMap.galois_ring(A)(w + 2), GrayMap.galois_ring(A, "self-dual").keeps_duality()
            ((2, 1, 0), True)
        """
        return GrayMap._from_formula(gray_formulas.galois_ring(finite_model_of(A, "a Gray map"), basis))

    @staticmethod
    def split(A: Ring, matrix: MatrixLike | None = None, idempotents: WordLike | None = None) -> GrayMap:
        r"""
        Return the map `\sum a_i e_i \mapsto (a_0, a_1, \ldots) M` on a product of copies of one ring.

        Components that Sage presents differently are identified with the first one by an isomorphism.
        The `e_i` are those of :func:`primitive_idempotents`, or the same in the order of ``idempotents``. The mixing
        ``matrix`` `M` has a row for each of them, and is the identity by default.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: A.<v> = GF(5)["x"].quotient("x^2 - 1")
            sage: GrayMap.split(A)(2 + v), GrayMap.split(A, [[1, 1], [1, -1]])(2 + v)
            ((3, 1), (4, 2))
            sage: GrayMap.split(A, idempotents=[(1 - v)/2, (1 + v)/2])(2 + v)
            (1, 3)
        """
        found = GrayMap._from_formula(gray_formulas.split(finite_model_of(A, "a Gray map"), matrix, idempotents))
        found._check_injective()
        return found

    @staticmethod
    def subfield(A: Ring, subfield: Ring | IntegerLike | None = None, basis: WordLike | str | None = None) -> GrayMap:
        r"""
        Return the map from `\GF{q^m}` to the coordinates over `\GF{q}`.

        INPUT:

        - ``A`` -- a finite field, which may be built as a tower of extensions or by ``over``
        - ``subfield`` -- the field `\GF{q}`, or `q` (default: the prime field)
        - ``basis`` -- a list of `m` elements, or ``"self-dual"`` for a basis that is orthonormal for the trace
          form, which exists if `q` is even or `m` is odd (default: the powers of the generator)

        ALGORITHM:

        A self-dual basis comes from the Gram-Schmidt process on a fixed sequence of elements, so it is always the same.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap
            sage: F.<w> = GF(4)
            sage: GrayMap.subfield(F)(w), GrayMap.subfield(F, basis="self-dual")(1)
            ((0, 1), (1, 1))
            sage: K.<y> = F.extension(F["x"]([w, 1, 1]))
            sage: GrayMap.subfield(K, F)(w*y + 1)
            (1, w)
        """
        return GrayMap._from_formula(gray_formulas.subfield(finite_model_of(A, "a Gray map"), subfield, basis))


@dataclass(frozen=True, eq=False)
class GrayWeight(Weight):
    """The weight of a symbol's image under ``gray_map``."""

    gray_map: GrayMap

    @property
    def target_weight(self) -> Weight:
        """The weight on the ring of the images' entries."""
        return self.gray_map._target_weight

    @property
    def width(self) -> int:
        """The length of a symbol's image."""
        return self.gray_map._width

    @property
    def is_additive(self) -> bool:
        return self.gray_map._table is None

    @property
    def is_linear(self) -> bool:
        """Whether every linear code is known to have a linear image."""
        return self.is_additive and keeps_linearity(self.ring, self.target_weight.ring, self.defining_images)

    @property
    def is_chain_ring_map(self) -> bool:
        is_chain_ring = structure_of(self.ring).uniformizer is not None
        return is_chain_ring and self.gray_map == GrayMap.chain_ring(self.ring.parent)

    @property
    def defining_images(self) -> Array:
        """The tuples of the ring's additive basis if the map is additive, and else those of all its elements."""
        return self.gray_map._images(self.ring.basis if self.is_additive else self.ring.elements)

    def images(self, elements: Array) -> Array:
        """For each element, its tuple on a new last axis but one."""
        return self.gray_map._images(elements)

    def pairs(self) -> list[tuple[Any, list[Any]]]:
        """The same, as Sage's elements beside their images."""
        return self.gray_map._pairs()


def read_gray_map(ring: RingModel, given: GrayMapLike | None, argument: str = "gray_map") -> GrayMap:
    """``None`` is the usual map of the ring."""
    finite = require_finite(ring.upright, "a Gray map")
    if given is None:
        return GrayMap._from_formula(gray_formulas.usual(finite))
    if not is_function(given) and not isinstance(given, Mapping | list | Matrix) and not is_formula(given):
        raise TypeError(f"{argument} must be a GrayMap, a function or a dict, not {shown(given)}")
    found = given if isinstance(given, GrayMap) else GrayMap(ring.parent, given)
    if found._ring is not finite:
        raise ValueError(f"{argument} must be defined on {ring.parent}, not on {found.domain()}")
    return found


def metric_of(weight: Weight) -> Any:
    """The inverse of ``read_metric``: a name, a Gray map, or for a mixed space a tuple of those."""
    if isinstance(weight, WordWeight):
        return weight.metric
    return weight.gray_map if isinstance(weight, GrayWeight) else weight.name


def read_metric(ring: RingModel, metric: Metric) -> Weight:
    """The weight that a user's ``metric`` argument stands for: a name, or a Gray map."""
    finite = require_finite(ring.upright, "a weight")
    if isinstance(metric, str) and not is_formula(metric):
        return named_weight(finite, metric.lower())
    if not is_function(metric) and not isinstance(metric, Mapping | list | str):
        raise TypeError(f"metric must be one of {', '.join(map(repr, NAMES))} or a GrayMap, not {shown(metric)}")
    return read_gray_map(finite, metric, "metric")._weight
