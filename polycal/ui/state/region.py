"""Whose public holidays to suggest."""

from PySide6.QtCore import QLocale

from polycal.group.values.public_holidays import countries, country_of_zone


def likely_region(zone: str) -> str:
    """The zone's country comes first, since many people everywhere run an American locale."""
    guesses = (country_of_zone(zone), QLocale.territoryToCode(QLocale().territory()))
    return next((code for code in guesses if code in countries()), "")
