from datetime import date, timedelta

from PySide6.QtWidgets import QLabel

from tariffs.library.store import Library
from tests.desktop.hands import click
from tests.library.quotes import offer, priced, priced_again


def cards(home):
    return {
        title: [label.text() for label in card.findChildren(QLabel)][1:]
        for title, card in home.follow_ups.cards.items()
    }


def test_marking_as_won_asks_for_the_option_and_counts_its_margin(window, user):
    Library().send(priced_again(offer(date.today(), customer="Bakery").quote, date.today()))
    home = window.go_to("Quotes")
    assert not home.follow_ups.isVisible()
    (won,) = [action for action in home.browser.marks.actions() if action.text() == "Won"]
    for answer, status in (("Cancel", "Sent"), ("24 months", "Won: 24 months")):
        user.answers.append(answer)
        won.trigger()
        assert home.browser.model.index(0, 2).data() == status
    assert cards(home) == {"Margin won": [f"{date.today():%B %Y}  ·  1 quote", "€100,000.00"]}
    user.do("Hide my margin")
    assert cards(home) == {}
    click(home.browser.buttons["Open"])
    assert window.session.priced.option_name == "24 months"


def test_the_soonest_offers_are_shown_and_the_rest_are_one_click_away(window):
    for days in (9, 0, 30, 3, 1):
        last = date.today() + timedelta(days)
        Library().send(priced(customer=f"<i>{days}", valid_until=str(last)))
    home = window.go_to("Quotes")
    assert cards(home)["Offers that lapse soon"] == [
        *("<i>0  ·  Q-0002", "Last day today"),
        *("<i>1  ·  Q-0005", "Last day tomorrow"),
        *("<i>3  ·  Q-0004", "3 days left"),
    ]
    every, first, *_ = home.follow_ups.buttons()
    click(every)
    assert (every.text(), len(home.browser.model.rows)) == ("All 4", 4)
    click(first)
    assert window.session.quote.details.number == "Q-0002"
