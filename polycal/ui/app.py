"""Starts Qt and the window, and catches what nothing else did."""

import gc
import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import (
    QCoreApplication,
    QEvent,
    QLibraryInfo,
    QLocale,
    QObject,
    QTimer,
    QTranslator,
)
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from polycal import __version__
from polycal.faults import log_failure, log_path
from polycal.language import tr, use_translator
from polycal.resources import RESOURCES
from polycal.ui.look.widgets import tell
from polycal.ui.main_window import MainWindow
from polycal.ui.state.garbage import collect_when_idle


def application() -> QApplication:
    app = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(app, QApplication)
    app.setApplicationName("polycal")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("org.polycal.polycal")
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    own = QTranslator(app)
    if own.load(QLocale(), "polycal", "_", str(RESOURCES / "translations")):
        app.installTranslator(own)
        # Qt's own dialogs follow only where the rest of the window does.
        qts, folder = QTranslator(app), QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if qts.load(QLocale(), "qtbase", "_", folder):
            app.installTranslator(qts)
    # While a thread saves or unpacks a plan, each call from Qt into Python waits this long for the
    # interpreter. Windows cannot wait for less than a millisecond.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    use_translator(lambda text: QCoreApplication.translate("", text))
    return app


class FaultHandler:
    """For `sys.excepthook`: keep the work, log without names, and say so calmly."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._told: set[tuple[type, int]] = set()
        self._telling = False

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        while trace and trace.tb_next:
            trace = trace.tb_next
        # A fault in painting would otherwise bring its dialog back for ever.
        fault = (kind, trace.tb_lineno if trace else 0)
        if fault not in self._told and not self._telling:
            self._told.add(fault)
            self._telling = True
            log_failure(error)
            self._window.does.files.recovery.flush()
            QTimer.singleShot(0, self._window, self._tell)

    def _tell(self) -> None:
        text = tr(
            "Something unexpected happened, and the last action may not have worked. "
            "Your work is still here, and you can save it as usual.\n\n"
            "A technical note, without any names, is in {file}."
        )
        tell(self._window, tr("Something Went Wrong"), text.format(file=log_path()))
        self._telling = False


class FinderFiles(QObject):
    """macOS hands over files by an event rather than as arguments."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._window.does.imports.take_files_later([Path(event.file())])
            return True
        return False


def run_window(path: Path | None) -> int:
    app = application()
    # Ctrl+C in a terminal ends the process at once; recovery has the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()
    sys.excepthook = FaultHandler(window)
    if sys.platform == "darwin":
        app.installEventFilter(FinderFiles(window))
    gc.freeze()
    collect_when_idle(window.session, window.background)
    window.start(path)
    return app.exec()
