"""chart.py RESULTS.md OUT.svg: draws the mean speeds from `bench_codec bytes`."""

import sys
from pathlib import Path

WIDTH, LABELS, ROW, LONGEST_BAR = 640, 90, 26, 440
# How far each rival's column lies to the right of ours.
RIVALS = {"Voraz": 0, "huff0": 1, "zstd -1": 3}
PANELS = {"Compress": "Encode", "Decompress": "Decode"}


def text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{content}</text>'


def read_means(results: str) -> tuple[str, dict[str, dict[str, float]]]:
    """The kernel set of the first such table, and each panel's speeds by rival."""
    kernels, _, rest = results.partition("### The first 512 KiB, GB/s (")[2].partition(")")
    table = rest.strip().partition("\n\n")[0].splitlines()
    if not table or not table[-1].startswith("| Geometric mean"):
        sys.exit("chart.py: the results lack the table that `bench_codec bytes` prints")
    headings, means = ([cell.strip() for cell in table[line].split("|")] for line in (0, -1))
    return kernels, {
        title: {rival: float(means[headings.index(ours) + gap]) for rival, gap in RIVALS.items()}
        for title, ours in PANELS.items()
    }


def draw(results: str) -> str:
    kernels, panels = read_means(results)
    fastest = max(speed for speeds in panels.values() for speed in speeds.values())

    parts = []
    y = 8
    for title, speeds in panels.items():
        y += ROW
        parts.append(text(16, y - 8, title, 'font-weight="bold"'))
        for rival, speed in speeds.items():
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
