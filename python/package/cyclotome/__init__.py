"""Exact, fast convolution and big-integer arithmetic.

>>> cyclotome.convolve([2**62, 1], [4, -1])
[18446744073709551616, -4611686018427387900, -1]
>>> len(cyclotome.to_str(cyclotome.pow(3, 1_000_000)))
477122
"""

from ._native import __version__, convolve, divmod, from_str, gcd, intt, isqrt, mul, ntt, pow, to_str

__all__ = ["__version__", "convolve", "divmod", "from_str", "gcd", "intt", "isqrt", "mul", "ntt", "pow", "to_str"]
