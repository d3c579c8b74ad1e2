"""NREL-PySAM's Utilityrate5, set up from plain numbers and none of the product's code.

Its year has 365 days, starts on a Monday and has no clock changes: 2018 in UTC.
"""

from PySAM import Utilityrate5

YEAR, ZONE = 2018, "UTC"
NO_LIMIT = 1e38
ONE_PERIOD = [[1] * 24] * 12


def rate_model(half_hour_kwh, **rates):
    """`rates` are Utilityrate5's own inputs, without their `ur_`."""
    model = Utilityrate5.new()
    model.Lifetime.assign(
        {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0}
    )
    model.SystemOutput.assign({"gen": [0] * len(half_hour_kwh), "degradation": [0]})
    model.Load.assign({"load": (half_hour_kwh * 2).tolist(), "load_escalation": [0]})
    plain = {
        "metering_option": 0,  # Net metering, its fastest. Nothing is generated.
        "ec_sched_weekday": ONE_PERIOD,
        "ec_sched_weekend": ONE_PERIOD,
        "ec_tou_mat": [[1, 1, NO_LIMIT, 0, 0, 0]],
        "dc_enable": 1,
        "dc_flat_mat": flat_demand(0),
        "dc_sched_weekday": ONE_PERIOD,
        "dc_sched_weekend": ONE_PERIOD,
        "dc_tou_mat": [[1, 1, NO_LIMIT, 0]],
    }
    model.ElectricityRates.assign({f"ur_{name}": value for name, value in (plain | rates).items()})
    model.ElectricityRates.rate_escalation = [0]
    return model


def flat_demand(rate):
    return [[month, 1, NO_LIMIT, rate] for month in range(12)]


def energy_periods(*rates):
    return [[period, 1, NO_LIMIT, 0, rate, 0] for period, rate in enumerate(rates, 1)]


def schedule(period_of):
    """From a function of the month (from 1) and the hour."""
    return [[period_of(month, hour) for hour in range(24)] for month in range(1, 13)]
