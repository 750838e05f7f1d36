"""Real graphs, against answers computed with NetworkX."""

import json

import pytest


@pytest.mark.parametrize(
    ("file", "source", "target", "distance", "reached", "total"),
    [
        ("USA-road-d.NY.reassembled.gr.gz", "1", "264346", 495306, 264346, 186686642878),
        ("rome99.gr", "1", "3353", 30305, 3353, 116006476),
        ("bremen_time.gr", "0", "40000", 767566, 33284, 29747833870),
        ("air-routes-named.csv", "AUS", "WLG", 7856, 3462, 19386394),
        ("air-routes-named.csv", "NAN", "INF", 12334, 3462, 26620489),
        ("p2p-Gnutella04.txt", "0", "10000", 11, 10813, 74515),
        ("USAir97.mtx", "1", "332", 0.8042, 332, 147.3761),
        ("piedmont.graphml", "53017091", "9656853494", 4066.525, 351, 788342.838),
    ],
)
def test_known_answers(voraz, data, file, source, target, distance, reached, total):
    def ask(*query):
        return json.loads(voraz("paths", data / "graphs" / file, *query, "--json").stdout)

    def distances(*query):
        vertices = ask(*query)["vertices"]
        return {row["vertex"]: row["distance"] for row in vertices if row["distance"] is not None}

    expected = pytest.approx(distance, rel=1e-13)
    tree = distances("--from", source)
    assert tree[target] == expected
    assert len(tree) == reached
    assert sum(tree.values()) == pytest.approx(total, rel=1e-13)
    assert distances("--to", target)[source] == expected
    [route] = ask("--from", source, "--to", target)["routes"]
    assert route["distance"] == expected
    assert (route["path"][0], route["path"][-1]) == (source, target)


def test_a_pattern_matrix_counts_hops_both_ways(voraz, data):
    result = voraz("paths", data / "graphs/chesapeake.mtx", "--all-pairs", "--json")
    assert b"hops" in result.stderr
    hops = [route["distance"] for route in json.loads(result.stdout)["routes"]]
    assert len(hops) == 39 * 39
    assert hops.count(1) == 2 * 170
