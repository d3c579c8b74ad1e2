from collections import Counter


def repeated(items):
    return [item for item, count in Counter(items).items() if count > 1]


def test_no_two_actions_share_a_key(window):
    """Qt would fire neither."""
    actions = window.menus.actions.values()
    assert repeated(keys.toString() for action in actions for keys in action.shortcuts()) == []
    for menu in window.menus.named.values():
        texts = [action.text() for action in menu.actions() if not action.isSeparator()]
        assert repeated(text.partition("&")[2][0].lower() for text in texts) == [], texts
