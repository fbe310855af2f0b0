import pytest

from polycal.sync.addresses import Credentials
from polycal.sync.caldav.connecting import connect
from polycal.sync.caldav.syncing import sync
from tests.formats.ics.calendars import MONDAY, household, planned_meetups
from tests.sync.fixtures import hosts, ring, server, site, start  # noqa: F401
from tests.sync.servers import PASSWORD, USER, Phone


class Account:
    """The household's calendar on the server, and a phone that shows it."""

    def __init__(self, server):  # noqa: F811
        self.server = server

    def connect(self, group=None, person_id=None, days=21, existing=None, **choices):
        credentials, chosen = (
            Credentials(USER, PASSWORD),
            choices | ({"days": days} if days else {}),
        )
        group, url = group or household(), self.server.url
        self.calendar = connect(
            group, MONDAY, url, credentials, person_id, chosen, existing=existing
        )[0]
        self.phone = Phone(self.server, self.calendar.url)
        return self

    def sync(self, group, today=MONDAY, **how):
        self.server.requests.clear()
        return sync(self.calendar, group, today, PASSWORD, **how)

    def settle(self, group, today=MONDAY, **how):
        """Sync, and see that the server then holds exactly the plan."""
        report, options = self.sync(group, today, **how), self.calendar.wanted
        assert (report.failure, report.remote_changes) == (None, [])
        assert self.phone.meetups(today) == planned_meetups(
            group, today, options.days, self.calendar.person_id, options.all_day
        )
        return report


@pytest.fixture
def account(server):  # noqa: F811
    return Account(server)


@pytest.fixture
def synced(account):
    account.connect().settle(household())
    return account
