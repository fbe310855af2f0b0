"""Puts an interval into plain English words: "alle zwei Wochen" becomes "every 2 week".

German, French, Spanish, Dutch, Italian and Portuguese, and the ways in which English varies.
"""

import re

from polycal.group.parsing.words import glossary

_NUMBERS = glossary(
    {
        "1": "one ein eine einen un une uno una um uma een",
        "2": "two zwei zweite zweiten deux dos twee due dois duas other second",
        "3": "three drei dritte dritten trois tres drie tre third",
        "4": "four vier vierte vierten quatre cuatro quattro quatro fourth",
        "5": "five fünf cinq cinco vijf cinque fifth",
        "6": "six sechs seis zes sei sixth",
        "7": "seven sieben sept siete zeven sette sete",
        "8": "eight acht huit ocho otto oito",
        "9": "nine neun neuf nueve negen nove",
        "10": "ten zehn dix diez tien dieci dez",
        "11": "eleven",
        "12": "twelve zwölf douze doce twaalf dodici doze",
        "13": "thirteen",
        "14": "fourteen vierzehn quatorze catorce veertien quattordici catorze",
        "15": "fifteen quinze quince quindici",
        "20": "twenty",
        "30": "thirty",
        "60": "sixty",
        "90": "ninety",
    }
)
_WORDS = glossary(
    {
        "day": """d days night nights daily nightly everyday tag tage tagen täglich tägig tägige
            jour jours quotidien quotidienne día días diario diariamente dag dagen dagelijks daags
            giorno giorni quotidiano giornaliero""",
        "week": """w wk wks weeks weekly woche wochen wöchentlich wöchig semaine semaines hebdo
            hebdomadaire semana semanas semanal semanalmente weken wekelijks settimana settimane
            settimanale settimanalmente""",
        # Dictionaries also allow "twice a week" for biweekly, but calendars use it for this alone.
        "fortnight": """fortnights fortnightly biweekly quinzaine quincena quincenal quincenalmente
            quinzenal quinzenalmente quindicinale""",
        "month": """mo mos mth mths months monthly monat monate monaten monatlich mois mensuel
            mensuelle mensuellement mes meses mensual mensualmente maand maanden maandelijks mese
            mesi mensile mensilmente mensal mensalmente""",
        "quarter": """qtr quarters quarterly quartal quartalsweise vierteljährlich trimestre
            trimestriel trimestrielle trimestral trimestralmente kwartaal trimestrale""",
        "year": """yr yrs years yearly annually annual jahr jahre jährlich ans année annuel annuelle
            año años anual anualmente jaar jaarlijks anno anni annuale""",
        "2 month": "bimestral bimestriel bimestrale",
        "every 2 week": """une_semaine_sur_deux 1_semaine_sur_2 om_de_week a_settimane_alterne
            semanas_alternas alternate_weeks semana_sim_semana_não eow""",
        "every 2 month": "un_mois_sur_deux om_de_maand alternate_months",
        "every 2 day": "un_jour_sur_deux om_de_dag a_giorni_alterni alternate_days",
        "2 times per week": "semiweekly",
        "2 times per month": "semimonthly bimensuel bimensuelle",
        "2 times per year": """semiannual semiannually halfyearly halbjährlich semestriel
            semestral semestrale halfjaarlijks""",
        "1 times": "once",
        "2 times": "twice",
        "3 times": "thrice",
        "times": "x time mal fois vez veces keer maal volta volte vezes",
        "per": "pro je im in_der par por al a_la alla all ao à in_de in_the",
        "every": """each alle jede jeden jedes tous_les toutes_les chaque cada a_cada todos_los
            todas_las todos_os todas_as toda todo elke elk iedere ieder om_de ogni""",
        "to": "or bis oder ou o of tot",
        "": "about approx approximately roughly around at_least ca etwa ungefähr environ ongeveer",
    }
)
_GLOSSARY = _WORDS | _NUMBERS
_ENTRY = re.compile(
    r"(?<![^\W\d])({})(?![^\W\d])".format("|".join(sorted(_GLOSSARY, key=len, reverse=True)))
)
# "zweimal", "tweewekelijks"
_JOINED = re.compile(
    rf"\b({'|'.join(_NUMBERS)})(?=(?:ma?al|(?:woch|wek|monat|maand|tag|daag)\w+)\b)"
)


def in_english(text: str) -> str:
    """`text` is unaccented and in lower case."""
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|(?<=\d)\.(?= [a-z])|(?<=[a-z])\.|^~", "", text)
    text = re.sub(r"(?<=\w)-(?=[a-z])|(?<=[a-z]), ", " ", text.replace("×", "x"))
    text = _JOINED.sub(r"\1 ", re.sub(r"^de (\w+) em \1 ", r"every \1 ", text))
    text = re.sub(r"(?<=\d) ?(an|y)$|(?<=par) an$|(?<=/)(an|y)$", " year", text)
    return " ".join(_ENTRY.sub(lambda word: f" {_GLOSSARY[word[0]]} ", text).split())
