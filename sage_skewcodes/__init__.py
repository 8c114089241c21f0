"""Codes from skew polynomials over rings."""

from . import _sage  # noqa: F401  (Sage must start before anything imports a part of it)
