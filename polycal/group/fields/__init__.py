"""What a user can set on a person, a relationship and the group.

The document, CSV, the import and its preview, the basis and the API all follow these tables.
Exported columns are in this order, so a new field goes last.
"""

from polycal.group.fields import forms
from polycal.group.fields.field import Field, table_of
from polycal.group.fields.forms import Form
from polycal.group.parsing.amounts import parse_colour
from polycal.group.parsing.places import parse_region
from polycal.group.parsing.rotas import parse_rota
from polycal.group.parsing.times import parse_free_hours, parse_window
from polycal.group.values.facts import Facts
from polycal.group.values.options import Options
from polycal.group.values.people import Person, Relationship
from polycal.language import tr
from polycal.scheduling.problem import Method, Pace

_NAME = Field("name", forms.TEXT, lambda: tr("Name"), affects_plan=False)
_TIME_ZONE = Field(
    "timezone",
    forms.ZONE,
    lambda: tr("Time zone"),
    headings="""time_zone tz zeitzone fuseau fuseau_horaire zona_horaria huso_horario tijdzone
        fuso_orario fuso_horário""",
)
_PUBLIC_HOLIDAYS = Field(
    "public_holidays",
    Form(parse_region),
    lambda: tr("Public holidays"),
    phrase=lambda: tr("public holidays of {value}"),
    headings="""public_holiday bank_holidays holiday_region holiday_calendar feiertage
        jours_fériés festivos feestdagen festività feriados""",
)
_STEADY = Field(
    "steady",
    forms.FLAG,
    lambda: tr("Usual day"),
    phrase=lambda: tr("steady: {value}"),
    headings="steady",
)

PERSON = table_of(
    Person,
    _NAME,
    Field("days", forms.WEEKDAYS, lambda: tr("Free on"), "weekdays"),
    Field(
        "max_per_week",
        forms.WEEKLY_CAP,
        lambda: tr("Weekly limit"),
        "weekly_cap",
        lambda: tr("at most {value} a week"),
    ),
    Field("away", forms.RANGES, lambda: tr("Away"), phrase=lambda: tr("away {value}")),
    Field(
        "colour",
        Form(parse_colour),
        lambda: tr("Colour"),
        phrase=lambda: "",
        headings="color farbe couleur kleur colore cor",
        affects_plan=False,
        is_always_stored=True,
    ),
    Field(
        "free_hours",
        Form(parse_free_hours),
        lambda: tr("Free hours"),
        phrase=lambda: tr("free {value}"),
    ),
    _TIME_ZONE,
    Field(
        "max_per_day",
        forms.DAILY_CAP,
        lambda: tr("Daily limit"),
        "daily_cap",
        lambda: tr("at most {value} a day"),
    ),
    Field(
        "if_need_be",
        forms.WEEKDAYS,
        lambda: tr("If need be"),
        phrase=lambda: tr("{value} if need be"),
        headings="if_needed if_necessary at_a_pinch notfalls si_besoin",
    ),
    Field(
        "rota",
        Form(parse_rota),
        lambda: tr("Rota"),
        headings="shift_pattern shifts schichten schichtplan roulement turnos rooster turni escala",
    ),
    _PUBLIC_HOLIDAYS,
)

# Its people and its rhythm make a relationship, and each format has several ways to say them.
RELATIONSHIP = table_of(
    Relationship,
    Field("last_met", forms.DATE, lambda: tr("Last met"), phrase=lambda: tr("last met {value}")),
    Field("time", forms.TIME, lambda: tr("Time"), "start"),
    Field("minutes", forms.LENGTH, lambda: tr("Length"), phrase=lambda: tr("{value} min")),
    Field(
        "place",
        forms.TEXT,
        lambda: tr("Place"),
        headings="""location where venue room ort wo treffpunkt lieu lugar dónde plaats locatie
            waar luogo dove local onde""",
        affects_plan=False,
    ),
    Field("days", forms.WEEKDAYS, lambda: tr("Only on"), "weekdays"),
    Field(
        "paused",
        forms.RANGES,
        lambda: tr("Paused"),
        "pauses",
        lambda: tr("paused {value}"),
        headings="pause pauses on_hold pausiert pausa pauze",
    ),
    Field(
        "title",
        forms.TEXT,
        lambda: tr("Title"),
        phrase=lambda: tr("“{value}”"),
        headings="titel titre título titolo",
        affects_plan=False,
    ),
    Field(
        "between",
        Form(parse_window),
        lambda: tr("Hours to meet in"),
        phrase=lambda: tr("within {value}"),
    ),
    Field(
        "note",
        forms.TEXT,
        lambda: tr("Private note"),
        phrase=lambda: tr("note: {value}"),
        headings="""notes comment comments remarks agenda notiz notizen bemerkung bemerkungen
            remarques commentaires nota notas comentarios notitie opmerkingen observações""",
        affects_plan=False,
    ),
    _STEADY,
    Field(
        "shares",
        forms.NAMES,
        lambda: tr("One at a time"),
        phrase=lambda: tr("shares {value}"),
        headings="one_at_a_time shared_thing shared_things",
    ),
    Field(
        "at_least",
        forms.PEOPLE_COUNT,
        lambda: tr("Enough of us"),
        phrase=lambda: tr("at least {value} come"),
        headings="""quorum enough_of_us min_people minimum_people min_players minimum_players
            min_attendance minimum_attendance""",
    ),
)

GROUP = table_of(
    Facts,
    _NAME,
    Field("starts_on", forms.DATE, lambda: tr("Plan starts")),
    Field("days_off", forms.RANGES, lambda: tr("Days off")),
    _PUBLIC_HOLIDAYS,
)

OPTIONS = table_of(
    Options,
    Field("pace", forms.choice(Pace), lambda: tr("Meet"), is_always_stored=True),
    Field("method", forms.choice(Method), lambda: tr("Method"), is_always_stored=True),
    _TIME_ZONE,
    Field("time", forms.TIME, lambda: tr("Usual time"), "start", is_always_stored=True),
    Field("minutes", forms.LENGTH, lambda: tr("Usual length"), is_always_stored=True),
    Field(
        "fixed_days",
        forms.COUNT,
        lambda: tr("Keep the next"),
        affects_plan=False,
        is_always_stored=True,
    ),
    _STEADY,
)

# A relationship holds ids, so only a table has it as a field: the names, once its row is known.
_NEEDS = Field(
    "needs",
    Form(lambda text: (text,), " & ".join),
    lambda: tr("Must come"),
    "needs",
    lambda: tr("needs {value}"),
    headings="needed must_come must_attend must_be_there",
    default=(),
)

# Those that a table of people or of relationships can have a column for.
COLUMNS = {**RELATIONSHIP, "needs": _NEEDS, **PERSON}
BY_ATTRIBUTE = {field.attribute: field for field in COLUMNS.values()}
