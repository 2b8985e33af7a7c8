"""The study's figures as tables, beside the paper's."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..._report.tables import Table, number, p_value
from . import paper
from .records import BACKWARD, FORWARD, GROUPS

SHORT = ("NT", "PHT", "HT")


def label(name: str) -> str:
    words = {FORWARD: "ABP>PPG", BACKWARD: "PPG>ABP", "unaligned_r": "r, unaligned"}
    return " ".join(words.get(word, word) for word in name.split())


def _amplitude(gains: list[dict[str, Any]]) -> Table:
    figures = ("peak_r", "height_r", "within_record_height_r")
    return Table(
        "Amplitude of the PPG against that of the pressure, beat by beat",
        ["PPG peak level", "Records", "r of peaks", "r of heights", "r of heights\nwithin a record"],
        [
            ["{:.3g} to {:.3g}".format(*g["ppg_peak"]), str(g["records"]), *(number(g[f]) for f in figures)]
            for g in gains
        ],
        "One row for each gain of the PPG. The last column is a median. The paper finds no correlation.",
    )


def _waveform(data: Mapping[str, Any]) -> Table:
    rows = []
    for group, short, subjects, r in zip(GROUPS, SHORT, paper.SUBJECTS, paper.ALIGNED_R, strict=True):
        found = data["waveform"][group]
        rows.append(
            [
                f"{group.capitalize()} ({short})",
                f"{found['patients']} ({subjects})",
                f"{number(found['aligned_r'], 3)} ({r:.3f})",
                number(found["best_shift_r"], 3),
                number(data["bic_order"][group], 0),
            ]
        )
    return Table(
        "Correlation of the two waveforms (the paper's in brackets)",
        ["Group", "Patients", "r, peaks aligned", "r, best shift", "Order by BIC"],
        rows,
        f"Groups part at an SBP of 120 and 140 mmHg. Every autoregression has order {data['order']}.",
    )


def _separability(found: Mapping[str, Any]) -> Iterator[Table]:
    yield Table(
        "Coupling: the greatest value from 1 to 10 Hz, median over patients",
        ["Measure", *SHORT],
        [[label(name), *(number(v, 4) for v in of["median"].values())] for name, of in found.items()],
        "With two channels pCOH equals COH, and DTF equals PDC.",
    )
    yield Table(
        "Do the groups differ? p (the paper's in brackets)",
        ["Measure", "NT vs PHT", "NT vs HT", "PHT vs HT", "All three"],
        [
            [
                label(name),
                *(
                    f"{p_value(p)} ({q:.4f})"
                    for p, q in zip(of["p"].values(), paper.P_VALUES[name], strict=True)
                ),
            ]
            for name, of in found.items()
        ],
        "Wilcoxon rank-sum and Kruskal-Wallis tests on one value a patient, not corrected for their number.",
    )


def _direction(found: Mapping[str, Any]) -> Table:
    return Table(
        "Which way is the coupling stronger?",
        ["Measure", label(FORWARD), label(BACKWARD), "Patients with\nABP>PPG stronger", "p"],
        [
            [
                name,
                number(of[FORWARD], 4),
                number(of[BACKWARD], 4),
                f"{of['stronger_from_abp_percent']:.0f}%",
                p_value(of["p"]),
            ]
            for name, of in found.items()
        ],
        "Medians, and Wilcoxon's signed-rank test. The paper finds ABP>PPG stronger by all four.",
    )


def _classification(found: Mapping[str, Any]) -> Table:
    accuracy = found["accuracy_percent"]
    sets = list(next(iter(accuracy.values())))
    rows = [
        [name, *(f"{a:.0f} ({b:.0f})" for a, b in zip(ours.values(), paper.ACCURACY[name], strict=True))]
        for name, ours in accuracy.items()
    ]
    rows.append(["Majority class", *[f"{found['majority_percent']:.0f} ({paper.MAJORITY:.0f})"] * len(sets)])
    return Table(
        "Telling hypertensive from normal: % of records right (the paper's in brackets)",
        ["Classifier", *sets],
        rows,
        f"{found['records']} records of {found['patients']} patients, leaving out one patient at a time. "
        "Directed measures are ABP>PPG.",
    )


def tables(data: Mapping[str, Any]) -> list[Table]:
    made = [_amplitude(data["amplitude"]), _waveform(data), *_separability(data["separability"])]
    made.append(_direction(data["direction"]))
    if data["classification"]:
        made.append(_classification(data["classification"]))
    return made
