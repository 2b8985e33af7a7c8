"""WFDB, EDF, arrays, workbooks, archives and the monitor's own recordings."""

import bz2
import gzip
import lzma
import zipfile

import edfio
import numpy as np
import openpyxl
import pytest
import scipy.io
import wfdb

from support.files import heart, light, moment
from uncuff import InputError, _readers
from uncuff._board.messages import Banner, Line
from uncuff._board.recorder import Recorder
from uncuff_ref.types import NONE

pytestmark = pytest.mark.filterwarnings("ignore:::wfdb")

IR, RED = light()
PLETH = IR - 117_000
ECG = heart()
TIME = np.arange(len(IR)) / 50
CSV = "".join(["t,ir\n", *(f"{t},{v}\n" for t, v in zip(TIME, IR, strict=True))]).encode()


def write_record(folder, name, signals):
    """`signals` maps a name to its samples and how many of them go into a frame of 20 ms."""
    frames = np.hstack([np.reshape(values, (-1, count)) for values, count in signals.values()])
    frames.astype("<i2").tofile(folder / f"{name}.dat")
    lines = [f"{name}.dat 16x{count} 1(0)/NU 16 0 0 0 0 {signal}" for signal, (_, count) in signals.items()]
    (folder / f"{name}.hea").write_text(
        "\n".join([f"{name} {len(lines)} 50 {len(frames)}", *lines, "# rest\n"])
    )


@pytest.mark.parametrize("suffix", ["", ".hea", ".dat"])
@pytest.mark.parametrize("kept", [0, 10**6])
def test_wfdb_at_two_rates(tmp_path, monkeypatch, suffix, kept):
    monkeypatch.setattr("uncuff._readers.wfdb_record._KEPT_FRAMES", kept)
    pleth = np.where((TIME >= 4) & (TIME < 5), -32768, PLETH)
    write_record(tmp_path, "r", {"II": (ECG, 5), "PLETH": (pleth, 1), "ABP": (ECG, 5)})
    found = _readers.read(tmp_path / f"r{suffix}")
    assert (found.name, found.fs, found.ecg_fs, found.comments) == ("r", 50, 250, ["rest"])
    np.testing.assert_array_equal(found.ppg, np.where(pleth == -32768, np.nan, pleth))
    np.testing.assert_array_equal(found.ecg, ECG)
    np.testing.assert_array_equal(found.abp, ECG[::5])
    with _readers.opened(tmp_path / "r") as stream:
        np.testing.assert_array_equal(stream.ecg.samples.read(1003, 2001), ECG[1003:2001])


def test_wfdb_in_segments_that_differ(tmp_path):
    write_record(tmp_path, "a", {"PLETH": (PLETH[:400], 1)})
    write_record(tmp_path, "b", {"II": (ECG[2500:], 5), "PLETH": (PLETH[500:], 1)})
    (tmp_path / "lay.hea").write_text("lay 2 50 0\n~ 0x5 1/mV 16 0 0 0 0 II\n~ 0 1/NU 16 0 0 0 0 PLETH\n")
    (tmp_path / "r.hea").write_text("r/4 2 50 1000\nlay 0\na 400\n~ 100\nb 500\n")
    found = _readers.read(tmp_path / "r")
    np.testing.assert_array_equal(found.ppg, np.where((TIME >= 8) & (TIME < 10), np.nan, PLETH))
    np.testing.assert_array_equal(found.ecg, np.concatenate([np.full(2500, np.nan), ECG[2500:]]))


@pytest.mark.parametrize("fmt", ["212", "24", "516"])
def test_wfdb_formats(tmp_path, monkeypatch, fmt):
    monkeypatch.setattr("uncuff._readers.wfdb_record._KEPT_FRAMES", 0)
    columns = {"d_signal": PLETH[:, None], "adc_gain": [1], "baseline": [0], "fmt": [fmt]}
    wfdb.wrsamp("r", 50, ["NU"], ["Pleth"], write_dir=str(tmp_path), **columns)
    with _readers.opened(tmp_path / "r") as stream:
        np.testing.assert_array_equal(stream.ppg.samples.read(333, 778), PLETH[333:778])


def test_a_damaged_wfdb_record_is_named(tmp_path):
    write_record(tmp_path, "r", {"PLETH": (PLETH, 1)})
    assert "header says 50 Hz" in _readers.read(tmp_path / "r", fs=100).warnings[0]
    (tmp_path / "r.dat").write_bytes(b"\1" * 300)
    with pytest.raises(InputError, match="r: the WFDB record is damaged or cut short"):
        _readers.read(tmp_path / "r")
    (tmp_path / "r.dat").unlink()
    with pytest.raises(InputError, match=r"r\.dat is missing"):
        _readers.read(tmp_path / "r")


def edf_bytes():
    exact = {"physical_range": (-32768, 32767)}
    signals = [
        edfio.EdfSignal(np.full(20, 97.0), 1, label="SpO2", **exact),
        edfio.EdfSignal(np.full(20, 72.0) + np.arange(20) % 3, 1, label="Pulse", **exact),
        edfio.EdfSignal(ECG.astype(float), 250, label="ECG II", **exact),
        edfio.EdfSignal(PLETH.astype(float), 50, label="SpO2 Pleth", **exact),
    ]
    return edfio.Edf(signals, annotations=[edfio.EdfAnnotation(1, None, "start")]).to_bytes()


def test_edf(tmp_path):
    (tmp_path / "night.rec").write_bytes(edf_bytes())
    found = _readers.read(tmp_path / "night.rec")
    assert (found.fs, found.ecg_fs) == (50, 250)
    np.testing.assert_array_equal(found.ppg, PLETH)
    np.testing.assert_array_equal(found.ecg, ECG)


def test_edf_with_an_interruption(tmp_path):
    content = edf_bytes().replace(b"EDF+C", b"EDF+D")
    for second in range(19, 9, -1):
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 3))
    (tmp_path / "x.edf").write_bytes(content)
    found = _readers.read(tmp_path / "x.edf")
    np.testing.assert_array_equal(found.ppg, np.insert(PLETH.astype(float), 500, np.full(150, np.nan)))
    assert np.isnan(found.ecg).sum() == 750


def test_bdf(tmp_path):
    signal = edfio.BdfSignal(IR.astype(float), 50, label="Plet", physical_range=(-(2**23), 2**23 - 1))
    edfio.Bdf([signal]).write(tmp_path / "x.bdf")
    np.testing.assert_array_equal(_readers.read(tmp_path / "x.bdf").ppg, IR)


ARRAYS = {
    "columns.npy": lambda path: np.save(path, np.column_stack([TIME, RED, IR])),
    "rows.npy": lambda path: np.save(path, np.vstack([TIME * 1000, IR]).astype(">i4")),
    "fields.npy": lambda path: np.save(path, np.rec.fromarrays([TIME, IR], names="t,ppg")),
    "dates.npz": lambda path: np.savez(path, t=np.array([moment(t) for t in TIME], "M8[ms]"), ppg=IR),
    "rate.npz": lambda path: np.savez(path, signal=IR, fs=50, age=31),
    "variables.mat": lambda path: scipy.io.savemat(path, {"ppg": IR[:, None], "Fs": 50, "who": "me"}),
    "version4.mat": lambda path: scipy.io.savemat(path, {"ppg": 1.0 * IR, "fs": 50.0}, format="4"),
    "nested.mat": lambda path: scipy.io.savemat(
        path, {"data": {"ekg": {"v": ECG, "fs": 250}, "ppg": {"v": IR, "fs": 50}}}
    ),
    "labelled.mat": lambda path: scipy.io.savemat(
        path, {"data": np.column_stack([IR, RED + 50_000]), "labels": ["IR ", "RED"], "sampleRate": 50}
    ),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_arrays(tmp_path, name):
    ARRAYS[name](tmp_path / name)
    found = _readers.read(tmp_path / name)
    assert found.fs == 50
    np.testing.assert_array_equal(found.ppg, IR)
    assert found.ecg_fs == (250 if name == "nested.mat" else None)


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (IR, "--fs"),
        (np.zeros((20, 20, 20)), "3 dimensions"),
        (np.zeros((300, 300)), "more than 256 columns"),
        (np.zeros(0), "no numbers"),
        (np.zeros(99, complex), "no numbers"),
        (np.array([{}], object), "pickled"),
    ],
)
def test_arrays_that_cannot_be_used(tmp_path, array, message):
    np.save(tmp_path / "x.npy", array)
    with pytest.raises(InputError, match=message):
        _readers.read(tmp_path / "x.npy")


def test_an_ecg_of_another_length_needs_its_own_rate(tmp_path):
    np.savez(tmp_path / "x.npz", t=TIME, ppg=IR, ecg=ECG)
    found = _readers.read(tmp_path / "x.npz")
    assert found.ecg is None and "--ecg-fs" in " ".join(found.notes)
    np.savez(tmp_path / "x.npz", ppg=IR, ecg=ECG)
    with pytest.raises(InputError, match="not as long as the PPG, so give its rate with --ecg-fs"):
        _readers.read(tmp_path / "x.npz", fs=125, ecg="ecg")
    np.testing.assert_array_equal(_readers.read(tmp_path / "x.npz", fs=50, ecg_fs=250).ecg, ECG)


def write_workbook(path):
    book = openpyxl.Workbook()
    book.active.append(["Notes from 2024"])
    sheet = book.create_sheet("Data")
    for row in (["Finger"], [], [None, "Time", "IR", "Remark"]):
        sheet.append(row)
    for t, value in zip(TIME, IR.tolist(), strict=True):
        sheet.append([None, moment(t), value, "moved\n2 times" if t == 3 else None])
    book.save(path)


def test_workbook(tmp_path):
    write_workbook(tmp_path / "x.xlsx")
    found = _readers.read(tmp_path / "x.xlsx")
    assert found.fs == 50
    np.testing.assert_array_equal(found.ppg, IR)
    assert found.notes[0] == "Workbook, sheet 'Data'."


def write_zip(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("x.csv", CSV)


PACKED = {
    "x.gz": lambda path: path.write_bytes(gzip.compress(CSV)),
    "x.bz2": lambda path: path.write_bytes(bz2.compress(CSV)),
    "x.xz": lambda path: path.write_bytes(lzma.compress(CSV)),
    "x.zip": write_zip,
}


@pytest.mark.parametrize("name", PACKED)
def test_compressed_text(tmp_path, name):
    PACKED[name](tmp_path / name)
    np.testing.assert_array_equal(_readers.read(tmp_path / name).ppg, IR)


WRITERS = {**ARRAYS, **PACKED, "x.xlsx": write_workbook, "x.edf": lambda p: p.write_bytes(edf_bytes()[:1500])}


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_cut_in_half_is_named(tmp_path, name):
    WRITERS[name](path := tmp_path / name)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match=f"{name}: .*damaged or cut short"):
        _readers.read(path)


@pytest.mark.parametrize(("fs", "ecg_fs"), [(50, 250), (50.3, 249.1), (50, 0)])
def test_what_the_monitor_records(tmp_path, fs, ecg_fs):
    recorder = Recorder(tmp_path / "live.csv")
    recorder.begin(Banner(1, 1, 1, 0, round(fs * 1e6), round(ecg_fs * 1e6), 1, 0, 0))
    sent = 0
    for i, (ir, red) in enumerate(zip(IR.tolist(), RED.tolist(), strict=True)):
        if not 600 <= i < 650:
            recorder.add(Line("ppg", (i, *((NONE, NONE) if 300 <= i < 310 else (ir, red)))), i / fs)
        due = int((i + 1) * ecg_fs / fs)
        recorder.add(Line("ecg", (sent, *ECG[sent:due].tolist())), i / fs)
        sent = due
        if i in (500, 800):
            recorder.cuff(121, 79)
    recorder.undo()
    recorder.close()
    found = _readers.read(tmp_path / "live.csv")
    expected = IR.astype(float)
    expected[300:310] = expected[600:650] = np.nan
    np.testing.assert_array_equal(found.ppg, expected)
    assert (found.fs, found.ecg_fs, found.inverted) == (fs, ecg_fs or None, True)
    assert found.cuff == [(pytest.approx(10, abs=0.1), 121, 79)]
    assert not found.warnings and not any("Skipped" in note for note in found.notes)
    if ecg_fs:
        np.testing.assert_array_equal(found.ecg[:sent], ECG[:sent])
