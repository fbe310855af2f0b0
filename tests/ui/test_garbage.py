"""Garbage is collected on the interface thread, and old garbage in a pause."""

import gc
import threading
import weakref

from polycal.ui.state.garbage import collect_when_idle


class Circle:
    def __init__(self):
        self.itself = self


def test_old_garbage_goes_in_a_pause(at_home):
    pause = collect_when_idle(at_home.session, at_home.window.background)
    circle = Circle()
    gc.collect(1)
    watched = weakref.ref(circle)
    del circle
    for _ in range(20):
        gc.collect(1)
    assert watched() is not None
    pause.timeout.emit()
    assert watched() is None


def test_a_busy_thread_frees_nothing(at_home):
    gc.enable()
    collect_when_idle(at_home.session, at_home.window.background)
    freed_in = []
    weakref.finalize(Circle(), lambda: freed_in.append(threading.current_thread()))
    busy = threading.Thread(target=lambda: [Circle() for _ in range(10_000)])
    busy.start()
    busy.join()
    at_home.qtbot.waitUntil(lambda: freed_in != [])
    assert freed_in == [threading.main_thread()]
