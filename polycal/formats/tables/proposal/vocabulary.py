"""The words of headings, each with the ideas that it stands for.

English, German, French, Spanish, Dutch, Italian and Portuguese throughout, and the parts of names
in the further languages of common address books. "s" marks a plural.
"""

from polycal.group.fields import COLUMNS
from polycal.group.parsing.words import glossary

_PEOPLE = {
    "name": """name nom nombre naam nome nominativo 名前 名字 名称 이름 имя imię namn navn nimi
        jméno wie_heißt_du wie_heißen_sie comment_vous_appelez_vous cómo_te_llamas hoe_heet_je
        come_ti_chiami""",
    "name s": "names namen noms nombres nomi nomes",
    "whole": """full_name display_name complete_name vollständiger_name anzeigename nom_complet
        nom_à_afficher nom_affiché nombre_completo nombre_mostrado nombre_para_mostrar
        volledige_naam weergavenaam nome_completo nome_visualizzato nome_de_exibição
        nome_a_apresentar name_first_last name_last_first first_and_last last_first first_last
        vor_und_nachname voor_en_achternaam 表示名 氏名 姓名 显示名称 显示名 顯示名稱 全名
        표시_이름 성명 фио отображаемое_имя nazwa_wyświetlana visningsnamn""",
    "given": """first_name given_name given_names forename christian_name name_first vorname
        prénom voornaam roepnaam nombre_de_pila primer_nombre primeiro_nome nome_próprio 名
        förnamn fornavn etunimi křestní_jméno""",
    "middle": """middle_name additional_name weitere_vornamen zweiter_vorname deuxième_prénom
        segundo_nombre tussenvoegsel middelste_naam secondo_nome segundo_nome nome_do_meio
        ミドル_ネーム 中间名 отчество drugie_imię""",
    "family": """last_name family_name surname second_name name_last nachname familienname zuname
        nom_de_famille apellido apellidos primer_apellido segundo_apellido apellido_1 apellido_2
        apellido_paterno apellido_materno achternaam familienaam cognome sobrenome apelido
        último_nome 姓 姓氏 성 фамилия nazwisko efternamn efternavn etternavn sukunimi příjmení""",
    "nickname": """nickname nick_name preferred_name spitzname surnom apodo bijnaam soprannome
        alcunha ニックネーム 昵称 暱稱""",
    "organisation": """company organization organisation organization_name organization_1_name
        firma société empresa bedrijf società azienda 会社名 单位 公司""",
    "email": """email e_mail mail email_address e_mail_address e_mail_adresse e_mail_adres
        adresse_e_mail adresse_mail adresse_de_messagerie courriel correo correo_electrónico
        indirizzo_email endereço_de_e_mail primary_email work_email メールアドレス
        电子邮件 电子邮件地址""",
    "person": """person member participant who user node employee colleague contact staff student
        volunteer client resident newcomer patient intern apprentice trainee fellow
        team_member staff_member new_hire new_starter attendee pupil learner player athlete
        schüler schülerin élève étudiant alumno alumna estudiante leerling studente aluno aluna
        mitarbeiter mitarbeiterin mitarbeitende mitglied teilnehmer teilnehmerin wer kollege
        personne membre participante qui employé salarié collaborateur persona miembro quién
        empleado colaborador persoon lid deelnemer wie medewerker membro partecipante chi
        dipendente collaboratore pessoa quem funcionário""",
    "person s": """people persons members participants attendees employees students personen
        mitglieder personnes membres personas miembros participantes leden deelnemers persone
        partecipanti pessoas""",
    "friend": "friend freund freundin ami amie amigo amiga vriend amico amica",
    "friend s": "friends freunde amis amigos vrienden amici",
    "mentor": """mentor coach tutor teacher advisor adviser sponsor host befriender alumnus alumni
        mentorin pate
        patin parrain marraine tuteur mentora tutora begeleider mentore orientador""",
    "mentee": """mentee coachee tutee advisee supervisee befriendee
        protégé mentoré mentorée filleul mentorizado
        mentoreado aprendiz allievo mentorando mentorado mentorada""",
    "mentee s": "mentees coachees tutees mentorés mentorandos mentorados",
    "manager": """manager line_manager supervisor boss lead team_lead reports_to vorgesetzter
        vorgesetzte führungskraft teamleiter responsable jefe gerente leidinggevende
        responsabile gestor chefe""",
    "report": "report direct_report reportee",
    "report s": "reports direct_reports",
    "partner": """partner buddy with whom peer match other paired_with matched_with mit wem
        partnerin avec partenaire con compañero met_wie maatje compagno com parceiro""",
    "partner s": "partners buddies",
    "pair": """pair couple relationship pairing tandem paar beziehung paire binôme pareja koppel
        duo coppia dupla""",
    "1": "1 one first erste erster première premier primera eerste prima primeira source",
    "2": "2 b two second zweite zweiter deuxième tweede seconda",
    "target": "target",
    "3": "3 4 5 6 c three four third fourth",
    "from": "from von ab du desde van vanaf dal",
    "to": "to until till bis au hasta tot até",
}
_TIME = {
    "every": """every interval gap period alle intervall abstand intervalle tous_les toutes_les
        intervalo cada elke iedere intervallo ogni""",
    "often": """often frequency freq cadence rhythm repeat repeats recurrence regularity häufigkeit
        haeufigkeit oft rhythmus turnus frequenz fréquence rythme périodicité frecuencia
        periodicidad frequentie vaak ritme frequenza cadenza periodicità frequência periodicidade
        頻度 频率""",
    "rate": "rate weight",
    "growth": "growth heat",
    "per": "per pro je im par por al alla la_semana ao",
    "times": "times mal fois veces keer volte vezes",
    "number": "number how_many no_of count anzahl nombre_de número aantal",
    "minute": "minute minutes min mins minuten minutos minuti",
    "hour": "hour uur",
    "hour s": "hours h hr hrs stunden std heures horas uren ore",
    "day": "day tag jour día dag giorno",
    "day s": "days d tage tagen jours días dagen giorni",
    "week": "week wk woche semaine semana settimana",
    "week s": "weeks wks wochen semaines semanas weken settimane",
    "fortnight": "fortnight fortnights",
    "month": "month monat mois mes maand mese",
    "month s": "months monate monaten meses maanden mesi",
    "quarter": "quarter quarters quartal trimestre kwartaal",
    "year": "year yr jahr année año jaar anno",
    "year s": "years jahre jahren ans años jaren anni",
    "per day": "daily täglich",
    "per week": "weekly wöchentlich hebdomadaire semanal wekelijks settimanale",
    "per month": "monthly monatlich mensuelle mensual maandelijks mensile mensal",
    "per year": "yearly annual annually jährlich par_an",
    "weekday": """weekday day_of_week day_of_the_week wochentag jour_de_la_semaine día_de_la_semana
        weekdag giorno_della_settimana dia_da_semana week_day""",
    "weekday s": """weekdays week_days days_of_week days_of_the_week wochentage jours_de_la_semaine
        días_de_la_semana dias_da_semana""",
    "daypart": """morning mornings afternoon afternoons evening evenings night nights am pm lunch
        vormittag nachmittag abend abende abends matin soir soirs soirées mañana tarde tardes noche
        ochtend middag avond avonden mattina pomeriggio sera manhã noite""",
    "meet": """meet meets meeting meetings meetup meetups met see sees seen saw visit visits
        session sessions call calls catch_up catch_ups check_in check_ins 1_1 1_1_s 1_on_1 1_to_1
        1_2_1 121 one_on_one one_to_one event contacted in_touch treffen getroffen termin termine
        gespräch gesehen rencontre rencontres rendez_vous réunion entretien reuniones encuentro
        encuentros sesión cita afspraak afspraken gesprek ontmoeting gezien incontro incontri
        encontro encontros reunião reuniões""",
    "last": """last latest previous most_recent zuletzt letzte letztes letzter dernier dernière
        último última laatste laatst""",
    "last meet": "last_contact last_interaction last_spoke last_spoken last_talked letzter_kontakt",
    "date": "date datum fecha data",
    "date s": "dates daten fechas datas",
    "dmy": "dd_mm_yyyy dd_mm_yy d_m_y tt_mm_jjjj jj_mm_aaaa dd_mm_aaaa dd_mm_jjjj gg_mm_aaaa",
    "mdy": "mm_dd_yyyy mm_dd_yy m_d_y m_d_yyyy",
    "time": "time slot uhrzeit zeit heure horaire hora tijd tijdstip ora orario horário",
    "when": "when wann quand cuándo wanneer quando",
    "start": "start starts beginn début inicio begin aanvang inizio",
    "end": "end ends finish ende fin einde eind fine fim",
    "length": "length duration how_long dauer länge durée duración duur durata duração",
    "between": "between window zwischen zeitfenster entre créneau tussen tra",
}
_DETAILS = {
    "free": """free available availability frei freie verfügbar verfügbarkeit verfügbare libre
        libres disponible disponibles disponibilité disponibilités dispo disponibilidad vrij vrije
        beschikbaar beschikbare beschikbaarheid liberi disponibile disponibili disponibilità livres
        disponível disponíveis disponibilidade work_for_you works_for_you work_best works_best
        suit suits hast_du_zeit haben_sie_zeit""",
    "not": """not no never cannot can_t except busy blocked booked taken excluded avoid nicht keine
        belegt pas non occupé ocupado ocupados niet bezet occupato não""",
    "not free": "unavailable unavailability indisponible indisponibilités indisponível verhindert",
    "work": "working work office arbeitszeit werktijden",
    "away": """away vacation vacations time_off absent absence absences leave out_of_office pto ooo
        annual_leave urlaub abwesend abwesenheit vacances congés vacaciones ausencias ausente
        vakantie afwezig verlof ferie assenze vacanze férias ausências""",
    "holiday": "holiday holidays",
    "max": """max maximum cap limit capacity at_most up_to maximal höchstens máximo máx límite
        maximaal massimo""",
}
# A field with headings of its own is an idea.
_FIELDS = {key: f"{key} {field.headings}" for key, field in COLUMNS.items() if field.headings}
# They change no heading's meaning.
_FILLERS = """the an of in on at for and or is are be do does did was have has re s n you your i my
    we our they their them us each any what which how would should will can like want wanted wish
    wished desired ideal ideally prefer preferred usual usually typical typically normal normally
    regular general generally current main senior junior ph_d assigned agreed planned own best
    please select choose tick check enter indicate all that apply optional required approx about
    roughly hh_mm h_mm 24_h yyyy_mm_dd iso yes_no y_n
    der die das des dein deine ihr ihre und oder welche welchen bist bist_du sind sie hast
    gewünschte bevorzugte
    le la les l de votre vos ton et ou à quelle quels êtes vous es tu souhaitée habituel
    el los las del su tus y o en qué estás deseada
    het een jouw uw hoe welke ben gewenste il lo di della dell tuo e quali sei
    da seu sua em os quais você está wie"""
# Made of known words, but about something else.
_FALSE_FRIENDS = "user_name first_contact contact_number"

IDEAS = glossary(
    _PEOPLE | _TIME | _DETAILS | _FIELDS | {"": _FILLERS, "?": _FALSE_FRIENDS, "a": "a", "x": "x"}
)
