"""Each limit of docs/limits.md from both sides, with the command line held to 2 GB.

Run it as `python -m tests.benchmarks.bench_limits [TRIAL ...]`. It needs Linux, 2 GB of disk and
about half an hour. Inside a limit a command must succeed. Outside, it must be refused in a sentence
that has the words given, and soon.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.large_inputs import TRIALS, Refused

CAP_BYTES = 2 * 2**30
SOON_S = 10
_PROGRAM = (sys.executable, "-c", "import sys; from tariffs.cli import main; sys.exit(main())")


def run(arguments, home):
    """The exit status, the last of standard error, the peak memory in MB and the CPU seconds."""

    def hold():
        resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
        os.nice(10)

    with subprocess.Popen(
        [*_PROGRAM, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=hold,
        # numpy sets memory aside for a thread on each core, and the product uses none of them.
        env=os.environ | {"GRIDQUOTE_HOME": str(home), "OPENBLAS_NUM_THREADS": "1"},
    ) as process:
        said = process.stderr.read()[-400:].decode(errors="replace").strip()
        _, status, used = os.wait4(process.pid, 0)
    cpu_s = used.ru_utime + used.ru_stime
    return os.waitstatus_to_exitcode(status), said, used.ru_maxrss / 1000, cpu_s


def holds(label, command, folder):
    is_outside = isinstance(command, Refused)
    status, said, peak_mb, cpu_s = run(
        command.arguments if is_outside else command, folder / "home"
    )
    if is_outside:
        is_right = status == 2 and command.words in said and cpu_s <= (command.within_s or SOON_S)
    else:
        is_right = status == 0
    verdict = ("refused" if is_outside else "copes") if is_right else f"MISSED ({status}) {said}"
    print(f"{label}: {peak_mb:,.0f} MB, {cpu_s:.1f} s, {verdict}", flush=True)
    return is_right


def main(names):
    results = []
    for name in names or TRIALS:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            results += [holds(f"{name}, {label}", c, folder) for label, c in TRIALS[name](folder)]
    sys.exit(not all(results))


if __name__ == "__main__":
    main(sys.argv[1:])
