"""Passwords live in the system's keyring, or nowhere. A keyring may ask to be unlocked."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from typing import TYPE_CHECKING

from polycal.errors import PolycalError
from polycal.language import tr

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

VARIABLE = "POLYCAL_PASSWORD"
_SERVICE = "polycal"


class Locked(PolycalError):
    """There is a keyring, but it will not open."""


class Keeping(Enum):
    KEPT = auto()
    NO_KEYRING = auto()
    LOCKED = auto()


def find(account: str | None) -> str | None:
    if password := os.environ.get(VARIABLE):
        return password
    with _opened() as keyring:
        return keyring.get_password(_SERVICE, account) if keyring and account else None


def remember(account: str, password: str) -> Keeping:
    with suppress(Locked), _opened() as keyring:
        if keyring is None:
            return Keeping.NO_KEYRING
        keyring.set_password(_SERVICE, account, password)
        return Keeping.KEPT
    return Keeping.LOCKED


def forget(account: str) -> str | None:
    """A warning, if the password may have stayed behind."""
    with suppress(Locked), _opened() as keyring:
        if keyring and keyring.get_password(_SERVICE, account) is not None:
            keyring.delete_password(_SERVICE, account)
        return None
    return tr(
        "The system’s keyring is locked, so the password may still be in it. "
        "Delete “{account}”, under polycal, there."
    ).format(account=account)


@contextmanager
def _opened() -> Iterator["KeyringBackend | None"]:
    try:
        yield _keyring()
    except Exception:
        # Each backend fails in its own way.
        raise Locked(tr("The system’s keyring is locked, or does not answer.")) from None


def _keyring() -> "KeyringBackend | None":
    with suppress(Exception):
        import keyring

        backend = keyring.get_keyring()
        backends: list[KeyringBackend] = getattr(backend, "backends", [backend])
        # keyring ranks below 1 what it does not recommend, such as a file of plain text.
        return next(each for each in backends if each.priority >= 1)
    return None
