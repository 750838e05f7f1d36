import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"^```python\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("number", range(max(1, len(EXAMPLES))))
def test_each_example_prints_what_it_says(number, fresh_python):
    example = EXAMPLES[number]
    promised = re.findall(r"print\(.*\)  # (.*)", example)
    assert promised
    assert fresh_python(example).splitlines() == promised
