"""The flags that `export` and `sync` share."""

from argparse import Namespace
from dataclasses import replace

from polycal.group.values.export_log import ExportOptions


def chosen_options(options: Namespace, earlier: ExportOptions | None = None) -> ExportOptions:
    """What no flag speaks of stays as it was `earlier`."""
    chosen = (earlier or ExportOptions()).but(
        days=options.days,
        all_day=options.all_day,
        series=getattr(options, "series", None),
        reminder_minutes=options.reminder,
        discreet=options.discreet,
        notes=options.notes,
    )
    return replace(chosen, reminder_minutes=None) if options.no_reminder else chosen
