import pytest

from uncuff import InputError
from uncuff._readers.cuff import Span, parse_readings

BOTH = [(30, 120, 80), (150, 131, 84)]
MORNING = Span(600, 9 * 3600 + 14 * 60 + 30)


@pytest.mark.parametrize(
    "text",
    [
        "30,120,80\n150,131,84",
        "time,sbp,dbp\r\n150,131,84\r\n\r\n30,120,80\r\n",
        "Omron M3\nDIA;SYS;Pulse;Time (min)\n80;120;61;0,5\n84;131;66;2,5\n",
        "# left arm\n0:30 120/80\n2:30 131/84\n",
        "30:120/80\n150:131/84\n",
        't_ms\tBP\n30000\t"120/80"\n150000\t131 / 84 mmHg\n',
        "Date,Time,Systolic,Diastolic\n01/02/2024,09:15,120,80\n01/02/2024,9:17 AM,131,84\n",
        "2024-02-01 09:15:00,120,80\n2024-02-01 09:17:00,131,84\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_tables(tmp_path, text, encoding):
    (tmp_path / "cuff.csv").write_bytes(text.encode(encoding))
    assert parse_readings([str(tmp_path / "cuff.csv")], MORNING) == BOTH


def test_typed_readings():
    assert parse_readings(["2:30:131/84", "30:120/80", "30.0:120/80"]) == BOTH
    assert parse_readings(["09:15:00:120/80", "150s:131/84"], MORNING) == BOTH


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,sbp,dbp\n", "no readings"),
        ("30,120,80\n60,12O,80\n90,120,80", "line 2, '60,12O,80', is not"),
        ("30,120,80\n60,,80\n", "line 2"),
        ("#DIV/0!,120,80\n60,121,80\n", "line 1"),
        ("sbp,dbp\n120,80\n", "no column of times"),
        ("2024-02-01 09:15:00,120,80", "the recording has none"),
    ],
)
def test_a_bad_table_is_named(tmp_path, text, message):
    (tmp_path / "cuff.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        parse_readings([str(tmp_path / "cuff.csv")])


@pytest.mark.parametrize("entry", ["120/80", "30:120", "soon:120/80", "", "30:120/80/60"])
def test_a_bad_entry_is_named(entry):
    with pytest.raises(InputError, match="neither a reading such as 30:120/80 nor a file"):
        parse_readings([entry])


def test_a_time_that_reads_two_ways_is_refused():
    with pytest.raises(InputError, match="could be a time of day"):
        parse_readings(["09:15:120/80"], Span(3600, 9 * 3600))
