import shutil
from pathlib import Path

import pytest

from tariffs.errors import InputError
from tariffs.lists.layouts import Layout, remember, remembered

HEADINGS = ["Site", "MIC", "Roof"]
LAYOUT = Layout({"MIC": "mic_kva", "Roof": ""}, {"operator": "esbng"})


def test_answers_come_back_for_the_same_headings_and_kind_only():
    remember("sites", HEADINGS, LAYOUT)
    assert remembered("sites", ["roof ", "SITE", "M.I.C."]) == LAYOUT
    assert remembered("prices", HEADINGS) is remembered("sites", HEADINGS[:2]) is None
    remember("sites", HEADINGS, Layout())
    assert remembered("sites", HEADINGS) is None


def test_version_1_opens(home):
    home.mkdir()
    shutil.copy(Path(__file__).parents[1] / "samples" / "layouts-v1.json", home / "layouts.json")
    assert remembered("sites", HEADINGS) == LAYOUT


def test_a_damaged_file_is_replaced_and_a_newer_one_is_kept(home):
    home.mkdir()
    (home / "layouts.json").write_text("{", encoding="utf-8")
    remember("sites", HEADINGS, LAYOUT)
    assert remembered("sites", HEADINGS) == LAYOUT
    (home / "layouts.json").write_text('{"format_version": 2}', encoding="utf-8")
    assert remembered("sites", HEADINGS) is None
    with pytest.raises(InputError, match="newer Gridquote"):
        remember("sites", HEADINGS, LAYOUT)
