"""The look of an xls file's sheets."""

import io
from collections.abc import Collection, Iterator

from tariffs.files.shown.looks import Look, is_telling


def looks(content: bytes, titles: Collection[str]) -> Iterator[tuple[str, Look]]:
    import xlrd

    with xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
        ignore_workbook_corruption=True,
    ) as book:
        formats = {key: each.format_str or "" for key, each in book.format_map.items()}
        codes = [formats.get(style.format_key, "") for style in book.xf_list]
        struck = [book.font_list[style.font_index].struck_out for style in book.xf_list]
        for title in set(book.sheet_names()).intersection(titles):
            sheet, look = book.sheet_by_name(title), Look()
            look.hidden_rows = {down for down, row in sheet.rowinfo_map.items() if row.hidden}
            look.merged = [((a, c), (b - 1, d - 1)) for a, b, c, d in sheet.merged_cells]
            for down, row in enumerate(sheet.get_rows()):
                for across, cell in enumerate(row):
                    if cell.ctype == xlrd.XL_CELL_ERROR:
                        error = xlrd.error_text_from_code.get(cell.value, "#N/A")
                        look.unreadable[down, across] = error
                    elif cell.ctype == xlrd.XL_CELL_NUMBER and is_telling(codes[cell.xf_index]):
                        look.formats[down, across] = codes[cell.xf_index]
                    if cell.value != "" and struck[cell.xf_index]:
                        look.struck.add((down, across))
            yield title, look
