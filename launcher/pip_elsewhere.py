"""pip, with another computer's environment markers: `pip_elsewhere.py JSON PIP-ARGUMENTS`.

`pip download --platform` picks wheels for the other computer, but decides on dependencies such
as `tzdata; sys_platform == "win32"` for this one. It has no option to do otherwise.
"""

import importlib
import json
import runpy
import sys
from typing import Any


def main() -> None:
    there = json.loads(sys.argv.pop(1))
    marker = importlib.import_module("pip._vendor.packaging.markers").Marker
    usual = marker.evaluate

    def evaluate(self: object, environment: Any = None, *others: Any, **named: Any) -> Any:
        return usual(self, {**(environment or {}), **there}, *others, **named)

    marker.evaluate = evaluate
    runpy.run_module("pip", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main()
