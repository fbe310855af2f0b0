"""Drives the real window through the main job, to check an installed copy."""

import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from zipfile import ZipFile

from icalendar import Calendar
from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from polycal.faults import log_path
from polycal.formats.busy import read_busy_times
from polycal.formats.csv_export import write_pairs_csv
from polycal.formats.document import load_document, save_document
from polycal.formats.ics import export_calendar
from polycal.formats.importing import import_files, people_in
from polycal.formats.samples import SAMPLES
from polycal.group.model.group import Group
from polycal.group.values.dates import DAY
from polycal.group.values.export_log import ExportOptions
from polycal.ui.app import application
from polycal.ui.main_window import MainWindow
from polycal.ui.state.garbage import collect_when_idle
from polycal.ui.views.printing import Printout, pdf_bytes

_PATIENCE_SECONDS = 120
_EXPORTED_DAYS = 56


class SelfTestFailed(Exception):
    pass


def run_self_test(folder: Path) -> Iterator[str]:
    """Yields each check as it passes."""
    # The offscreen platform remarks on every window that it cannot size.
    qInstallMessageHandler(
        lambda kind, context, message: (
            None if "plugin does not" in message else print(message, file=sys.stderr)
        )
    )
    app = application()
    faults: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: faults.append(error)
    window = MainWindow()
    collect_when_idle(window.session, window.background)
    try:
        window.start()
        _require(not app.windowIcon().pixmap(32).isNull(), "the icon cannot be drawn")
        for sample in SAMPLES:
            window.does.files.open_sample(sample)
            _wait(lambda: not window.planner.busy)
            _require(window.session.group.plan_is_current, f"the {sample} sample got no plan")
            yield f"planned the {sample} sample"
        yield from _check_views(window)
        yield from _check_files(window, folder)
        _require(not faults, f"unexpected exceptions: {faults!r}")
        _require(not log_path().exists(), "the solver's process failed")
    finally:
        window.shut_down()
        window.hide()


def _check_views(window: MainWindow) -> Iterator[str]:
    for name in window.header.tabs:
        window.workspace.show_view(name)
        _wait(lambda: not window.background.busy)
        window.grab()
    _require(window.workspace.network.spots, "the network was not laid out")
    window.run("help")
    dialog = QApplication.activeModalWidget()
    _require(dialog and dialog.close(), "the help page did not open")
    yield "drew every view and the help page"


def _check_files(window: MainWindow, folder: Path) -> Iterator[str]:
    session, group, today = window.session, window.session.group, window.session.today
    save_document(group, folder / "sample.polycal")
    _require(load_document(folder / "sample.polycal").group == group, "the document changed")
    yield "saved the document and read it back"
    calendar = folder / "sample.ics"
    export_calendar(group, calendar, today, ExportOptions(days=_EXPORTED_DAYS))
    events = Calendar.from_ical(calendar.read_bytes()).walk("VEVENT")
    first = max(today, group.starts_on or today)
    planned = session.timeline.between(first, first + DAY * (_EXPORTED_DAYS - 1))
    _require(len(events) == len(planned) > 0, "the exported calendar differs from the plan")
    busy, _ = read_busy_times(calendar, group.options.timezone, today)
    _require(not busy.intervals, "polycal's own meetups were taken for busy times")
    yield f"exported {len(events)} meetups and read them back"
    printout = Printout(session.agenda, None, today, months=1, as_list=False)
    _require(pdf_bytes(printout).startswith(b"%PDF"), "no PDF was made")
    yield "printed a month"
    write_pairs_csv(group, folder / "pairs.csv")
    imported = import_files(Group(), folder / "pairs.csv", None, today).group
    _require(len(imported.relationships) == len(group.relationships), "the CSV changed")
    yield "exported the relationships as CSV and read them back"
    _write_workbook(folder / "names.ods", "Ada")
    _require(people_in(folder / "names.ods", today)[0] == ["Ada"], "the workbook was misread")
    yield "read a workbook"


def _write_workbook(path: Path, text: str) -> None:
    cell = f'<table:table-cell office:value-type="string" office:string-value="{text}"/>'
    rows = f"<table:table-row>{cell}</table:table-row>"
    with ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Names">{rows}</table:table>')


def _require(holds: object, problem: str) -> None:
    if not holds:
        raise SelfTestFailed(problem)


def _wait(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        _require(time.monotonic() < deadline, "the planner did not finish")
        QApplication.processEvents()
        time.sleep(0.01)
