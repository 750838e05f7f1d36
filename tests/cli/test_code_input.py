import gzip
import json
from fractions import Fraction

import pytest

ABC = {"a": 45, "b": 13, "c": 2}
SHARES = {"a": 0.5, "b": 0.375, "c": 0.125}


def read(voraz, data, *option, field="weight"):
    result = json.loads(voraz("code", *option, "-", "--json", stdin=data).stdout)
    assert result.get("reading", {}).get("warnings", []) == []
    return {entry["symbol"]: entry[field] for entry in result["codes"]}


@pytest.mark.parametrize(
    "text",
    [
        "a,45\nb,13\nc,2",
        "a;45\r\nb;13\r\nc;2\r\n",
        "a\t45\rb\t\t13\rc\t2\r",
        "  a   45\n  b   13\n  c\t2\n",
        "a = 45\nb = 13\nc = 2",
        "a:45\nb: 13\nc :2",
        "a:45, b:13, c:2",
        "{'a': 45,\n 'b': 13,\n 'c': 2}",
        '{"a": 45, "b": 13.0, "c": "2"}',
        '{"weights": [["a", 45], ["b", 13], ["c", 2]]}',
        '[{"s": "a", "n": 45}, {"n": 13, "s": "b"}, {"s": "c", "n": 2}]',
        "# Table 1\n\n| Letra | Veces |\n|:--|--:|\n| a | 45 |\n| `b` | 13 |\n| c | 2 |",
        "文字,頻度\na,45\nb,13\nc,2",
        "```csv\na,45\nb,13\nc,2\n```",
        "a -> 45\nb -> 13\nc -> 2",
        "x,p(x)\na,45\nb,13\nc,2",
        "Letter frequencies,,\n,,\nsymbol,weight,\na,45,\n,,\nb,13,\nc,2,\nTotal,60,",
        "Exercise 3\nsymbol weight\na 45\nb 13\nc 2",
        "Exercise 3\n\nзнак вес\na 45\nb 13\nc 2",
        "Exercise 3\n\na 45\nb 13\nc 2",
        "Letter counts for 2024\n\na 45\nb 13\nc 2",
        "My table\na 45\nb 13\nc 2",
        "Counts\na,45\n# a remark\nb,13\nc,2",
        '"a","45"\n"b","13"\n"c","2"',
        ",a,45\n,b,13\n,c,2",
        ",0\na,45\nb,13\nc,2",
        ",s,n\n0,a,45\n1,b,13\n2,c,2",
        "ascii,char,share,count\n97,a,0.7,45\n98,b,0.2,13\n99,c,0.1,2",
        "     45 a\n     13 b\n      2 c",
        "a,b,c\n45,13,2",
        "A title\nSímbolo;a;b;c\nVeces;45;13;2",
        "| | a | b | c |\n|-|-|-|-|\n| f | 45 | 13 | 2 |",
        "a b c\nFrequency 45 13 2",
        "Character a b c\nFrequency (in thousands) 45 13 2",
        "Character a b c\nFrequency (in thousands) 45 13 2\nCodeword 0 10 11",
        "a b c\n45 13 2\n0 10 11",
        "Symbol: a b c\nFrequency: 45 13 2",
        "letter,a,b\ncount,45,13\nletter,c\ncount,2",
        "Frequencies:\n\n* a: 45\n* b: 13\n* c: 2",
        "• a 45\n• b 13\n• c 2",
        "1. a = 45;\n2. b = 13;\n3. c = 2",
        "- **a:** 45\n- `b`: 13\n- *c*: **2**",
        "**a** 45\n**b** 13\n**c** 2",
        "| **s** | n |\n|-|-|\n| _a_ | 45 |\n| $b$ | 13 |\n| <b>c</b> | 2 |\n| **Total** | 60 |",
        "Frequencies:\na:45 b:13 c:2",
        "s      n\n---  ---\na     45\nb     13\nc      2",
        "letter,count\na,45\nletter,count\nb,13\nc,2",
        "letter,count,,letter,count\na,45,,c,2\nb,13,,,",
        "a 45 c 2\nb 13",
        "a;45\nb;13\nc;2\nИтого;60",
        "Total,60\na,45\nb,13\nc,2",
        "a,45\nb,13\nc,2\n,60",
        '"x" "n"\n"1" "a" 45\n"2" "b" 13\n"3" "c" 2',
        "letter\na    45\nb    13\nc     2\nName: count, dtype: int64",
    ],
)
def test_forms_of_one_table(voraz, text):
    assert read(voraz, text.encode()) == ABC


@pytest.mark.parametrize(
    "text",
    [
        "a;0,5\nb;0,375\nc;0,125",
        "a 0,5\nb 0,375\nc 0,125",
        "a = 0,5\nb = 0,375\nc = 0,125",
        "a=0,5 b=0,375 c=0,125",
        'a,"0,5"\nb,"0,375"\nc,"0,125"',
        "a,50%\nb,37.5%\nc,12.5%",
        "a 50 %\nb 37,5 %\nc 12,5 %",
        "a 1/2\nb 3/8\nc 1/8",
        "a,½\nb,3 / 8\nc,⅛",
    ],
)
def test_forms_of_decimals(voraz, text):
    assert read(voraz, text.encode()) == SHARES


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(voraz, encoding):
    data = "Símbolo;Frecuencia\r\nñ;2\r\n€;1\r\n".encode(encoding)
    assert read(voraz, data) == read(voraz, gzip.compress(data)) == {"ñ": 2, "€": 1}


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ('#,1\n ,2\n,,3\n",4\na,5', {"#": 1, " ": 2, ",": 3, '"': 4, "a": 5}),
        ("= = 1\n: = 2\na = 3", {"=": 1, ":": 2, "a": 3}),
        ("# of x,1\na,2", {"# of x": 1, "a": 2}),
        ("space 5\n\na 3\nb 2", {"space": 5, "a": 3, "b": 2}),
        ("1,5\n2,7", {"1": 5, "2": 7}),
        ("symbol,weight\n1,5", {"1": 5}),
        ("a,b\n1,5", {"a": 1, "b": 5}),
        ("New York 5\nRome 3\nOslo 2", {"New York": 5, "Rome": 3, "Oslo": 2}),
        ("word,3\ncount,2\ntotal,1", {"word": 3, "count": 2, "total": 1}),
        ("count,3\nword,2", {"count": 3, "word": 2}),
        ("a,2\nb,3\nspace,5", {"a": 2, "b": 3, "space": 5}),
        ("a,1\nb,1\nc,2", {"a": 1, "b": 1, "c": 2}),
        ("- 1\n* 2\n+ 4", {"-": 1, "*": 2, "+": 4}),
        ("__init__,1\n<b>,2\n*a*,4", {"__init__": 1, "<b>": 2, "*a*": 4}),
        ("a 1\n  2\nb 4", {"a": 1, " ": 2, "b": 4}),
        ("      2  \n      1 a\n      4 b", {" ": 2, "a": 1, "b": 4}),
        ("  : 2\na : 1\nb : 4", {" ": 2, "a": 1, "b": 4}),
    ],
)
def test_symbols_that_look_like_syntax(voraz, text, weights):
    assert read(voraz, text.encode()) == weights


@pytest.mark.parametrize(
    "text",
    [
        "a,0\nb,10\nc,11",
        '{"a": "0", "b": "10", "c": "11"}',
        "a b c\n0 10 11",
        "Símbolo;Peso;Código\na;1;0\nb;1;10\nc;1;11",
        "s,n,c\na,1,0\nb,2,10\nc,2,11",
    ],
)
def test_forms_of_a_codebook(voraz, text):
    assert read(voraz, text.encode(), "--codebook", field="code") == dict(a="0", b="10", c="11")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the table is empty"),
        ("{}", "the table is empty"),
        ("symbol,weight\n", "the table is empty"),
        ("a,1\n\na,2", "line 3: the symbol 'a' is repeated from line 1"),
        ('{"a": 1,\n"a": 2\n}', "line 2: the symbol 'a' is repeated from line 1"),
        ("a,1\nb,-2", "line 2: 'b' has '-2': a weight cannot be negative"),
        ("a,1\nb,\nc,2", "line 2: the weight of 'b' is missing"),
        ("a,\nb,1\nc,2", "line 1: the weight of 'a' is missing"),
        ("pear\napple 1\nfig 2", "line 1: the weight of 'pear' is missing"),
        ("symbol,weight\nbanana split,\nb,1", "line 2: the weight of 'banana split' is missing"),
        ("symbol,weight\nx,lots\nb,1", "line 2: 'x' has 'lots'"),
        ("a,b,c\n1,,2", "line 2: the weight of 'b' is missing"),
        ("a,4S\nz,1", "line 1: 'a' has '4S': the weight is not a number"),
        ("a,NaN\nz,1", "line 1: 'a' has 'NaN'"),
        ("end of file 1\na 2\nb 3", "line 1: ambiguous: this may be a title or a symbol"),
        ("Char a b c\nCount 1 2", "line 2: the weight of 'c' is missing"),
        ("the,of\n5,3", "line 1: ambiguous: this may be a header or a row of symbols"),
        ("a,0,5\nb,0,25", "line 1: ambiguous"),
        ("symbol,weight\na,45\nb,1,234", "line 3: ambiguous"),
        ("a;1,234\nb;7", "line 1: '1,234' is ambiguous"),
        (",a,b\nweight,5,x\ncode,0,1", "line 2: 'b' has 'x'"),
        ("hello,5x\nb,3", "line 1: 'hello' has '5x'"),
        ("45\na 13\nb 12", "line 1: the weight of '45' is missing"),
        ("s,x,y\na,1,2\nb,3,4\nc,5,6", "choose with --weight"),
        ('{"a": 1,\n"b"}', "line 2: bad JSON"),
        ("[" * 99, "nest at most"),
    ],
)
def test_refusals(voraz, text, message):
    error = voraz("code", "-", stdin=text.encode(), status=1).stderr.decode()
    assert error.startswith("voraz: standard input: ")
    assert message in error


@pytest.mark.parametrize(
    ("text", "symbols", "warning"),
    [
        ("a,2\nb,6\nc,3\nGuztira,11", "a b c", "line 4: 'Guztira' is ignored as the total"),
        ("a,2\nb,6\nc,3\nTotal,50", "a b c Total", "line 4: 'Total' is read as a symbol"),
        ("Year,2024\nsymbol,weight\na,1\nb,2", "a b", "line 1: this is ignored"),
        ("letter,2024\na,1\nb,2", "letter a b", "--header"),
        ("letter,count,char,weight\na,1,c,3\nb,2,d,4\ne,2,f,4", "a b e", "a second table"),
    ],
)
def test_doubts_are_warned_of_even_when_quiet(voraz, text, symbols, warning):
    result = voraz("code", "-", "--json", "-q", stdin=text.encode())
    assert [entry["symbol"] for entry in json.loads(result.stdout)["codes"]] == symbols.split()
    assert warning in result.stderr.decode()


def test_one_line_says_how_the_table_was_read(voraz):
    text = b"Counts\nrank,letter,count\n1,a,5\n2,b,3\n,Total,8\n"
    summary = (
        "table of 2 symbols; symbols from column 'letter', weights from column 'count'; "
        "ignored line 1 (a title), line 5 (the total), column 'rank'"
    )
    result = voraz("code", "-", "--json", stdin=text)
    assert result.stderr.decode() == f"voraz: standard input: {summary}\n"
    assert json.loads(result.stdout)["reading"]["summary"] == summary
    assert voraz("code", "-", "-q", stdin=text).stderr == b""


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("s,count,French\na,1,45\nb,1,13\nc,1,2", "--weight french"),
        ("a,1,45,7\nb,1,13,7\nc,1,2,7", "--weight 3"),
        (",a,b,c\nEnglish,1,1,1\nFrench,45,13,2", "--weight French"),
        ("x,2024\na,45\nb,13\nc,2", "--header"),
        ("a,45\nb,13\nc,2", "--no-header"),
    ],
)
def test_options_settle_the_reading(voraz, text, options):
    assert read(voraz, text.encode(), *options.split()) == ABC


def test_fractions_are_exact(voraz):
    text = b"a,1/3\nb,1/7\nc,4/21\nd,1/3"  # b and c together tie with a and d
    lines = voraz("code", "-", "--csv", stdin=text).stdout.decode().split()
    assert lines[1:] == ["a,1/3,2,10", "b,1/7,2,00", "c,4/21,2,01", "d,1/3,2,11"]
    cost = voraz("code", "-", stdin=b"a,1/3\nb,1/3\nc,1/3").stdout.decode()
    assert "5/3 bits" in cost
    exact = json.loads(voraz("code", "-", "--json", stdin=text).stdout, parse_float=Fraction)
    assert abs(exact["codes"][1]["weight"] - Fraction(1, 7)) < Fraction(1, 10**38)


def test_lengths_give_the_canonical_code(voraz):
    # The example of RFC 1951, section 3.2.2.
    codes = ["010", "011", "100", "101", "110", "00", "1110", "1111"]
    named = "".join(
        f"{symbol},{len(code)}\n" for symbol, code in zip("ABCDEFGH", codes, strict=True)
    )
    for text in (named, named.replace("\n", ".0\n"), "3 3 3 3 3 2 4 4"):
        assert list(read(voraz, text.encode(), "--lengths", field="code").values()) == codes
    sparse = read(voraz, b"a,1\nb,0\nc,100", "--lengths", field="code")
    assert sparse == {"a": "0", "c": "1" + "0" * 99}
    for text, cause in [(b"a,1\nb,1\nc,2", b"Kraft sum is over 1"), (b"a,1\nb,256", b"0 to 255")]:
        assert cause in voraz("code", "--lengths", "-", stdin=text, status=1).stderr
