"""A program that takes a workbook on standard input and prints its sheets as JSON.

It prints one word instead if it cannot. On standard error it tells how far it has come, in case it
is ended. It is run as a file, so it imports nothing of polycal's.
"""

import io
import json
import os
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import Any

FLAG = "--read-workbook"
STARTED, READING, OUT_OF_MEMORY = "started", "reading sheet ", "memory allocation"
# Stands for a formula with no saved value, which the library would take for an empty cell.
UNSAVED = "#UNSAVED!"
# Of a sheet that is too large, enough to tell what it holds.
_FIRST_ROWS = 60
_MEMORY_BYTES = 400 * 2**20
_UNPACKED_BYTES = 100 * 2**20
_CHARACTERS = 20 * 2**20
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c [^<>]{0,200}?\bt=)"e"')
_UNSAVED_CELL = re.compile(
    rb'<c (r="\w+")(?![^<>]*t="str")[^<>]{0,200}>(?:<f\b[^<>]*/>|<f\b[^<>]*>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_UNSAVED_ODS_CELL = re.compile(rb"<table:table-cell (?![^<>]*value-type)(?=[^<>]*table:formula=)")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
# Top left and bottom right, each as row and column.
_Merge = tuple[tuple[int, int], tuple[int, int]]


def main(most_rows: str, most_cells: str, *skipped: str) -> int:
    _limit_memory()
    found: object
    try:
        with os.fdopen(0, "rb") as source:
            found = _sheets(source.read(), int(most_rows), int(most_cells), skipped)
    except (MemoryError, OverflowError):
        found = "large"
    except ImportError:
        found = "missing"
    # A panic in Rust arrives as a BaseException.
    except BaseException as error:
        is_locked = isinstance(error, PermissionError) or type(error).__name__ == "PasswordError"
        found = "protected" if is_locked else "large" if "limit" in str(error) else "damaged"
    with os.fdopen(1, "w", encoding="ascii") as output:
        output.write(json.dumps(found))
    return 0


def _tell(progress: str) -> None:
    os.write(2, f"{progress}\n".encode())


def _sheets(data: bytes, most_rows: int, cells_left: int, skipped: Sequence[str]) -> list[Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _tell(STARTED)
    ods_merges: dict[str, list[_Merge]] = {}
    if data.startswith(b"PK"):
        data, ods_merges = _unpacked(data)
    elif "EncryptedPackage".encode("utf-16-le") in data:
        raise PermissionError
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[tuple[str, bool, bool, list[Any]]] = []
    characters_left = _CHARACTERS
    for number, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        is_hidden = about.visible != SheetVisibleEnum.Visible
        if str(number) in skipped:
            sheets.append((about.name, is_hidden, True, []))
            continue
        _tell(f"{READING}{number}")
        sheet, rows = workbook.get_sheet_by_name(about.name), {}
        cells = characters = 0
        for index, row in _rows(sheet):
            rows[index] = row
            cells, characters = cells + len(row), characters + sum(map(len, row))
            if len(rows) > most_rows or cells > cells_left or characters > characters_left:
                first: list[Any] = [(at + 1, rows[at][:200], []) for at in list(rows)[:_FIRST_ROWS]]
                sheets.append((about.name, is_hidden, True, first))
                break
        else:
            cells_left, characters_left = cells_left - cells, characters_left - characters
            spans = _merge(rows, sheet.merged_cell_ranges or ods_merges.get(about.name, []))
            listed = [(index + 1, row, spans[index]) for index, row in rows.items()]
            sheets.append((about.name, is_hidden, False, listed))
    return sheets


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    margin = [""] * sheet.start[1] if sheet.start else []
    for index, values in enumerate(sheet.iter_rows() if sheet.start else ()):
        if values.count("") < len(values):
            cells = margin + [_text(value) for value in values]
            while not cells[-1]:
                cells.pop()
            yield index, cells


def _text(value: object) -> str:
    match value:
        case str():
            return value
        case bool():
            return str(value).upper()
        case float():
            return f"{value:.15g}"
        case datetime() if value.time() == time():
            return str(value.date())
        case datetime():
            return f"{value:%Y-%m-%d %H:%M}"
        case time():
            # The leading zero says that the clock is of 24 hours.
            since = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
            return _text(since).zfill(5)
        case timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)


def _merge(rows: dict[int, list[str]], merges: list[_Merge]) -> dict[int, list[tuple[int, int]]]:
    """Repeats a merged cell down its rows, and returns the columns that it spans in each."""
    spans: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for (top, left), (bottom, right) in merges:
        if len(rows.get(top, ())) <= left:
            continue
        for index in filter(rows.__contains__, range(top, bottom + 1)):
            rows[index] += [""] * (left + 1 - len(rows[index]))
            rows[index][left] = rows[top][left]
            if right > left:
                spans[index].append((left, right))
    return spans


def _unpacked(data: bytes) -> tuple[bytes, dict[str, list[_Merge]]]:
    """Without pictures, and with errors such as #REF! as text: the library would leave them out."""
    plain, merges = io.BytesIO(), {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(plain, "w") as copy:
        parts = [
            each for each in archive.infolist() if not re.search("media/|Pictures/", each.filename)
        ]
        if sum(each.file_size for each in parts) > _UNPACKED_BYTES:
            raise OverflowError
        for part in parts:
            if part.flag_bits & 1:
                raise PermissionError
            content = archive.read(part)
            if part.filename.endswith("manifest.xml") and b"encryption-data" in content:
                raise PermissionError
            if "worksheets/" in part.filename and b't="e"' in content:
                content = _ERROR_CELL.sub(rb'\1"str"', content)
            if "worksheets/" in part.filename and b"<f" in content:
                unsaved = rb'<c \1 t="str"><v>%s</v></c>' % UNSAVED.encode()
                content = _UNSAVED_CELL.sub(unsaved, content)
            if part.filename == "content.xml" and b"table:formula=" in content:
                unsaved = rb'\g<0>office:value-type="string" office:string-value="%s" '
                content = _UNSAVED_ODS_CELL.sub(unsaved % UNSAVED.encode(), content)
            if part.filename == "content.xml" and b"-spanned=" in content:
                merges = dict(_ods_merges(content))
            copy.writestr(part.filename, content)
    return plain.getvalue(), merges


def _ods_merges(content: bytes) -> Iterator[tuple[str, list[_Merge]]]:
    """The library reports these only for Excel's formats."""
    from xml.etree.ElementTree import iterparse

    merges: list[_Merge] = []
    row = 0
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag == f"{_ODS}table-row":
            column = 0
            for cell in element:
                down, across, repeats = (
                    int(cell.get(f"{_ODS}number-{name}", 1))
                    for name in ("rows-spanned", "columns-spanned", "columns-repeated")
                )
                if down * across > 1:
                    merges.append(((row, column), (row + down - 1, column + across - 1)))
                column += repeats
            row += int(element.get(f"{_ODS}number-rows-repeated", 1))
            element.clear()
        elif element.tag == f"{_ODS}table":
            yield element.get(f"{_ODS}name", ""), merges
            merges, row = [], 0


def _limit_memory() -> None:
    if sys.platform == "win32":
        import ctypes
        import struct

        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION (class 9), with JOB_OBJECT_LIMIT_PROCESS_MEMORY.
        limits = struct.pack("<16xI92xQ24x", 0x100, _MEMORY_BYTES)
        kernel.SetInformationJobObject(job, 9, limits, len(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
    else:
        import resource
        import threading

        # A core dump would leave the workbook's contents behind.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        def watch() -> None:
            while resource.getrusage(resource.RUSAGE_SELF).ru_maxrss < _MEMORY_BYTES:
                threading.Event().wait(0.01)
            _tell(OUT_OF_MEMORY)
            os._exit(1)

        if sys.platform == "darwin":  # It takes no limit this low, and counts in bytes.
            threading.Thread(target=watch, daemon=True).start()
        elif not 0 <= resource.getrlimit(resource.RLIMIT_AS)[1] < _MEMORY_BYTES:
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
