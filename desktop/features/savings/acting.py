"""Opening a piece of advice as a comparison, and applying it."""

from desktop.shell.frame import Shell
from desktop.shell.tasks import run_task
from desktop.widgets.messages import reporting
from tariffs.analysis.savings import Advice, SiteAdvice
from tariffs.analysis.trials import with_fields
from tariffs.display import shortened

COMPARE_HINT = "Show the price with and without it, charge by charge."
APPLY_HINT = "Change the site's figures to these. Ctrl+Z puts them back."


def compare(window: Shell, site: SiteAdvice, advice: Advice) -> None:
    from desktop.sites.comparison.page import show_comparison

    with reporting(window, "Compare"):
        options = run_task(window, "Pricing", lambda _: site.compared(advice), abandon=True)
        show_comparison(window, f"{shortened(site.subject.bill.name)}: {advice.title}", options)


def apply(window: Shell, place: int, advice: Advice) -> None:
    session = window.session
    session.select(place)
    session.set_entry(with_fields(session.entry, advice.change), advice.title)
    window.status(f"Applied: {advice.title}. Ctrl+Z puts the figures back.")
