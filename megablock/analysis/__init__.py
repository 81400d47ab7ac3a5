"""What a plan means: key figures, explanations, comparisons, sweeps and re-plans."""
