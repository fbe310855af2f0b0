"""The flags that `export` and `sync` share."""

from argparse import Namespace

from polycal.group.values.export_log import Choices


def choices_of(options: Namespace) -> Choices:
    """What no flag speaks of is left out, and so stays as it was."""
    flags = {
        "days": options.days,
        "all_day": options.all_day,
        "series": getattr(options, "series", None),
        "reminder_minutes": options.reminder,
        "discreet": options.discreet,
        "notes": options.notes,
    }
    given = {name: each for name, each in flags.items() if each is not None}
    return given | {"reminder_minutes": None} if options.no_reminder else given
