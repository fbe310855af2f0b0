from datetime import date

import pytest
import vobject

from polycal.formats.importing import people_in
from polycal.group.model.group import Group
from tests.formats.imports import import_people

TODAY = date(2027, 1, 4)


def card(*lines, version="3.0"):
    return "\r\n".join(["BEGIN:VCARD", f"VERSION:{version}", *lines, "END:VCARD", ""])


@pytest.fixture
def names_in(tmp_path):
    def read(data):
        path = tmp_path / "contacts"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return people_in(path, TODAY)

    return read


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        (["FN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:Zo=C3=", "=AB=", " Lind"], "Zoë Lind"),
        (["N;CHARSET=ISO-8859-1;QUOTED-PRINTABLE:M=FCller;J=FCrgen"], "Jürgen Müller"),
        (["FN:", "N:Okafor;Ada;Ngozi,Ife;Dr.;"], "Ada Ngozi Ife Okafor"),
        (['item1.fn;X-LABEL="a:b":Lind\\, B', " o"], "Lind, Bo"),
        (["NICKNAME:Cy,Cyrus", "ORG:Acme"], "Cy"),
        (["ORG:Acme;Sales"], "Acme"),
        (["AGENT:", card("FN:Assistant"), "FN:Boss"], "Boss"),
    ],
)
def test_a_cards_name(names_in, lines, name):
    assert names_in(card(*lines)) == ([name], ())


def test_cards_written_by_another_library(names_in):
    names = ["Zoë; the, \\ first", "美咲 " * 30 + "佐藤"]
    text = ""
    for name in names:
        written = vobject.vCard()
        written.add("fn").value = name
        text += written.serialize()
    assert names_in(text)[0] == names_in(text.encode("utf-16"))[0] == names


def test_a_fold_may_split_a_character_and_a_card_may_not_name_its_code_page(names_in):
    assert names_in(card("FN:Zoë").encode().replace(b"\xab", b"\r\n \xab"))[0] == ["Zoë"]
    assert names_in(card("FN:Zoë", version="2.1").encode("cp1252"))[0] == ["Zoë"]


def test_a_garbled_name_costs_only_its_own_card(names_in):
    data = (card("FN:Zoë") + card("FN:?")).encode().replace(b"?", b"\x81 \xff\x90")
    names, (warning,) = names_in(data)
    assert names == ["Zoë"] and "card 2" in warning


def test_bad_cards_are_named_and_do_not_stop_the_rest(names_in):
    names, warnings = names_in(
        "BEGIN:VCARD\nFN:Ada\nPHOTO;BASE64:???\nno colon here\n"
        + card("EMAIL:nobody@example.org")
        + card("FN:\x07")
        + card("FN:ada")
        + card("KIND:group", "FN:Choir", version="4.0")
        + card("FN:Bo")
    )
    assert names == ["Ada", "Bo"]
    assert sorted(each.split(", card ")[1][0] for each in warnings) == ["2", "3", "4", "5"]


@pytest.mark.parametrize(
    "table",
    [
        "Name,Given Name,Additional Name,Family Name,Location,E-mail 1 - Value\n"
        "Ada Okafor,Ada,,Okafor,,a@example.org\n,Bo,,Lind,,\n,,,,,x@example.org",
        "First Name,Middle Name,Last Name,Phonetic First Name,Nickname,File As,Notes\n"
        'Ada,,Okafor,Ah-da,,,"two\nlines, here"\nBo,,Lind,,,,',
        '"Title","First Name","Middle Name","Last Name","Company","Manager","Partner"\n'
        '"Dr.","Ada","","Okafor","Acme","",""\n"","Bo","","Lind","","",""',
        "First Name,Last Name,Display Name,Nickname,Primary Email,\nA,O,Ada Okafor,,,\nBo,Lind,,,,",
        "Name;Vorname;Telefon\nOkafor;Ada;1\nLind;Bo;2",
    ],
    ids=["old Google", "Google", "Outlook", "Thunderbird", "German"],
)
def test_contact_tables(names_in, table):
    assert names_in(table)[0] == ["Ada Okafor", "Bo Lind"]


def test_only_the_name_is_kept(tmp_path):
    path = tmp_path / "ada.vcf"
    path.write_text(card("FN:Ada", "TEL:5550100999", "NOTE:secret"), "utf-8")
    group = import_people(Group(), path, TODAY).group
    assert [person.name for person in group.people] == ["Ada"]
    assert "secret" not in repr(group) and "5550100999" not in repr(group)
