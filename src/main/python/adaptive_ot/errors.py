"""What can go wrong."""

from __future__ import annotations

from typing import Any


class InputError(ValueError):
    """Bad arguments or input: the command line's exit status 2."""


class NotConvergedError(RuntimeError):
    """A comparison whose registration cannot be trusted: exit status 3. `result` holds what was found."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class InputWarning(UserWarning):
    """Something in the input was assumed or left out."""


class ConvergenceWarning(UserWarning):
    """A fit stopped before it had converged. The map can be used, and its summary says why."""
