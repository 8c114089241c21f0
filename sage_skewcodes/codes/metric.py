"""Distances and weight distributions, by listing the words."""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ

from ..rings.gray import read_metric
from .base import SpannedCode, require_listable


class MetricMethods(SpannedCode):
    def weight_distribution(self, algorithm: Any = None, *, metric: Any = "hamming") -> Any:
        weight = read_metric(self._ring, metric)
        require_listable(self._span.size, "this", "use a smaller code")
        counts = np.zeros(self._span.length * weight.maximum + 1, dtype=np.int64)
        for words in self._span.batches():
            counts += np.bincount(weight.of(words).sum(axis=1), minlength=len(counts))
        return [ZZ(count) for count in counts]

    def minimum_distance(self, algorithm: Any = None, *, metric: Any = "hamming", threads: Any = None) -> Any:
        counts = self.weight_distribution(metric=metric)
        return next((ZZ(weight) for weight, count in enumerate(counts) if weight and count), infinity)
