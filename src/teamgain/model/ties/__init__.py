"""Ties: listed costs, hops and networks, and the shortest paths behind them."""
