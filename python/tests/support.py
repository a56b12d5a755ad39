"""Strategies and checks that the tests share."""

import os
import random
import subprocess
import sys
import textwrap

from hypothesis import strategies as st

# The sizes at which an int gains a digit or a limb, fills a group of both, or is no longer left to Python.
EDGES = [30, 31, 32, 60, 63, 64, 90, 127, 128, 650, 960, 1600, 1920]


@st.composite
def integers(draw, most_bits=40_000):
    """Integers of either sign: random ones, and the neighbours of powers of two."""
    near_edge = st.builds(int.__add__, st.sampled_from(EDGES), st.integers(-1, 1))
    bits = min(most_bits, draw(st.integers(0, 70) | near_edge | st.integers(0, 3000) | st.integers(0, most_bits)))
    noise = random.Random(draw(st.integers(0, 1000))).getrandbits(bits)
    return draw(st.sampled_from([1, -1])) * draw(st.sampled_from([noise, noise, 2**bits - 1, 2**bits, 2**bits + 1]))


def outcome(function, *arguments):
    """The result and its type, or the type of the exception."""
    try:
        result = function(*arguments)
    except (ArithmeticError, TypeError, ValueError) as error:
        return ValueError if isinstance(error, ValueError) else type(error)
    return result, type(result)


class Index:
    """Has nothing of an integer but __index__."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


class Liar(int):
    """An int whose own methods are all wrong."""

    def bit_length(self):
        return 10**6

    def to_bytes(self, *_):
        return b""

    __mul__ = __rmul__ = __divmod__ = __pow__ = __abs__ = __add__ = __radd__ = __index__ = lambda *_: 0


def run_script(script, **variables):
    """Runs a new interpreter, which must succeed without a word on its standard error. Returns what it prints."""
    command = [sys.executable, "-c", textwrap.dedent(script)]
    done = subprocess.run(command, env=os.environ | variables, check=False, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()
