"""The steps that read a meter file. `tariffs.metering.reading` runs them, and lists them."""
