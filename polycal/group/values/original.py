"""What a copy remembers of the document that it was made from."""

from dataclasses import dataclass

from polycal.group.values.export_log import ExportLog


@dataclass(frozen=True)
class Original:
    """Enough to take the original's place later, even if its file is gone by then."""

    id: str
    # Where it was when the copy was made.
    path: str
    exports: ExportLog
