import re
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from desktop.features.manual.viewer import CONTENTS, ManualWindow, anchor_of

ROOT = Path(__file__).parents[4]
DOCS = ROOT / "docs"
PAGES = {
    path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *DOCS.glob("*.md"))
}


def links(page):
    """Each as a file and an anchor."""
    found = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page])
    return [(page.parent / name if name else page, anchor) for name, anchor in found]


def headings(page):
    return re.findall(r"^#+ (.+)", PAGES[page], re.MULTILINE)


def titles(manual):
    items = map(manual.contents.item, range(manual.contents.count()))
    return [item.text() for item in items if not item.isHidden()]


@pytest.fixture
def manual(window, user):
    user.do("Manual")
    manual = window.findChild(ManualWindow)
    yield manual
    manual.close()


def test_f1_opens_on_the_first_task_with_its_picture(manual):
    assert titles(manual)[:2] == ["Tasks", "Your first quote"]
    assert manual.page.toPlainText().startswith("Your first quote")
    picture = QUrl("images/window.png")
    assert manual.page.loadResource(QTextDocument.ResourceType.ImageResource, picture)


def test_the_arrow_keys_go_through_every_users_page_by_its_title(manual):
    pages = [title for title in titles(manual) if title not in ("Tasks", "Reference")]
    assert "Architecture" not in pages
    for title in pages:
        assert manual.page.document().firstBlock().text() == title
        assert manual.page.document().size().width() <= manual.page.viewport().width(), title
        QTest.keyClick(manual.contents, Qt.Key.Key_Down)


def test_searching_narrows_the_list_until_it_is_cleared(manual, user):
    every = titles(manual)
    user.type(manual.search, "shallow capacity")
    assert titles(manual) == ["ESB National Grid", "Glossary"]
    assert manual.contents.currentItem().text() == "ESB National Grid"
    user.type(manual.search, "")
    assert titles(manual) == every


def test_a_link_leads_to_its_page_and_heading(manual):
    manual.page.anchorClicked.emit(QUrl("otago.md#quote-a-major-customer-or-a-generator"))
    assert manual.contents.currentItem().text() == "Otago Power"
    at_top = manual.page.cursorForPosition(QPoint(30, 12)).block().text()
    assert at_top == "Quote a major customer or a generator"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_link_is_broken(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in [anchor_of(each) for each in headings(target)]


def test_no_page_or_picture_is_left_out():
    listed = {target for target, _ in links(DOCS / CONTENTS)}
    assert set(DOCS.glob("*.md")) - listed == {DOCS / CONTENTS}
    shown = {target for page in PAGES for target, _ in links(page)}
    assert set(DOCS.glob("images/*")) - shown == set()


def test_every_menu_path_is_in_the_window(window):
    items = {
        f"{name} > {action.text().replace('&', '').rstrip('…')}"
        for name, menu in window.menus.named.items()
        for action in menu.actions()
    }
    text = " ".join(" ".join(PAGES.values()).split())
    named = set(re.findall(r"\*\*(\w+ [>→] [^*]+)\*\*", text))
    assert named
    assert named - items == set()
