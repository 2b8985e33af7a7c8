"""The converters, on small files laid out as the downloads are."""

import json

import h5py
import numpy as np
import openpyxl
import pytest
import wfdb
from tools.accuracy import convert, score

from support import arterial
from uncuff import InputError
from uncuff._evaluation import selection
from uncuff_sim.person import Person


def uci_record(sbp):
    person = Person(50, sbp=sbp)
    times = person.times(125)
    return np.column_stack([2 + person.pulse(times), arterial.line(person), person.ecg(times) / 900])


def entry(folder, name, record):
    return selection.Entry(folder, name, "7", len(record), record[:, 1].mean(), record[:, 1].std())


def test_uci_records_are_found_by_their_pressure(tmp_path, monkeypatch):
    unwanted, wanted, longer, absent = map(uci_record, (110, 130, 150, 170))
    with h5py.File(tmp_path / "Part_1.mat", "w", userblock_size=512) as part:
        cells = [
            part.create_dataset(f"#refs#/{i}", data=r).ref for i, r in enumerate([unwanted, wanted, longer])
        ]
        part.create_dataset("Part_1", data=np.array(cells, h5py.ref_dtype)[:, None])
    chosen = entry("bp-uci", "a", wanted), entry("kern", "kern", longer[1000:]), entry("bp-uci", "b", absent)
    monkeypatch.setattr(selection, "entries", lambda: chosen)

    assert convert.uci(tmp_path, tmp_path / "data").endswith("1 were not found, such as b")
    for name, record in (("bp-uci/a", wanted), ("kern/kern", longer[1000:])):
        written = wfdb.rdrecord(str(tmp_path / "data" / name))
        assert (written.fs, written.sig_name) == (125, ["PLETH", "II", "ABP"])
        assert written.p_signal == pytest.approx(record[:, [0, 2, 1]], abs=0.002)
    index = json.loads((tmp_path / "data/bp-uci/reference.json").read_text())
    assert list(index) == ["a"] and index["a"]["group"] == "7"
    assert np.array(index["a"]["windows"]) == pytest.approx(
        np.array([[t, 130, 80] for t in (20, 30, 40)]), abs=0.5
    )


def test_a_converted_pulse_set_can_be_scored(tmp_path, monkeypatch):
    arterial.write(tmp_path, "bidmc01", Person(40), ("ABP", "II", "PLETH"))
    header = tmp_path / "bidmc01.hea"  # the database ends each channel's name with a comma
    header.write_text(header.read_text().replace(" II\n", " II,\n").replace(" PLETH\n", " PLETH,\n"))
    monkeypatch.setattr(convert, "BIDMC", "01")
    convert.bidmc(tmp_path, tmp_path / "data")
    assert score.TABLES["bidmc"](tmp_path / "data", False)[1] == ["uncuff", *["100.00"] * 5]


def test_converted_annotations_can_be_scored(tmp_path, monkeypatch):
    person = Person(40)
    arterial.write(tmp_path, "101", person, ("II", "PLETH"))
    # One label too few makes one detection false.
    peaks = np.delete(person.r_peaks[(person.r_peaks > 0) & (person.r_peaks < 40)], 20)
    wfdb.wrann("101", "atr", np.rint(peaks * 125).astype(int), ["N"] * len(peaks), write_dir=str(tmp_path))
    monkeypatch.setattr(convert, "MITDB", "101")
    convert.mitdb(tmp_path, tmp_path / "data")
    labelled = np.sum((peaks > 5) & (peaks < 35))
    assert score.TABLES["qrs"](tmp_path / "data", False)[1][2:4] == [
        "100.00",
        f"{100 * labelled / (labelled + 1):.2f}",
    ]


def test_ppg_bp(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["A title"],
        ["Num.", *convert.SUBJECT_COLUMNS.values()],
        [1, 2, "Male", 45, 180, 70, 121, 79, 66],
        [""],
    ):
        book.active.append(row)
    book.save(tmp_path / "PPG-BP dataset.xlsx")
    (tmp_path / "0_subject").mkdir()
    (tmp_path / "0_subject/2_1.txt").write_text("2001.0\t2005.0\t1990.0\t")
    convert.ppg_bp(tmp_path, tmp_path / "data")
    assert (tmp_path / "data/ppg-bp/subjects.csv").read_text().splitlines() == [
        "subject,sex,age,height_cm,weight_kg,sbp,dbp,hr",
        "2,Male,45,180,70,121,79,66",
    ]
    with np.load(tmp_path / "data/ppg-bp/segments.npz") as segments:
        assert {name: values.tolist() for name, values in segments.items()} == {"2_1": [2001, 2005, 1990]}


@pytest.mark.parametrize("kind", convert.KINDS)
def test_the_wrong_folder_is_named(kind, tmp_path):
    with pytest.raises(InputError, match=f"there is no .* under {tmp_path}"):
        convert.KINDS[kind](tmp_path, tmp_path / "data")
    assert not (tmp_path / "data").exists()
