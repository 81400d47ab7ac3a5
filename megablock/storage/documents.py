"""The JSON document in which a scenario is stored, and travels as a project file."""

import hashlib
import json
import warnings
from contextlib import suppress
from dataclasses import fields, replace
from datetime import date
from pathlib import Path

from megablock.exports.files import PathName, write_files
from megablock.model import InputError, Key, _
from megablock.model.faults import InputNotice
from megablock.model.revision import PlanRecord
from megablock.model.spread import as_spread
from megablock.planning.kept_runs import KeptRun
from megablock.planning.revisions import number_among
from megablock.planning.scenario import Scenario
from megablock.reading.tables.opening import File, read_bytes
from megablock.solver import Result
from megablock.storage import archive
from megablock.storage.migrations import VERSION, Json, migrated
from megablock.storage.values import Reader, damage_in_words, fields_of, json_text

FORMAT = "megablock-project"


def open_project(source: File) -> Scenario:
    """Opens a project file of this or any earlier version."""
    return load(read_bytes(source, None))


def save_project(scenario: Scenario, path: PathName) -> None:
    """Writes a project file. If that fails, an existing file is untouched.

    If that file has a revision which the scenario lacks, it is kept beside it, with a warning.
    """
    text, file = dump(scenario), Path(path)

    def keep_other_revisions() -> dict[PathName, bytes]:
        with suppress(OSError):
            if lost_revisions(old := file.read_bytes(), text):
                kept = file.with_stem(f"{file.stem}-kept-{hashlib.sha256(old).hexdigest()[:8]}")
                said = _(
                    "{path} had other revisions, and is kept as {kept}.", path=path, kept=kept.name
                )
                warnings.warn(said, InputNotice, stacklevel=4)
                return {kept: old}
        return {}

    write_files({path: text.encode()}, keep_other_revisions)


def dump(scenario: Scenario) -> str:
    head = {"format": FORMAT, "version": VERSION, **fields_of(scenario)}
    if number := number_among(scenario.result, scenario.revisions):
        head["result"] = number
    elif scenario.result and scenario.result.record:  # a revision of other work
        head["record"] = scenario.result.record
    results = archive.packed([run.result for run in scenario.runs])
    runs = [
        fields_of(run) | {"result": own} for run, own in zip(scenario.runs, results, strict=True)
    ]
    return json_text(head | {"revisions": archive.packed(scenario.revisions), "runs": runs})


def load(text: str | bytes) -> Scenario:
    """Refuses, with `InputError`, a file that is damaged or from a newer release.

    Nothing is refused for breaking today's rules: `Scenario.faults` tells of that.
    """
    with damage_in_words():
        document = json.loads(text)
        if document["format"] != FORMAT or document["version"] < 1:
            raise ValueError(document["format"])
        if document["version"] <= VERSION:
            return _scenario(migrated(document))
    raise InputError(_("This was saved by a newer Megablock. Upgrade to open it."))


def lost_revisions(old: str | bytes, new: str | bytes) -> list[Json]:
    """The revisions of one document that another lacks, or has without their withdrawal."""
    issued = _revisions_in(old)
    kept = {each["revision"]["number"]: each for each in (_revisions_in(new) if issued else ())}

    def is_kept(own: Json) -> bool:
        other = kept.get(own["revision"]["number"], {"revision": {}})
        stamps = all(other["revision"].get(k) == v for k, v in own["revision"].items() if v)
        return stamps and (
            "digest" not in own or other.get("digest", own["digest"]) == own["digest"]
        )

    return [each for each in issued if not is_kept(each)]


def _revisions_in(text: str | bytes) -> list[Json]:
    try:
        return [each for each in json.loads(text)["revisions"] if each["revision"]["number"]]
    except (ValueError, LookupError, TypeError, RecursionError):  # it is no project, or has none
        return []


def _scenario(document: Json) -> Scenario:
    reader, revisions = Reader(document.pop("blocks")), document.pop("revisions")
    number = document.pop("result") if isinstance(document["result"], int) else None
    del document["format"], document["version"]
    record = reader.read(document.pop("record", None), PlanRecord | None)
    runs = _runs(document.pop("runs", []), reader)
    scenario: Scenario = replace(reader.read(document, Scenario), runs=runs)
    if record and scenario.result:
        scenario = replace(scenario, result=replace(scenario.result, record=record))
    as_spread(scenario.options.spread or [0])
    if "inputs" not in document or not scenario.options.time_limit > 0 <= scenario.options.seed:
        raise ValueError(document.keys())
    # Until version 4 a revision was a bare result.
    are_bare = any("body" not in each for each in revisions)
    issued = (
        reader.read(revisions, tuple[Result, ...])
        if are_bare
        else archive.unpacked(revisions, reader)
    )
    scenario = replace(scenario, revisions=issued)
    if number := number or number_among(scenario.result, scenario.revisions):
        scenario = replace(scenario, result=scenario.revision(number))
    return _with_records(scenario) if are_bare else scenario


def _runs(entries: list[Json], reader: Reader) -> tuple[KeptRun, ...]:
    results = archive.unpacked([each["result"] for each in entries], reader)
    return tuple(
        KeptRun(
            number=int(each["number"]),
            made_at=str(each["made_at"]),
            held=reader.read(each["held"], frozenset[Key]),
            result=result,
        )
        for each, result in zip(entries, results, strict=True)
    )


def _with_records(scenario: Scenario) -> Scenario:
    """Revisions from before records were kept freeze as they read today."""
    handouts = (scenario.handout(each, date.today()) for each in scenario.revisions)
    frozen = tuple(
        replace(
            each.result,
            record=PlanRecord(**{f.name: getattr(each, f.name) for f in fields(PlanRecord)}),
        )
        for each in handouts
    )
    number = number_among(scenario.result, scenario.revisions)
    return replace(
        scenario, revisions=frozen, result=frozen[number - 1] if number else scenario.result
    )
