"""Skew polynomials over any ring: their arithmetic, their Sage parent and their Laurent ring."""
