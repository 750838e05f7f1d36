import heapq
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
