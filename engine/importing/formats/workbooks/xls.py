"""The survey of an xls workbook, which is patched in place. The types of record have their names in [MS-XLS]."""

import io
import struct
from collections.abc import Iterator
from python_calamine import PasswordError
from ...common.grid import UNCALCULATED, Position
from ..survey import Survey

_EOF, _FILE_PASS, _DATE_1904, _BOUND_SHEET, _ROW, _BLANK, _STRING = 0x0A, 0x2F, 0x22, 0x85, 0x208, 0x201, 0x207
_FORMULA, _NUMBER, _RK, _MUL_RK, _BOOL_ERR = 0x06, 0x203, 0x27E, 0xBD, 0x205
_NUMBER_BYTES = {_FORMULA: 8, _NUMBER: 8, _RK: 4, _MUL_RK: 4}
_CELL_RECORDS = {*_NUMBER_BYTES, _BOOL_ERR, 0x204, 0xFD, 0xD6}  # the last three hold text
_ERROR_RESULT, _EMPTY_RESULT = 2, 3  # of a formula whose result is not a number
_ROW_HIDDEN_BIT = 0x20
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_MAX_DURATION_DAYS = 1e9  # the limit of Python's timedelta
_RK_INTEGER_BIT = 2
_END_OF_CHAIN = 0xFFFFFFFA  # this sector number and those above it name no sector
_ENTRY_BYTES, _ENTRY_NAME_BYTES, _ENTRY_START_OFFSET = 128, 64, 116  # of an entry in the directory
_MINI_SECTOR_BYTES, _MINI_STREAM_CUTOFF_BYTES = 64, 4096  # a shorter stream lies in mini sectors


def survey_and_patch(content: bytes) -> tuple[bytes, list[Survey]]:
    """Return the file less stray cells and huge numbers' formats, and each sheet's extent, errors and hidden rows."""
    byte_ranges = _locate_workbook(content)
    book = bytearray(b"".join(content[byte_range] for byte_range in byte_ranges))
    surveys: list[Survey] = []
    formulas: list[tuple[Survey, Position, bool]] = []
    sheet_starts: set[int] = set()
    from_1904 = False
    for record, offset, _size in _records(book, 0):
        if record == _FILE_PASS:
            raise PasswordError
        if record == _DATE_1904:
            from_1904 = bool(book[offset])
        elif record == _BOUND_SHEET:
            (start,) = struct.unpack_from("<I", book, offset)
            if start in sheet_starts:
                raise ValueError("one sheet under two names")
            sheet_starts.add(start)
            survey = Survey(from_1904=from_1904)
            formulas += [(survey, *formula) for formula in _survey_sheet(book, start, survey)]
            survey.finish(surveys)
            if survey.strays:
                _blank_cells(book, start, set(survey.strays))
    if all(is_empty for _survey, _position, is_empty in formulas):  # the program that wrote it calculates nothing
        for survey, position, _is_empty in formulas:
            survey.overrides[position] = UNCALCULATED
    patched, stream = bytearray(content), io.BytesIO(book)
    for byte_range in byte_ranges:
        patched[byte_range] = stream.read(len(content[byte_range]))
    return bytes(patched), surveys


def _survey_sheet(book: bytearray, start: int, survey: Survey) -> Iterator[tuple[Position, bool]]:
    """Yield each formula's (row, column) and whether its result is empty. Fill in `survey`; unformat huge numbers."""
    for record, offset, size in _records(book, start):
        if record == _ROW and book[offset + 12] & _ROW_HIDDEN_BIT:
            (row,) = struct.unpack_from("<H", book, offset)
            survey.hidden_rows.append(slice(row, row + 1))
        if record not in _CELL_RECORDS:
            continue
        row, column = struct.unpack_from("<HH", book, offset)
        value = offset + 6  # after the row, the column and the style, of two bytes each
        result_type = book[value] if record == _FORMULA and book[value + 6 : value + 8] == b"\xff\xff" else None
        if record == _FORMULA:
            yield (row, column), result_type == _EMPTY_RESULT
        if record == _BOOL_ERR and book[value + 1]:
            survey.add(row, column, error_text(book[value]))
        elif result_type == _ERROR_RESULT:
            survey.add(row, column, error_text(book[value + 2]))
        elif record in _NUMBER_BYTES:
            for index, number in enumerate(range(value, offset + size, 6) if record == _MUL_RK else [value]):
                survey.add(row, column + index)
                if overflows_duration(book[number : number + _NUMBER_BYTES[record]]):
                    book[number - 2 : number] = bytes(2)  # the default style
        else:
            survey.add(row, column)


def _blank_cells(book: bytearray, start: int, positions: set[Position]) -> None:
    """Turn the records of these cells of a sheet into blanks, and also the text that follows a formula among them."""
    is_listed = False
    for record, offset, _size in _records(book, start):
        if record in _CELL_RECORDS:
            is_listed = struct.unpack_from("<HH", book, offset) in positions
        if is_listed and (record in _CELL_RECORDS or record == _STRING):
            struct.pack_into("<H", book, offset - 4, _BLANK)


def _records(book: bytearray, offset: int) -> Iterator[tuple[int, int, int]]:
    """Yield each record's type, and the offset and size in bytes of its content, up to the next EOF record."""
    while offset + 4 <= len(book):
        record, size = struct.unpack_from("<HH", book, offset)
        if record == _EOF:
            return
        yield record, offset + 4, size
        offset += 4 + size


def error_text(code: int) -> str:
    """Return what Excel shows for an error code, such as #DIV/0!."""
    return _ERRORS.get(code, "#N/A")


def overflows_duration(number: bytes | bytearray) -> bool:
    """Return whether a stored number (a double, or Excel's four-byte RK form) is too large for a duration in days."""
    if len(number) == 4 and number[0] & _RK_INTEGER_BIT:
        return False
    return bool(abs(struct.unpack("<d", bytes(number).rjust(8, b"\0"))[0]) >= _MAX_DURATION_DAYS)


def _locate_workbook(content: bytes) -> list[slice]:
    """Return the byte ranges, in order, of the workbook's stream in a compound file ([MS-CFB])."""
    # The olefile package could do this, but it fails on some slightly damaged files whose stream is still whole.
    sector_bytes = 1 << struct.unpack_from("<H", content, 30)[0]
    if sector_bytes not in (512, 4096):
        raise ValueError("not a size of sector")
    directory_start, mini_fat_start, difat_sector = struct.unpack_from("<I8xI4xI", content, 48)
    sector_count = len(content) // sector_bytes

    def byte_range(sector: int) -> slice:
        return slice((sector + 1) * sector_bytes, (sector + 2) * sector_bytes)

    def read(sectors: list[int]) -> bytes:
        """Return the bytes of these sectors, joined in order."""
        return b"".join(content[byte_range(sector)] for sector in sectors)

    # The FAT gives the sector that follows each sector. The header, and then the DIFAT, list the FAT's own sectors.
    fat_sectors = _uint32s(content[76:512])
    while difat_sector < _END_OF_CHAIN and len(fat_sectors) < sector_count:
        *listed, difat_sector = _uint32s(read([difat_sector]))
        fat_sectors += listed
    fat = _uint32s(read([sector for sector in fat_sectors if sector < _END_OF_CHAIN][:sector_count]))
    directory = read(_sector_chain(fat, directory_start, sector_count))
    entries = {
        directory[offset : offset + _ENTRY_NAME_BYTES].decode("utf-16-le", "replace").partition("\0")[0].lower(): offset
        for offset in reversed(range(0, len(directory), _ENTRY_BYTES))
    }
    entry = entries["workbook" if "workbook" in entries else "book"]
    start, length = struct.unpack_from("<II", directory, entry + _ENTRY_START_OFFSET)
    if length >= _MINI_STREAM_CUTOFF_BYTES:
        return [byte_range(sector) for sector in _sector_chain(fat, start, sector_count)]
    root_sectors = _sector_chain(fat, struct.unpack_from("<I", directory, _ENTRY_START_OFFSET)[0], sector_count)
    mini_fat = _uint32s(read(_sector_chain(fat, mini_fat_start, sector_count)))
    mini_sectors = _sector_chain(mini_fat, start, _MINI_STREAM_CUTOFF_BYTES // _MINI_SECTOR_BYTES)
    places = (divmod(sector * _MINI_SECTOR_BYTES, sector_bytes) for sector in mini_sectors)
    offsets = (byte_range(root_sectors[index]).start + within for index, within in places)
    return [slice(offset, offset + _MINI_SECTOR_BYTES) for offset in offsets]


def _uint32s(content: bytes) -> list[int]:
    """Return the bytes as little-endian unsigned 32-bit integers."""
    return list(struct.unpack_from(f"<{len(content) // 4}I", content))


def _sector_chain(fat: list[int], sector: int, max_length: int) -> list[int]:
    chain: list[int] = []
    while sector < _END_OF_CHAIN:
        if len(chain) > max_length:
            raise ValueError("sectors in a ring")
        chain.append(sector)
        sector = fat[sector]
    return chain
