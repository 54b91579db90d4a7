import doctest
import re
import shutil

import pytest

import cooma
from cooma import _mine, _store


def assert_passes(test):
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    assert runner.run(test).failed == 0


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_of_the_manual(page, examples):
    shutil.copytree(examples, "examples")
    blocks = re.findall(r"(?ms)^```pycon\n(.*?)^```", (examples.parent / page).read_text())
    assert blocks
    assert_passes(doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0))


@pytest.mark.parametrize("module", [cooma, _mine, _store])
def test_the_examples_of_the_docstrings(module):
    tests = [test for test in doctest.DocTestFinder().find(module) if test.examples]
    assert tests
    for test in tests:
        assert_passes(test)
