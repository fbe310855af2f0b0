"""Which days make up a page of a calendar."""

from datetime import date

from polycal.group.values.dates import DAY


def week_days(day: date, first_weekday: int) -> list[date]:
    lead = (day.weekday() - first_weekday) % 7
    return [day + DAY * (offset - lead) for offset in range(7)]


def month_days(day: date, first_weekday: int) -> list[date]:
    """The whole weeks that cover `day`'s month."""
    first = day.replace(day=1)
    length = (months_later(first, 1) - first).days
    lead = (first.weekday() - first_weekday) % 7
    return [first + DAY * (offset - lead) for offset in range(-(-(lead + length) // 7) * 7)]


def days_on_screen(day: date, first_weekday: int, earliest: date) -> list[date]:
    """The month, with blank weeks before a group's `earliest` day traded for weeks to come."""
    days = month_days(day, first_weekday)
    blank_weeks = max(0, (earliest - days[0]).days // 7) if day >= earliest else 0
    return [each + DAY * 7 * blank_weeks for each in days]


def months_later(day: date, months: int) -> date:
    """The same day of the month, or the last if that month is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = date(year + (month == 11), (month + 1) % 12 + 1, 1) - DAY
    return last.replace(day=min(day.day, last.day))
