"""The relationship graph as shapes on a canvas: drawing them, and finding one under the pointer."""

from collections import defaultdict
from math import log, sqrt

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from polycal.group.model.on_time import is_overdue
from polycal.group.values.people import RelationshipKey
from polycal.ui.look import theme
from polycal.ui.look.painting import (
    CENTRE,
    draw_dot,
    draw_text,
    fill_rounded,
    outline_rounded,
    text_width,
)
from polycal.ui.look.text import one_line, percent
from polycal.ui.state.agenda import in_focus
from polycal.ui.state.session import Session
from polycal.ui.views.network.layout import distance_to_segment, place_hubs

_MOST_LABELLED_EDGES = 24
_MOST_FINE_EDGES = 400
_LONGEST_TITLE = 24


class Scene:
    def __init__(self, session: Session, centres: dict[str, QPointF], extent: float) -> None:
        """`extent` is the radius, in pixels, over which the people are spread."""
        self._session, self.centres = session, centres
        self.radius = min(22.0, max(2.5, 0.36 * extent / sqrt(max(1, len(centres)))))
        self.keys = [
            key
            for key in session.group.relationship
            if in_focus(key, session.focus) and all(person in centres for person in key)
        ]
        spots = {person: (at.x(), at.y()) for person, at in centres.items()}
        # A gathering is a diamond, with a spoke to each of its people.
        self.hubs = {
            key: QPointF(*at) for key, at in place_hubs(self.keys, spots, 4.2 * self.radius).items()
        }
        self._hub_radius = max(4.0, 0.8 * self.radius)
        self._lines = {
            key: [QLineF(self.hubs[key], centres[person]) for person in key]
            if key in self.hubs
            else [QLineF(*(centres[person] for person in key))]
            for key in self.keys
        }
        self._parallel = self._fan_out()

    def _fan_out(self) -> set[RelationshipKey]:
        """Lays the several relationships of one pair side by side, and returns them."""
        by_pair = defaultdict(list)
        for key in self.keys:
            if key not in self.hubs:
                by_pair[frozenset(key)].append(key)
        several = [keys for keys in by_pair.values() if len(keys) > 1]
        for keys in several:
            step = min(self.radius, 1.6 * self.radius / (len(keys) - 1))
            for at, key in enumerate(keys):
                [line] = self._lines[key]
                across = line.normalVector()
                across.setLength(step * (at - (len(keys) - 1) / 2))
                line.translate(across.dx(), across.dy())
        return {key for keys in several for key in keys}

    def person_at(self, point: QPointF) -> str | None:
        distances = {person: QLineF(point, at).length() for person, at in self.centres.items()}
        nearest = min(distances, key=distances.__getitem__, default=None)
        return nearest if nearest and distances[nearest] <= self.radius + 4 else None

    def relationship_at(self, point: QPointF) -> RelationshipKey | None:
        """By its diamond, or else by the nearest line."""
        for key, hub in self.hubs.items():
            if QLineF(point, hub).length() <= self._hub_radius + 3:
                return key
        at = (point.x(), point.y())
        distances = {
            key: min(distance_to_segment(at, (e.x1(), e.y1()), (e.x2(), e.y2())) for e in lines)
            for key, lines in self._lines.items()
        }
        nearest = min(distances, key=distances.__getitem__, default=None)
        return nearest if nearest and distances[nearest] <= 8 else None

    def paint(self, painter: QPainter, font: QFont) -> None:
        session, selection = self._session, self._session.selection
        heats = {key: session.timeline.reading(key, session.day).heat for key in self.keys}
        chosen = [key for key in self.keys if selection.includes(key)]
        widths = self._widths()
        painter.setOpacity(0.3 if chosen else 1)
        self._paint_edges(painter, self.keys, heats, widths, None)
        painter.setOpacity(1)
        self._paint_edges(painter, chosen, heats, widths, theme.current().accent)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        taken = self._paint_people(painter, font, {person for key in chosen for person in key})
        for key in self.hubs:
            taken.append(self._paint_hub(painter, key, heats[key], font))
        labelled = chosen or self.keys
        with_heat = len(labelled) <= _MOST_LABELLED_EDGES
        for key in (each for each in labelled if each in self.hubs):
            self._paint_title(painter, key, heats[key] if with_heat else None, font, taken)
        for key in labelled if with_heat else ():
            if key not in self.hubs and self._caption(key, heats[key]):
                self._paint_heat(painter, key, heats[key], font, taken)

    def _widths(self) -> dict[RelationshipKey, float]:
        """Thicker for those who meet more often, on a logarithmic scale."""
        ties = self._session.group.relationship
        sizes = {key: log(float(ties[key].rhythm.rate)) for key in self.keys}
        least, most = min(sizes.values(), default=0), max(sizes.values(), default=0)
        thickest = min(9.0, max(1.0, self.radius / 2.2))
        return {
            key: max(1, round(thickest * (1 - 0.75 * (most - size) / max(most - least, 1))))
            for key, size in sizes.items()
        }

    def _paint_edges(
        self,
        painter: QPainter,
        keys: list[RelationshipKey],
        heats: dict[RelationshipKey, float | None],
        widths: dict[RelationshipKey, float],
        rim: str | None,
    ) -> None:
        colours, fine = theme.current(), len(keys) <= _MOST_FINE_EDGES
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, fine)
        batches: dict[tuple[float, float], list[QLineF]] = defaultdict(list)
        spokes: list[QLineF] = []
        for key in keys:
            heat = heats[key]
            shade = -1 if heat is None else round(min(heat, 2) * 16) / 16
            if key in self.hubs:
                spokes += self._lines[key]
            else:
                batches[shade, widths[key] if fine else 0] += self._lines[key]
        # Dotted, so that a spoke is not taken for a pair.
        pen = QPen(QColor(rim or colours.muted), (2.5 if rim else 1.5) if fine else 0)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        pen.setDashPattern([0.1, 3] if fine else [])
        painter.setPen(pen)
        painter.drawLines(spokes)
        for (shade, width), lines in sorted(batches.items(), key=lambda batch: batch[0]):
            if shade < 0:
                painter.setPen(QPen(QColor(rim or colours.muted), 1.2, Qt.PenStyle.DashLine))
            else:
                if fine:
                    painter.setPen(QPen(QColor(rim or colours.muted), width + (3 if rim else 0.7)))
                    painter.drawLines(lines)
                painter.setPen(QPen(theme.heat_colour(shade), width))
            painter.drawLines(lines)

    def _paint_people(self, painter: QPainter, font: QFont, linked: set[str]) -> list[QRectF]:
        """Returns the areas that later labels should keep off."""
        session, colours, radius = self._session, theme.current(), self.radius
        selected, people = session.selection.people, session.group.person
        initial_font = theme.scaled_font(font, radius / 15, bold=True)
        taken = []
        for person_id, centre in self.centres.items():
            person = people[person_id]
            disc = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
            if person_id in selected:
                draw_dot(painter, centre, radius + 5, colours.accent)
            if radius < 11:
                draw_dot(painter, centre, radius, person.colour)
            else:
                draw_dot(painter, centre, radius + 2, colours.surface)
                draw_dot(painter, centre, radius, person.colour)
                draw_dot(painter, centre, radius - 3, theme.tint(person.colour))
                draw_text(painter, disc, person.name[0].upper(), colours.text, initial_font, CENTRE)
            taken.append(disc)
        named = self.centres if radius >= 7 else [*selected, *sorted(linked)[:40]]
        font = theme.scaled_font(font, 1 if radius > 18 else 0.85)
        height = QFontMetricsF(font).height()
        for person_id in (each for each in named if each in self.centres):
            name, centre = one_line(people[person_id].name), self.centres[person_id]
            width = min(text_width(font, name), max(60, 5 * radius)) + 8
            plate = QRectF(centre.x() - width / 2, centre.y() + radius + 3, width, height)
            painter.setOpacity(0.88)
            fill_rounded(painter, plate, colours.surface, 4)
            painter.setOpacity(1)
            draw_text(painter, plate.adjusted(3, 0, -3, 0), name, colours.text, font, CENTRE)
            taken.append(plate)
        return taken

    def _paint_hub(
        self, painter: QPainter, key: RelationshipKey, heat: float | None, font: QFont
    ) -> QRectF:
        """A diamond rimmed with its heat, around the number of its people. Returns its area."""
        colours, radius = theme.current(), self._hub_radius
        side = 0.8 * radius
        square = QRectF(-side, -side, 2 * side, 2 * side)
        is_chosen = key in self._session.selection.keys
        painter.save()
        painter.translate(self.hubs[key])
        painter.rotate(45)
        rim = 3 if is_chosen else 1
        outer = square.adjusted(-rim, -rim, rim, rim)
        fill_rounded(painter, outer, colours.accent if is_chosen else colours.muted, side / 3 + rim)
        fill = colours.outline if heat is None else theme.heat_colour(heat)
        fill_rounded(painter, square, fill, side / 3)
        if radius >= 11:
            fill_rounded(painter, square.adjusted(4, 4, -4, -4), colours.surface, side / 6)
        painter.restore()
        area = QRectF(-radius, -radius, 2 * radius, 2 * radius).translated(self.hubs[key])
        if radius >= 11:
            bold = theme.scaled_font(font, radius / 19, bold=True)
            draw_text(painter, area, str(len(key)), colours.text, bold, CENTRE)
        return area

    def _paint_title(
        self,
        painter: QPainter,
        key: RelationshipKey,
        heat: float | None,
        font: QFont,
        taken: list[QRectF],
    ) -> None:
        """Beside the diamond, wherever there is room. One that is selected always has it."""
        if text := self._caption(key, heat):
            hub, gap = self.hubs[key], self._hub_radius + 4 + QFontMetricsF(font).height() / 2
            aside = QPointF(gap + text_width(font, text) / 2 - 6, 0)
            spots = [hub + QPointF(0, gap), hub - QPointF(0, gap), hub + aside, hub - aside]
            late = heat is not None and is_overdue(self._session.timeline, key, self._session.day)
            is_placed = _paint_label(painter, spots, text, late, font, taken)
            if not is_placed and key in self._session.selection.keys:
                _paint_label(painter, spots, text, late, font, [])

    def _caption(self, key: RelationshipKey, heat: float | None) -> str:
        """A pair's only line needs no title: its ends say whose it is."""
        is_titled = key in self.hubs or key in self._parallel
        title = one_line(self._session.group.relationship[key].title) if is_titled else ""
        if len(title) > _LONGEST_TITLE:
            title = title[: _LONGEST_TITLE - 1] + "…"
        return " · ".join(filter(None, (title, "" if heat is None else percent(heat))))

    def _paint_heat(
        self,
        painter: QPainter,
        key: RelationshipKey,
        heat: float | None,
        font: QFont,
        taken: list[QRectF],
    ) -> None:
        [edge] = self._lines[key]
        spots = [edge.pointAt(share) for share in (0.5, 0.38, 0.62, 0.27, 0.73)]
        late = is_overdue(self._session.timeline, key, self._session.day)
        _paint_label(painter, spots, self._caption(key, heat), late, font, taken)


def _paint_label(
    painter: QPainter, spots: list[QPointF], text: str, late: bool, font: QFont, taken: list[QRectF]
) -> bool:
    """At the first of the spots that is clear, if any is."""
    colours, font = theme.current(), theme.scaled_font(font, 0.85, bold=late)
    plate = QRectF(0, 0, text_width(font, text) + 10, QFontMetricsF(font).height() + 2)
    for spot in spots:
        plate.moveCenter(spot)
        if not any(plate.intersects(other) for other in taken):
            fill_rounded(painter, plate, colours.surface, plate.height() / 2)
            outline_rounded(painter, plate, colours.outline, plate.height() / 2, 1)
            draw_text(painter, plate, text, colours.danger if late else colours.text, font, CENTRE)
            taken.append(plate)
            return True
    return False
