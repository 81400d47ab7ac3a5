"""Keeps one browser's current work in the store, without ever writing over other work."""

from megablock.model import InputError
from megablock.planning.scenario import Scenario
from megablock.storage.store import OverwriteError, Store, StoreError, new_owner, new_owner_aside


class Autosave:
    def __init__(self, owner: str, store: Store) -> None:
        self.owner, self.store = owner, store
        self.saved: Scenario | None = None  # None until the store has answered
        self.error: StoreError | None = None
        self.unreadable: InputError | None = None  # why the stored work could not be opened
        # Where the work goes, as owner and revision, while another tab's has its place.
        self._spare: tuple[str, int] | None = None
        self.to_set_aside: list[Scenario] = []  # kept before anything is saved over it
        self.has_set_aside = False  # until the planner has been told
        self.revision = 0

    @property
    def clashes(self) -> bool:
        return self._spare is not None

    def load(self) -> Scenario | None:
        """None if the store cannot be used just now."""
        try:
            self.saved, self.revision = self.store.draft(self.owner)
        except StoreError as error:
            self.error = error
            return None
        except InputError as error:  # it is left as it is, and work goes on under another name
            self.unreadable, self.owner = error, new_owner()
            self.saved, self.revision = Scenario(), 0
        self.error = self._spare = None
        return self.saved

    def save(self, scenario: Scenario) -> None:
        try:
            while self.to_set_aside:
                self.has_set_aside |= self.store.set_aside(self.to_set_aside[0])
                del self.to_set_aside[0]
            if self._spare is not None and scenario is not self.saved:
                owner, revision = self._spare
                self._spare = owner, self.store.save_draft(owner, scenario, revision)
            elif scenario is not self.saved:
                self.revision = self.store.save_draft(self.owner, scenario, self.revision)
        except OverwriteError:
            self.step_aside(scenario)
        except StoreError as error:
            self.error = error
        else:
            self.saved, self.error = scenario, None

    def step_aside(self, scenario: Scenario) -> None:
        """Another tab's work has its place, so it is saved beside that."""
        self._spare, self.saved = (new_owner_aside(), 0), None
        self.save(scenario)

    def is_overtaken(self) -> bool:
        """Whether another tab has saved since this one did."""
        return not self.clashes and any(
            draft.owner == self.owner and draft.revision != self.revision
            for draft in self.store.drafts()
        )

    def overrule_other_tab(self) -> Scenario:
        """Gives the other tab's work, which is set aside."""
        theirs, revision = self.store.draft(self.owner)
        self.store.set_aside(theirs)
        for draft in self.store.drafts():
            if self._spare == (draft.owner, draft.revision):
                self.store.delete_draft(draft)
        self.revision, self._spare, self.saved = revision, None, None
        return theirs
