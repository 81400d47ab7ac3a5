"""The default method: simulated annealing on every core."""
