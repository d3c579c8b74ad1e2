"""The Qt window. It holds no tariff arithmetic, and all of it is internal."""
