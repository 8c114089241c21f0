"""The peak memory of this process, for the benchmarks."""

import resource
import sys


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
