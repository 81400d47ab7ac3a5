from megablock.solver import RunOptions, solve_anchored


def searched(problem, moves, **options):
    """The annealer's plan with no proof of how good it is, which can take ten times as long."""
    return solve_anchored(problem, None, RunOptions(iterations=moves, proof_effort=0, **options))
