"""chart.py RESULTS.md OUT.svg: draws the mean speeds from the first table of `make bench`."""

import sys
from pathlib import Path

WIDTH, LABELS, ROW, LONGEST_BAR = 640, 90, 26, 440
RIVALS = ["Voraz", "huff0", "zstd -1"]
# Where each rival stands in the table's row of means.
PANELS = {"Compress": [2, 3, 5], "Decompress": [6, 7, 9]}


def text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{content}</text>'


def draw(results: str) -> str:
    lines = results.splitlines()
    kernels = next(line for line in lines if "first 512 KiB" in line).split("(")[1].rstrip(")")
    means = next(line for line in lines if line.startswith("| Geometric mean")).split("|")[1:]
    fastest = max(float(means[column]) for columns in PANELS.values() for column in columns)

    parts = []
    y = 8
    for title, columns in PANELS.items():
        y += ROW
        parts.append(text(16, y - 8, title, 'font-weight="bold"'))
        for rival, column in zip(RIVALS, columns, strict=True):
            speed = float(means[column])
            length = LONGEST_BAR * speed / fastest
            colour = "#c2410c" if rival == "Voraz" else "#94a3b8"
            parts += [
                text(LABELS - 8, y + 15, rival, 'text-anchor="end"'),
                f'<rect x="{LABELS}" y="{y}" width="{length:.0f}" height="20" fill="{colour}"/>',
                text(LABELS + length + 8, y + 15, f"{speed:.2f} GB/s"),
            ]
            y += ROW
    caption = f"One thread, {kernels} kernels, geometric mean of four files"
    parts.append(text(16, y + 16, caption, 'font-size="12" fill="#475569"'))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y + 30}" '
        'font-family="sans-serif" font-size="14">\n'
        '<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(draw(Path(sys.argv[1]).read_text()))
