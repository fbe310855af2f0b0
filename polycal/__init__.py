"""polycal plans repeating meetups for a group.

The names in `__all__` are the public API. Every submodule is private.
"""

from typing import TYPE_CHECKING

from polycal.errors import PolycalError

if TYPE_CHECKING:
    from polycal.api import Group, Meetup, Plan

__all__ = ["Group", "Meetup", "Plan", "PolycalError", "__version__"]
__version__ = "1.2.0"


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the window and the worker start without it.
    if name in __all__:
        from polycal import api

        return getattr(api, name)
    raise AttributeError(f"module 'polycal' has no attribute {name!r}")
