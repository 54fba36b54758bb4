"""The one error that a user can put right."""

from collections.abc import Iterable
from difflib import get_close_matches

from railcrane.solvers.model.wording import phrase


class InputError(ValueError):
    """A manifest or a setting is wrong. The message names the cause and the place."""

    def __init__(self, text: object, code: str = "as_given") -> None:
        """Take the message, best as a `phrase`, and a code by which programs know the fault."""
        super().__init__(text)
        self.code = code


class UnitError(InputError):
    """Something is wrong with one unit, whose row a reader of files can name."""

    def __init__(self, text: object, container: str) -> None:
        super().__init__(text)
        self.container = container


def closest_to(word: str, choices: Iterable[str]) -> str | None:
    """The choice that a mistyped word probably means, if one is close."""
    by_folded = {choice.casefold(): choice for choice in choices}
    closest = get_close_matches(word.casefold(), by_folded, n=1)
    return by_folded[closest[0]] if closest else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Word the end of a message that offers the closest choice, or nothing if none is close."""
    return offering(closest_to(word, choices))


def offering(closest: str | None) -> str:
    """Word the end of a message that offers a choice, if there is one."""
    return "" if closest is None else phrase("; did you mean '{closest}'?", closest=closest)


def require_range(name: str, value: float | None, least: float, most: float) -> None:
    """Raise InputError unless a value is None, or from `least` to `most`."""
    if value is not None and not least <= value <= most:
        raise InputError(
            phrase(
                "{name} must be from {least:,.10g} to {most:,.10g}, not {value:.10g}",
                name=name,
                least=least,
                most=most,
                value=value,
            )
        )


def require_choice(name: str, value: object, choices: Iterable[str]) -> None:
    """Raise InputError, with the closest choice, unless a value is one of them."""
    listed = list(choices)
    if value not in listed:
        hint = did_you_mean(str(value), listed)
        raise InputError(
            phrase(
                "{name} must be one of {names}, not '{value}'{hint}",
                name=name,
                names=", ".join(listed),
                value=value,
                hint=hint,
            )
        )
