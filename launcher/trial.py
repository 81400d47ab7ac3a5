"""Run by the installed Python, in a process of its own, to show that the libraries work.

With a Visual C++ runtime older than 14.40, OR-Tools loads and then crashes in its first solve.
"""

import importlib
import sys


def main() -> None:
    importlib.import_module("megablock.cli")  # first, so that libraries load in the usual order
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    model.maximize(length := model.new_int_var(0, 7, "length"))
    solver.parameters.num_workers = 2
    if solver.solve(model) != cp_model.OPTIMAL or solver.value(length) != 7:
        sys.exit("OR-Tools gives a wrong answer.")


if __name__ == "__main__":
    main()
