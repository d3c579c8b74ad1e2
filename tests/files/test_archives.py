import io
import zipfile

import pytest

from tariffs.errors import InputError
from tariffs.files.archives import MOST_MEMBERS, is_archive, members


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def test_folders_and_what_systems_leave_behind_are_skipped():
    files = {"a/": "", "a/b.csv": "1", "__MACOSX/a/._b.csv": "", "~$c.xlsx": "", "..\\d.csv": "2"}
    assert sorted(members(zipped(files), "all.zip")) == [("b.csv", b"1"), ("d.csv", b"2")]


def test_a_workbook_is_no_archive():
    assert is_archive(zipped({"a.xlsx": ""}))
    assert not is_archive(zipped({"[Content_Types].xml": ""})) and not is_archive(b"a,b")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped({"a.csv": "right"}).replace(b"right", b"wrong"), "“all.zip” is damaged"),
        (zipped(dict.fromkeys(map(str, range(MOST_MEMBERS + 1)), "")), "limit of .* 1,000 files"),
    ],
    ids=["damaged", "too many"],
)
def test_refusals(content, words):
    with pytest.raises(InputError, match=words):
        list(members(content, "all.zip"))
