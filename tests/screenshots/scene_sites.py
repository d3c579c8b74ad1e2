LIST = """Site name,Operator,Annual quantity (kWh),Load factor (%),Voltage,Annual energy (kWh),Used by day (%)
Bakery ovens,bgn,"2,400,000",62,,,
Bakery,esbng,,,LV,"610,000",58
Depot heating,bgn,185000,,,,
Depot,esbng,,,LV,9600O,81
Head office,esbng,,,LV,"142,000",86
"""  # noqa: E501


def shots(window, folder):
    path = folder / "sites.csv"
    path.write_text(LIST, encoding="utf-8")
    window.take([path])
    window.action("All sites").trigger()
    page = window.places.covers[-1]
    page.table.setCurrentIndex(page.model.index(3, 1))
    yield "all-sites", window
