"""ntt and intt against their definition."""

import cyclotome
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import integers

BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617
GOLDILOCKS = 2**64 - 2**32 + 1
# Each prime with its least primitive root. The last has only lengths 1 and 2, for which any non-square does.
ROOTS = {
    2: 1,
    17: 3,
    998_244_353: 3,
    3 * 2**30 + 1: 5,
    2**61 - 1: 37,
    GOLDILOCKS: 7,
    2**127 - 1: 43,
    BN254: 5,
    2**384 - 317: 2**384 - 318,
}


@given(st.data(), st.sampled_from(list(ROOTS)))
def test_the_definition(data, prime):
    lengths = [n for n in range(1, 130) if (prime - 1) % n == 0 and (prime < 2**64 or n & (n - 1) == 0)]
    length = data.draw(st.sampled_from(lengths))
    a = data.draw(st.lists(integers(data.draw(st.sampled_from([30, 62, 500]))), min_size=length, max_size=length))
    root = pow(ROOTS[prime], (prime - 1) // length, prime)
    powers = [pow(root, i, prime) for i in range(length)]
    expected = [sum(term * powers[j * k % length] for j, term in enumerate(a)) % prime for k in range(length)]
    assert cyclotome.ntt(a, prime) == expected
    assert cyclotome.intt(expected, prime) == [term % prime for term in a]


@pytest.mark.parametrize(("prime", "dtype"), [(998_244_353, "i8"), (GOLDILOCKS, "u8"), (BN254, "O")])
def test_arrays(prime, dtype):
    a = np.random.default_rng(1).integers(-(2**63), 2**63, 2**14)
    before = a.tolist()
    values = cyclotome.ntt(a, prime)
    assert (values.dtype, values.tolist(), a.tolist()) == (dtype, cyclotome.ntt(before, prime), before)
    assert cyclotome.intt(values, prime).tolist() == [term % prime for term in before]


@pytest.mark.parametrize(
    ("a", "prime", "message"),
    [
        ([1, 2], 15, "not prime"),
        ([1], 1, "not prime"),
        ([1], -17, "positive"),
        ([1, 2, 3], 17, "order 3"),
        ([1, 2, 3], BN254, "power of two"),
        ([1], 2**100, "prime"),
        ([1], 2**521 - 1, r"below 2\*\*384"),
        ([], 17, "empty"),
        (np.ones((2, 2), int), 17, "one axis"),
    ],
)
def test_refusals(a, prime, message):
    for function in [cyclotome.ntt, cyclotome.intt]:
        with pytest.raises(ValueError, match=message):
            function(a, prime)
