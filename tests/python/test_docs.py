import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = "".join((ROOT / name).read_text("utf-8") for name in ("docs/python.md", "README.md"))
EXAMPLES = re.findall(r"^```python\n(.*?)^```", PAGES, re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("number", range(max(1, len(EXAMPLES))))
def test_each_example_prints_what_it_says(number, fresh_python):
    example = EXAMPLES[number]
    promised = re.findall(r"print\(.*\)  # (.*)", example)
    assert promised
    assert fresh_python(example).splitlines() == promised
