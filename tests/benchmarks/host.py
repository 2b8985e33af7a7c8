"""Runs the pytest-benchmark suites and prints their figures as tables. Run it with `make bench-host`."""

import argparse
import importlib.metadata
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import tables

HERE = Path(__file__).parent
GOALS = {"PPG": 5, "ECG": 1.5}  # times the peer's speed


def measure(selection):
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder, "results.json")
        options = ["-q", "--tb=short", "-k", selection, f"--benchmark-json={results}", "--benchmark-quiet"]
        options.append("--benchmark-timer=time.process_time")  # Other programs then matter less.
        if subprocess.run([sys.executable, "-m", "pytest", *options, *HERE.glob("bench_*.py")]).returncode:
            sys.exit(1)
        return json.loads(results.read_text())


def _short(microseconds):
    return f"{microseconds:,.{0 if microseconds >= 10 else 1 if microseconds >= 1 else 2}f}"


def latency(runs):
    header = ["Microseconds: median / p99 / worst", *(run["param"] for run in runs)]
    rows = [
        [stage, *(" / ".join(map(_short, run["extra_info"][stage])) for run in runs)]
        for stage in runs[0]["extra_info"]
    ]
    return tables.render(header, rows)


def throughput(runs):
    rows = []
    for group, goal in GOALS.items():
        pair = [run for run in runs if run["group"] == group]
        for run in pair:
            best, median = run["stats"]["min"], run["stats"]["median"]
            rate = run["extra_info"]["samples"] / best / 1e6
            against = (
                [f"{pair[-1]['stats']['min'] / best:.1f}", f"{goal}"] if run is not pair[-1] else ["", ""]
            )
            rows.append(
                [
                    f"{group}: {run['param']}",
                    f"{1e3 * best:.1f}",
                    f"{1e3 * median:.1f}",
                    f"{rate:.0f}",
                    *against,
                ]
            )
    return tables.render(["One hour", "Best, ms", "Median, ms", "M samples/s", "Times faster", "Goal"], rows)


def length(runs):
    rows = []
    for run in runs:
        best, hours, info = 1e3 * run["stats"]["min"], run["params"]["hours"], run["extra_info"]
        rows.append(
            [f"{hours} h", info["beats"], f"{best:.0f}", f"{best / hours:.1f}", info["monitor_bytes"]]
        )
    return tables.render(["Length", "Beats", "`analyze`, ms", "ms an hour", "`Monitor` peak, bytes"], rows)


def machine(info):
    packages = ["numpy", "neurokit2", "sleepecg"]
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in packages)
    return (
        f"Measured on {info['cpu']['brand_raw']}, {info['system']}, with Python {info['python_version']}\n"
        f"({info['python_compiler'].strip()}), {versions}."
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="also rewrite the tables of docs/benchmarks.md")
    parser.add_argument(
        "-k", default="", metavar="EXPRESSION", help="pytest's filter: latency, hour or length"
    )
    args = parser.parse_args()
    results = measure(args.k)
    texts = {"machine": machine(results["machine_info"])}
    for table, groups in {latency: ["latency"], throughput: GOALS, length: ["length"]}.items():
        if runs := [run for run in results["benchmarks"] if run["group"] in groups]:
            texts[table.__name__] = table(runs)
    for name, text in texts.items():
        print(f"\n{text}")
        if args.write:
            tables.write(name, text)


if __name__ == "__main__":
    main()
