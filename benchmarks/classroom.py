"""Thirty visitors on this machine, each moving a slider every few seconds for a minute, on Cranfield."""

import random
import re
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qs

import numpy as np
import psutil

from tests.browser.driving import serve
from tests.browser.visitor import Visitor, open_socket

VISITORS, SECONDS, ROUNDS = 30, 60, 8
PAUSE = (2, 8)
"""The seconds that a visitor looks at an answer, at least and at most."""
PAGES = ("inspector", "feedback", "geodesic")
WORDS = ("wing", "shock wave", "heat transfer", "boundary layer", "buckling of shells", "nozzle flow", "flutter")


def attend(address: str, number: int) -> tuple[list[float], list[str]]:
    """One visitor's waits, and faults. Its query ends in a word of its own, which the page repeats as unknown."""
    chance, mark, waits, faults = random.Random(number), f"visitor{number}x", [], []
    end = time.monotonic() + SECONDS
    time.sleep(chance.uniform(0, PAUSE[1]))
    with open_socket(address) as socket:
        visitor = Visitor(socket, f"{PAGES[number % len(PAGES)]}?text={chance.choice(WORDS)} {mark}".replace(" ", "+"))
        faults += visitor.load().errors
        documents = "10"
        while not waits or time.monotonic() < end:
            time.sleep(chance.uniform(*PAUSE))
            documents = chance.choice([each for each in ("3", "5", "15", "20") if each != documents])
            answer = visitor.load(("Feedback documents", documents))
            waits.append(answer.seconds)
            faults += answer.errors
            if set(re.findall(rb"visitor[0-9]+x", answer.content)) != {mark.encode()}:
                faults.append(f"{mark} saw another's query, or not its own")
            if parse_qs(visitor.query_string).get("docs") != [documents]:
                faults.append(f"{mark} lost its setting")
    return waits, faults


def main() -> None:
    print(
        "\n| Minute | Moves | Median | 95th percentile | Errors or mixed states | Server's memory |\n"
        + "|---" * 6
        + "|"
    )
    with serve("cranfield") as address, ThreadPoolExecutor(VISITORS) as pool:
        (server,) = (child for child in psutil.Process().children() if "streamlit" in child.cmdline())
        for minute in range(ROUNDS):
            numbers = range(minute * VISITORS, (minute + 1) * VISITORS)
            results = list(pool.map(lambda number: attend(address, number), numbers))
            waits, faults = ([each for result in results for each in result[part]] for part in (0, 1))
            median, slow = 1000 * np.percentile(waits, [50, 95])
            cells = (minute + 1, len(waits), f"{median:.0f} ms", f"{slow:.0f} ms", "; ".join(faults[:3]) or "none")
            print(f"| {' | '.join(map(str, cells))} | {server.memory_info().rss / 1e6:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
