from dataclasses import replace
from datetime import date, time
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polycal.errors import PolycalError
from polycal.formats.doubts import Doubts
from polycal.formats.importing import merge, people_in
from polycal.formats.source import Source
from polycal.formats.tables.reading import Choices
from polycal.group.model.group import Group
from polycal.group.values.meetups import Meetup, Status
from polycal.scheduling.problem import Pace
from tests.formats.imports import import_pairs, import_people

TODAY = date(2027, 1, 4)
PAIRS = "person_a,person_b,every,time,place\nBo,Ada,7,18:00,Park\nAda,Cy,14,,\n"


@pytest.fixture
def file(tmp_path):
    def write(text):
        path = tmp_path / "in.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write


@pytest.fixture
def group(file):
    return import_pairs(Group(), file(PAIRS), TODAY).group


def listing(group):
    return [
        (group.relationship_name(each.key), each.rhythm.interval) for each in group.relationships
    ]


def test_the_files_order_is_kept(group, file):
    assert listing(group) == [("Bo & Ada", 7), ("Ada & Cy", 14)]
    assert people_in(file(PAIRS), TODAY) == (["Bo", "Ada", "Cy"], ())


def test_a_second_file_merges_by_name(group, file):
    merged = import_pairs(group, file("a,b,every\nCy,Di,30\n ada ,BO,10"), TODAY).group
    assert listing(merged) == [("Bo & Ada", 10), ("Ada & Cy", 14), ("Cy & Di", 30)]
    assert merged.people[:3] == group.people
    assert merged.relationships[0].place == "Park"


def test_replacing_keeps_people_history_and_the_details_of_what_survives(group, file):
    met = Meetup(group.relationships[1].key, date(2026, 12, 1), Status.HELD)
    group = replace(group, history=(met,))
    path = file("a,b,growth_rate\nDi,Bo,1/9000\nAda,Bo,2")
    replaced = import_pairs(group, path, TODAY, replace_all=True).group
    assert listing(replaced) == [("Di & Bo", 9000), ("Ada & Bo", Fraction(1, 2))]
    assert (replaced.relationships[1].start, replaced.relationships[1].place) == (time(18), "Park")
    assert (replaced.options.pace, replaced.history) == (Pace.FASTEST, (met,))
    assert replaced.find_person("Cy")


def test_rates_do_not_change_the_pace_of_a_group_under_way(group, file):
    imported = import_pairs(group, file("a,b,growth_rate\nCy,Bo,0.5"), TODAY)
    assert imported.group.options.pace is Pace.WISHED
    assert "as often as wished" in imported.warnings[-1]


def test_people_keep_what_the_file_does_not_state(group, file):
    group = import_people(group, file("name,days,max_per_week\nAda,weekends,1"), TODAY).group
    group = import_people(group, file("name,days,max_per_week\nADA,,2"), TODAY).group
    ada = group.find_person("Ada")
    assert (ada.name, ada.weekdays, ada.weekly_cap) == ("Ada", {5, 6}, 2)


def test_names_that_look_alike_are_pointed_out(file):
    imported = import_pairs(Group(), file("a,b,every\nZoë,Bo,7\nZoe,Cy,7"), TODAY)
    assert len(imported.group.people) == 4
    assert "“Zoë” and “Zoe” look alike" in imported.warnings[-1]


def test_a_header_alone_is_an_empty_group(file):
    imported = import_pairs(Group(), file("person_a,person_b,growth_rate\n"), TODAY)
    assert (imported.group.people, imported.warnings) == ((), ())


@pytest.mark.parametrize(
    ("read", "data", "cause"),
    [
        (import_pairs, "", "empty"),
        (import_pairs, "name\nAda", "people, not pairs"),
        (import_people, PAIRS, "pairs, not people"),
        (import_people, b"PK\x03\x04...", "workbook"),
        (import_people, "BEGIN:VCALENDAR\n", "calendar"),
        (import_people, bytes(range(256)) * 9, "neither a table"),
        (import_people, "name\n" + "\n".join(f"P{n}" for n in range(5001)), "5,000 people"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_wrong_file_is_refused_by_name(file, read, data, cause):
    with pytest.raises(PolycalError, match=f"in.csv.*{cause}"):
        read(Group(), file(data), TODAY)


ORIGINALS = [
    b"a,b,every,last met,time,length,days,paused\nAda,Bo,2 weeks,25/12/2026,7pm,1h30,Mon-Fri,\n"
    b"Bo,Cy,7,3 Dec 2026,,,,2027-02-01..2027-02-07\n",
    b"a;b;rate;every\nAda;Bo;1.500;\nBo;Cy;0,5;2\n",
    b"name,days,max_per_week,away\nZo\xeb,weekends,2,1-7 Feb 2027\nBo,any,,1/2/27 - 13/2/27\n",
    b",Ada,Bo\nAda,,7\nBo,7,\n",
    b"BEGIN:VCARD\nN;CHARSET=UTF-8;QUOTED-PRINTABLE:L=\n=C3=AB;Bo\nFN;ENCODING=B:Qm8=\nEND:VCARD\n",
]
DEBRIS = st.binary(max_size=3) | st.sampled_from(
    [
        *(bytes([each]) for each in b'",;\t\n\r/-.0:|'),
        b"9" * 30,
        b"e999",
        "²٣½İ".encode(),
        b"\xff\xfe",
    ]
)


@settings(max_examples=300)
@given(
    st.sampled_from(ORIGINALS),
    st.lists(st.tuples(st.integers(0, 170), st.integers(0, 8), DEBRIS), min_size=1, max_size=4),
    st.sampled_from([None, {}]),
)
def test_a_mutated_file_gives_a_group_or_a_message(data, mutations, answers):
    for position, length, debris in mutations:
        position %= len(data) + 1
        data = data[:position] + debris + data[position + length :]
    doubts = Doubts("mutated.csv", answers)
    try:
        source = Source("mutated.csv", data)
        contents = source.contents(source.table(Choices(), TODAY, doubts), doubts)
        group = merge(Group(), contents, doubts)
    except PolycalError as error:
        assert str(error).startswith("mutated.csv")
    else:
        assert all(group.find_person(name) for each in contents.entries for name in each.names)
