"""Starting the quote that follows a won contract."""

from datetime import date

from desktop.features.library.controller import Controller
from desktop.shell.tasks import run_task
from tariffs.library.entries import Listing
from tariffs.library.follow_ups import note_renewal
from tariffs.library.renewal import renewal
from tariffs.periods import day_text
from tariffs.quotes.priced import Progress, price_quote
from tariffs.quotes.quote import Quote


def renew(controller: Controller, won: Listing) -> None:
    window, catalogue, today = controller.window, controller.session.catalogue, date.today()
    if not window.confirm_discard():
        return
    controller.seller.reload()
    seller, library = controller.seller.defaults.seller, controller.library()

    def work(progress: Progress) -> Quote:
        priced = price_quote(library.load(won.id)[1], catalogue, today, progress)
        return renewal(priced.showing(won.taken), seller, catalogue, today)

    quote = run_task(window, "Renewing", work)
    window.open_quote(quote, modified=True, option=won.taken)
    if controller.keep() and (ticket := controller.autosave.kept.ticket):
        controller.run("Renewing", lambda it: note_renewal(it, won.id, ticket.number))
    assert quote.details.term
    text = f"This renews {won.reference} from {day_text(quote.details.term.start)}."
    if any("present_charges" in site.fields for site in quote.sites):
        text += " Its rates are what they pay now."
    controller.say(f"{text} Check your prices and their usage.", "info")
