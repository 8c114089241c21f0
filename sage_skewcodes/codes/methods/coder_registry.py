"""Encoders and decoders by name. A coder is either of them, and a registry maps names to their classes."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from inspect import signature
from numbers import Integral
from typing import Any, ClassVar, TypeAlias

from sage.coding.decoder import Decoder
from sage.coding.encoder import Encoder

from ..._support.arguments import shown
from ..._support.types import Polynomial, PolynomialLike, Vector, WordLike
from ...rings.model.sage_arrays import is_sequence
from ..coders.decoders import (
    RingDecoder,
)
from ..word_code import WordCode

CoderClass: TypeAlias = Callable[..., Encoder | Decoder]
"""A class of encoders or decoders, whose first argument is the code."""


def objection_of(coder: CoderClass, code: WordCode) -> str | None:
    """Why the class does not suit the code, if it says. Sage's own classes do not."""
    return coder._objection(code) if hasattr(coder, "_objection") else None


def _check_arguments(coder: CoderClass, title: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
    """Names the arguments that the class takes, if these do not fit."""
    try:
        parameters = signature(coder)
    except (TypeError, ValueError):  # a compiled class, or one that Sage imports lazily
        return
    try:
        parameters.bind(None, *args, **kwargs)
    except TypeError as error:
        names = ", ".join(list(parameters.parameters)[1:]) or "none"
        raise TypeError(f"{title}: {error} (its arguments: {names})") from None


def _frozen(value: object) -> Hashable:
    """A key that tells 1 from ``True`` and from 1.0, which are not all accepted."""
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else (type(value), value)


class CoderRegistry(WordCode):
    """Sage's methods for encoding and decoding. A ``kind`` is ``"encoder"`` or ``"decoder"``."""

    _registered_encoders: dict[str, CoderClass] = {}  # noqa: RUF012
    _registered_decoders: dict[str, CoderClass] = {}  # noqa: RUF012
    _unregistered_decoders: ClassVar[dict[str, CoderClass]] = {}

    def __init_subclass__(cls, **kwargs: Any) -> None:
        """Each class gets registries of its own, which start from those of its base."""
        super().__init_subclass__(**kwargs)
        if not cls.__name__.endswith("_with_category"):
            for name in ("_registered_encoders", "_registered_decoders"):
                setattr(cls, name, getattr(super(cls, cls), name) | vars(cls).get(name, {}))

    @cached_property
    def _coders(self) -> dict[Hashable, Encoder | Decoder]:
        """The coders that have been built, by their names and arguments."""
        return {}

    def _inherited_coders(self, kind: str) -> dict[str, CoderClass]:
        """Those of a code that this one wraps."""
        return {}

    def _registry(self, kind: str, wanted: object = None) -> dict[str, CoderClass]:
        """Inherited coders fill the names at which ours do not suit. They are left out if ours has the ``wanted``."""
        own: dict[str, CoderClass] = getattr(self, f"_registered_{kind}s")
        own = self._unregistered_decoders | own if kind == "decoder" else own

        def suits(name: object) -> bool:
            return isinstance(name, str) and name in own and not objection_of(own[name], self)

        if suits(wanted):
            return own
        return own | {name: coder for name, coder in self._inherited_coders(kind).items() if not suits(name)}

    def _available(self, kind: str) -> dict[str, CoderClass]:
        registry = self._registry(kind)
        return {name: registry[name] for name in sorted(registry) if not objection_of(registry[name], self)}

    def _build(self, kind: str, name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Encoder | Decoder:
        registry = self._registry(kind, name)
        if not isinstance(name, str) or name not in registry:
            raise ValueError(f"{kind}_name must be one of {list(self._available(kind))}, not {shown(name)}")
        if objection := objection_of(registry[name], self):
            raise ValueError(f"the {name} {kind} {objection}")
        _check_arguments(registry[name], f"the {name} {kind}", args, kwargs)
        return registry[name](self, *args, **kwargs)

    def _cached(self, build: Callable[[], Encoder | Decoder], *key: object) -> Encoder | Decoder:
        """The coder for ``key``. It is built each time if the key cannot be hashed."""
        try:
            found = self._coders.get(frozen := _frozen(key))
        except TypeError:
            return build()
        if found is None:
            found = self._coders[frozen] = build()
        return found

    def _add(self, kind: str, name: str, coder: CoderClass) -> None:
        registry = getattr(self, f"_registered_{kind}s")
        if not isinstance(name, str):
            raise TypeError(f"name must be a string, not {shown(name)}")
        if not callable(coder):
            raise TypeError(f"{kind} must be a class that is built from a code, not {shown(coder)}")
        if name in registry:
            raise ValueError(f"name must be new, and there is already a registered {kind} named {name!r}")
        setattr(self, f"_registered_{kind}s", registry | {name: coder})
        # The name may have been that of an inherited coder.
        for key in [key for key in self._coders if key[:2] == _frozen((kind, name))]:  # type: ignore[index]
            del self._coders[key]

    def _default_decoder(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Decoder:
        return self.decoder("Syndrome", *args, **kwargs)

    def encoders_available(self, classes: bool = False) -> list[str] | dict[str, CoderClass]:
        r"""
        Return the names of the encoders that suit this code, or with ``classes=True`` a dictionary of them.

        EXAMPLES::

            sage: from sage_skewcodes import SkewCyclicCode
            sage: P.<x> = Zmod(4)[]
            sage: SkewCyclicCode(3, x - 1).encoders_available()
            ['GeneratorMatrix', 'Polynomial', 'Systematic']
        """
        return self._available("encoder") if classes else list(self._available("encoder"))

    def decoders_available(self, classes: bool = False) -> list[str] | dict[str, CoderClass]:
        r"""
        Return the names of the decoders that suit this code, or with ``classes=True`` a dictionary of them.

        One of them may still refuse the code for its size.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).decoders_available()
            ['BoundedDistance', 'Layers', 'NearestNeighbor', 'Syndrome']
        """
        return self._available("decoder") if classes else list(self._available("decoder"))

    def add_encoder(self, name: str, encoder: CoderClass) -> None:
        r"""
        Register the class ``encoder`` for this code alone.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1, 1]], GF(3))
            sage: C.add_encoder("Sage", codes.encoders.LinearCodeSystematicEncoder)
            sage: C.encode(vector(GF(3), [2]), "Sage")
            (2, 2, 2)
        """
        self._add("encoder", name, encoder)

    def add_decoder(self, name: str, decoder: CoderClass) -> None:
        r"""
        Register the class ``decoder`` for this code alone.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1, 1]], GF(3))
            sage: C.add_decoder("Sage", codes.decoders.LinearCodeSyndromeDecoder)
            sage: C.decode_to_code(vector(GF(3), [2, 0, 2]), "Sage")
            (2, 2, 2)
        """
        self._add("decoder", name, decoder)

    def encoder(self, encoder_name: str | None = None, *args: Any, **kwargs: Any) -> Encoder:
        r"""
        Return the encoder of this name (default: ``"GeneratorMatrix"``), built from the other arguments.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).encoder("Systematic", systematic_positions=[2])
            Systematic encoder for [3, 1] linear code over Ring of integers modulo 4
        """
        name = self._default_encoder_name if encoder_name is None else encoder_name
        return self._cached(lambda: self._build("encoder", name, args, kwargs), "encoder", name, args, *kwargs.items())

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Decoder:
        r"""
        Return the decoder of this name, built from the other arguments.

        Without a name it is one that suits the ring, the size of the code and ``metric=``, and corrects every
        error below half the minimum distance, or half the designed distance of a skew Reed-Solomon or BCH code.
        An ordinary BCH or Goppa code falls back on its designed distance where the true one is out of reach. For a
        weight without the triangle inequality, such as the Euclidean one, ask ``decoding_radius()``. Any other
        argument asks for the ``"Syndrome"`` decoder, as in Sage.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).decoder(metric="lee")
            Syndrome decoder in the Lee metric for [3, 1] linear code over Ring of integers modulo 4
        """

        def build() -> Decoder:
            if decoder_name is None:
                return self._default_decoder(args, kwargs)
            return self._build("decoder", decoder_name, args, kwargs)

        return self._cached(build, "decoder", decoder_name, args, *kwargs.items())

    def encode(
        self, word: WordLike | PolynomialLike, encoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Vector:
        r"""
        Return the codeword of the message ``word``. The other arguments go to :meth:`encoder`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 2, 3]], Zmod(4)).encode([3])
            (3, 2, 1)
        """
        return self.encoder(encoder_name, *args, **kwargs).encode(word)

    def unencode(
        self, c: WordLike, encoder_name: str | None = None, nocheck: bool = False, **kwargs: Any
    ) -> Vector | Polynomial:
        r"""
        Return the message of the codeword ``c``. Unless ``nocheck`` is set, another word raises ``EncodingError``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 2, 3]], Zmod(4)).unencode([3, 2, 1])
            (3)
        """
        return self.encoder(encoder_name, **kwargs).unencode(c, nocheck)

    def decode_to_code(self, word: WordLike, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Vector:
        r"""
        Return a codeword for the received ``word``, or raise Sage's ``DecodingError``.

        The other arguments go to :meth:`decoder`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).decode_to_code([3, 0, 3])
            (3, 3, 3)
        """
        return self.decoder(decoder_name, *args, **kwargs).decode_to_code(word)

    def decode_to_message(
        self, word: WordLike, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Vector | Polynomial | list[Vector | Polynomial]:
        r"""
        Return the message of :meth:`decode_to_code`, for the default encoder.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).decode_to_message([3, 0, 3], metric="lee")
            (3)
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        found = decoder.decode_to_code(word)
        if isinstance(found, list):  # from one of Sage's list decoders
            return [self.unencode(codeword) for codeword in found]
        return self.unencode(found, nocheck=isinstance(decoder, RingDecoder))

    def __call__(self, m: Any) -> Vector:
        r"""
        Return ``m`` as a codeword if it has the length of one, and else encode it.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 2, 3]], Zmod(4))
            sage: C([3]), C([2, 0, 2])
            ((3, 2, 1), (2, 0, 2))
        """
        if isinstance(m, Integral) and m == 0:
            return self.zero()
        if not is_sequence(m) or len(m := list(m)) != self._span.length:
            return self.encode(m)
        word = self._word(m, "m")
        if not self._span.contains(word[None]):
            raise ValueError(f"m has the length of a word, so it must be a codeword, and {shown(m)} is not")
        return self._vector(word)
