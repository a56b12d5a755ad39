"""Text against int and format."""

import cyclotome
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import integers, outcome, run_script

PIECES = [
    *"0011279afFzxXob__+- \t\n\x0b\x1c\x00.e",
    "0x",
    "0b",
    "0o",
    "\x85",
    "\u2003",
    "\u0663",
    "\uff17",
    "\xb2",
    "\ud800",
]


@given(integers(), st.integers(2, 36))
def test_round_trips(a, base):
    text = cyclotome.to_str(a, base)
    assert int(text, base) == a == cyclotome.from_str(text, base) == cyclotome.from_str(text.upper().encode(), base)
    assert text == text.lower()
    assert text == "0" or not text.lstrip("-").startswith("0")


@given(integers())
def test_formats(a):
    assert [cyclotome.to_str(a), cyclotome.to_str(a, 16), cyclotome.to_str(a, base=2)] == [str(a), f"{a:x}", f"{a:b}"]
    assert cyclotome.from_str(f" {a:+_}\n") == cyclotome.from_str(f"{a:#_o}", 0) == a


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=6).map("".join), min_size=20))
def test_the_syntax_is_that_of_int(texts):
    for text in texts:
        for base in [0, 2, 8, 10, 12, 16, 36]:
            for form in [text, bytearray(text, "utf-8", "replace")]:
                assert outcome(cyclotome.from_str, form, base) == outcome(int, form, base), (form, base)


@pytest.mark.parametrize("base", [-1, 1, 37, 2**32 + 10, 10**30])
def test_wrong_bases(base):
    assert outcome(cyclotome.to_str, 5, base) is outcome(cyclotome.from_str, "0", base) is ValueError


def test_faults_are_named():
    with pytest.raises(ValueError, match="character 4 is ','"):
        cyclotome.from_str(" -12,000")
    assert outcome(cyclotome.to_str, 5, 0) is ValueError
    assert outcome(cyclotome.from_str, 5) is TypeError


def test_a_subclass_cannot_change_its_bytes():
    assert cyclotome.from_str(type("Liar", (bytearray,), {"__bytes__": lambda _: b"7"})(b"12")) == 12


def test_there_is_no_limit_on_digits():
    script = """
        import cyclotome
        print(cyclotome.to_str(1 - 10**200_000) == "-" + "9" * 200_000)
        print(cyclotome.from_str("1" + "0" * 9000) == 10**9000)
    """
    assert run_script(script) == "True\nTrue"
