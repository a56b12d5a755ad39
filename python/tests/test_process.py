"""Threads, forks, memory, and life without numpy."""

import sys
import threading

import cyclotome
import numpy as np
import pytest
from support import run_script

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it forks, or reads /proc")

LONG = (1 << 4_000_000) // 7
LONG_WORK = {
    "mul": lambda: cyclotome.mul(LONG, LONG),
    "divmod": lambda: cyclotome.divmod(LONG, LONG >> 2_000_000),
    "isqrt": lambda: cyclotome.isqrt(LONG),
    "gcd": lambda: cyclotome.gcd(LONG, 3**100_000),
    "pow": lambda: cyclotome.pow(3, 4_000_000),
    "pow with mod": lambda: cyclotome.pow(3, LONG, 2**64 + 13),
    "inverse": lambda: cyclotome.pow(2**100_000 + 1, -1, 3**70_000),
    "to_str": lambda: cyclotome.to_str(LONG),
    "from_str": lambda: cyclotome.from_str("7" * 1_000_000),
    "convolve": lambda: cyclotome.convolve(range(200_000), range(200_000)),
    "convolve of few long terms": lambda: cyclotome.convolve([LONG, 1], [LONG, 2]),
    "ntt": lambda: cyclotome.ntt(range(2**20), 998_244_353),
}


@pytest.mark.parametrize("name", LONG_WORK)
def test_long_work_releases_the_lock(name):
    """The interpreter is told never to switch threads, so the other one can run only if the work lets it."""
    go, ran, interval = threading.Lock(), [], sys.getswitchinterval()
    go.acquire()
    other = threading.Thread(target=lambda: ran.append(go.acquire()))
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.release()
        # A busy machine may be slow to wake the other thread.
        assert any(LONG_WORK[name]() is not None and ran for _ in range(100))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_another_thread_may_write_to_an_operand():
    """Whatever it wrote, the result is the product of one reading of each operand, so it is a multiple of b."""
    a, b, done = np.zeros(100_000, np.int64), np.zeros(50_001, np.int64), threading.Event()
    b[0], b[-1] = 1, -1

    def write():
        while not done.is_set():
            for value in [1, -(2**61), 2**20]:
                np.copyto(a, value)

    writer = threading.Thread(target=write)
    writer.start()
    try:
        for _ in range(30):
            product = cyclotome.convolve(a, b).reshape(3, 50_000)
            assert set(np.unique([product[0], -product[2]])) <= {0, 1, -(2**61), 2**20}
            assert not product.sum(axis=0).any()
    finally:
        done.set()
        writer.join()


@pytest.mark.parametrize("dtype", ["i4", "u4", "i8", "u8"])
def test_contiguous_words_are_copied_only_beside_another_thread(dtype):
    script = f"""
        import threading, tracemalloc, cyclotome, numpy as np
        a, b, done = np.ones(10**6, "{dtype}"), np.ones(10**5, "{dtype}"), threading.Event()
        tracemalloc.start()
        for _ in range(2):
            cyclotome.convolve(a, b, modulus=998_244_353), cyclotome.convolve(a, [1, 2])
            print(tracemalloc.get_traced_memory()[1] > b.nbytes)
            threading.Thread(target=done.wait).start()
        done.set()
    """
    assert run_script(script).split() == ["False", "True"]


def test_a_thread_without_a_frame_counts_too():
    script = """
        import _thread, time, tracemalloc, cyclotome, numpy as np
        a = np.ones(10**6, int)
        _thread.start_new_thread(time.sleep, (1000,))
        while not _thread._count():
            time.sleep(0.001)
        tracemalloc.start()
        cyclotome.convolve(a, [1])
        print(tracemalloc.get_traced_memory()[1] >= a.nbytes)
    """
    assert run_script(script) == "True"


def test_counting_the_threads_collects_no_garbage():
    """Python 3.11 hangs if it frees a threading.local while it lists the threads."""
    script = """
        import gc, threading, cyclotome, numpy as np
        a = np.arange(3000)
        def work():
            return cyclotome.convolve(a, [1])
        for i in range(20_000):
            cycle = [threading.local()] + [[] for _ in range(i % 7)]
            cycle.append(cycle)
            work()
        was_enabled = gc.isenabled()
        gc.disable()
        work()
        print(was_enabled, gc.isenabled())
    """
    assert run_script(script) == "True False"


@linux_only
def test_a_forked_child_works():
    script = """
        import multiprocessing, warnings, cyclotome
        warnings.simplefilter("ignore", DeprecationWarning)
        def work(n):
            return cyclotome.pow(3, 20_000_000 + n) % 1009, cyclotome.ntt(range(2**18), 998_244_353)[n]
        expected = [work(n) for n in range(2)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(work, range(2)) == expected)
    """
    assert run_script(script) == "True"


@linux_only
@pytest.mark.parametrize(
    "call",
    [
        "mul(long, long + 1)",
        "divmod(-long, long >> 9_000_000)",
        "isqrt(long)",
        "pow(3, 10_000_000)",
        "to_str(-long)",
        "from_str('1_2' * 1_000_000)",
        "convolve(words, words[1:])",
        "convolve(words, words, dtype=object)",
        "convolve(words.reshape(512, -1), words.reshape(512, -1).astype('u8'), 'same', dtype='i8')",
        "convolve(range(2**64, 2**64 + 50_000), [1, -(3**200)])",
        "convolve([long] * 3, [1, 2], modulus=long - 1)",
        "convolve(np.full((9, 9), long >> 19_900_000), np.full((8, 8), 3**60_000), 'valid', dtype=object)",
        "ntt(range(7 * 2**15), 998_244_353)",
        "intt(words[: 2**16], bn254)",
    ],
)
def test_every_cap_on_memory_gives_a_result_or_a_memory_error(call):
    script = f"""
        import os, resource, warnings
        import numpy as np
        from cyclotome import *
        warnings.simplefilter("ignore", DeprecationWarning)
        long, words = (1 << 20_000_000) // 7, np.arange(2**18)
        bn254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617
        def attempt(room):
            if os.fork() == 0:
                cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + room
                resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
                try:
                    {call}
                    os._exit(0)
                except MemoryError:
                    os._exit(1)
                finally:
                    os._exit(2)
            return os.waitstatus_to_exitcode(os.wait()[1])
        # The child of a process that has used threads starts none.
        pow(3, 2_000_000)
        print(sorted({{attempt(int(1.4**step * 2**19)) for step in range(21)}}))
    """
    # Otherwise glibc would have memory in reserve, which no cap takes back.
    allocator = {"MALLOC_ARENA_MAX": "1", "MALLOC_MMAP_THRESHOLD_": "131072"}
    assert run_script(script, OPENBLAS_NUM_THREADS="1", **allocator) == "[0, 1]"


@pytest.mark.parametrize(
    "arguments",
    [
        lambda: (range(10**13), [1]),
        lambda: (range(10**19), [1]),
        lambda: (np.broadcast_to(1, 10**13), [1]),
        lambda: (np.broadcast_to(np.int8(1), 2**62), [1]),
        lambda: (np.ones((10**6, 1), int), np.ones((1, 10**6), int)),
        lambda: ([1 << 10**8] * 10**6, [1]),
    ],
)
@linux_only
def test_hopeless_products(arguments):
    with pytest.raises(MemoryError):
        cyclotome.convolve(*arguments())


def test_valid_terms_need_no_full_product():
    """The full product would have 3^20 terms."""
    a = np.ones([2] * 20, np.int8)
    assert cyclotome.convolve(a, -a, "valid").item() == -(2**20)


@pytest.mark.parametrize("start", ["pass", "sys.modules['numpy'] = None", "sys.modules['numpy'] = 0"])
def test_numpy_is_optional(start):
    script = f"""
        import sys; {start}
        import cyclotome
        print(cyclotome.convolve((1, 2), [2**70], dtype=object) == [2**70, 2**71], cyclotome.ntt(range(2), 3))
        print(sys.modules.get("numpy") or None)
    """
    assert run_script(script).split("\n") == ["True [1, 2]", "None"]
