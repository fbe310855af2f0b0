import sys
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import xlwt

from polycal.errors import PolycalError
from polycal.formats.importing import import_files, people_in
from polycal.formats.tables import workbook
from polycal.formats.tables.reading import Choices
from polycal.group.model.group import Group

TODAY = date(2027, 1, 4)
HEADER = ["Mentor", "Mentee", "Every (weeks)", "Last met", "Time", "Length"]
BO = ["Ada", "Bo", 2, date(2026, 12, 3), time(18, 30), timedelta(minutes=90)]


def xlsx(path, merges=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merges:
        sheet.merge_cells(cells)
    book.save(path)
    return path


def roster_xlsx(path):
    rows = [["Spring scheme"], [], HEADER, BO, [None, "Cy", 1.5, datetime(2026, 4, 3, 9, 15)]]
    return xlsx(path, ["A1:F1", "A4:A5"], About=[["Ask Di"]], Pairs=rows)


def roster_xls(path):
    book = xlwt.Workbook()
    book.add_sheet("About").write(0, 0, "Ask Di")
    sheet = book.add_sheet("Pairs")
    sheet.write_merge(0, 0, 0, 5, "Spring scheme")
    sheet.write_merge(3, 4, 0, 0, "Ada")
    rows = {2: HEADER, 3: [None, *BO[1:5], time(1, 30)], 4: [None, "Cy", 1.5, date(2026, 4, 3)]}
    formats = {date: "DD/MM/YY", time: "h:mm"}
    for row, values in rows.items():
        for column, value in enumerate(values):
            if value:
                sheet.write(row, column, value, xlwt.easyxf("", formats.get(type(value))))
    book.save(path)
    return path


def ods(path, tables, manifest=""):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:document {names}>{body}</office:document>")
        listing = f"<manifest:manifest {names}>{manifest}</manifest:manifest>"
        archive.writestr("META-INF/manifest.xml", listing)
    return path


def text(value, more=""):
    kind = 'office:value-type="string"'
    return f"<table:table-cell {kind} {more}><text:p>{value}</text:p></table:table-cell>"


def table(name, *rows, more=""):
    body = "".join(f"<table:table-row {more}>{''.join(row)}</table:table-row>" for row in rows)
    return f'<table:table table:name="{name}">{body}</table:table>'


def roster_ods(path):
    def typed(kind, value):
        name = "value" if kind == "float" else f"{kind}-value"
        return f'<table:table-cell office:value-type="{kind}" office:{name}="{value}"/>'

    ada = text("Ada", 'table:number-rows-spanned="2"')
    times = [typed("time", "PT18H30M00S"), typed("time", "PT01H30M00S")]
    pairs = table(
        "Pairs",
        [text("Spring scheme", 'table:number-columns-spanned="6"')],
        ["<table:table-cell/>"],
        map(text, HEADER),
        [ada, text("Bo"), typed("float", 2), typed("date", "2026-12-03"), *times],
        [
            "<table:covered-table-cell/>",
            text("Cy"),
            typed("float", 1.5),
            typed("date", "2026-04-03"),
        ],
    )
    return ods(path, table("About", [text("Ask Di")]) + pairs)


@pytest.mark.parametrize("write", [roster_xlsx, roster_xls, roster_ods])
def test_real_dates_times_and_merged_cells(tmp_path, write):
    imported = import_files(Group(), write(tmp_path / "roster"), None, TODAY)
    group = imported.group
    assert [
        (group.relationship_name(r.key), r.rhythm.interval, r.last_met, r.start, r.minutes)
        for r in group.relationships
    ] == [
        ("Ada & Bo", 14, date(2026, 12, 3), time(18, 30), 90),
        ("Ada & Cy", 10.5, date(2026, 4, 3), None, None),
    ]
    assert "The sheet “Pairs” is read, and not “About”" in imported.warnings[0]
    assert "“Spring scheme”" in imported.warnings[2]


def test_one_workbook_gives_both_tables_and_a_choice_of_sheet(tmp_path):
    path = xlsx(
        tmp_path / "book.xlsx",
        ["B2:C2", "A3:D3"],
        Old=[["a", "b", "every"], ["Ada", "Cy", 7]],
        New=[["a", "b", "every"], ["Ada", "Bo", 7]],
        Days=[["Name", "Mon", "Tue", "Wed"], ["Ada", True, None, False], ["Altos"]],
    )
    group = import_files(Group(), path, path, TODAY, Choices(sheets=["new"])).group
    assert [(each.name, len(each.weekdays)) for each in group.people] == [("Ada", 2), ("Bo", 7)]
    with pytest.raises(PolycalError, match=r"no sheet “Next”.*“Old”, “New” and “Days”"):
        people_in(path, TODAY, Choices(sheets=["Next"]))


def test_an_error_cell_is_not_taken_for_an_empty_one(tmp_path):
    rows = [[], [None, "Mentor", "Mentee", "Every"], [None, "Ada", "#REF!", 7]]
    with pytest.raises(PolycalError, match="row 3: #REF!"):
        people_in(xlsx(tmp_path / "book.xlsx", Pairs=rows), TODAY)


def far_corner(path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "Name"
    book.save(path)


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101 * 2**20))


def repeats(path):
    cell = text("x" * 1000, 'table:number-columns-repeated="1000"')
    ods(path, table("Big", [cell], more='table:number-rows-repeated="50000"'))


def locked(path):
    ods(path, "", "<manifest:encryption-data/>")


def cut_short(path):
    path.write_bytes(roster_xlsx(path).read_bytes()[:2000])


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (far_corner, "too large"),
        (bomb, "too large"),
        (repeats, "too large"),
        (locked, "password"),
        (cut_short, "damaged"),
    ],
)
def test_a_workbook_that_cannot_be_read_is_refused_with_the_cause(tmp_path, write, cause):
    write(tmp_path / "book")
    with pytest.raises(PolycalError, match=f"book: .*{cause}"):
        people_in(tmp_path / "book", TODAY)


def test_a_real_time_is_as_it_stands_and_a_formula_without_a_value_is_named(tmp_path):
    rows = [["a", "b", "every", "time", "last_met"], ["Ada", "Bo", 7, time(4, 30), "=TODAY()"]]
    imported = import_files(Group(), xlsx(tmp_path / "book.xlsx", Pairs=rows), None, TODAY)
    assert imported.group.relationships[0].start == time(4, 30)
    assert "no saved value are read as empty: E2." in imported.warnings[-1]
    assert "noon" not in "".join(imported.warnings)


@pytest.mark.parametrize("is_far", [False, True])
def test_a_sheet_that_is_too_large_matters_only_if_it_is_chosen(tmp_path, is_far):
    if is_far:
        path = tmp_path / "book.xlsx"
        book = openpyxl.load_workbook(xlsx(path, Log=[[1]], Team=[["Name"], ["Ada"]]))
        book["Log"]["XFD1048576"] = 1
        book.save(path)
    else:
        log = table("Log", [text("x")], more='table:number-rows-repeated="61000"')
        path = ods(tmp_path / "book.ods", log + table("Team", [text("Name")], [text("Ada")]))
    assert people_in(path, TODAY)[0] == ["Ada"]
    with pytest.raises(PolycalError, match="“Log” is too large"):
        people_in(path, TODAY, Choices(sheets=["Log"]))


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("raise SystemExit(7)", r"stopped unexpectedly \(exit code 7"),
        ("import nothing_such", "stopped unexpectedly .*nothing_such"),
        ("import time; time.sleep(9)", "did not start within"),
        (None, "could not be started"),
    ],
)
def test_a_reader_that_fails_is_not_blamed_on_the_workbook(tmp_path, monkeypatch, program, cause):
    path, reader = xlsx(tmp_path / "book.xlsx", Team=[["Name"]]), tmp_path / "reader.py"
    reader.write_text(program or "", encoding="utf-8")
    monkeypatch.setattr(workbook.child, "__file__", str(reader))
    if program is None:
        monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    elif "sleep" in program:
        monkeypatch.setattr(workbook, "_SECONDS", 0.05)
        monkeypatch.setattr(workbook, "_SECONDS_TO_START", 0.05)
    with pytest.raises(PolycalError, match=cause):
        people_in(path, TODAY)
