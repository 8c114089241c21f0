"""The monic divisors of a skew polynomial over a finite ring. Nothing here knows a code class."""
