import pytest

from uncuff._cli import main


@pytest.mark.parametrize("keep", [False, True])
def test_the_demo_says_that_it_is_synthetic(keep, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["demo", "--keep=-my demo"] if keep else ["demo"]) == 0
    said = capsys.readouterr().out
    assert "SYNTHETIC" in said and "mmHg" in said
    kept = sorted(path.name for path in tmp_path.glob("*/*"))
    assert kept == (["synthetic-beats.csv", "synthetic-person.csv", "synthetic-report.html"] if keep else [])
