"""
Codes whose checks are Σⱼ cⱼ·σ^(i+j)(α) = 0, for a normal basis σʲ(α). Everything here takes O(n²) operations.

It computes with Sage's own elements, which in a large field multiply far faster than coordinate arrays do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import mul
from typing import Any

Map = Callable[[Any], Any]


def _dot(left: Iterable[Any], right: Iterable[Any]) -> Any:
    """Of two sequences that are not empty, as far as the shorter goes."""
    products = map(mul, left, right)
    return sum(products, next(products))


class Conjugates:
    """The σʲ(α), for σ of order ``order`` on a commutative local ring. ``invert`` gives ``None`` for a nonunit."""

    def __init__(self, alpha: Any, sigma: Map, order: int, one: Any, invert: Map) -> None:
        self.sigma, self.order, self.one, self.invert = sigma, order, one, invert
        self.zero = one - one
        self.values = [alpha]
        while len(self.values) < order:
            self.values.append(sigma(self.values[-1]))

    def starting_at(self, index: int) -> list[Any]:
        return self.values[index % self.order :] + self.values[: index % self.order]

    def annihilator(self, indices: Iterable[int]) -> list[Any] | None:
        """The left lcm of the X − σⁱ(σ(α)/α), or ``None`` if those σⁱ(α) are dependent over the fixed ring."""
        g = [self.one]
        for index in indices:
            value = _dot(g, self.starting_at(index))
            if (inverse := self.invert(value)) is None:
                return None
            root = self.sigma(value) * inverse
            g = [a - root * b for a, b in zip([self.zero, *map(self.sigma, g)], [*g, self.zero], strict=True)]
        return g

    def dual_basis(self) -> list[Any] | None:
        """The dual for the trace form, or ``None`` if α is not normal."""
        g = self.annihilator(range(1, self.order))
        scale = None if g is None else self.invert(_dot(g, self.values))
        return None if g is None or scale is None else [scale * c for c in g]


class SyndromeExtension:
    """
    Decodes over a field, where the checks are those with i = offset, offset + step, …, ``count`` in all.

    With θ = σ^step and hⱼ = σ^(offset+j)(α), an error e has the syndromes Sᵢ = Σ eⱼ·θⁱ(hⱼ). They obey a twisted
    recurrence Σ θⁱ(μₗ)·S_(i−l) = 0 whose length is the rank of the eⱼ over the fixed field. Where that is less than
    their number, the roots of μ are no hⱼ, so no roots are sought: Berlekamp and Massey's algorithm finds μ, the
    recurrence gives all n syndromes, and the dual basis turns those into e.
    """

    def __init__(
        self, basis: Conjugates, dual: list[Any], offset: int, step: int, count: int, power: Callable[[int], Map]
    ) -> None:
        """``power(i)`` is σⁱ."""
        n, self._basis, self._count = basis.order, basis, count
        self._theta, self._theta_inverse = power(step % n), power(-step % n)
        self._checks = [basis.starting_at(offset + step * i) for i in range(count)]
        self._inverse = [[dual[(offset + j + step * i) % n] for i in range(n)] for j in range(n)]

    def _erasure_locator(self, erased: Sequence[int]) -> list[Any]:
        """θ^ρ(μ) for the μ of ρ erasures."""
        basis, locator = self._basis, [self._basis.one]
        for done, position in enumerate(erased):
            value = _dot(locator, (self._checks[i][position] for i in range(done, -1, -1)))
            root = self._theta(value) * basis.invert(value)
            pairs = zip([*map(self._theta, locator), basis.zero], [basis.zero, *locator], strict=True)
            locator = [a - root * b for a, b in pairs]
        return locator

    def _recurrence(self, syndromes: list[Any], erased: Sequence[int]) -> list[Any]:
        """θ^count(μ). Held as θⁱ(μ) at step i, μ is updated exactly as in the untwisted algorithm."""
        basis, theta = self._basis, self._theta
        current = self._erasure_locator(erased)
        # The erasures alone are what a discrepancy 1 just before the first step would have left.
        previous, gap = [*map(self._theta_inverse, current)], 1
        for i in range(len(erased), self._count):
            if discrepancy := _dot(current, syndromes[i::-1]):
                updated = current + [basis.zero] * (gap + len(previous) - len(current))
                for j, c in enumerate(previous, gap):
                    updated[j] = updated[j] - discrepancy * c
                if len(updated) > len(current):
                    scale = basis.invert(discrepancy)
                    previous, gap = [scale * c for c in current], 0
                current = updated
            current, gap = [*map(theta, current)], gap + 1
        return current

    def error(self, word: list[Any], erased: Sequence[int]) -> list[Any] | None:
        """The e with the syndromes of ``word`` and 2·(errors outside ``erased``) + erasures ≤ ``count``, if any."""
        zero = self._basis.zero
        if len(erased) > self._count:
            return None
        syndromes = [_dot(word, check) for check in self._checks]
        if not any(syndromes):
            return [zero] * len(word)
        tail = self._recurrence(syndromes, erased)[1:]
        if 2 * len(tail) - len(erased) > self._count:
            return None
        while len(syndromes) < len(word):
            syndromes.append(zero - _dot(tail, reversed(syndromes)))
            tail = [*map(self._theta, tail)]
        error = [_dot(syndromes, row) for row in self._inverse]
        wrong = {j for j, value in enumerate(error) if value}.difference(erased)
        return error if 2 * len(wrong) + len(erased) <= self._count else None
