"""How far a block has come on a day."""

from typing import Literal, NamedTuple

from megablock.model.units import Day, ordinal

Said = Literal["not started", "started", "standing", "erected", "cancelled", "contracted"]
Found = Literal["assumed started", "assumed erected", "late", "rule gave way"]  # by a re-plan
State = Literal[Said, Found]

FAR_AHEAD_DAYS = 300  # a wrong year is further off than this, and hardly any real gap is

_ASSUMED = ("assumed started", "assumed erected")
_BEGUN = ("started", "standing", "late", "erected", *_ASSUMED)


class Status(NamedTuple):
    """`state` is what was said of it, or what its actual days say."""

    state: State | None
    has_place: bool
    is_pinned: bool  # its place and its start are facts, which no plan chooses and no rule judges
    is_past: bool  # its finish is

    @classmethod
    def of(
        cls,
        state: State | None,
        has_place: bool,
        started: bool,
        erected: bool,
        days: tuple[Day, Day],
        today: Day | None,
    ) -> "Status":
        """`days` are its earliest start and its finish."""
        was_due, is_past = (today is not None and ordinal(d) < ordinal(today) for d in days)
        pinned = has_place and (started or (was_due and state != "not started"))
        if state not in ("cancelled", "contracted"):
            state = (
                "erected" if erected else "started" if started and state not in _BEGUN else state
            )
        return cls(state, has_place, pinned, is_past)

    @property
    def has_begun(self) -> bool:
        return self.state in _BEGUN

    @property
    def is_assumed(self) -> bool:
        return self.state in _ASSUMED

    @property
    def is_known_to_have_begun(self) -> bool:
        return self.has_begun and not self.is_assumed

    @property
    def is_erected(self) -> bool:
        return self.state in ("erected", "assumed erected")

    @property
    def has_left(self) -> bool:
        return self.is_past or self.is_erected

    @property
    def is_called_off(self) -> bool:
        """It will not be built here."""
        return self.state in ("contracted", "cancelled")

    @property
    def is_open(self) -> bool:
        """Nothing ties it to the yard yet, so it could still go out."""
        return not (self.has_place or self.has_begun)

    @property
    def has_no_part(self) -> bool:
        """In any plan: it is cancelled, or was erected from no one knows where."""
        return self.state == "cancelled" or (self.state == "erected" and not self.has_place)
