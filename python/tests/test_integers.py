"""The integer functions against Python's own."""

import math
import operator
import random

import cyclotome
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Index, Liar, integers, outcome, run_script

BINARY = [(cyclotome.mul, operator.mul), (cyclotome.divmod, divmod), (cyclotome.gcd, math.gcd)]


@pytest.mark.parametrize(("ours", "own"), BINARY)
@given(integers(), integers(), integers(3000), st.integers(-1, 1))
def test_functions_of_two(ours, own, a, b, factor, offset):
    for x, y in [(a, b), (a, a), (a * b + offset, b), (a * factor, b * factor)]:
        assert outcome(ours, x, y) == outcome(own, x, y)


@given(integers(), st.integers(-1, 1))
def test_isqrt(a, offset):
    for x in [a, a * a + offset]:
        assert outcome(cyclotome.isqrt, x) == outcome(math.isqrt, x)


@given(integers(3000), st.integers(-3, 70))
def test_powers(base, exp):
    assert outcome(cyclotome.pow, base, exp) == outcome(pow, base, exp)


@given(integers(5000), integers(200), integers(2000))
def test_modular_powers(base, exp, mod):
    assert outcome(cyclotome.pow, base, exp, mod) == outcome(pow, base, exp, mod)


def test_every_small_power():
    for base in range(-6, 7):
        for exp in [*range(-3, 4), 10**30 if abs(base) < 2 else 5]:
            for mod in [None, *range(-8, 9)]:
                assert outcome(cyclotome.pow, base, exp, mod) == outcome(pow, base, exp, mod), (base, exp, mod)
    assert cyclotome.pow(base=2, exp=5, mod=7) == 4


def test_results_are_ordinary_ints_at_every_size():
    for bits in range(2100):
        for value in [2**bits, 1 - 2 ** (bits + 1)]:
            result = cyclotome.from_str(hex(value), 16)
            assert (result, hash(result), result.bit_length()) == (value, hash(value), bits + 1)
            assert cyclotome.to_str(result, 16) == format(value, "x")


def test_long_operands():
    rng = random.Random(1)
    a, b, rest = -rng.getrandbits(1_000_000), rng.getrandbits(600_000) | 1, rng.getrandbits(500_000)
    product = a * b
    assert cyclotome.mul(a, b) == product
    assert cyclotome.divmod(product + rest, b) == (a, rest)
    assert cyclotome.isqrt(b * b + 2 * b) == b
    assert cyclotome.gcd(product, b * (a + 1)) == b
    assert cyclotome.pow(-7, 300_001) == (-7) ** 300_001
    assert cyclotome.pow(3, 2**9689 - 2, 2**9689 - 1) == 1


@pytest.mark.parametrize("wrap", [Index, Liar])
@pytest.mark.parametrize("a", [7, 3**2000])
def test_anything_with_an_index(wrap, a):
    b = 5 - a // 9
    for ours, own in BINARY:
        assert outcome(ours, wrap(a), wrap(b)) == outcome(own, a, b)
    assert cyclotome.isqrt(wrap(a)) == math.isqrt(a)
    assert cyclotome.pow(wrap(-a), wrap(3), wrap(b)) == pow(-a, 3, b)
    assert cyclotome.from_str(cyclotome.to_str(wrap(a), wrap(7)), wrap(7)) == a


def test_numpy_scalars_and_booleans_do_not_wrap():
    assert outcome(cyclotome.mul, np.int64(2**62), np.uint8(8)) == (2**65, int)
    assert outcome(cyclotome.pow, True, True) == (1, int)


@pytest.mark.parametrize("value", [2.0, np.float32(2), np.float64(2)])
def test_floats_are_refused_with_the_reason(value):
    with pytest.raises(TypeError, match="rounded"):
        cyclotome.mul(value, 3)


@pytest.mark.parametrize("value", ["2", None, [2], 2j])
def test_other_types_are_refused(value):
    assert outcome(cyclotome.isqrt, value) is TypeError


@pytest.mark.parametrize(("base", "exp"), [(2, 2**62), (3, 10**13), (-2, 10**30), (10**100, 2**63 - 1)])
def test_hopeless_powers(base, exp):
    with pytest.raises(MemoryError):
        cyclotome.pow(base, exp)


def test_an_unknown_python_goes_through_bytes():
    script = """
        import sys
        sys.hexversion = 0x7F000000
        import cyclotome
        values = [sign * (2**bits - offset) for bits in range(1000) for sign in [1, -1] for offset in [0, 1]]
        print(all(cyclotome.mul(value, 7**300) == value * 7**300 for value in values))
    """
    assert run_script(script) == "True"
