"""The words of a slider's track."""

from tests.panels import content, words_of


def test_a_winner_at_one_point_alone_has_its_neighbours_border_there():
    """The least traffic the other way brings a whole packet's overhead, so results jump."""
    query = "overhead_bits=100000&total_rate_mbps=20&strategies=hd-2ts,hd-4ts"
    words = words_of(content(query, "tracks")["tracks"]["forward_share"]["html"])
    assert "Plain, 4 slots: at 0. Half duplex: 0 to 1.00. Plain, 4 slots: at 1." in words
