"""The examples in the docstrings and in the manual."""

import doctest
from pathlib import Path

import cyclotome
import pytest

ROOT = Path(__file__).parents[2]


def assert_examples_hold(text, name):
    test = doctest.DocTestParser().get_doctest(text.replace("```", ""), {"cyclotome": cyclotome}, name, None, None)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("name", ["", *(name for name in cyclotome.__all__ if name != "__version__")])
def test_docstrings(name):
    assert_examples_hold(getattr(cyclotome, name, cyclotome).__doc__, name)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_pages(page):
    assert_examples_hold((ROOT / page).read_text(encoding="utf-8"), page)
