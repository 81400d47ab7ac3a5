"""The answers about kinds of file that one tab has stored, so that Undo can take them back."""

from collections.abc import Mapping
from contextlib import suppress

from megablock.reading.memory import Answers
from megablock.storage.store import Store, StoreError


class Mappings:
    """`given` holds the answers by the headers of their kind of file."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.given: Mapping[str, Answers] = {}
        self._as_found: dict[str, Answers] = {}  # before this tab gave any

    def remember(self, headers: str, answers: Answers) -> None:
        self._as_found.setdefault(headers, self._store.mapping(headers) or {})
        self._store.save_mapping(headers, answers)
        self.given = {**self.given, headers: answers}

    def go_back_to(self, given: Mapping[str, Answers]) -> None:
        with suppress(StoreError):  # the page tells of a store that cannot be used
            for headers, found in self._as_found.items():
                if given.get(headers) != self.given.get(headers):
                    self._store.save_mapping(headers, given.get(headers, found))
            self.given = given
