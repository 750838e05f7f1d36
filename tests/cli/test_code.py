import csv
import io
import json
import re
import xml.etree.ElementTree as ET

import pytest

TEXT = "AADCBABCDABCCDABABDCA"
AWKWARD = [
    *["=1+1", "'=1+1", "@SUM(A1)", "-2+3", "+x", "<b>&amp;", "\\N", "a\r\nb", "symbol", "# note"],
    *"\"',;|#%=- \t\n\x1b漢😀01",
]


@pytest.fixture
def describe(voraz):
    return lambda *args, **options: json.loads(voraz("code", *args, "--json", **options).stdout)


@pytest.fixture
def six(examples):
    return examples / "six-letters.csv"


@pytest.fixture
def awkward(tmp_path):
    path = tmp_path / "awkward.json"
    path.write_text(json.dumps({symbol: i + 1 for i, symbol in enumerate(AWKWARD)}))
    return path


def column(result, name):
    return {entry["symbol"]: entry[name] for entry in result["codes"]}


def test_six_letters(describe, six):
    result = describe(six, "--steps")
    assert column(result, "code") == dict(a="0", b="101", c="100", d="111", e="1101", f="1100")
    assert (result["cost"], result["fixed_length_cost"]) == (224, 300)
    assert result["average_length"] == 2.24
    assert result["entropy"] == pytest.approx(2.2199, abs=5e-5)
    assert [step["merged"]["weight"] for step in result["steps"]] == [14, 25, 30, 55, 100]


def test_six_letters_encode_and_decode(voraz, six):
    assert voraz("code", six, "--encode", "aabacd").stdout == b"001010100111\n"
    assert voraz("code", six, "--decode", "101011101111011100").stdout == b"badadbf\n"
    assert voraz("code", six, "--encode", "").stdout == b"\n"


def test_seven_letters(voraz, describe, examples):
    table = examples / "seven-letters.csv"
    steps = voraz("code", table, "--steps").stdout.decode()
    assert re.findall(r"merge .* = (\d+)", steps) == ["5", "8", "11", "19", "34", "55"]
    assert "queue  d:3  f:5  {a c}:5  b:6  g:15  e:21\n" in steps
    assert describe(table)["cost"] == 132
    checked = describe(table, "--codebook", examples / "seven-letters-codebook.csv")
    assert [checked[key] for key in ("prefix_free", "complete", "optimal")] == [True] * 3
    assert checked["cost"] == checked["optimal_cost"] == 132


def test_probabilities(describe, examples):
    assert describe(examples / "probabilities.txt")["average_length"] == 2.6


def test_text(voraz, describe):
    result = describe("--text", TEXT)
    assert column(result, "weight") == dict(A=7, B=5, C=5, D=4)
    assert result["cost"] == 42
    assert re.search(rb"as bytes +168 bits", voraz("code", "--text", TEXT).stdout)


def test_wasteful_codebook(voraz, describe, examples):
    arguments = "--text", TEXT, "--codebook", examples / "wasteful-codebook.csv"
    result = describe(*arguments)
    assert [result[key] for key in ("prefix_free", "complete", "optimal")] == [True, False, False]
    assert [result[key] for key in ("cost", "optimal_cost", "wasted")] == [48, 42, 6]
    assert b"Kraft sum 15/16" in voraz("code", *arguments).stdout


def test_check_names_the_clash_and_the_swap(voraz, describe):
    arguments = "--text", "aaaabbc", "--codebook", "-"
    assert describe(*arguments, stdin=b"a 0\nb 10\nc 01")["clash"] == ["a", "c"]
    refusal = voraz("code", *arguments, "--decode", "01", stdin=b"a 0\nb 10\nc 01", status=1)
    assert b"not prefix-free" in refusal.stderr
    swap = describe(*arguments, stdin=b"a 11\nb 10\nc 0")["swap"]
    assert swap == {"symbols": ["a", "c"], "saving": 3}


def test_length_limit(describe, six):
    result = describe(six, "--max-length", 3)
    assert column(result, "code") == dict(a="00", b="100", c="101", d="01", e="110", f="111")
    assert describe(six, "--max-length", 4) == describe(six)


def test_lone_symbol_and_zero_weight(voraz, describe):
    result = describe("-", stdin=b"a,3\nb,0")
    assert column(result, "code") == {"a": "0"}
    assert (result["cost"], result["zero_weight_symbols"]) == (3, ["b"])
    table = voraz("code", "-", "--csv", stdin=b"a,3\nb,0").stdout
    assert describe("--text", "a", "--codebook", "-", stdin=table)["optimal"]


def test_table_is_aligned_and_shows_blanks(voraz):
    assert voraz("code", "--text", "漢漢 \n").stdout.decode().splitlines()[:4] == [
        "symbol  weight  length  code",
        "\\n           1       2  10",
        "␣            1       2  11",
        "漢           2       1  0",
    ]


def test_csv_holds_no_formula_and_reads_back(voraz, describe, awkward):
    table = voraz("code", awkward, "--csv").stdout
    cells = [row[0] for row in csv.reader(io.StringIO(table.decode(), newline=""))]
    assert not [cell for cell in cells if len(cell) > 1 and cell[0] in "=+-@"]
    built = describe(awkward)["codes"]
    assert [entry["symbol"] for entry in built] == AWKWARD
    assert describe(awkward, "--codebook", "-", stdin=table)["codes"] == built
    assert describe("-", stdin=table)["codes"] == built


def test_every_byte_reads_back(voraz, describe, tmp_path):
    (tmp_path / "bytes").write_bytes(bytes(range(256)) + b"\xff" * 9)
    built = describe("--file", "bytes")
    assert len(column(built, "code")) == 256
    for form in ("--csv", "--json"):
        table = voraz("code", "--file", "bytes", form).stdout
        assert (
            describe("--file", "bytes", "--codebook", "-", stdin=table)["codes"] == built["codes"]
        )


def test_json_reads_back_with_amounts_past_the_largest_double(voraz):
    table = b"symbol,weight\na,13e309\nb,1e308\nc,5e-399\n"
    written = voraz("code", "-", "--json", "--steps", stdin=table).stdout
    assert b"Infinity" not in json.dumps(json.loads(written)).encode()
    assert column(json.loads(written), "weight") == {"a": "13e309", "b": 1e308, "c": 0}
    assert voraz("code", "-", "--json", "--steps", stdin=written).stdout.startswith(
        written[: written.index(b'"reading"')]
    )


def test_drawings_keep_symbols_as_text(voraz, awkward):
    svg = ET.fromstring(voraz("code", awkward, "--svg", "-").stdout)
    texts = [element.text for element in svg.iterfind(".//{*}text")]
    assert {"<b>&amp;", '"', "␣", "\\x1B", "漢"} <= set(texts)
    assert len(svg.findall(".//{*}line")) == 2 * len(AWKWARD) - 2
    dot = voraz("code", awkward, "--dot", "-").stdout.decode()
    assert r'label="\\N\n7"' in dot
    assert r'label="<b>&amp;amp;\n6"' in dot


def test_no_two_nodes_of_a_drawing_overlap(voraz):
    table = "".join(f"s{i},{i * i * 7919 % 1000 + 1}\n" for i in range(90)).encode()
    svg = ET.fromstring(voraz("code", "-", "--svg", "-", stdin=table).stdout)
    boxes = [
        [int(rect.get(key)) for key in ("x", "y", "width", "height")]
        for rect in svg.iterfind(".//{*}rect[@rx]")
    ]
    assert len(boxes) == 179
    for i, (x, y, w, h) in enumerate(boxes):
        assert 0 <= x <= int(svg.get("width")) - w
        assert not any(
            x < u + p and u < x + w and y < v + q and v < y + h for u, v, p, q in boxes[:i]
        )


def test_the_picture_in_the_docs_is_current(voraz, six, examples, tmp_path):
    voraz("code", six, "--svg", "tree.svg")
    picture = examples.parent / "docs/images/six-letters.svg"
    assert (tmp_path / "tree.svg").read_text() == picture.read_text()


def test_a_drawing_never_replaces_an_input(voraz, tmp_path):
    (tmp_path / "t.csv").write_text("a,1\n")
    voraz("code", "t.csv", "--svg", "./t.csv", status=1)
    assert (tmp_path / "t.csv").read_text() == "a,1\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--max-length", 2], "too short for 6 symbols"),
        (["--encode", "abz"], "position 3 of the message: 'z' has no code"),
        (["--decode", "0110"], "position 2 of the bits: they end inside a codeword"),
        (["--decode", "02"], "position 2 of the bits: '2' is neither 0 nor 1"),
        (["--codebook", "-"], "no code for 'c'"),
    ],
)
def test_failures(voraz, six, arguments, message):
    result = voraz("code", six, *arguments, stdin=b"a,0\nb,1", status=1)
    assert message in result.stderr.decode()
    assert result.stdout == b""


@pytest.mark.parametrize(
    "arguments",
    ["", "t --text a", "t --json --csv", "t --max-length 0", "t --encode a --decode 0"],
)
def test_wrong_usage(voraz, arguments):
    voraz("code", *arguments.split(), status=2)
