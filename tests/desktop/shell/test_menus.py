import re
from collections import Counter

from PySide6.QtCore import QPoint, QUrl
from PySide6.QtGui import QTextDocument

from desktop.features.manual.viewer import ManualWindow
from resources import manual_folder


def repeated(items):
    return [item for item, count in Counter(items).items() if count > 1]


def test_no_two_actions_share_a_key(window):
    """Qt would fire neither."""
    actions = window.menus.actions.values()
    assert repeated(keys.toString() for action in actions for keys in action.shortcuts()) == []
    for menu in window.menus.named.values():
        texts = [action.text() for action in menu.actions() if not action.isSeparator()]
        assert repeated(text.partition("&")[2][0].lower() for text in texts) == [], texts


def test_f1_shows_every_users_page_with_its_pictures(window, user):
    user.do("Manual")
    manual = window.findChild(ManualWindow)
    titles = [manual.contents.item(row).text() for row in range(manual.contents.count())]
    assert titles[0] == "Your first quote"
    assert "Architecture" not in titles
    picture = manual.page.loadResource(
        QTextDocument.ResourceType.ImageResource, QUrl("images/gas.png")
    )
    assert picture
    user.type(manual.search, "shallow capacity")
    assert manual.contents.currentItem().text() == "ESB National Grid"
    manual.page.anchorClicked.emit(QUrl("meter-files.md"))
    assert manual.contents.currentItem().text() == "Meter files"
    manual.page.anchorClicked.emit(QUrl("otago.md#quote-a-major-customer-or-a-generator"))
    at_top = manual.page.cursorForPosition(QPoint(30, 12)).block().text()
    assert at_top == "Quote a major customer or a generator"
    manual.close()


def test_the_manual_has_no_broken_link_and_no_page_left_out():
    folder = manual_folder()
    links = {
        page.name: re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
        for page in folder.glob("*.md")
    }
    assert [link for each in links.values() for link in each if not (folder / link).exists()] == []
    assert set(links) - set(links["README.md"]) == {"README.md"}
