"""What only one meetup at a time can have: a parent at home, or a room."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit

from polycal.errors import PolycalError
from polycal.group.edits.membership import put_relationships
from polycal.group.model.group import Group
from polycal.group.parsing.amounts import parse_things
from polycal.group.values.people import Relationship, RelationshipKey, name_key, thing_key
from polycal.language import listed, tr
from polycal.ui.dialogs.editors.people import PersonBox
from polycal.ui.dialogs.editors.ticks import TickGrid
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import button_text, one_line
from polycal.ui.look.widgets import Editor, button, column, holder, label, named, row

_MOST_NAMED = 6
_State = Qt.CheckState


class SharesEditor(Editor):
    """A tick for each thing that the group has named, and a line that names another.

    A new thing also goes to the other relationships that it concerns.
    """

    def __init__(self, group: Group, shown: Sequence[Relationship]) -> None:
        super().__init__()
        self._group, self._keys = group, {each.key for each in shown}
        self._ticks: dict[str, QCheckBox] = {}
        lines = column(spacing=6)
        for thing, name in sorted(group.thing_names.items()):
            lines.addWidget(self._tick(thing, name, shown))
            if users := self._names([r for r in group.relationships if thing in r.things]):
                also = label(tr("Never at the same time as {others}").format(others=users), "muted")
                also.setWordWrap(True)
                lines.addLayout(row(also, margins=(24, 0, 0, 0)))
        kinds = {True: tr("Someone stays home with"), False: tr("Only one date at a time at")}
        self._is_care = named(ChoiceBox(kinds.items()), "thing_kind", tr("What is shared"))
        self._name = named(QLineEdit(), "thing", tr("Its name"))
        self._carers = (
            named(PersonBox(group), "carer", tr("Who stays home")),
            named(PersonBox(group), "other_carer", tr("Or else")),
        )
        one, other = self._carers
        carers = row(label(tr("Either")), one, label(tr("or")), other, label(tr("stays")), None)
        self._care_line = holder(carers)
        self._others = named(TickGrid[RelationshipKey](), "sharers", tr("Who else meets there"))
        self._are_others_chosen = False
        self._effect = label(role="muted", wrap=True, name="sharing")
        self._naming = holder(row(self._is_care, self._name))
        self._more = button(tr("+ Something else"), self._ask_for_name, "quiet", "new_thing")
        lines.addLayout(row(self._more, None))
        (self._naming if self._ticks else self._more).hide()
        for part in (self._naming, self._care_line, self._effect, self._others):
            lines.addWidget(part)
        self.setLayout(lines)
        for box in (self._is_care, one, other):
            box.currentIndexChanged.connect(self._follow)
        self._name.textChanged.connect(self._follow)
        self._others.itemChanged.connect(self._follow_others)
        self._follow()

    def suggest_carers(self, people: Collection[str]) -> None:
        """The busiest of these people, and whom that person sees most."""
        if not self._name.text():
            first = max(people, key=lambda each: len(self._group.relationships_of[each]))
            self._carers[0].set_value(first)
            self._carers[1].set_value(_closest(self._group, first, people))

    def take_focus(self) -> None:
        if not self._ticks:
            self._name.setFocus()

    def _ask_for_name(self) -> None:
        self._naming.show()
        self._name.setFocus()
        self._more.hide()

    def _tick(self, thing: str, name: str, shown: Sequence[Relationship]) -> QCheckBox:
        """Half ticked where only some of them have it, which leaves each as it is."""
        tick = named(QCheckBox(button_text(name)), f"thing_{name}", name)
        tick.setMinimumHeight(self.fontMetrics().height() + 14)
        have = {thing in each.things for each in shown}
        tick.setChecked(have == {True})
        if len(have) > 1:
            tick.setCheckState(_State.PartiallyChecked)
        tick.checkStateChanged.connect(self.edited)
        self._ticks[thing] = tick
        return tick

    def _names(self, relationships: Sequence[Relationship]) -> str:
        others = [each.key for each in relationships if each.key not in self._keys]
        names = [_name(self._group, key) for key in others]
        # An "and" would run into the next pair's "&".
        return one_line(listed(names, _MOST_NAMED) if names[_MOST_NAMED:] else ", ".join(names))

    def _follow_others(self) -> None:
        self._are_others_chosen = True
        self.edited.emit()

    def _follow(self) -> None:
        is_care, name = self._is_care.value(), name_key(self._name.text())
        whom, where = tr("Whom? Such as “the baby”"), tr("Where? Such as “the flat”")
        self._name.setPlaceholderText(whom if is_care else where)
        if name and not (is_care or self._are_others_chosen):
            # Not before it is needed: a large group has thousands.
            if not self._others.count():
                keys = (key for key in self._group.relationship if key not in self._keys)
                self._others.set_choices({key: _name(self._group, key) for key in keys})
            there = [each.key for each in self._group.relationships if name_key(each.place) == name]
            self._others.set_ticked(there)
        effect = tr("Tick the others who meet there:") if self._others.count() else ""
        if name and is_care:
            others = self._names(self._concerned(self._group))
            effect = others and tr("So this also goes for {others}.").format(others=others)
        self._effect.setText(effect)
        self._effect.setVisible(bool(name and effect))
        self._care_line.setVisible(bool(name and is_care))
        self._others.setVisible(bool(name and effect and not is_care))
        self.edited.emit()

    def _concerned(self, group: Group) -> list[Relationship]:
        if not self._is_care.value():
            return [group.relationship[key] for key in self._others.ticked()]
        carers = {box.value() for box in self._carers}
        return [each for each in group.relationships if not carers.isdisjoint(each.people)]

    def applied(self, group: Group, keys: Collection[RelationshipKey]) -> Group:
        """`keys` are the relationships shown, as `group` has them."""
        new = parse_things(self._name.text())
        if new and self._is_care.value() and len({box.value() for box in self._carers}) < 2:
            raise PolycalError(tr("Choose two different people to take turns at home."))
        ticked = [
            thing for thing, tick in self._ticks.items() if tick.checkState() == _State.Checked
        ]
        dropped = {thing for thing, tick in self._ticks.items() if not tick.isChecked()}
        added = (*(self._group.thing_names[thing] for thing in ticked), *new)
        changed = [_sharing(each, new) for each in self._concerned(group)]
        changed += [_sharing(group.relationship[key], added, dropped) for key in keys]
        return put_relationships(group, changed) if new or self._ticks else group


def _sharing(
    relationship: Relationship, added: Sequence[str], dropped: Collection[str] = ()
) -> Relationship:
    kept = {thing_key(name): name for name in relationship.shares if thing_key(name) not in dropped}
    kept |= {thing_key(name): name for name in added if thing_key(name) not in kept}
    return replace(relationship, shares=tuple(kept.values()))


def _name(group: Group, key: RelationshipKey) -> str:
    return group.title_of(key) if len(key) > 2 else group.relationship_name(key)


def _closest(group: Group, person: str, company: Collection[str]) -> str:
    """Whom they see most often, if possible apart from their present company."""
    theirs = sorted(group.relationships_of[person], key=lambda each: -each.rhythm.rate)
    others = [other for each in theirs for other in each.people if other not in company]
    return next(other for other in (*others, *company, *group.person) if other != person)
