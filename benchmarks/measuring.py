"""What the benchmarks share: clocks, child processes, a running web app and tables."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def python(*arguments: object, statuses: tuple[int, ...] = (0,)) -> Cost:
    """Of a whole process, start-up included."""
    start, command = time.perf_counter(), [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    took, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        sys.exit(f"{' '.join(command)} ended with status {process.returncode}.")
    return Cost(took, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


@contextmanager
def served(db: Path) -> Iterator[Callable[[str], int]]:
    """Gives a function that fetches a page from the app on loopback, and returns its status."""
    command = [sys.executable, "-m", "rulebook", "serve", "--port", "0", "--json", "--db", str(db)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        port = urlsplit(json.loads(process.stdout.readline())["url"]).port

        def get(path: str) -> int:
            with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
                connection.request("GET", path.replace(" ", "+"))
                (response := connection.getresponse()).read()
                return response.status

        try:
            yield get
        finally:
            process.terminate()


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """In Markdown, each row as soon as it is known."""
    header = list(header)
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
