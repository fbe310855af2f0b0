from datetime import time

import pytest

from polycal.errors import PolycalError
from polycal.formats.tables.cells.times import parse_slot
from polycal.group.parsing.places import parse_region, parse_zone
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours, parse_window
from polycal.group.values.clock import time_of
from polycal.group.values.meetups import OneOff, Setting
from tests.groups import ADA_BO, day, group_of, weekdays, with_gathering, with_pair, with_person


@pytest.mark.parametrize(
    ("parse", "text", "written"),
    [
        (parse_window, "9–17", "09:00-17:00"),
        (parse_window, "6 pm to midnight", "18:00-24:00"),
        (parse_window, "22:00 - 02:00", "22:00-02:00"),
        (parse_window, "00:00-24:00", "00:00-24:00"),
        (parse_free_hours, "09:00-17:00", "09:00-17:00"),
        (parse_free_hours, "weekdays: 6pm-10pm, sat 10-23", "Mon-Fri 18:00-22:00; Sat 10:00-23:00"),
        (
            parse_free_hours,
            "Mon, Wed 9-13 and 14-16",
            "Mon 09:00-13:00, 14:00-16:00; Wed 09:00-13:00, 14:00-16:00",
        ),
        (
            parse_free_hours,
            "18:00-22:00; Sun 10:00-12:00",
            "Mon-Sat 18:00-22:00; Sun 10:00-12:00, 18:00-22:00",
        ),
        (parse_rota, "4 on, 4 off from 2027-01-04", "4 busy 4 free from 2027-01-04"),
        (parse_rota, "1 week free 1 week busy from 2027-01-04", "7 free 7 busy from 2027-01-04"),
        (parse_window, "after 6pm", "18:00-24:00"),
        (parse_window, "After 6", "18:00-24:00"),
        (parse_window, "from 7:30 pm onwards", "19:30-24:00"),
        (parse_window, "6-9 in the evening", "18:00-21:00"),
        (parse_free_hours, "Mon evening 6-9", "Mon 18:00-21:00"),
        (parse_free_hours, "weekday evenings after 8", "Mon-Fri 20:00-24:00"),
        (parse_window, "6pm+", "18:00-24:00"),
        (parse_window, "ab 18 Uhr", "18:00-24:00"),
        (parse_window, "before noon", "00:00-12:00"),
        (parse_free_hours, "9am-5pm Mon-Fri", "Mon-Fri 09:00-17:00"),
        (parse_free_hours, "9-5 (weekdays)", "Mon-Fri 09:00-17:00"),
        (parse_free_hours, "9-17 except Sundays", "Mon-Sat 09:00-17:00"),
        (parse_free_hours, "after 6pm on weekdays", "Mon-Fri 18:00-24:00"),
        (parse_free_hours, "9-12, 2-5 Mon", "Mon 09:00-12:00, 14:00-17:00"),
        (parse_free_hours, "9-5 Mon-Fri, 10-2 Sat", "Mon-Fri 09:00-17:00; Sat 10:00-14:00"),
        (parse_free_hours, "9-5 Mon-Fri, Sat 10-2", "Mon-Fri 09:00-17:00; Sat 10:00-14:00"),
        (parse_free_hours, "Mon-Fri 9-5; 10-2 Sat", "Mon-Fri 09:00-17:00; Sat 10:00-14:00"),
        (parse_free_hours, "Fri after 6\nSat all day", "Fri 18:00-24:00; Sat 00:00-24:00"),
        (parse_rota, "4 on 4 off from 4 Jan 2027", "4 busy 4 free from 2027-01-04"),
        (parse_rota, "4 on/4 off, starting Jan 4, 2027", "4 busy 4 free from 2027-01-04"),
        (parse_region, "de_by", "DE-BY"),
        (parse_region, "France", "FR"),
        (parse_region, "UK-Scotland", "GB-SCT"),
        (parse_region, "USA", "US"),
        (parse_region, "Scotland", "GB-SCT"),
        (parse_region, "Deutschland", "DE"),
        (parse_region, "Baden-Württemberg", "DE-BW"),
        (parse_region, "Bayern, Germany", "DE-BY"),
        (parse_region, "Canada (Ontario)", "CA-ON"),
        (parse_region, "Guinea-Bissau", "GW"),
        (parse_region, "the Czech Republic", "CZ"),
        (parse_zone, "GMT+1", "Etc/GMT-1"),
        (parse_zone, "UTC −05:00", "Etc/GMT+5"),
        (parse_zone, "UTC-3:30", "America/St_Johns"),
        (parse_zone, "GMT+5.5", "Asia/Kolkata"),
        (parse_zone, "EST", "America/New_York"),
        (parse_zone, "PST/PDT", "America/Los_Angeles"),
        (parse_zone, "AEST", "Australia/Sydney"),
        (parse_zone, "W. Europe Standard Time", "Europe/Berlin"),
        (parse_zone, "GMT Standard Time", "Europe/London"),
        (parse_zone, "Pacific Time (US & Canada)", "America/Los_Angeles"),
        (parse_zone, "(GMT-05:00) Eastern Time (US & Canada)", "America/New_York"),
        (parse_zone, "(UTC+01:00) Amsterdam, Berlin, Bern", "Europe/Amsterdam"),
        (parse_zone, "US Mountain", "America/Denver"),
        (parse_zone, "London, UK", "Europe/London"),
        (parse_zone, "Germany", "Europe/Berlin"),
        (parse_zone, "new york", "America/New_York"),
        (parse_zone, "europe/berlin", "Europe/Berlin"),
    ],
)
def test_what_is_read_is_written_in_one_form_that_reads_back(parse, text, written):
    assert str(parse(text)) == written
    assert parse(written) == parse(text)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("6:30-9:00 pm", "18:30-21:00"),
        ("6-9 P.M.", "18:00-21:00"),
        ("6 pm-9:00", "18:00-21:00"),
        ("11:00-1:00 pm", "11:00-13:00"),
        ("9:30-9:00 pm", "09:30-21:00"),
        ("8:00-11 am", "08:00-11:00"),
        ("12:30-1:00", "12:30-13:00"),
        ("9:00-5:00", "09:00-17:00"),
        ("10 pm-2:00", "22:00-02:00"),
        ("18:00-9:00", "18:00-09:00"),
        ("06:30-9:00 pm", "06:30-21:00"),
        ("9-17", "09:00-17:00"),
        ("19 uur - 21 uur", "19:00-21:00"),
        ("20:00 to 24:00", "20:00-24:00"),
        ("9-5", "09:00-17:00"),
        ("9 till 5.30", "09:00-17:30"),
        ("9am-5", "09:00-17:00"),
        ("9-12", "09:00-12:00"),
        ("12-2", "12:00-14:00"),
        ("3:00-4:00", "15:00-16:00"),
        ("03:00-04:00", "03:00-04:00"),
        ("3-4pm", "15:00-16:00"),
        ("3:00pm-3:30", "15:00-15:30"),
        ("10-2am", "22:00-02:00"),
        ("8-midnight", "20:00-24:00"),
        ("6pm-12", "18:00-24:00"),
        ("10 - 12 noon", "10:00-12:00"),
        ("22-2", "22:00-02:00"),
        ("0900-1700", "09:00-17:00"),
        ("von 9 bis 17 Uhr", "09:00-17:00"),
        ("de 9h à 17h30", "09:00-17:30"),
    ],
)
def test_a_range_of_times_means_the_same_wherever_it_is_typed(text, meant):
    window = parse_window(text)
    assert str(window) == str(parse_free_hours(text)) == meant
    assert parse_slot(text, "") == {"start": time_of(window.start), "minutes": window.minutes}


PAIR = group_of("Ada Bo weekly")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: parse_window("6-9"), "before or after noon"),
        (lambda: parse_window("19:00-19:00"), "ends when it begins"),
        (lambda: parse_free_hours("evenings"), "not a list of free hours"),
        (lambda: parse_free_hours("Mon-Fri 9-17 except Fridays"), "not a list of free hours"),
        (lambda: parse_free_hours("Mon 9-17; Funday 9-17"), "Funday"),
        (lambda: parse_rota("4 busy 4 free"), "not a rota"),
        (lambda: parse_rota("4 busy 0 free from 2027-01-04"), "both busy and free"),
        (lambda: parse_rota("4 busy 4 free from 2027-02-30"), "not a date"),
        (lambda: parse_rota("4 on 4 off from 4/1/2027"), "ambiguous"),
        (lambda: parse_region("Atlantis"), "Atlantis"),
        (lambda: parse_region("DE-XX"), "not a region of Germany.*DE-BY"),
        (lambda: parse_zone("IST"), "not a time zone"),
        (lambda: parse_zone("USA"), "not a time zone"),
        (lambda: parse_zone("Paris, Texas"), "not a time zone"),
        (lambda: parse_zone("Mars/Olympus"), "not a time zone"),
        (lambda: with_person(PAIR, "Ada", daily_cap=0), "daily cap"),
        (
            lambda: with_person(
                PAIR, "Ada", weekdays=weekdays("Sat"), free_hours=parse_free_hours("Mon 9-17")
            ),
            "none of their free weekdays",
        ),
        (
            lambda: with_pair(PAIR, *ADA_BO, between=parse_window("18-19")),
            "Ada & Bo: The window 18:00-19:00 is shorter",
        ),
        (lambda: with_gathering(PAIR, "Ada", "Bo", "Ada"), "twice"),
        (lambda: OneOff(tuple(map(str, range(51))), day(0), Setting(time(9), 5)), "at most 50"),
    ],
)
def test_contradictory_input_is_refused_with_its_cause(make, cause):
    with pytest.raises(PolycalError, match=cause):
        make()
