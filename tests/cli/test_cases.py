import csv
import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("cases")
CASES = list(csv.DictReader((FOLDER / "cases.tsv").read_text().splitlines(), delimiter="\t"))
# For each file that is left in doubt, the options that its warning names.
SETTLED_BY = {
    "edge-id-no-header.txt": "--source-column 2 --target-column 3",
    "n-m-s-first-line.txt": "--header",
    "pandas-default-columns.csv": "--header",
    "matrix-without-names.csv": "--format matrix",
    "matrix-zero-means-no-arc.csv": "--zero-means-none",
    "dense-zeros.mtx": "--zero-means-none",
    "weights-pandas-header.csv": "--header",
}


def answer(result):
    if "routes" in result:
        return str(result["routes"][0]["distance"])
    symbols = " ".join(entry["symbol"].replace(" ", "␣") for entry in result["codes"])
    return f"{symbols}: {result['cost']:.9g}"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_case(voraz, case):
    query = [case["command"], FOLDER / case["file"], *case["options"].split(), "--json", "-q"]
    if case["or_names"] and case["file"] in SETTLED_BY:
        assert case["or_names"] in voraz(*query).stderr.decode()
        query += SETTLED_BY[case["file"]].split()
    result = voraz(*query)
    assert answer(json.loads(result.stdout)) == case["right"]
    assert result.stderr == b"" or case["file"] == "weights-header-midway.csv"
