"""The table of all sites."""

from desktop.shell.frame import Shell


def install(window: Shell) -> None:
    window.add_action("Quote", "All &sites…", lambda: _show_table(window), "Ctrl+G", group=1)
    window.session.opened.connect(lambda: _count_bad_rows(window, always=True))
    window.sites_added.connect(lambda: _count_bad_rows(window, always=True))
    window.session.changed.connect(lambda: _count_bad_rows(window, always=False))


def _show_table(window: Shell, *, only_bad: bool = False) -> None:
    from desktop.features.all_sites.page import SitesPage

    window.show_quote()
    window.banners.dismiss("bad rows")
    page = SitesPage(window)
    page.only_bad.setChecked(only_bad)
    page.open()


def _count_bad_rows(window: Shell, *, always: bool) -> None:
    priced = window.session.priced
    if not priced.unpriced:
        window.banners.dismiss("bad rows")
    elif always and len(priced.outcomes) > 1:
        show = {"List them…": lambda: _show_table(window, only_bad=True)}
        window.banners.say("bad rows", "Some sites have no price. None was dropped.", "error", show)
