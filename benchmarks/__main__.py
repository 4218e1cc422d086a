"""Every speed benchmark: `make bench`. Each module also runs alone, as in `python -m benchmarks.lexical`."""

from benchmarks import classroom, feedback, frechet, latency, lexical, plsi, scale
from benchmarks.rows import show

if __name__ == "__main__":
    show(row for module in (plsi, frechet, feedback, lexical, latency, scale) for row in module.rows())
    classroom.main()
