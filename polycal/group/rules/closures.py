"""The kinds of rule, for the verdict, until it reads `Obstacle.rule`."""

from enum import StrEnum


class Kind(StrEnum):
    AWAY = "away"
    DAY_OFF = "days_off"
    HOLIDAY = "public_holidays"
    ROTA = "rota"
    BUSY = "busy"
    ONE_OFF = "one_offs"
    PAUSE = "pauses"
