"""The setting `fleet`: the type of a wagon whose rows give only its painted number."""

from collections.abc import Mapping

from railcrane.pipeline.manifest.entries import Entry
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.vocabulary import fold

ANY_DIGIT = "x"


def add_fleet_types(entries: list[Entry], fleet: Mapping[str, str], findings: Findings) -> None:
    """Of several keys that fit a number, the one with the fewest x counts."""
    if not fleet:
        return
    patterns = sorted(fleet, key=lambda key: fold(key).count(ANY_DIGIT))
    labelled = [(entry, entry.label) for entry in entries if entry.label]
    typed = [(entry["train"], label) for entry, label in labelled if entry["wagon_type"]]
    numbers = {label.key for _, label in typed}
    positions = {(train, label.position) for train, label in typed if label.position}
    for entry, label in labelled:
        is_typed = label.key in numbers or (entry["train"], label.position) in positions
        if is_typed or entry.move == "load" or not label.number:
            continue
        if key := next((key for key in patterns if _fits(fold(key), fold(label.number))), None):
            entry.values["wagon_type"] = fleet[key]
            findings.note("type_from_fleet", label.number, name=fleet[key])


def _fits(pattern: str, number: str) -> bool:
    pairs = zip(pattern, number, strict=False)
    return len(pattern) == len(number) and all(one in (ANY_DIGIT, other) for one, other in pairs)
