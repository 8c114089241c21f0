"""Files are written whole or not at all, and a file system's faults are named."""

import csv
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from sage.misc.persist import load, save
from sage.rings.finite_rings.finite_field_constructor import GF
from searches import python_process, quaternary

from sage_skewcodes import RingLinearCode, SkewRing, open_search, principal_codes, search_codes
from sage_skewcodes.search.report import exports

EXPORTS = ["to_csv", "to_latex", "to_gap", "to_magma"]


@pytest.fixture(autouse=True)
def without_gap(monkeypatch):
    monkeypatch.setenv("SAGE_SKEWCODES_GAP", "")


@pytest.mark.parametrize("method", [*EXPORTS, "save"])
def test_no_export_overwrites_a_store(method, tmp_path):
    store = tmp_path / "store.sobj"
    table = search_codes(quaternary(6, 3), store=store)
    (tmp_path / "link.sobj").symlink_to(store)
    for name in (store, tmp_path / "link.sobj"):
        with pytest.raises(ValueError, match="must not be the store of a search"):
            getattr(table, method)(name)
    with pytest.raises(ValueError, match="must not be the store of a search"):
        save(table, str(store))
    assert open_search(store) == table
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link.sobj", "store.sobj"]


def test_an_interrupted_export_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupted(*arguments, lines=exports.csv_lines):
        for number, line in enumerate(lines(*arguments)):
            if number == 1:
                raise KeyboardInterrupt
            yield line

    path, table = tmp_path / "table.csv", search_codes(quaternary(20, 10))
    path.write_text("old")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(exports, "csv_lines", interrupted)
        table.to_csv(path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize("method", EXPORTS)
def test_an_export_keeps_a_link_and_the_mode_of_its_file(method, tmp_path):
    path, link, export = tmp_path / "file", tmp_path / "link", getattr(search_codes(quaternary(6, 3)), method)
    path.touch(0o640)
    link.symlink_to(path)
    export(link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777, path.read_text("utf-8")) == (True, 0o640, export())
    export(os.devnull)
    assert Path(os.devnull).is_char_device()
    with pytest.raises(FileNotFoundError, match="absent/file"):
        export(tmp_path / "absent" / "file")
    with pytest.raises(IsADirectoryError):
        export(tmp_path)


def test_a_saved_table_is_loaded_by_sage(tmp_path):
    table = search_codes(quaternary(6, 3))
    save(table, str(tmp_path / "table"))
    assert load(str(tmp_path / "table.sobj")) == table


@pytest.mark.parametrize("style", ["log", "int"])
def test_a_table_means_its_polynomials_however_the_field_prints(style):
    F = GF(9, "w", repr=style)
    R = SkewRing(F, F.frobenius_endomorphism())
    table = search_codes(principal_codes(R.gen() ** 4 - 1, 2))
    texts = [line["generator"] for line in csv.DictReader(io.StringIO(table.to_csv()))]
    assert [R(text) for text in texts] == [row.code().generator_polynomial() for row in table]
    linear = search_codes([RingLinearCode([[1, F.gen(), F.gen() + 2]], F)])
    assert repr(linear[0]).endswith("[1, w, w + 2]")
    assert r"(1,\allowbreak w,\allowbreak w + 2)" in " ".join(linear.to_latex().split())


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_temporary_folder_can_be_changed_while_python_runs(tmp_path):
    folder = tmp_path / "it's here"
    folder.mkdir()
    program = f"""
search_codes(quaternary(6, 3))
os.environ["SQLITE_TMPDIR"] = {str(folder)!r}
table = search_codes(quaternary(60, 58) + quaternary(6, 3), workers=1)
table._results._spool._db.execute("CREATE TABLE filler AS SELECT randomblob(9000000)")
print(*(os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()))
"""
    with python_process(program) as process:
        assert f"{folder}/etilqs" in process.communicate(timeout=240)[0]


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="it preloads a library")
def test_a_file_system_without_locks_is_named(tmp_path, monkeypatch):
    source = """
    #include <errno.h>
    long syscall(long, ...);
    int fcntl64(int file, int command, long argument) {
        if (command == 6 || command == 7) { errno = ENOSYS; return -1; }  /* F_SETLK and F_SETLKW */
        return syscall(SYS_fcntl, file, command, argument);
    }
    int fcntl(int file, int command, long argument) { return fcntl64(file, command, argument); }
    """
    library = tmp_path / "no_locks.so"
    command = ["cc", "-shared", "-fPIC", "-include", "sys/syscall.h", "-x", "c", "-", "-o", library]
    subprocess.run(command, input=source, text=True, check=True)
    monkeypatch.setenv("LD_PRELOAD", str(library))
    with python_process(f"search_codes(quaternary(6, 3), store={str(tmp_path / 'store')!r})") as process:
        assert "cannot be used: its file system has no locks" in process.communicate(timeout=240)[1]
