"""The library's one error and its warnings."""

__all__ = ["DataWarning", "FitWarning", "InputError", "ThunnusWarning"]


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the cause and the remedy."""


class ThunnusWarning(UserWarning):
    """Base class of the library's warnings."""


class DataWarning(ThunnusWarning):
    """Some of the data were left out, or look wrong."""


class FitWarning(ThunnusWarning):
    """A fit gave an answer that should not be trusted as it stands."""
