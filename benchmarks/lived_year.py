"""A simulated yard that does not follow the plan, and its own check of each re-plan.

It shares no rule with the product: it has its own idea of ground, and hands over each week's list
as a CSV file under another system's headers. All of it is synthetic.
"""

import csv
import io
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import combinations
from typing import Any

from megablock import Block, Closure, Fact, Plan, Problem
from megablock.model import ordinal
from megablock.model.place import Place

DAY = timedelta(1)
OVERRUNS = [-2, -1, *range(11)], [3, 5, 50, 14, 9, 6, 4, 3, 2, 1, 1, 1, 1]  # days, and percent
LATE, ELSEWHERE, NOT_AT_ALL = 0.12, 0.06, 0.03  # chances for each start
SLIP, NEW_SHIP, CANCEL, CORRECTION, CLOSING = 0.2, 0.06, 0.04, 0.3, 0.1  # and for each week
EARLY, REWEIGHED = 0.6, 0.3
LISTED_AFTER = timedelta(14)  # for which an erected block stays in the list


@dataclass
class Hull:
    """A block as it really is. `block` is its row in the list."""

    block: Block
    place: Place | None = None
    started: date | None = None
    leaves: date | None = None  # which the list does not know until it has come
    elsewhere: bool = False
    status: str = ""  # cancelled or contracted
    by_phone: bool = False  # the planner knows of the contract, and the list does not
    shut_out: bool = False  # its ground was taken when it last tried to start
    foretold: date | None = None  # an early day of leaving that the planner has been given

    def stands_on(self, day: date, changeover: int = 0) -> bool:
        return bool(
            self.started and self.leaves and self.started <= day < self.leaves + changeover * DAY
        )


Ground = tuple[Decimal, Decimal, Decimal, Decimal]  # along, and then across
ALL_ACROSS = Decimal(0), Decimal(10**6)


def ground(block: Any, place: Any, day: Any) -> Ground:
    length = next((stage[0] for stage in block.stages if day < stage[1]), block.length)
    share = {"right": 0, "both": Decimal("0.5"), "left": 1}[block.grows_toward]
    x, y, free = place.position, place.across, (block.length - length) * share
    if place.rotated:
        return x, x + block.width, y + free, y + free + length
    return x + free, x + free + length, *(ALL_ACROSS if y is None else (y, y + block.width))


def _overlap(one: Ground, other: Ground, gap: Decimal = Decimal(0)) -> bool:
    return all(one[n] < other[n + 1] + gap and other[n] < one[n + 1] + gap for n in (0, 2))


def moved(block: Any, days: int, **more: Any) -> Block:
    later = {
        name: getattr(block, name) + days * DAY
        for name in ("earliest_start", "latest_start", "finish")
    }
    stages = [(length, until + days * DAY) for length, until in block.stages]
    return replace(block, stages=stages, **later, **more)  # type: ignore[no-any-return]


class LivedYard:
    """A `terse` list has no status for a block that is built here: its actual days must tell."""

    def __init__(self, problem: Problem, seed: int, terse: bool = False) -> None:
        self.seed, self.yard, self.costs, self.terse = seed, problem.yard, problem.costs, terse
        self._to_tell: list[Fact] = []
        self.hulls = {block.key: Hull(block) for block in problem.blocks}
        starts: list[Any] = [b.earliest_start for b in problem.blocks if not b.standing]
        self.today: date = min(starts)
        for hull in self.hulls.values():
            if place := self.yard.place_of(hull.block):
                first: Any = hull.block.earliest_start
                self._start(hull, place, first)
                hull.leaves = max(hull.leaves or first, self.today)

    def live_a_week(self, plan: Plan, quiet: bool) -> None:
        """In a quiet week all goes exactly to plan."""
        due: dict[Any, Any] = {}
        for each in plan:
            hull, finish = self.hulls[each.block.key], each.block.finish
            if quiet and hull.leaves and hull.leaves >= self.today:
                hull.leaves = finish  # type: ignore[assignment]
            rng = self._lots("start", each.block.key, self.today)
            if each.in_house and not hull.started and (quiet or rng.random() > NOT_AT_ALL):
                delay = 0 if quiet or rng.random() > LATE else rng.randint(1, 3)
                due[each.block.key] = each, delay * DAY
        for day in (self.today + n * DAY for n in range(7)):
            for key, (each, delay) in due.items():
                hull = self.hulls[key]
                if not hull.started and each.start + delay <= day <= each.block.latest_start:
                    self._try_to_start(hull, each.place, day, quiet)
        self.today += 7 * DAY
        if not quiet:
            self._let_things_happen()
            self._let_one_leave_early()
            self._reweigh_one()

    def what_the_planner_knows(self) -> list[Fact]:
        """And the list does not. Each is told once."""
        facts, self._to_tell = self._to_tell, []
        return facts

    def contract(self, plan: Plan, notice_days: int) -> None:
        """Signs for what is outsourced, if that cannot wait another week."""
        for each in plan.outsourced:
            first: Any = each.block.earliest_start
            hull = self.hulls[each.block.key]
            if first - notice_days * DAY < self.today + 7 * DAY and not hull.status:
                hull.status = "subcontracted"
                if self.terse and self._lots("phone", each.block.key).random() < 0.5:
                    hull.by_phone = True
                    self._to_tell.append(Fact(each.block.name, "contracted", each.block.ship))

    def weekly_list(self) -> bytes:
        rows = [self._row(hull) for hull in self.hulls.values()]
        rows = [row for row in rows if row]
        writer = csv.DictWriter(
            text := io.StringIO(), list(dict.fromkeys(k for r in rows for k in r))
        )
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue().encode()

    def disagreements(self, plan: Plan) -> Iterator[str]:
        """Where the plan does not fit the yard as it is this morning."""
        ahead: list[Any] = []
        for key, hull in self.hulls.items():
            each: Any = plan.by_key.get(key)
            if hull.status == "cancelled" or each is None:
                if (each is None) != (hull.status == "cancelled"):
                    yield f"{key} is {'missing' if each is None else 'cancelled'}"
            elif hull.started and hull.leaves:
                if (each.place, each.start) != (hull.place, hull.started):
                    yield f"{key} is at {hull.place} since {hull.started}"
                if hull.leaves < self.today and each.block.finish != hull.leaves:
                    yield f"{key} left on {hull.leaves}, not {each.block.finish}"
                if hull.leaves >= self.today > each.block.finish:
                    yield f"{key} still stands"
                if hull.foretold not in (None, each.block.finish):
                    yield f"{key} was said to leave on {hull.foretold}"
                ahead.append((hull, each))
            elif each.in_house:
                yield from (f"{key} {fault}" for fault in self._faults_alone(hull, each))
                ahead.append((hull, each))
        changeover = self.yard.changeover_days * DAY
        ahead = [
            (hull, each) for hull, each in ahead if each.block.finish + changeover > self.today
        ]
        for (one, a), (other, b) in combinations(ahead, 2):
            first, end = max(a.start, b.start), min(a.block.finish, b.block.finish) + changeover
            if a.bay == b.bay and not (one.started and other.started):
                for day in (first + n * DAY for n in range((end - first).days)):
                    if self._too_close(
                        ground(one.block, a.place, day), ground(other.block, b.place, day)
                    ):
                        yield f"{a.block.key} meets {b.block.key} on {day}"
                        break

    def score(self, plan: Plan) -> Decimal:
        """Of what was built, and of what the last plan still holds."""
        total = Decimal(0)
        for key, hull in self.hulls.items():
            each = plan.by_key.get(key)
            if (start := hull.started or (each and each.start)) and hull.status != "cancelled":
                lost = self.yard.calendar.working_days(hull.block.earliest_start, start)
                if (out := self.costs.outsourcing) and (day := self.costs.day):  # a tonne; a block
                    total += out.amount * (hull.block.weight or 0) - day.amount * lost
                else:
                    total += hull.block.priority - lost
        return total

    def in_hindsight(self) -> Problem:
        """The year as one would have planned it, knowing every real finish from the first day."""
        blocks = []
        for hull in (each for each in self.hulls.values() if each.status != "cancelled"):
            block = replace(hull.block, started_on=hull.started if hull.block.standing else None)
            blocks.append(block.ending_on(hull.leaves or block.finish))
        return Problem(blocks, self.yard, costs=self.costs)

    def _lots(self, *about: object) -> random.Random:
        """The same whatever was drawn before, so that two ways of planning meet the same year."""
        return random.Random(f"{self.seed} {about}")

    def _too_close(self, one: Ground, other: Ground) -> bool:
        return _overlap(one, other, self.yard.clearance)

    def _sticks_out(self, block: Any, place: Place) -> bool:
        bay = next(bay for bay in self.yard.bays if bay.name == place.bay)
        left, right, front, back = ground(block, place, block.finish)
        return min(left, front) < 0 or right > bay.length or (bay.wide and back > bay.depth)

    def _is_closed(self, bay: str, span: Ground, day: Any) -> bool:
        return any(
            c.bay == bay
            and _overlap(span, (c.left, c.right, c.front or Decimal(0), c.back or ALL_ACROSS[1]))
            and (c.first_day or day) <= day <= (c.last_day or day)
            for c in self.yard.closures
        )

    def _faults_alone(self, hull: Hull, each: Any) -> Iterator[str]:
        block: Any = hull.block
        days = [each.start + n * DAY for n in range((block.finish - each.start).days)]
        for wrong, fault in (
            (hull.status, "is contracted out"),
            (
                not max(self.today, block.earliest_start) <= each.start <= block.latest_start,
                "cannot start then",
            ),
            (not self.yard.calendar.is_working(each.start), "starts on a day off"),
            (each.block.finish != block.finish, "has another finish"),
            (self._sticks_out(block, each.place), "sticks out"),
            (block.bays and each.bay not in block.bays, "is in the wrong bay"),
            (
                any(self._is_closed(each.bay, ground(block, each.place, d), d) for d in days),
                "is on closed ground",
            ),
        ):
            if wrong:
                yield fault

    def _start(self, hull: Hull, place: Place, day: date, quiet: bool = False) -> None:
        overrun = 0 if quiet else self._lots("overrun", hull.block.key).choices(*OVERRUNS)[0]
        hull.place, hull.started = place, day
        hull.leaves = max(day + DAY, hull.block.finish + overrun * DAY)  # type: ignore[operator]

    def _try_to_start(self, hull: Hull, place: Place, day: date, quiet: bool) -> None:
        if not self.yard.calendar.is_working(day):
            return
        there = [h for h in self.hulls.values() if h.stands_on(day, self.yard.changeover_days)]
        taken = [(h.place.bay, ground(h.block, h.place, day)) for h in there if h.place]

        def is_free(name: str, span: Ground) -> bool:
            in_the_way = any(name == own and self._too_close(span, held) for own, held in taken)
            return not in_the_way and not self._is_closed(name, span, day)

        block, rng = hull.block, self._lots("place", hull.block.key, day)
        if not quiet and rng.random() < ELSEWHERE:
            is_wide = {each.name: each.wide for each in self.yard.bays_for(block)}
            beside = (
                Place(
                    own,
                    held[1] + self.yard.clearance,
                    held[2] if is_wide[own] else None,
                    is_wide[own] and place.rotated,
                )
                for own, held in taken
                if own in is_wide
            )
            others = [
                each
                for each in beside
                if not self._sticks_out(block, each)
                and is_free(each.bay, ground(block, each, block.finish))
            ]
            if others:
                hull.elsewhere = True
                self._start(hull, rng.choice(others), day)
                return
        hull.shut_out = not is_free(place.bay, ground(block, place, day))
        if not hull.shut_out:
            self._start(hull, place, day, quiet)

    def _let_things_happen(self) -> None:
        rng = self._lots("news", self.today)
        live = [h for h in self.hulls.values() if h.status != "cancelled" and not self._is_gone(h)]
        ahead = [h for h in live if ordinal(h.block.earliest_start) >= ordinal(self.today)]
        ships = sorted({hull.block.ship for hull in ahead})
        if not ships:
            return
        if rng.random() < SLIP:
            ship, days = rng.choice(ships[:5]), rng.randint(3, 14)
            for hull in (each for each in live if each.block.ship == ship):
                if hull.leaves:
                    hull.leaves, hull.foretold = hull.leaves + days * DAY, None
                    hull.block = replace(hull.block, finish=hull.block.finish + days * DAY)  # type: ignore[operator]
                else:
                    hull.block = moved(hull.block, days)
        if rng.random() < NEW_SHIP:
            model = [hull.block for hull in self.hulls.values() if hull.block.ship == ships[-1]]
            first: Any = min(block.earliest_start for block in model)
            days = (self.today - first).days + rng.randint(30, 120)
            for block in model:
                new = moved(block.unstarted(), days, ship=f"A{self.today:%m%d}")
                self.hulls[new.key] = Hull(new)
        if rng.random() < CANCEL:
            ship = rng.choice(ships)
            for hull in (each for each in live if each.block.ship == ship and not each.started):
                hull.status, hull.by_phone = "cancelled", False
        if rng.random() < CORRECTION:
            hull = rng.choice(ahead[:40])
            length = hull.block.length + Decimal(rng.choice([-5, 1, 3, 10, 20])) / 10
            hull.block = replace(hull.block, length=length)
        if rng.random() < CLOSING:
            bay, first = rng.choice(self.yard.bays), self.today + rng.randint(0, 30) * DAY
            left = rng.randrange(int(bay.length) - 30)
            last = first + rng.randint(5, 25) * DAY
            closure = Closure(
                f"repair {self.today}",
                left,
                left + rng.randint(5, 30),
                bay=bay.name,
                first_day=first,
                last_day=last,
                back=bay.depth // 2 if bay.wide else None,
            )
            self.yard = replace(self.yard, closures=(*self.yard.closures, closure))

    def _let_one_leave_early(self) -> None:
        """More than a week ahead, so that the word has to outlast a list that does not know."""
        rng, soonest = self._lots("early", self.today), self.today + 8 * DAY
        due = [
            h
            for h in self.hulls.values()
            if h.leaves and min(map(ordinal, (h.leaves, h.block.finish))) >= ordinal(soonest) + 3
        ]
        if due and rng.random() < EARLY:
            hull = rng.choice(due)
            hull.leaves = hull.foretold = soonest + rng.randint(0, 2) * DAY
            self._to_tell.append(
                Fact(hull.block.name, "standing", hull.block.ship, leaves_on=hull.leaves)
            )

    def _reweigh_one(self) -> None:
        rng = self._lots("weight", self.today)
        waiting = [h for h in self.hulls.values() if h.block.weight and not (h.started or h.status)]
        if waiting and self.costs.outsourcing and rng.random() < REWEIGHED:
            hull = rng.choice(waiting[:40])
            lighter = (hull.block.weight or 0) * rng.choice([6, 8, 9]) // Decimal(10)
            hull.block = replace(hull.block, weight=lighter)

    def _is_gone(self, hull: Hull) -> bool:
        return hull.leaves is not None and hull.leaves < self.today

    def _row(self, hull: Hull) -> dict[str, object]:
        block, gone = hull.block, self._is_gone(hull)
        if hull.leaves and hull.leaves + LISTED_AFTER < self.today:
            return {}
        place = hull.place if hull.elsewhere or block.standing else None  # else it is as planned
        progress = "Complete" if gone else "In progress" if hull.started else "Planned"
        return {
            "Hull No": block.ship,
            "Block No": block.name,
            "Length (m)": block.length,
            "Planned Start": block.earliest_start,
            "Late Start": block.latest_start,
            "Planned Finish": block.finish,
            "Priority": block.priority,
            "Weight (t)": block.weight,
            "Bay": place.bay if place else ", ".join(block.bays),
            "Position (m)": place.position if place else None,
            "Actual Start": hull.started,
            "Actual Finish": hull.leaves if gone else None,
            "Status": hull.status * (not hull.by_phone) or progress * (not self.terse),
            "grows_toward": block.grows_toward,
            **(self._across(block, place) if self.yard.has_wide_bays else {}),
            **{
                f"stage{n}_{k}": v
                for n, s in enumerate(block.stages, 1)
                for k, v in s._asdict().items()
            },
        }

    @staticmethod
    def _across(block: Block, place: Place | None) -> dict[str, object]:
        return {
            "Breadth (m)": block.width,
            "Position across (m)": place.across if place else None,
            "Turned": ("Y" if place.rotated else "N") if place else block.rotated,
            "Leaves by": block.leaves_by,
        }
