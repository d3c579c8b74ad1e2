"""Authenticode signing of Windows programs. As a script: signing.py [OPTION ...] FILE."""

import sys
from collections.abc import Sequence
from pathlib import Path

from programs import run


def sign(program: Path, options: Sequence[str]) -> None:
    """Sign a file in place. `options` are osslsigncode's, and name the certificate."""
    signed = program.with_name(f"{program.name}.signed")
    signed.unlink(missing_ok=True)
    run("osslsigncode", "sign", *options, "-in", program, "-out", signed)
    signed.replace(program)


if __name__ == "__main__":
    # NSIS calls this for the uninstaller, which exists only while the installer is compiled.
    sign(Path(sys.argv[-1]), sys.argv[1:-1])
