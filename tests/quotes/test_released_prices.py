"""Without a contract term, a site costs what the first release said."""

import json
from collections import Counter

import pytest

from tariffs import api
from tests.quotes.released_requests import PRICES, outcome, outcome_alone, prepare, sites

RELEASED = json.loads(PRICES.read_text(encoding="utf-8"))
# The sites whose outcome differs on purpose, by the reason.
CHANGED = {
    "A year's energy was shared over the 366 days of 2004, but billed on the days of 2023": [
        f"card {n}" for n in (3, 23, 25, 46, 65)
    ],
    "Refused then, but any table stacks on any site's usage": [
        *(f"card {n}" for n in (12, 59, 61, 78, 89, 90, 95, 106)),
        *(f"gas_card {n}" for n in (14, 20, 21)),
    ],
    "The refusal names the peak as the site's own form does": ["card 92"],
    "No line rests on the power factor, so there is no notice of it": ["card 69"],
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRIDQUOTE_HOME", str(folder / "home"))
        patch.chdir(folder)
        prepare(folder)
        accepted = [site for site in sites() if "lines" in RELEASED[site["name"]]]
        try:
            # One request reads each meter file once.
            found = {s["name"]: outcome(s) for s in api.price({"sites": accepted})["sites"]}
        except api.InputError:
            found = {}
        return {site["name"]: found.get(site["name"]) or outcome_alone(site) for site in sites()}


def differences(then, now):
    if "refused" in then or "refused" in now:
        if then.get("refused") != now.get("refused"):
            yield f"refused for {then.get('refused')}, now for {now.get('refused')}"
        return
    for code in sorted({*then["lines"], *now["lines"]}):
        old, new = (Counter(each["lines"].get(code, "").split()) for each in (then, now))
        if old != new:
            yield f"{code}: was {' '.join(old - new) or '-'}, now {' '.join(new - old) or '-'}"
    if lost := set(then["notices"]) - set(now["notices"]):
        yield f"lost the notices {sorted(lost)}"


@pytest.mark.parametrize("kind", ["esbng", "otago", "bgn", "card", "gas_card"])
def test_amounts_periods_notices_and_refusals_stand(outcomes, kind):
    report = [
        "\n    ".join([json.dumps(site)[:700], *(text[:300] for text in found)])
        for site in sites()
        if site["name"].startswith(f"{kind} ")
        and not any(site["name"] in names for names in CHANGED.values())
        and (found := list(differences(RELEASED[site["name"]], outcomes[site["name"]])))
    ]
    if report:
        pytest.fail(f"{len(report)} sites differ:\n" + "\n".join(report[:25]), pytrace=False)
