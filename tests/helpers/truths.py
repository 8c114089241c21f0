"""The weights of each ring of the zoo, and random spans with all their words."""

from math import inf
from random import Random

import numpy as np
from oracle import oracle
from sage.rings.finite_rings.integer_mod_ring import Zmod
from zoo import NAMES

from sage_skewcodes import GrayMap
from sage_skewcodes.metrics.gray import read_metric
from sage_skewcodes.rings.model.registry import model_of
from sage_skewcodes.spans.span import Span

FIELDS = {"GF2", "GF3", "GF4", "GF4-inner", "GF8", "GF9-i"}
RESIDUE_RINGS = {"GF2", "GF3", "Z4", "Z6", "Z8", "Z9"}
GALOIS_RINGS = {"GF4-over", "Z4", "Z8", "Z9", "GR42", "GR42-quotient-inner", "Zq"}
OTHER_CHAIN_RINGS = {"F2[u]-derivative", "F3[u]", "F3[u]-collapse", "F4[v]-chain", "Z4[u]-mixed"}
FREE_OVER_THE_PRIME_RING = set(NAMES) - {"Z4[u]-mixed", "Z4xF2"}
# The rings that have each metric.
METRICS = {
    "hamming": set(NAMES),
    "lee": RESIDUE_RINGS,
    "euclidean": RESIDUE_RINGS,
    # With two residue fields GF(2), some nonzero element would weigh 0.
    "homogeneous": set(NAMES) - {"F2xF2-collapse", "Z4xF2", "T2(F2)"},
    "chain_ring": FIELDS | GALOIS_RINGS | OTHER_CHAIN_RINGS,
    "f2uv": {"F2[u,v]"},
    "split": {"F4[v]-split", "F3xF3", "F2xF2-collapse"},
    "subfield": FIELDS | {"GF4-over"},
    "not onto": FREE_OVER_THE_PRIME_RING,
    "onto": FREE_OVER_THE_PRIME_RING,
}


def weight_of(name, metric):
    """One of ``METRICS``: a weight's name, a Gray map's constructor, or a triangular map into the prime ring."""
    ring = model_of(oracle(name).data.ring)
    if metric in ("onto", "not onto"):
        images = np.triu(np.ones((ring.rank, ring.rank + (metric == "not onto")), dtype=int))
        pairs = list(zip(ring.decode_all(ring.basis), images.tolist(), strict=True))
        metric = GrayMap(ring.parent, pairs, Zmod(ring.characteristic))
    elif hasattr(GrayMap, metric):
        metric = getattr(GrayMap, metric)(ring.parent)
    return read_metric(ring, metric)


def weights_of(name):
    return [weight_of(name, metric) for metric, names in METRICS.items() if name in names]


class Truth:
    """A span, with all its words as the oracle finds them."""

    def __init__(self, name, rows, length, words=None):
        table = oracle(name)
        self.ring = model_of(table.data.ring)
        self.elements = self.ring.encode_all(table.elements)
        self.span = Span(self.ring, self.elements[np.array(rows, dtype=int).reshape(len(rows), length)])
        self.words = np.array(sorted(words or table.span(rows, length)))

    def weights(self, weight):
        return weight.of(self.elements)[self.words].sum(axis=1)

    def distance(self, weight):
        return min(self.weights(weight).tolist()[1:], default=inf)

    def counts(self, weight):
        return np.bincount(self.weights(weight), minlength=self.span.length * weight.maximum + 1).tolist()

    def check(self, search, weight):
        assert search.exact() == search.lower == self.distance(weight)
        if len(self.words) > 1:
            assert self.span.contains(search.witness[None])
            assert weight.of(search.witness).sum() == search.upper


def random_truths(name, count):
    table, random = oracle(name), Random(name)
    most_rows = max(rows for rows in range(1, 9) if len(table.range) ** rows <= 1300)
    for _ in range(count):
        length = random.randint(1, most_rows + 4)
        rows = [table.random_word(random, length) for _ in range(random.randint(most_rows // 2, most_rows))]
        if random.random() < 0.5:
            rows = [table.scaled(random.choice(table.range), row) for row in rows]
        yield Truth(name, rows, length)
