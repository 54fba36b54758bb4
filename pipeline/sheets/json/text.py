"""Reads JSON strictly: what a lenient parser would drop or bend is refused."""

import json
import math
import re
from collections import Counter
from itertools import accumulate
from typing import Any, NoReturn

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.text.messages import CellError

LONGEST_NUMBER = 40
_OPENS_LIKE_JSON = re.compile(r'\s*(\[\s*(\{|\]\s*$)|\{\s*("|\}\s*$))')
_HAS_JSON = re.compile(r'\A\s*[\[{]|\{\s*"')
_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[][{}]")


def is_json(name: str, text: str) -> bool:
    """Say whether a file is JSON.

    A text file may begin with a title in brackets, so less than an object needs a .json.
    """
    is_named_so = name.lower().endswith(".json") and bool(_HAS_JSON.search(text))
    return is_named_so or bool(_OPENS_LIKE_JSON.match(text))


def parse_json(text: str, findings: Findings) -> Any:
    """Parse JSON text.

    Raises FileError for a fault, a key that is given twice, NaN, or too many levels.
    """
    brackets = _BRACKET.findall(_STRING.sub("", text))
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    if any(depth > limits.JSON_LEVELS for depth in depths):
        raise findings.too_many("levels", limits.JSON_LEVELS)
    try:
        content = json.loads(
            text,
            object_pairs_hook=_without_repeats,
            parse_int=lambda digits: int(_modest(digits)),
            parse_float=lambda digits: float(_modest(digits)),
            parse_constant=_refuse_number,
        )
        json.dumps(content, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        raise findings.refusal("half_a_character") from None
    except json.JSONDecodeError as error:
        where = {"line": error.lineno, "character": error.colno}
        raise findings.refusal("not_json", reason=error.msg.removesuffix(" at"), **where) from None
    except CellError as error:
        raise findings.refusal(error.message.code, **error.message.values) from None
    return content


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise CellError("repeated_key", key=ascii(key[:40]))
    return members


def _modest(digits: str) -> str:
    if len(digits) > LONGEST_NUMBER or not math.isfinite(float(digits)):
        _refuse_number(digits)
    return digits


def _refuse_number(text: str) -> NoReturn:
    raise CellError("not_a_json_number", text=text[:LONGEST_NUMBER])
