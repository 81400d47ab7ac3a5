"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

from megablock.cli.list_options import option
from megablock.solver import GAParameters

GA = GAParameters()  # the defaults

TimeLimit = Annotated[float | None, option("SECONDS", "Default: auto 10, exact 60, ga none.")]
Seed = Annotated[int, Option(help="Of the random numbers.")]
Workers = Annotated[int | None, option("N", "Cores to use. Default: all.")]
Population = Annotated[int, Option(help="GA: chromosomes.")]
Generations = Annotated[int, Option(help="GA: for each repeat.")]
Crossover = Annotated[float, Option(help="GA: chance for each pair.")]
Mutation = Annotated[float, Option(help="GA: chance for each key.")]
Elites = Annotated[int, Option(help="GA: the best, which pass unchanged.")]
Scheduler = Annotated[str | None, option("ADDRESS", "Run on this Dask cluster.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Baseline = Annotated[Path | None, option("PLAN", "Work from this plan instead of solving first.")]
Out = Annotated[
    list[Path] | None, option("FILE", "Write the plan: .csv, .xlsx or .html; repeatable.")
]
EveryRow = Annotated[
    bool, Option("--every-row", help="In a .csv, also the cancelled and erected blocks left out.")
]
Title = Annotated[str | None, option("TEXT", "Of the report and the workbook.")]
FullTables = Annotated[
    bool, Option("--full-tables", help="In the report, every row of every table.")
]
StartBy = Annotated[
    list[str] | None, option("BLOCK=DAY", "Keep it, and let it start this late; repeatable.")
]
Changes = Annotated[list[Path] | None, option("FILE", "Write the changes as .csv.")]
ChangeCost = Annotated[str | None, option("COST", "Re-plan: of changing one block.")]
EffortTimes = Annotated[float, option("TIMES", "Look harder: so many times the usual search.")]
Facts = Annotated[
    list[str] | None,
    option(
        "BLOCK=STATE[,...]",
        "With --as-of; repeatable. not-started; started[,on=DAY][,at=METRES][,bay=NAME]"
        "[,across=METRES][,rotated=yes][,spot=NAME]; "
        "standing[,until=DAY]; erected[,on=DAY]; cancelled; contracted; renamed,from=OLD.",
    ),
]


OwnWorkbook = Annotated[
    Path | None,
    option("FILE", "Write a copy of the list's workbook, with the plan beside the list."),
]
