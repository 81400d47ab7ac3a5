"""Keeps one browser's current work in the store, without ever writing over other work."""

from megablock.model import InputError
from megablock.storage.scenario import Scenario
from megablock.storage.store import OverwriteError, Store, StoreError, new_owner


class Autosave:
    def __init__(self, owner: str, store: Store) -> None:
        self.owner, self.store = owner, store
        self.saved: Scenario | None = None  # None until the store has answered
        self.error: StoreError | None = None
        self.unreadable: InputError | None = None  # why the stored work could not be opened
        self.other_tab: int | None = None  # the revision that another tab has saved
        self.to_set_aside: list[
            Scenario
        ] = []  # replaced work, kept before anything is saved over it
        self.has_set_aside = False  # until the planner has been told
        self._revision = 0

    def load(self) -> Scenario | None:
        """None if the store cannot be used just now."""
        try:
            self.saved, self._revision = self.store.draft(self.owner)
        except StoreError as error:
            self.error = error
            return None
        except InputError as error:  # it is left as it is, and work goes on under another name
            self.unreadable, self.owner = error, new_owner()
            self.saved, self._revision = Scenario(), 0
        self.error = self.other_tab = None
        return self.saved

    def save(self, scenario: Scenario) -> None:
        try:
            while self.to_set_aside:
                self.has_set_aside |= self.store.set_aside(self.to_set_aside[0])
                del self.to_set_aside[0]
            if scenario is self.saved or self.other_tab is not None:
                self.error = None
                return
            self._revision = self.store.save_draft(self.owner, scenario, self._revision)
        except OverwriteError as error:
            self.other_tab, self.error = error.revision, None
        except StoreError as error:
            self.error = error
        else:
            self.saved, self.error = scenario, None

    def is_overtaken(self) -> bool:
        """Whether another tab has saved since this one did."""
        return any(
            draft.owner == self.owner and draft.revision != self._revision
            for draft in self.store.drafts()
        )

    def overrule_other_tab(self) -> None:
        theirs, revision = self.store.draft(self.owner)
        self.store.set_aside(theirs)
        self._revision, self.other_tab = revision, None
