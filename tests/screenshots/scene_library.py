from datetime import date, timedelta

from tariffs.library.store import Library
from tests.library.quotes import BOILER, FARM, MILL, offer, priced, priced_again


def shots(window, folder):
    library = Library()
    for customer, sites, status, days_ago in (
        ("Example Quarries", [MILL | {"mic_kva": 2600}], "sent", 70),
        ("Example Hotels", [BOILER | {"aq_mwh": 2400, "mdq_mwh": 15}], "lost", 41),
        ("Example Dairy", [FARM], "won", 26),
        ("Example Foods", [BOILER, MILL, FARM], "sent", 9),
    ):
        day = date.today() - timedelta(days_ago)
        ticket = library.send(priced_again(priced(*sites, customer=customer).quote, day))
        library.set_status(ticket.id, status)
    for customer, months_ago, option in (("Example Bakery", 9, 0), ("Example Laundry", 19, 1)):
        start = (date.today() - timedelta(31 * months_ago)).replace(day=1)
        won = priced_again(offer(start, customer=customer).quote, start - timedelta(20))
        library.set_status(library.send(won).id, "won", option, won.conditions.day)
    lapsing = offer(date.today(), customer="Example Brewery").quote
    library.send(priced_again(lapsing, date.today() - timedelta(25)))
    revised = priced(BOILER | {"aq_mwh": 11000}, MILL, FARM, customer="Example Foods")
    library.save(priced_again(revised.quote, date.today()), ticket)
    window.action("Library").trigger()
    yield "library", window
