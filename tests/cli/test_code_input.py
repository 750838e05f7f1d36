import gzip
import json

import pytest

ABC = {"a": 45, "b": 13, "c": 2}
SHARES = {"a": 0.5, "b": 0.375, "c": 0.125}


def read(voraz, data, *option, field="weight"):
    result = json.loads(voraz("code", *option, "-", "--json", stdin=data).stdout)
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
        ("a,1/3\nb,2/3", "line 1: 'a' has '1/3': the fraction has no exact decimal form"),
        ("a,1e30\nb,1e-30", "overflows"),
        ('{"a": 1,\n"b"}', "line 2: bad JSON"),
        ("[" * 99, "nest at most"),
    ],
)
def test_refusals(voraz, text, message):
    error = voraz("code", "-", stdin=text.encode(), status=1).stderr.decode()
    assert error.startswith("voraz: standard input: ")
    assert message in error
