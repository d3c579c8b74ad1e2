from desktop.features.all_sites.dialog import SitesDialog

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
    dialog = SitesDialog(window)
    dialog.resize(1240, 300)
    dialog.table.setCurrentIndex(dialog.model.index(3, 1))
    yield "all-sites", dialog
