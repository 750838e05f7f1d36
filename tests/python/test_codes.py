import heapq
import math
import pickle
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
import voraz
from voraz import PrefixCode

SIX = {"a": 45, "b": 13, "c": 12, "d": 16, "e": 9, "f": 5}


def test_the_textbook_code():
    code = PrefixCode(SIX)
    assert code == {"a": "0", "b": "101", "c": "100", "d": "111", "e": "1101", "f": "1100"}
    assert (code.statistics().cost, code.statistics().fixed_length_cost) == (224, 300)
    assert code.encode("face") == "110001001101"
    assert code.decode("1100 0 100 1101") == "face"
    assert code.check().optimal


def test_random_costs_agree_with_a_heap():
    generator = random.Random(1)
    for _ in range(50):
        heap = sorted(generator.randrange(1, 10**18) for _ in range(generator.randrange(2, 60)))
        code = PrefixCode(dict(enumerate(heap)))
        cost = 0
        while len(heap) > 1:
            merged = heapq.heappop(heap) + heapq.heappop(heap)
            heapq.heappush(heap, merged)
            cost += merged
        assert code.statistics().cost == cost


def test_limited_and_canonical():
    code = PrefixCode(SIX, max_length=3, canonical=True)
    assert list(code.values()) == ["00", "100", "101", "01", "110", "111"]
    assert code.check(max_length=3).optimal
    assert not code.check().optimal
    for max_length in (2, 0, -1):
        with pytest.raises(voraz.Error):
            PrefixCode(SIX, max_length=max_length)


def test_weights_of_every_type_are_exact():
    weights = [0.1, np.float32(0.2), Decimal("0.3"), Fraction(2, 5), np.int64(0)]
    code = PrefixCode(dict(zip("abcde", weights, strict=True)))
    assert code.statistics().cost == Decimal("1.9")
    assert "e" not in code


def test_symbols_need_not_be_text():
    code = PrefixCode(Counter(b"abracadabra"))
    assert bytes(code.decode_symbols(code.encode(b"cadabra"))) == b"cadabra"


def test_from_text_and_pickle():
    code = PrefixCode.from_text("añ añ\0😀")
    copy = pickle.loads(pickle.dumps(code))
    assert copy.decode(code.encode("😀 ñ\0")) == "😀 ñ\0"
    assert copy.statistics() == code.statistics()


def test_check_explains():
    clashing = PrefixCode.from_codebook({"a": "0", "b": "01"})
    verdict = clashing.check()
    assert (verdict.prefix_free, verdict.clash, verdict.optimal) == (False, ("a", "b"), None)
    assert clashing._repr_svg_() is None
    wasteful = PrefixCode.from_codebook({"a": "11", "b": "0", "c": "10"}, {"a": 9, "b": 1, "c": 2})
    verdict = wasteful.check()
    assert (verdict.complete, verdict.optimal, verdict.optimal_cost) == (True, False, 15)
    assert verdict.swap == ("a", "b")


def test_a_notebook_gets_the_tree():
    tree = ElementTree.fromstring(PrefixCode({"<b>": 2, "&": 1})._repr_svg_())
    assert tree.tag.endswith("svg")
    assert "<b>" in "".join(tree.itertext())


@pytest.mark.parametrize(
    "weights", [{}, {"a": 0}, {"": 1}, {"a": -1}, {"a": np.nan}, {"a": None}, {1: 1, "1": 1}]
)
def test_bad_tables(weights):
    with pytest.raises(voraz.BadInputError):
        PrefixCode(weights)


def test_bad_messages():
    code = PrefixCode(SIX)
    for use, text in [(code.encode, "z"), (code.decode, "11"), (code.decode, "2")]:
        with pytest.raises(voraz.BadInputError):
            use(text)


def least_cost(weights):
    heap = sorted(weights)
    cost = 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heapq.heappop(heap)
        heapq.heappush(heap, merged)
        cost += merged
    return cost


@pytest.mark.parametrize(
    "weights",
    [
        [math.exp(-2) * 2**k / math.factorial(k) for k in range(60)],
        [2.0**-k for k in range(1075)],
        [5e-324, 1.7976931348623157e308, 1.0, 1e-300, 0.1],
        [Fraction(1, k) for k in range(1, 200)],
        [Fraction(1, 3), 0.25, 1e-60, Fraction(2, 7), 10**37],
    ],
)
@pytest.mark.parametrize("canonical", [False, True])
def test_any_doubles_and_fractions_give_an_exactly_optimal_code(weights, canonical):
    exact = [Fraction(str(weight)) for weight in weights]
    code = PrefixCode(dict(enumerate(weights)), canonical=canonical)
    cost = sum(weight * len(code[i]) for i, weight in enumerate(exact))
    assert cost == least_cost(exact)
    assert abs(Fraction(code.statistics().cost) - cost) < cost / 10**37
    assert code.check().optimal
    limited = PrefixCode(dict(enumerate(weights)), max_length=12)
    assert max(map(len, limited.values())) <= 12
    assert limited.check(max_length=12).optimal


def test_the_least_waste_is_seen():
    weights = {"a": 1, "b": 2e-200, "c": 1e-200, "d": 1e-200}
    mine = PrefixCode.from_codebook({"a": "0", "b": "110", "c": "10", "d": "111"}, weights)
    assert (mine.check().optimal, mine.check().swap) == (False, ("b", "c"))


def test_thirds_cost_a_fraction():
    assert PrefixCode(dict.fromkeys("abc", Fraction(1, 3))).statistics().cost == Fraction(5, 3)


def test_a_pandas_series():
    pandas = pytest.importorskip("pandas")
    letters = pandas.Series(list("abracadabra"))
    code = PrefixCode(letters.value_counts())
    assert (set(code), code.statistics().cost) == (set("abrcd"), 23)
    shares = letters.value_counts(normalize=True)
    assert PrefixCode.from_codebook(pandas.Series(dict(code)), shares).check().optimal


def test_from_lengths():
    assert PrefixCode.from_lengths({"a": 2, "b": 1, 7: 2, "z": 0}) == {"a": "10", "b": "0", 7: "11"}


def test_read_says_how(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("0,1\na,2\nb,1\n")
    with pytest.warns(UserWarning, match="may be a header"):
        assert len(PrefixCode.read(path)) == 3
    code = PrefixCode.read(path, header=True)
    assert set(code) == {"a", "b"}
    assert code.reading.summary.startswith("table of 2 symbols; symbols from column '0'")
