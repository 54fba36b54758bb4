"""Okabe and Ito's colours, which colour-blind readers can tell apart. Labels say the same."""

COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#333333", "#B8A900")
GREY = "#999999"
INK = "#333333"
LOADED = "#A03C00"
"""For travel with a unit."""


def colour(index: int) -> str:
    """The colour of the series with this index. They repeat when they run out."""
    return COLOURS[index % len(COLOURS)]
