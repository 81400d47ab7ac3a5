"""Questions put to a plan: what-ifs, break-evens and sweeps."""
