"""
Proves d = 27 for the binary quadratic residue code [191,96]. Kill it at any time, and run it again to carry on.

Usage: quadratic_residue_191.py STORE [--multiplier]
"""

import sys
import time

from quadratic_residue import multiplier, quadratic_residue_code


def main(store, *options):
    code = quadratic_residue_code(191)
    symmetry = [multiplier(191)] if "--multiplier" in options else None
    print("From the store:", code.distance_bounds(0, store=store, symmetry=symmetry), flush=True)
    wall, processor = time.perf_counter(), time.process_time()
    distance = code.minimum_distance(store=store, symmetry=symmetry)
    print(f"d = {distance} after {time.perf_counter() - wall:.0f} s, {time.process_time() - processor:.0f} s of CPU")
    print(f"{code._distance('hamming').words_covered:.2e} messages in all runs")


if __name__ == "__main__":
    main(*sys.argv[1:])
