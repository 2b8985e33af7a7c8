from operator import attrgetter, methodcaller

import pytest

from support import arterial
from uncuff import _cohort
from uncuff._errors import InputError


def folder_of(path, names):
    path.mkdir(exist_ok=True)
    for name in names:
        (path / f"{name}.hea").touch()
    return path


def test_patients_come_from_each_folders_own_groups(tmp_path):
    one, two = folder_of(tmp_path / "one", ["a", "b", "c", "d.1", "d.2"]), folder_of(tmp_path / "two", "a")
    arterial.write_groups(one, {"a": 0, "b": 0, "c": 1})
    arterial.write_groups(two, {"a": 0})
    members = _cohort.members([one, two, one / "a.hea", one / "b", one / "c.dat"])
    assert [member.name for member in members] == ["a", "b", "c", "d.1", "d.2", "a"]
    patients = [member.patient for member in members]
    assert [patients.index(patient) for patient in patients] == [0, 0, 2, 3, 4, 5]


@pytest.mark.parametrize("text", ["{", "[]", '{"a": 1}'])
def test_broken_groups_are_refused_by_name(tmp_path, text):
    (folder_of(tmp_path, "a") / "reference.json").write_text(text)
    with pytest.raises(InputError, match=r"reference\.json"):
        _cohort.members([tmp_path])


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_record_is_named_and_the_rest_go_on(tmp_path, capsys, jobs):
    for name in "ac":
        (tmp_path / name).write_text(name)
    members = _cohort.members([tmp_path / name for name in "abc"])
    outcome = _cohort.run(methodcaller("read_text"), members, "Reading", jobs)
    assert [(member.name, text) for member, text in outcome.done] == [("a", "a"), ("c", "c")]
    assert list(outcome.failed) == [str(tmp_path / "b")]
    assert capsys.readouterr().err.startswith("Skipped b: ")
    assert outcome.warnings()[0].endswith(": b.")


def test_it_is_an_error_if_no_record_is_left(tmp_path):
    with pytest.raises(InputError, match="none of the 2 records"):
        _cohort.run(
            methodcaller("read_text"), _cohort.members([tmp_path / "a", tmp_path / "b"]), "Reading", 1
        )


def test_jobs_must_be_positive(tmp_path):
    with pytest.raises(InputError, match="--jobs"):
        _cohort.run(attrgetter("name"), _cohort.members([tmp_path / "a"]), "Reading", 0)
