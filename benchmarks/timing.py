"""The CPU time of one call, for the benchmarks."""

import time


def timed(call, *arguments, **options):
    """The seconds of this process, and the result."""
    start = time.process_time()
    result = call(*arguments, **options)
    return time.process_time() - start, result
