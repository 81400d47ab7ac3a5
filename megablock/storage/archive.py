"""A project's revisions, or its kept runs, each packed as its difference from the next.

Opening unpacks none of them, and saving packs only those that it has not packed before. So a
project of many revisions opens and saves about as fast as a project of one.
"""

import base64
import hashlib
import json
import threading
import zlib
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from megablock.model.revision import PlanRecord
from megablock.solver import Course, Result
from megablock.storage.differences import difference, patched
from megablock.storage.migrations import Json
from megablock.storage.values import Made, Reader, damage_in_words, fields_of, json_text


class _Packed:
    """A result's body: its problem, plan, record and course. `following` is the next result's."""

    def __init__(
        self, text: str, digest: str, following: "_Packed | None", body: Json | None = None
    ) -> None:
        self.text, self.digest, self.following, self._body = text, digest, following, body
        self._blocks: Made = following._blocks if following else {}

    @classmethod
    def of(cls, body: Json, following: "_Packed | None") -> "_Packed":
        change = json.dumps(difference(body, following.body if following else None))
        digest = hashlib.sha256(json.dumps(body).encode()).hexdigest()[:16]
        return cls(
            base64.b64encode(zlib.compress(change.encode())).decode(), digest, following, body
        )

    @property
    def body(self) -> Json:
        waiting, link = [], cast(_Packed | None, self)
        while link is not None and link._body is None:
            waiting.append(link)
            link = link.following
        for each in reversed(waiting):
            change = json.loads(zlib.decompress(base64.b64decode(each.text)))
            each._body = patched(each.following and each.following._body, change)
        return cast(Json, self._body)

    def fields(self) -> Json:
        with _unpacking, damage_in_words():
            reader = Reader(self.body["blocks"], self._blocks)
            problem, plan = reader.problem_and_plan(self.body["result"])
            return {
                "problem": problem,
                "plan": plan,
                "record": reader.read(self.body["record"], PlanRecord | None),
                "course": reader.read(self.body.get("course"), Course | None),
            }


_unpacking = threading.Lock()  # blocks are known by the identity of their JSON, so it is made once


def packed(revisions: Sequence[Result]) -> list[Json]:
    entries, following = [], None
    for result in reversed(revisions):
        own: _Packed | None = vars(result).get("_packed")
        if own is None or _digest(own.following) != _digest(following):
            with _unpacking:
                known = own.body if own else None
            body = known or _body_of(result)
            with _unpacking:
                own = vars(result)["_packed"] = _Packed.of(body, following)
        told = fields_of(result, but=("problem", "plan", "record", "history", "course"))
        told["counts"] = result.counts  # so that listing revisions unpacks none
        entries.append(told | {"digest": own.digest, "check": _check(own.text), "body": own.text})
        following = own
    return entries[::-1]


def unpacked(entries: Sequence[Json], reader: Reader) -> tuple[Result, ...]:
    revisions, following = [], None
    for entry in map(dict, reversed(entries)):
        following = _Packed(entry.pop("body"), entry.pop("digest"), following)
        if entry.pop("check") != _check(following.text):
            raise ValueError(entry)
        told = {"counts": tuple(entry.pop("counts"))} | reader.told_of_result(entry)
        revisions.append(Result.deferred(following.fields, _packed=following, **told))
    return tuple(revisions[::-1])


def _body_of(result: Result) -> Json:
    course = {"course": result.course} if result.course else {}
    body = {"result": replace(result, revision=None), "record": result.record, **course}
    return cast(Json, json.loads(json_text(body)))


def _digest(own: _Packed | None) -> str | None:
    return own.digest if own else None


def _check(text: str) -> int:
    return zlib.crc32(text.encode())
