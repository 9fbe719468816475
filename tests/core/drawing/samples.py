"""What the tests of figures share."""

RATES = {"total_rate_mbps": [10, 65, 100]}


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().texts]
