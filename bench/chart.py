"""chart.py RESULTS.md FOLDER: draws size against speed, from the tables that bench/run prints."""

import math
import sys
from pathlib import Path
from typing import NamedTuple

# Each chart's file, and how the title of its table starts.
CHARTS = {"model.svg": "DistilBERT SST-2, bf16", "arrays.svg": "Means over"}
DIRECTIONS = "Compress", "Decompress"
WIDTH, HEIGHT, LEFT, TOP, GAP = 350, 230, 56, 56, 50  # of a panel, and the space around it
LINE = 13
OURS, THEIRS, GRID = "#c2410c", "#475569", "#e2e8f0"


class Point(NamedTuple):
    name: str
    percent: float
    speeds: list[float]  # for each direction


def read_table(results: str, start: str) -> tuple[str, list[Point]]:
    if f"### {start}" not in results:
        sys.exit(f"chart.py: the results have no table whose title starts with {start!r}")
    title, table, *_ = results.partition(f"### {start}")[2].split("\n\n")
    headings, _, *rows = ([cell.strip() for cell in line.split("|")] for line in table.splitlines())
    columns = [headings.index(name) for name in ("Size %", *DIRECTIONS)]
    figures = ((cells[1], [float(cells[column]) for column in columns]) for cells in rows)
    return start + title, [Point(name, percent, speeds) for name, (percent, *speeds) in figures]


def text(x: float, y: float, content: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" {style}>{content}</text>'


def rule(x: float, y: float, step: str) -> str:
    return f'<path d="M{x:.0f} {y:.0f}{step}" stroke="{GRID}"/>'


def ticks(low: float, high: float) -> list[float]:
    """Round numbers that enclose the range."""
    steps = (digit * 10.0**power for power in range(-2, 3) for digit in (1, 2, 5))
    step = next(step for step in steps if high - low <= 6 * step)
    return [i * step for i in range(math.floor(low / step), math.ceil(high / step) + 1)]


def panel(points: list[Point], direction: int) -> list[str]:
    left = LEFT + direction * (WIDTH + GAP)
    speeds = ticks(0, 1.1 * max(point.speeds[direction] for point in points))
    sizes = ticks(min(p.percent for p in points) - 1, max(p.percent for p in points))

    def x_of(speed: float) -> float:
        return left + WIDTH * speed / speeds[-1]

    def y_of(percent: float) -> float:
        return TOP + HEIGHT * (sizes[-1] - percent) / (sizes[-1] - sizes[0])

    parts = [text(left + WIDTH / 2, TOP + HEIGHT + 36, f"{DIRECTIONS[direction]}, GB/s")]
    for speed in speeds:
        parts.append(rule(x_of(speed), TOP, f"v{HEIGHT}"))
        parts.append(text(x_of(speed), TOP + HEIGHT + 16, f"{speed:g}"))
    for size in sizes:
        parts.append(rule(left, y_of(size), f"h{WIDTH}"))
        parts.append(text(left - 6, y_of(size) + 4, f"{size:g}%", "end"))

    labels: list[tuple[float, float, float]] = []
    for point in points:
        x, y = x_of(point.speeds[direction]), y_of(point.percent)
        colour = OURS if point.name.startswith("Voraz") else THEIRS
        name = point.name.removeprefix("Voraz ")
        reach = 3.5 * len(name)
        # A label takes the nearest line, above or below its point, that no other has.
        line = next(
            line
            for line in (y - 8, y + 17, y - 8 - LINE, y + 17 + LINE, y - 8 - 2 * LINE)
            if all(abs(x - u) > reach + r or abs(line - v) >= LINE for u, v, r in labels)
        )
        labels.append((x, line, reach))
        parts.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4.5" fill="{colour}"/>')
        parts.append(text(x, line, name, style=f'fill="{colour}"'))
    return parts


def draw(title: str, points: list[Point]) -> str:
    heading = f"{title.removesuffix(', GB/s')}: lower is smaller, and further right is faster"
    parts = [text(LEFT, 24, heading, "start", 'font-weight="bold"')]
    parts += [part for direction in range(len(DIRECTIONS)) for part in panel(points, direction)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + 2 * WIDTH + GAP + 24}" '
        f'height="{TOP + HEIGHT + 50}" font-family="sans-serif" font-size="12">\n'
        '<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    for file, start in CHARTS.items():
        Path(sys.argv[2], file).write_text(draw(*read_table(Path(sys.argv[1]).read_text(), start)))
