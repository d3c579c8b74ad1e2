import json
import shutil
import sys

import pytest

from environment import SetUpError
from licences import refuse_gpl

needs_objdump = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("objdump"), reason="reads Linux binaries"
)


def add_library(folder, metadata, crate_licence="MIT"):
    info = folder / "sample-1.0.dist-info"
    info.mkdir()
    crates = [{"name": "crate", "version": "2.0", "licenses": [{"expression": crate_licence}]}]
    for name, text in {
        "METADATA": f"Name: sample\nVersion: 1.0\n{metadata}\n",
        "RECORD": f"{info.name}/sample.cyclonedx.json,,\n",
        "sample.cyclonedx.json": json.dumps({"components": crates}),
    }.items():
        (info / name).write_text(text, encoding="utf-8")


def refusal(folder):
    try:
        refuse_gpl(folder, folder)
    except SetUpError as error:
        return str(error)
    return ""


@pytest.mark.parametrize(
    ("metadata", "refused"),
    [
        ("License-Expression: MIT", False),
        ("License: LGPL-3.0-only OR GPL-2.0-only OR GPL-3.0-only", False),
        ("Classifier: License :: OSI Approved :: GNU Lesser General Public License v3", False),
        ("License-Expression: GPL-3.0-only", True),
        ("License-Expression: MIT AND AGPL-3.0-or-later", True),
        ("License: GPLv2-or-later", True),
        ("License: GPL-2.0-only OR GPL-3.0-only", True),
        ("Classifier: License :: OSI Approved :: GNU General Public License v3", True),
        ("Summary: no licence is stated", True),
    ],
)
def test_a_library_that_offers_only_the_gpl_is_refused(tmp_path, metadata, refused):
    add_library(tmp_path, metadata)
    assert ("sample" in refusal(tmp_path)) == refused


def test_a_gpl_crate_inside_a_library_is_refused(tmp_path):
    add_library(tmp_path, "License: MIT", crate_licence="GPL-3.0-only")
    assert "crate 2.0" in refusal(tmp_path)


@needs_objdump
@pytest.mark.parametrize(
    ("name", "refused"),
    [
        ("libQt6Widgets.so.6", False),
        ("libdbus-1.so.3", False),
        ("libQt6Charts.so.6", True),
        ("Qt6Lottie.dll", True),
        ("libreadline.so.8", True),
        ("libdb-5.3.so", True),
    ],
)
def test_a_gpl_binary_is_refused(tmp_path, name, refused):
    shutil.copy("/bin/true", tmp_path / name)
    assert (name in refusal(tmp_path)) == refused


@needs_objdump
def test_a_binary_that_links_to_a_gpl_one_is_refused(tmp_path):
    import PySide6.QtQml

    shutil.copy(PySide6.QtQml.__file__, tmp_path / "innocent.so")
    assert "innocent.so is or needs libqt6qml" in refusal(tmp_path)
