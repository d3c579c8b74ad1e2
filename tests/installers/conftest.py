import os
import subprocess

import pytest


@pytest.fixture(scope="module")
def display():
    """The name of an X display of our own."""
    reading, writing = os.pipe()
    options = ("-displayfd", str(writing), "-screen", "0", "1366x768x24", "-noreset")
    server = subprocess.Popen(["Xvfb", *options, "-nolisten", "tcp"], pass_fds=[writing])
    os.close(writing)
    with os.fdopen(reading) as answer:
        number = answer.readline().strip()
    assert number, "Xvfb did not start"
    yield f":{number}"
    server.terminate()
    server.wait()
