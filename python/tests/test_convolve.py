"""convolve against numpy.convolve on objects, and against the definition on several axes."""

import array
import collections
import itertools
import random

import cyclotome
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import Index, Liar, integers, outcome

INTEGERS = [f"{kind}{size}" for kind in "iu" for size in [1, 2, 4, 8]]
MODES = st.sampled_from(["full", "same", "valid"])
WORD_EDGES = [2**bits + offset for bits in [31, 32, 63, 64, 127, 128] for offset in [-1, 0, 1]]
MODULI = st.none() | st.sampled_from([1, 2, 998_244_353, *WORD_EDGES]) | integers(300).map(abs).filter(bool)
LENGTHS = st.integers(1, 5) | st.integers(1, 40) | st.integers(250, 300)


def misaligned(a):
    return np.frombuffer(b"\0" + a.tobytes(), a.dtype, offset=1).reshape(a.shape)


def read_only(a):
    a.flags.writeable = False
    return a


# Each keeps the values, and changes how they are stored.
STORAGES = [
    lambda a: a,
    lambda a: np.flip(np.flip(a).copy()),
    lambda a: np.repeat(a, 3, axis=-1)[..., ::3],
    lambda a: a.astype(a.dtype.newbyteorder()),
    lambda a: a if a.dtype == object else misaligned(a),
    np.asfortranarray,
    np.ma.array,
    read_only,
]


@st.composite
def arrays(draw, shape):
    """Arrays of every type and storage, with small, random or extreme terms."""
    dtype, rng = np.dtype(draw(st.sampled_from([*INTEGERS, "?", "O", "O"]))), random.Random(draw(st.integers(0, 1000)))
    if dtype.kind in "iu":
        least, greatest = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    else:
        least, greatest = (0, 1) if dtype.kind == "b" else sorted([draw(integers(300)), draw(integers(70))])
    term = draw(
        st.sampled_from(
            [
                lambda: rng.randint(least, greatest),
                lambda: rng.randint(least, greatest) >> (8 * dtype.itemsize * 2 // 3),
                lambda: rng.choice([least, greatest]),
                lambda: greatest if rng.random() < 0.1 else 0,
                lambda: least,
            ]
        )
    )
    terms = np.array([term() for _ in range(np.prod(shape))], dtype).reshape(shape)
    return draw(st.sampled_from(STORAGES))(terms)


def objects(a):
    return np.array([int(term) for term in np.asarray(a).flat], object).reshape(np.shape(a))


def by_definition(a, b, mode):
    full = np.zeros([m + n - 1 for m, n in zip(a.shape, b.shape)], object)
    for index in np.ndindex(a.shape):
        full[tuple(slice(i, i + n) for i, n in zip(index, b.shape))] += a[index] * b
    sizes = [len(np.convolve(np.ones(m), np.ones(n), mode)) for m, n in zip(a.shape, b.shape)]
    return full[tuple(slice((whole - size) // 2, (whole + size) // 2) for whole, size in zip(full.shape, sizes))]


def check(a, b, mode, modulus, dtype, expected):
    expected = expected % modulus if modulus else expected
    info = None if dtype is object else np.iinfo(dtype or np.int64)
    wrong = [index for index in np.ndindex(expected.shape) if info and not info.min <= expected[index] <= info.max]
    if wrong:
        with pytest.raises(OverflowError) as raised:
            cyclotome.convolve(a, b, mode, modulus, dtype)
        assert f"index {wrong[0] if expected.ndim > 1 else wrong[0][0]} " in str(raised.value)
        assert "dtype=object" in str(raised.value)
        return
    result = cyclotome.convolve(a, b, mode, modulus, dtype)
    assert (type(result), result.dtype, result.tolist()) == (np.ndarray, np.dtype(dtype or np.int64), expected.tolist())
    assert result.flags.writeable


DTYPES = st.sampled_from([None, None, object, object, ">i8", *INTEGERS])
VECTORS = LENGTHS.flatmap(lambda length: arrays([length]))


@given(VECTORS, VECTORS, MODES, MODULI, DTYPES)
def test_arrays(a, b, mode, modulus, dtype):
    before = [a.tolist(), b.tolist()]
    for x, y in [(a, b), (a, a), (a.tolist(), b)]:
        expected = np.convolve(objects(a), objects(y), mode)
        check(x, y, mode, modulus, dtype, expected)
        check(x, y, mode, modulus, object, expected)
    assert [a.tolist(), b.tolist()] == before


@pytest.mark.parametrize("storage", STORAGES)
@pytest.mark.parametrize("dtype", ["i4", "u4", "i8", "u8"])
def test_arrays_that_are_long_enough_to_be_read_in_place(storage, dtype):
    a, b = storage(np.arange(4200, dtype=dtype).reshape(60, 70)), np.array([[1, 2], [3, 5]], dtype)
    check(b, a, "full", None, None, by_definition(objects(b), objects(a), "full"))


@given(st.data(), st.integers(2, 4), MODES, MODULI, DTYPES)
def test_several_axes(data, axes, mode, modulus, dtype):
    shapes = st.lists(st.integers(1, 40 // axes**2 + 2), min_size=axes, max_size=axes)
    a, b = data.draw(shapes.flatmap(arrays)), data.draw(shapes.flatmap(arrays))
    nested = b[tuple(map(slice, a.shape))]
    for x, y in [(a, b), (a, nested), (nested, a)]:
        check(x, y, mode, modulus, dtype, by_definition(objects(x), objects(y), mode))


@given(*[st.lists(integers(5000) | st.integers(-9, 9), min_size=1, max_size=30)] * 2, MODES, MODULI)
def test_lists(a, b, mode, modulus):
    expected = np.convolve(np.array(a, object), np.array(b, object), mode)
    assert cyclotome.convolve(a, b, mode, modulus) == list(expected % modulus if modulus else expected)


def test_every_pair_of_types_at_its_ends():
    ends = [np.array([np.iinfo(dtype).min, np.iinfo(dtype).max] * 1100, dtype) for dtype in INTEGERS]
    for a, b in itertools.product(ends, repeat=2):
        check(a, b[:3], "full", None, object, np.convolve(objects(a), objects(b[:3])))


def test_a_million_terms():
    a, b = np.random.default_rng(1).integers(-(2**20), 2**20, (2, 10**6))
    product = cyclotome.convolve(a, b)
    for k in [0, 1, 999_999, 1_000_000, 1_234_567, 1_999_998]:
        low, high = max(0, k - 999_999), min(k, 999_999) + 1
        assert product[k] == a[low:high] @ b[k - high + 1 : k - low + 1][::-1]
    assert sum(product.tolist()) == int(a.sum()) * int(b.sum())


def test_only_wanted_terms_have_to_fit():
    a, b = np.array([2**62, 0, 0, 1]), np.array([4, 0, 1])
    assert cyclotome.convolve(a, b, "same").tolist() == [0, 2**62, 4, 0]
    assert cyclotome.convolve(a[None], b[None], "valid").tolist() == [[2**62, 4]]


def test_other_sequences_give_lists():
    for a in [(1, 2), range(1, 3), array.array("b", [1, 2]), [True, np.int8(2)], [np.True_, 2], [Index(1), Liar(2)]]:
        assert outcome(cyclotome.convolve, a, [1, 1]) == ([1, 3, 2], list)
    assert outcome(cyclotome.convolve, [2**70], [1], "full", None, object) == ([2**70], list)
    assert outcome(cyclotome.convolve, [2**70], [1], "full", None, int) == ([2**70], list)
    assert outcome(cyclotome.convolve, [127], [1], "full", None, "i1") == ([127], list)
    assert outcome(cyclotome.convolve, [128], [1], "full", None, "i1") is OverflowError


def test_a_table_gives_its_values_and_not_its_labels():
    class Table(collections.UserDict):
        def __array__(self, dtype=None, copy=None):
            return np.array(list(self.values()))

    assert cyclotome.convolve(Table({0: 5, 3: 7}), [1, 1]).tolist() == [5, 12, 7]


def test_odd_arrays():
    assert cyclotome.convolve(np.array(3), np.array(2**70, object), dtype=object).tolist() == [3 * 2**70]
    assert cyclotome.convolve(np.broadcast_to(2, 300), [1]).tolist() == [2] * 300
    assert cyclotome.convolve(np.frombuffer(b"\x02\x00\xff", bool), [1]).tolist() == [1, 0, 1]
    assert cyclotome.convolve(np.full([1] * 32, 3), np.full([1] * 32, 5)).item() == 15


@pytest.mark.parametrize(
    "a", [[1.0], np.ones(2), np.ones(2, complex), np.array([1.5], object), [2**70, 0.5], [np.longdouble(1)]]
)
def test_floats_are_refused_with_the_reason(a):
    with pytest.raises(TypeError, match="rounded"):
        cyclotome.convolve(a, [1])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([], [1]), ValueError, "a cannot be empty"),
        (([1], np.ones((2, 0), int)), ValueError, "b cannot be empty"),
        (([1], np.ones((2, 2), int)), ValueError, "1 and 2 axes"),
        (([1], [1], "half"), ValueError, "not 'half'"),
        (([1], [1], "full", 0), ValueError, "modulus must be positive"),
        (([1], [1], "full", -(2**70)), ValueError, "modulus must be positive"),
        (([1], [1], "full", None, float), TypeError, "rounded"),
        (([1], [1], "full", None, bool), TypeError, "not bool"),
        (([[1]], [1]), TypeError, "several axes"),
        ((list(np.ones((2, 2), int)), [1]), TypeError, "several axes"),
        (({1}, [1]), TypeError, "not set"),
        ((collections.UserDict({0: 5}), [1]), TypeError, "not UserDict"),
        ((np.array(["1"]), [1]), TypeError, "must hold integers"),
        ((np.array([1], "m8[s]"), [1]), TypeError, "must hold integers"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        cyclotome.convolve(*arguments)


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
def test_an_operand_that_changes_while_it_is_read(mode):
    a, terms = np.arange(5000), []

    class Meddler:
        def __index__(self):
            a.resize(10, refcheck=False)
            terms.clear()
            return 1

    terms += [Meddler(), 2, 3]
    assert outcome(cyclotome.convolve, a, terms, mode) is ValueError
