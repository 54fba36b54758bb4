"""What the letters of a UIC type name, such as Sggns, promise about a container wagon.

Each letter allows a range, of which the safe end is taken. For class S the ranges are those of
http://www.dybas.de/dybas/gw/kennb_s.html, and for R and L those of Green Cargo's wagon handbook.
The tares and the places of the bogies do not follow from the letters, and are those of like wagons.
"""

import re
from collections import Counter
from typing import Any

from railcrane.pipeline.manifest.wagons.catalogue import WagonType, bundled_fields

_NAME = re.compile(r"s?([srlk])([bdf]*gg?[j-s]*)")
LIGHT_AXLE_T = 20
"""What wagons without the letter n are built for, by UIC 571-4."""
# A name such as Sggns is used for 80 ft on four axles, and for 90 ft on six. Four axles with no
# place across the middle are safe on both.
_NONE_ACROSS = ((20, (0, 20, 40, 60)), (30, (0, 10, 40, 50)), (40, (0, 40)), (45, (0,)))
_BY_FEET: dict[int, dict[str, Any]] = {
    40: {"tare_t": 16, "length_m": 13.6, "bogie_span_m": 8.0},
    45: {"tare_t": 18, "length_m": 15.1, "bogie_span_m": 9.5},
    48: {"tare_t": 20, "length_m": 16.4, "bogie_span_m": 10.4},
    60: {"tare_t": 24, "length_m": 19.7, "bogie_span_m": 14.2},
    80: {"tare_t": 22, "length_m": 25.9, "bogie_span_m": 19.3, "pins": _NONE_ACROSS},
}


def type_by_letters(name: str) -> WagonType | None:
    """Work out a wagon's type from its UIC letters.

    Returns None if the name is no container wagon's, or if its letters set no lower limit.
    """
    if (found := _letters(name)) is None:
        return None
    category, letters = found
    if letters["k"] == 1 or letters["o"] > 1:
        return None
    if category in "lk":
        fields = _on_two_axles(letters)
    elif letters["r"] or (letters["o"] and category == "s"):
        fields = _of_two_decks(letters)
    else:
        fields = _on_two_bogies(letters)
    if fields and letters["d"] and category == "s":
        fields["pockets"] = True
    return WagonType(name, (), fields, assumed=True) if fields else None


def axle_limit_t(name: str, axles: int | None) -> float | None:
    """The limit of a wagon of two or four axles whose name lacks the n of the stronger builds."""
    found = _letters(name)
    is_light = found and not any(found[1][letter] for letter in "nro") and axles in (2, 4)
    return LIGHT_AXLE_T if is_light else None


def _letters(name: str) -> tuple[str, Counter[str]] | None:
    """Index letters stand in alphabetical order, as those of ordinary words seldom do."""
    for word in re.findall("[a-z]+", name.casefold()):
        if (found := _NAME.fullmatch(word)) and list(found[2]) == sorted(found[2]):
            return found[1], Counter(found[2])
    return None


def _on_two_axles(letters: Counter[str]) -> dict[str, Any] | None:
    if any(letters[letter] for letter in "mor"):
        return None
    payload_t = 20 if letters["k"] else 30 if letters["n"] else 25
    return bundled_fields("Lgs 40") | {"payload_t": payload_t}


def _on_two_bogies(letters: Counter[str]) -> dict[str, Any] | None:
    if letters["g"] == 2 and letters["d"]:
        return None
    shortest_ft = 45 if letters["d"] else 40
    wagon_ft = 80 if letters["g"] == 2 else (60, 48, shortest_ft)[min(letters["m"], 2)]
    payload_t = 40 if letters["k"] else 60 if letters["n"] else 50
    return {"wagon_ft": wagon_ft, "axles": 4, "payload_t": payload_t, **_BY_FEET[wagon_ft]}


def _of_two_decks(letters: Counter[str]) -> dict[str, Any] | None:
    if letters["m"] > 1:
        return None
    wagon_ft = 90 if letters["m"] or letters["d"] else 80
    payload = {"payload_t": 50 if letters["k"] else 75 if letters["n"] else 60}
    if letters["g"] == 1:  # up to 60 ft in all, and nothing says where its bogies are
        return None if letters["d"] else {"wagon_ft": 60, "axles": 6, "length_m": 20.5} | payload
    if letters["r"] < 2:
        return bundled_fields("Sggmrss 90" if wagon_ft == 90 else "Sggrss 80") | payload
    half = _BY_FEET[wagon_ft // 2]
    both = {name: 2 * half[name] for name in ("tare_t", "length_m")}
    return half | both | {"wagon_ft": wagon_ft, "axles": 8} | payload
