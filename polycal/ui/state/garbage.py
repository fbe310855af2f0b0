"""Python's garbage collections, kept to the interface thread, and full ones to a pause.

Left to itself, one runs in whichever thread is busy. It may then free a Qt object there, which can
deadlock with the interface thread. A full one also stops every thread, for up to a second in a
large group, just when most is being made: in an export, or while pages are turned.
"""

import gc

from PySide6.QtCore import QTimer

from polycal.ui.state.background import Background
from polycal.ui.state.session import Session

_IDLE_MS, _YOUNG_MS = 10_000, 250
# Collections of the younger objects before a full one is worth making.
_WORTH_COLLECTING = 10
# After so many, it is made even without a pause, so that memory stays bounded.
_OVERDUE = 2000


def collect_when_idle(session: Session, background: Background) -> QTimer:
    """Returns the timer that waits for a pause."""

    def collect() -> None:
        if not background.busy and gc.get_count()[2] >= _WORTH_COLLECTING:
            gc.collect()

    def collect_young() -> None:
        new, _, collections = gc.get_count()
        if new > gc.get_threshold()[0]:
            gc.collect(2 if collections >= _OVERDUE else 1)

    gc.disable()
    young = QTimer(background, interval=_YOUNG_MS)
    young.timeout.connect(collect_young)
    young.start()
    timer = QTimer(background, interval=_IDLE_MS)
    timer.timeout.connect(collect)
    for signal in (session.changed, session.day_changed, session.selection_changed):
        signal.connect(timer.start)
    timer.start()
    return timer
