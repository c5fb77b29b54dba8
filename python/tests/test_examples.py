"""Runs the Python blocks of a page in turn. They must print exactly their unindented comments.

As a script it takes a page's path, and needs only Penstock.
"""

import contextlib
import io
import re
import sys
from pathlib import Path

from support import EXAMPLES, ROOT


def run_page(page):
    blocks = re.findall(r"^```python\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)
    assert blocks, f"{page} has no Python."
    variables = {}
    for block in blocks:
        with contextlib.chdir(EXAMPLES), contextlib.redirect_stdout(io.StringIO()) as output:
            exec(block, variables)
        assert output.getvalue().splitlines() == re.findall(r"^# (.*)$", block, re.MULTILINE), output.getvalue()


def test_the_guide():
    run_page(ROOT / "docs" / "python.md")


if __name__ == "__main__":
    run_page(Path(sys.argv[1]))
