"""The costs that a planner gave as bare numbers. Those in points are not money, nor the reverse."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from megablock.model import N_, _, plain
from megablock.model.costs import Rate

_TITLES = {
    "compression_cost": N_("Cost of a day of compression"),
    "day_cost": N_("Cost of a day of compression"),
    "short_notice_cost": N_("Extra cost of short notice"),
    "change_cost": N_("Cost of changing a block"),
}


@dataclass(frozen=True)
class OwnAmounts:
    """Each is at its default until it is given."""

    in_money: bool
    compression_cost: Decimal = Decimal(1)
    day_cost: Rate | None = None
    short_notice_cost: Decimal | None = None
    change_cost: Decimal | None = None

    def given(self) -> dict[str, Decimal | Rate]:
        usual = OwnAmounts(self.in_money)
        return {n: getattr(self, n) for n in _TITLES if getattr(self, n) != getattr(usual, n)}

    def switched(
        self, before: "OwnAmounts", former: "OwnAmounts | None", given: Collection[str]
    ) -> tuple["OwnAmounts", "OwnAmounts"]:
        """Those that count now, and those put by. `former` were put by at the last switch."""
        carried = [n for n in _TITLES if n not in given and getattr(self, n) == getattr(before, n)]
        fresh = former if former and former.in_money == self.in_money else OwnAmounts(self.in_money)
        put_by = {n: v for n, v in before.given().items() if n in carried or getattr(self, n) != v}
        now = replace(self, **{name: getattr(fresh, name) for name in carried})
        return now, replace(OwnAmounts(before.in_money), **put_by)  # type: ignore[arg-type]

    def to_give_anew(self, now: "OwnAmounts") -> str | None:
        """Of amounts that were put by."""
        given = {*now.given(), *["compression_cost"] * (now.day_cost is not None)}
        lacking = [
            f"{_(_TITLES[name])} ({value if isinstance(value, Rate) else plain(value)})"
            for name, value in self.given().items()
            if name not in given
        ]
        if not lacking or self.in_money == now.in_money:
            return None
        text = (
            _("The plan is now made in money. These were points, so give them anew: {amounts}.")
            if now.in_money
            else _(
                "The plan is now made in points. These were money, so give them anew: {amounts}."
            )
        )
        return text.format(amounts="; ".join(lacking))
