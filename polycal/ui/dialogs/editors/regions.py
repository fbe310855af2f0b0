"""Time zones, and the regions whose public holidays are kept clear."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from polycal.errors import PolycalError
from polycal.group.parsing.places import parse_zone
from polycal.group.values.public_holidays import countries, subdivisions
from polycal.group.values.zones import zone_names
from polycal.language import tr
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.widgets import Editor, named, row


class ZoneBox(QComboBox):
    """Typing any part of a name, such as a city, finds it."""

    def __init__(self, zone: str) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._given = zone
        self.addItems([name.replace("_", " ") for name in sorted(zone_names() | {zone})])
        self.setCurrentIndex(self.findText(zone.replace("_", " ")))
        if completer := self.completer():
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)

    def entered(self) -> str:
        text = self.currentText()
        return self._given if text.replace(" ", "_") == self._given else parse_zone(text)


class RegionEditor(Editor):
    """A country, and one of its parts where those have holidays of their own."""

    def __init__(self, region: str) -> None:
        super().__init__()
        by_name = sorted(countries().items(), key=lambda each: each[1])
        self._country = ChoiceBox(by_name, region.partition("-")[0], 14, tr("Choose a country"))
        self._part = ChoiceBox[str](characters=14)
        self.setLayout(
            row(
                named(self._country, "country", tr("Country")),
                named(self._part, "country_part", tr("Part of the country")),
            )
        )
        self._offer_parts(region)
        self._country.currentIndexChanged.connect(lambda: self._offer_parts(""))
        for box in (self._country, self._part):
            box.currentIndexChanged.connect(self.edited)

    def entered(self) -> str:
        if self._country.value_or_none() is None:
            raise PolycalError(tr("Choose the country whose public holidays are kept clear."))
        return self._part.value()

    def set_region(self, region: str) -> None:
        self._country.set_value(region.partition("-")[0])
        self._part.set_value(region)

    def _offer_parts(self, chosen: str) -> None:
        country = self._country.value_or_none() or ""
        parts = sorted(subdivisions(country).items(), key=lambda each: each[1]) if country else []
        self._part.set_choices([(country, tr("Nationwide only")), *parts], chosen)
        self._part.setVisible(bool(parts))
