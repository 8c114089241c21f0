"""The peak memory of this process, for the benchmarks."""

import re
import resource
import sys
from contextlib import suppress
from pathlib import Path


def peak_megabytes():
    with suppress(OSError):  # unlike the other figure, this one is not inherited from a parent
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def forget_peak():
    """Lowers the peak to the present size, where Linux allows it, so that an earlier peak hides no growth."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
