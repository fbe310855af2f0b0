from datetime import UTC, datetime

import pytest

from polycal.group.values import clock
from tests.ui.views.office import office


@pytest.fixture
def at_work(user, monkeypatch):
    """A user looking at the office's plan, on its first Monday at 14:20 in Berlin."""
    monkeypatch.setattr(clock, "now", lambda: datetime(2027, 1, 4, 13, 20, tzinfo=UTC))
    user.launch().show(office())
    assert user.group.plan == office().plan
    return user
