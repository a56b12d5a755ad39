"""Races the installed package against gmpy2, SciPy and Python's own integers, and prints Markdown tables.

    python python/bench.py [integers] [convolve] [calls] [crossovers] [memory]

Contenders alternate on one thread, and their results are compared. Ours take and give Python's own types.
"""

from __future__ import annotations

import math
import operator
import os
import random
import statistics
import subprocess
import sys
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

os.environ["RAYON_NUM_THREADS"] = "1"

import cyclotome
import gmpy2
import numpy as np
from scipy.signal import fftconvolve

Call = Callable[[], object]
SAMPLE_SECONDS = 0.002


def race(ours: Call, theirs: Call, seconds: float = 0.5) -> tuple[float, float]:
    """Returns our time for a call, and the median of their time divided by ours."""
    calls = [int(SAMPLE_SECONDS / min(timeit.repeat(call, number=1, repeat=2))) + 1 for call in [ours, theirs]]
    samples: list[list[float]] = []
    start = timeit.default_timer()
    while len(samples) < 5 or timeit.default_timer() < start + seconds:
        samples.append([timeit.timeit(call, number=count) / count for call, count in zip([ours, theirs], calls)])
    return statistics.median(own for own, _ in samples), statistics.median(peer / own for own, peer in samples)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|---|{'--:|' * (len(columns) - 1)}")


def number(digits: int, seed: int = 0) -> int:
    bits = round(digits * math.log2(10))
    return random.Random(seed).getrandbits(bits) | 1 << (bits - 1) | 1


def arguments(name: str, digits: int) -> tuple[Any, ...]:
    """Operands have that many digits, and so has the result of a plain power. A dividend has twice as many."""
    a, b = number(digits, 1), number(digits, 2)
    if name == "from_str":
        return (cyclotome.to_str(a),)
    return {
        "divmod": (number(2 * digits), b),
        "isqrt": (a,),
        "to_str": (a,),
        "pow": (3, round(digits / math.log10(3))),
        "pow with mod": (a, number(digits), b),
    }.get(name, (a, b))


# Each function with gmpy2's and Python's own.
FUNCTIONS: dict[str, tuple[Callable[..., Any], ...]] = {
    "mul": (cyclotome.mul, operator.mul, operator.mul),
    "divmod": (cyclotome.divmod, divmod, divmod),
    "to_str": (cyclotome.to_str, str, str),
    "from_str": (cyclotome.from_str, gmpy2.mpz, int),
    "isqrt": (cyclotome.isqrt, gmpy2.isqrt, math.isqrt),
    "gcd": (cyclotome.gcd, gmpy2.gcd, math.gcd),
    "pow": (cyclotome.pow, pow, pow),
    "pow with mod": (cyclotome.pow, pow, pow),
}


def integers() -> None:
    sizes = [10**4, 10**5, 10**6, 3 * 10**6, 10**7]
    heading("The time of gmpy2 on its own type, over ours", "digits", *(f"{size:,}" for size in sizes))
    for name in ["mul", "divmod", "to_str", "from_str", "isqrt"]:
        ratios = []
        for digits in sizes:
            values = arguments(name, digits)
            converted = [gmpy2.mpz(value) if isinstance(value, int) else value for value in values]
            ours, theirs = partial(FUNCTIONS[name][0], *values), partial(FUNCTIONS[name][1], *converted)
            assert ours() == theirs()
            ratios.append(f"{race(ours, theirs)[1]:.1f}")
        print(f"| `{name}` | {' | '.join(ratios)} |", flush=True)


def convolve() -> None:
    heading("Terms of 20 bits, as int64", "terms", "ours, µs", "fftconvolve", "its wrong terms")
    for terms in [10**3, 10**4, 3 * 10**4, 10**5, 3 * 10**5, 10**6]:
        a, b = np.random.default_rng(1).integers(0, 2**20, (2, terms))
        ours, theirs = partial(cyclotome.convolve, a, b), partial(fftconvolve, a, b)
        assert np.allclose(ours(), theirs(), atol=1e6)
        seconds, ratio = race(ours, theirs)
        wrong = np.mean(ours() != np.rint(theirs()).astype(np.int64))
        print(f"| {terms:,} | {seconds * 1e6:.0f} | {ratio:.1f} | {wrong:.0%} |", flush=True)


def calls() -> None:
    heading("A call on small operands", "function", "ours, ns", "Python's or numpy's, ns")
    array = np.arange(3)
    pairs = {name: [partial(f, *arguments(name, 5)) for f in functions[::2]] for name, functions in FUNCTIONS.items()}
    pairs["convolve of lists"] = [partial(f, [1, 2, 3], [4, 5, 6]) for f in (cyclotome.convolve, np.convolve)]
    pairs["convolve of arrays"] = [partial(f, array, array + 1) for f in (cyclotome.convolve, np.convolve)]
    pairs["ntt"] = [partial(cyclotome.ntt, [1, 2, 3, 4], 17), partial(np.fft.fft, [1, 2, 3, 4])]
    for name, (ours, theirs) in pairs.items():
        seconds, ratio = race(ours, theirs, 0.2)
        print(f"| {name} | {seconds * 1e9:.0f} | {seconds * ratio * 1e9:.0f} |", flush=True)


def crossovers() -> None:
    sizes = [1, 5, 10, 20, 30, 50, 100, 150, 200, 300, 500, 1000, 2000]
    heading("The time of Python's own, over ours", "digits or terms", *map(str, sizes))
    for name, (ours, _, own) in FUNCTIONS.items():
        jobs = ([partial(f, *arguments(name, digits)) for f in (ours, own)] for digits in sizes)
        print(f"| {name} | {' | '.join(f'{race(x, y, 0.05)[1]:.2f}' for x, y in jobs)} |", flush=True)
    arrays = (np.random.default_rng(1).integers(0, 2**20, (2, terms)) for terms in sizes)
    ratios = (race(partial(cyclotome.convolve, a, b), partial(np.convolve, a, b), 0.05)[1] for a, b in arrays)
    print(f"| convolve | {' | '.join(f'{ratio:.2f}' for ratio in ratios)} |")


def memory() -> None:
    """Linux only. Each job has a new process, whose resident size is read before the operands exist and at its peak."""
    script = """
import random, sys, cyclotome, numpy as np
def resident(kind):
    return next(1024 * int(line.split()[1]) for line in open("/proc/self/status") if line.startswith(kind))
def size(x):
    return sum(map(size, x)) if isinstance(x, tuple) else getattr(x, "nbytes", 0) or sys.getsizeof(x)
bits, words = random.getrandbits, np.random.default_rng(1).integers
start = resident("VmRSS")
operands = ({1},)
open("/proc/self/clear_refs", "w").write("5")
result = cyclotome.{0}(*operands)
print((resident("VmHWM") - start) / size((operands, result)))
"""
    heading("Peak memory over input and output", "call", "ratio")
    for job in [
        ("mul", "bits(10**8), bits(10**8)"),
        ("divmod", "bits(10**8), bits(5 * 10**7)"),
        ("isqrt", "bits(10**8)"),
        ("gcd", "bits(10**7), bits(10**7)"),
        ("pow", "3, 10**8"),
        ("to_str", "bits(10**8)"),
        ("from_str", "'7' * 3 * 10**7"),
        ("convolve", "*words(0, 2**20, (2, 2**20 + 1))"),
        ("convolve", "*words(0, 2**20, (2, 2**20 + 1)), 'valid'"),
        ("convolve", "*words(0, 2**30, (2, 2**20 + 1), 'u4'), 'same', 10**9 + 7, 'u4'"),
        ("convolve", "*words(0, 2**8, (2, 1000, 1000), 'u1')"),
        ("ntt", "words(0, 2**62, 2**22), 998_244_353"),
    ]:
        ratio = float(subprocess.check_output([sys.executable, "-c", script.format(*job)]))
        print(f"| `{job[0]}({job[1]})` | {ratio:.1f} |", flush=True)


if __name__ == "__main__":
    suites = {suite.__name__: suite for suite in [integers, convolve, calls, crossovers, memory]}
    for wanted in sys.argv[1:] or suites:
        suites[wanted]()
