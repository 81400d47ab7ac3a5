"""What the board says in the browser, which fills in the `{fields}`."""

from typing import Any

from megablock.model import _


def board_words(home: str) -> dict[str, Any]:
    return {
        "find": _("Find a block"),
        "notFound": _("No block has that name."),
        "ship": _("Light up a ship"),
        "allShips": _("All ships"),
        "stops": _("Weeks that differ"),
        "back": _("A month back"),
        "on": _("A month on"),
        "home": home,
        "whole": _("Whole plan"),
        "days": _("Days"),
        "moreDays": _("Show more days"),
        "fewerDays": _("Show fewer days"),
        "metres": _("Metres"),
        "moreMetres": _("Show more of the yard"),
        "fewerMetres": _("Show less of the yard"),
        "colour": _("Colour by"),
        "swap": _("Time across"),
        "picture": _("Save as a picture"),
        "overview": _(
            "The whole plan: ground in use, and above it what is outsourced. Click to go there."
        ),
        "load": _("In use"),
        "outShort": _("Sent out"),
        "outsourced": _("Outsourced"),
        "overTime": _("Over time"),
        "fromAbove": _("From above"),
        "day": _("Day"),
        "dayBack": _("A day back"),
        "dayOn": _("A day on"),
        "play": _("Play"),
        "noDay": _("Type a day from {first} to {last}."),
        "daysShort": _("{days} d"),
        "leavesSoon": _("Leaves within two weeks"),
        "comesSoon": _("Arrives within two weeks"),
        "roadName": _("Road"),
        "across": _("{metres} m across"),
        "turned": _("turned"),
        "from": _("{place}, from {start}"),
        "overlap": _("It would clash with {name} on {day}."),
        "closed": _("It would be on the closed ground '{name}' on {day}."),
        "refused": _("It cannot lie in bay {bay}: {reason}."),
        "road": _("It leaves by transporter, so it has to stand beside a road."),
        "ruledOut": _("The block cannot go there."),
        "wentBack": _("Nothing was moved."),
        "turn": _("Turn the block"),
        "noTurn": _("It cannot be turned there."),
        "room": _("Green ground is free for its whole stay; pale green only with compression."),
        "noRoom": _("No ground is free for its whole stay, as it is turned now."),
        "pointerKeys": _("R or a right click turns it. Drop it on the list to send it out."),
        "heldKeys": _(
            "Arrows move it, R turns it, B tries the next bay, Enter sets it down, "
            "Esc puts it back."
        ),
        "floorKeys": _(
            "The yard from above. Arrows change the day. On a block, they move it; "
            "R turns it, L locks it, and Delete sends it out."
        ),
        "wide": _("To place a block in a wide bay, look from above."),
        "fixed": {
            "locked": _("Unlock the block to move it."),
            "standing": _(
                "It is in the yard already. Correct its place in the list, or in a re-plan."
            ),
            "erected": _("It has been erected."),
            "contracted": _("It is contracted out."),
        },
    }
