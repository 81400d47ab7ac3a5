"""The plan on screen: the board, a block's panel, the tables and comparisons."""
