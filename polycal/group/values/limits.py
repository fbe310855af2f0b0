"""The sizes past which polycal refuses, so that time and memory stay bounded."""

from datetime import date
from fractions import Fraction

MAX_PEOPLE = 5_000
MAX_RELATIONSHIPS = 25_000
MAX_PEOPLE_PER_MEETUP = 50
MAX_TEXT_LENGTH = 200
MAX_NOTE_LENGTH = 500
MAX_ROTA_DAYS = 366
MAX_DAILY_CAP = 96
MAX_INTERVAL_DAYS = 5 * 366
MIN_RATE = Fraction(1, 10**9)
MAX_RATE = Fraction(10**9)
MAX_MEETUP_DAYS = 14
MAX_MEETUP_MINUTES = MAX_MEETUP_DAYS * 24 * 60
MAX_SHARES = 20
MAX_FIXED_DAYS = 90
# Time away, pauses and pins further ahead than this would make the lead-in as long.
MAX_DAYS_AHEAD = 5 * 366
MAX_PLAN_DAYS = 500_000
FIRST_DATE = date(1970, 1, 2)
LAST_DATE = date(2199, 12, 31)
