"""Which relationship a meetup outside the plan counts for."""

from polycal.group.model.group import Group
from polycal.group.values.people import RelationshipKey, relationship_key
from polycal.language import tr
from polycal.ui.look.choice import ChoiceBox
from polycal.ui.look.text import without_text


class CountsForBox(ChoiceBox[RelationshipKey]):
    """It guesses from the people, until one of its choices is `chosen`."""

    def __init__(self, group: Group, chosen: RelationshipKey | None, with_quorums: bool) -> None:
        """`with_quorums` also offers the gatherings that these people are enough for."""
        super().__init__(characters=24)
        self._group, self._chosen, self._with_quorums = group, chosen, with_quorums
        self.currentIndexChanged.connect(self._keep)

    def _keep(self) -> None:
        self._chosen = self.value()

    def follow(self, people: tuple[str, ...]) -> None:
        group, came = self._group, set(people)
        own = {
            each.key: f"{group.title_of(each.key)} ({each.rhythm.describe()})"
            for each in group.relationships_between(people)
        }
        lacking = {
            key: f"{group.title_of(key)}, {self._without(key, came)}"
            for key, each in (group.quorums.items() if self._with_quorums else ())
            if set(each.needs) <= came < set(key) and len(came) >= each.least
        }
        choices = own | lacking if own else lacking | {relationship_key(*people): tr("Nothing")}
        likely = group.key_for(people) if own else None
        self.set_choices(choices.items(), self._chosen if self._chosen in choices else likely)

    def _without(self, key: RelationshipKey, came: set[str]) -> str:
        return without_text([p.name for p in self._group.people_in(key) if p.id not in came])
