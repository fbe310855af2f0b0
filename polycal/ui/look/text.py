"""Dates, times and users' text as the window shows them."""

import re
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache

from PySide6.QtCore import QDate, QLocale, QTime

from polycal.group.values.clock import minute_of, time_of
from polycal.group.values.meetups import Setting
from polycal.language import counted, listed, tr


def to_qdate(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)


def from_qdate(day: QDate) -> date:
    return date(day.year(), day.month(), day.day())


def one_line(text: str) -> str:
    return " ".join(text.split())


def button_text(text: str) -> str:
    """For buttons, menus and check boxes, where a lone & would mark a shortcut."""
    return one_line(text).replace("&", "&&")


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it HTML that shows exactly this text."""
    import html

    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>"


@lru_cache(maxsize=4096)
def whole_percent(heat: float) -> int:
    # Never round down to 100%, though as a float exactly due can come out a hair over 1.
    return max(round(heat * 100), 101) if heat > 1 + 1e-9 else round(heat * 100)


def percent(heat: float) -> str:
    return f"{whole_percent(heat)}%"


def first_weekday() -> int:
    """The locale's, with Monday as 0."""
    return int(QLocale().firstDayOfWeek().value) - 1


def weekday_text(weekday: int) -> str:
    return QLocale().standaloneDayName(weekday + 1, QLocale.FormatType.ShortFormat)


def month_text(day: date) -> str:
    return f"{QLocale().standaloneMonthName(day.month)} {day.year}"


def months_text(first: date, last: date) -> str:
    """Such as "March 2027" or "Mar – Apr 2027"."""
    if first.month == last.month:
        return month_text(first)
    short = QLocale.FormatType.ShortFormat
    one, other = (QLocale().standaloneMonthName(day.month, short) for day in (first, last))
    return f"{one} – {other} {last.year}"


def long_date(day: date) -> str:
    return QLocale().toString(to_qdate(day), QLocale.FormatType.LongFormat)


@lru_cache(maxsize=8)
def _day_and_month(long_format: str) -> str:
    """The locale's order of day and month, which Qt offers only inside whole dates."""
    fields = re.sub(r"'[^']*'|d{3,}", "", long_format)
    if "MMM" not in fields:
        return re.sub(r"d{3,}|y+[^Md]*", "", long_format).strip(" ,")
    if fields.find("M") < fields.find("d"):
        return "MMM d"
    return "d. MMM" if "d." in fields else "d MMM"


def short_date(day: date, weekday: bool = True, year: bool = False) -> str:
    """Such as "Tue 12 Jan"."""
    locale = QLocale()
    form = _day_and_month(locale.dateFormat(QLocale.FormatType.LongFormat))
    return locale.toString(to_qdate(day), "ddd " * weekday + form + " yyyy" * year)


def date_range_text(first: date, last: date) -> str:
    end = short_date(last, year=True)
    return end if first == last else f"{short_date(first, year=first.year != last.year)} – {end}"


def time_format() -> str:
    return re.sub(r"[:.]ss", "", QLocale().timeFormat(QLocale.FormatType.ShortFormat))


def time_text(start: time) -> str:
    return _time_forms(QLocale(), start)[0]


def brief_time(start: time) -> str:
    """Such as "19:00", or "7pm" and "7:30pm"."""
    return _time_forms(QLocale(), start)[1]


@lru_cache(maxsize=1024)
def _time_forms(locale: QLocale, start: time) -> tuple[str, str, str]:
    """In full, in brief, and as a bare hour where it is on the hour."""
    form, moment = time_format(), QTime(start.hour, start.minute)
    full = locale.toString(moment, form)
    if "a" not in re.sub(r"'[^']*'", "", form).lower():
        return full, full, full if start.minute else str(start.hour)
    if not start.minute:
        form = re.sub(r"[:.]mm", "", form)
    brief = locale.toString(moment, re.sub(r"\s", "", form)).lower()
    return full, brief, brief


def time_range_text(start: time, minutes: int) -> str:
    return f"{brief_time(start)}–{brief_time(time_of(minute_of(start) + minutes))}"


def last_day_text(start: datetime, end: datetime) -> str:
    """A weekday, or a date where the weekday could be either of two."""
    is_near = (end.date() - start.date()).days < 7
    return weekday_text(end.weekday()) if is_near else short_date(end.date())


def until_text(start: datetime, end: datetime) -> str:
    """Such as "until Sun 16:00"."""
    return tr("until {day} {time}").format(
        day=last_day_text(start, end), time=brief_time(end.time())
    )


def wall_span(day: date, setting: Setting) -> tuple[datetime, datetime]:
    start = datetime.combine(day, setting.start)
    return start, start + timedelta(minutes=setting.minutes)


def hours_text(start: datetime, end: datetime, is_stay: bool) -> str:
    """Such as "19:00–21:00" or "18:00 until Sun 16:00"."""
    if is_stay:
        return f"{brief_time(start.time())} {until_text(start, end)}"
    return f"{brief_time(start.time())}–{brief_time(end.time())}"


def brief_range(start: time, minutes: int) -> str:
    """Such as "9–17"."""
    ends = (start, time_of(minute_of(start) + minutes))
    return "–".join(_time_forms(QLocale(), each)[2] for each in ends)


def nights_text(nights: int) -> str:
    return counted(nights, tr("1 night"), tr("{n} nights"))


def without_text(names: list[str], most: int = 8) -> str:
    """Who is missing from a gathering, if anyone is."""
    return tr("without {names}").format(names=listed(names, most)) if names else ""


def duration_text(minutes: int) -> str:
    if minutes < 60:
        return tr("{n} min").format(n=minutes)
    return tr("{n} h").format(n=QLocale().toString(round(minutes / 60, 1), "g", 3))


def zone_text(zone: str) -> str:
    """Such as "New York"."""
    return zone.rpartition("/")[2].replace("_", " ")


def relative_day(day: date, viewed: date, today: date) -> str:
    """`day` in words as seen from `viewed`. Only the real today is called today."""
    ahead = (day - viewed).days
    if viewed == today and abs(ahead) <= 1:
        return (tr("yesterday"), tr("today"), tr("tomorrow"))[ahead + 1]
    if ahead < 0:
        return counted(-ahead, tr("1 day ago"), tr("{n} days ago"))
    if ahead == 0:
        return tr("on this day")
    if ahead < 7:
        return tr("on {weekday}").format(weekday=QLocale().dayName(day.isoweekday()))
    return tr("in {n} days").format(n=ahead)


def ago(moment: float) -> str:
    minutes = int(datetime.now(UTC).timestamp() - moment) // 60
    if minutes < 1:
        return tr("just now")
    if minutes < 60:
        return counted(minutes, tr("a minute ago"), tr("{n} minutes ago"))
    if minutes < 48 * 60:
        return counted(minutes // 60, tr("an hour ago"), tr("{n} hours ago"))
    return tr("{n} days ago").format(n=minutes // (24 * 60))
