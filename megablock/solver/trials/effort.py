"""How hard the searches of one question work, and how they report."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import TypeVar

from megablock.model import InputError, _
from megablock.solver.run import POLL_SECONDS

T = TypeVar("T")
MAX_EFFORT = 100


@dataclass(frozen=True)
class Effort:
    """`times` multiplies every search. Two threads or one, the answer is the same.

    What is done with it is `share` of the question's work, and each step of that goes to `advance`.
    """

    times: float = 1.0
    stop: Callable[[], bool] = bool
    in_parallel: bool = True
    advance: Callable[[float], object] = bool
    share: float = 1.0

    def __post_init__(self) -> None:
        if not 0 < self.times <= MAX_EFFORT:
            raise InputError(
                _("The effort must be above 0, and at most {limit}.", limit=MAX_EFFORT)
            )

    def part(self, share: float) -> "Effort":
        return replace(self, share=self.share * share)

    def stop_after(self, share: float) -> bool:
        self.advance(self.share * share)
        return self.stop()

    def both(self, one: Callable[[], T], other: Callable[[], T]) -> tuple[T, T]:
        if not self.in_parallel:
            return one(), other()
        with ThreadPoolExecutor(1) as pool:
            second = pool.submit(other)
            first = one()
            while wait([second], POLL_SECONDS).not_done:
                self.stop()  # only this thread hears the caller's Stop, and passes it on
            return first, second.result()
