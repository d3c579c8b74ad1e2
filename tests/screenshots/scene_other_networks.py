from dataclasses import replace


def shots(window, folder):
    session = window.session
    window.show_quote()
    window.quote_page.tabs.go_to("rate_card")
    window.quote_page.tabs.form.example_button.click()
    fields = {
        "name": "Packing hall",
        "operator": "rate_card",
        "mic_kva": 400,
        "annual_kwh": 1_200_000,
        "day_percent": 72,
        "peak_kw": 310,
    }
    session.set_entry(replace(session.entry, fields=fields))
    yield "other-networks", window
