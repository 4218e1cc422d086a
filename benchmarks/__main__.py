"""Every speed benchmark: `make bench`. Each module also runs alone, as in `python -m benchmarks.lexical`."""

from benchmarks import classroom, costs, feedback, frechet, latency, lexical, one_link, plsi, readers, scale, views
from benchmarks.rows import show

if __name__ == "__main__":
    show(
        row
        for module in (plsi, frechet, feedback, lexical, latency, views, one_link, readers, scale)
        for row in module.rows()
    )
    classroom.main()
    costs.main()
