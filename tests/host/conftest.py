"""Fixtures for all host tests. The plain helpers are in harness.py."""
import textwrap

import pytest

from latchkey_tool.products import products_ensure
from latchkey_tool.workspace import Workspace

pytest.register_assert_rewrite("harness")


@pytest.fixture(scope="session", autouse=True)
def products():
    """No test sees a build that is older than its source."""
    products_ensure()


@pytest.fixture
def c_file(tmp_path):
    """c_file(text, name="program.c") writes a source file into the test's own folder and returns its path."""
    def write(text, name="program.c"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        return path
    return write


@pytest.fixture
def workspace():
    with Workspace() as folder:
        yield folder
