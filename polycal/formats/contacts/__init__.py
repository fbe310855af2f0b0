"""Address books. Only each contact's name is kept."""

from collections.abc import Iterable
from dataclasses import dataclass

from polycal.errors import PolycalError
from polycal.formats.contents import Contents, Subject
from polycal.formats.doubts import Doubts
from polycal.group.edits.merging import Statement
from polycal.group.values.people import check_text, name_key, tidy_name
from polycal.language import tr


@dataclass(frozen=True)
class Contact:
    # Its card's or row's place in the file.
    number: int
    name: str = ""
    given_name: str = ""
    middle_name: str = ""
    family_name: str = ""
    nickname: str = ""
    organisation: str = ""

    @property
    def full_name(self) -> str:
        parts = (self.given_name, self.middle_name, self.family_name)
        return self.name.strip() or " ".join(filter(None, map(str.strip, parts)))

    @property
    def best_name(self) -> str:
        return self.full_name or self.nickname.strip() or self.organisation


def from_contacts(contacts: Iterable[Contact], doubts: Doubts) -> Contents:
    """Address books are never tidy, so a bad contact is skipped and never stops the rest."""
    entries: dict[str, Statement] = {}
    for contact in contacts:
        name = " ".join(tidy_name(contact.best_name).split())
        try:
            check_text(name)
        except PolycalError as error:
            doubts.skip(contact.number, "", str(error))
            continue
        if not name:
            doubts.skip(contact.number, "", tr("It has no name."))
        elif first := entries.get(name_key(name)):
            reason = tr("{name} is also the name in {place}.")
            doubts.skip(
                contact.number, name, reason.format(name=name, place=doubts.place(first.row))
            )
        else:
            entries[name_key(name)] = Statement((name,), row=contact.number)
    return Contents(Subject.CONTACTS, list(entries.values()))
