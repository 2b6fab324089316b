import errno
import os

import pytest

from asymgear.errors import AsymgearError, InputError
from asymgear.export.files import atomic_path, refuse_overwrite, write_text

posix = pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "result.json"
    path.write_text("old")
    return path


def test_text_is_utf8_with_its_own_line_ends(tmp_path):
    write_text(tmp_path / "a" / "b.txt", "35°\r\n\n")
    assert (tmp_path / "a" / "b.txt").read_bytes() == b"35\xc2\xb0\r\n\n"


def test_a_full_disk_leaves_the_old_file_whole(old, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(AsymgearError, match=r"result\.json: the disk is full"):
        write_text(old, "new")
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])


def test_an_interrupted_write_leaves_nothing_behind(old):
    with pytest.raises(KeyboardInterrupt), atomic_path(old) as temporary:
        assert (temporary.parent, temporary.suffix) == (old.parent.resolve(), ".json")
        temporary.write_text("ne")
        raise KeyboardInterrupt
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])


def test_a_file_in_place_of_the_folder(old):
    with pytest.raises(AsymgearError, match="a file is in the place"):
        write_text(old / "inner.txt", "")


@posix
def test_permissions_and_links_are_as_with_a_plain_write(old):
    write_text(old.with_name("new"), "")
    assert old.with_name("new").stat().st_mode == old.stat().st_mode
    old.chmod(0o600)
    old.with_name("link").symlink_to(old)
    write_text(old.with_name("link"), "new")
    assert (old.read_text(), old.stat().st_mode & 0o777) == ("new", 0o600)


def test_the_guard_names_what_is_in_the_way(old):
    refuse_overwrite([old.with_name("free")], False)
    refuse_overwrite([old], True)
    with pytest.raises(InputError, match=r"result\.json already exists"):
        refuse_overwrite([old.with_name("free"), old], False)


def test_a_path_too_long_for_windows_is_named_as_the_cause(tmp_path, monkeypatch):
    def missing(path, _):
        raise FileNotFoundError(errno.ENOENT, "No such file or directory", str(path))

    with monkeypatch.context() as patch, pytest.raises(AsymgearError, match="too long for Windows"):
        patch.setattr("sys.platform", "win32")
        patch.setattr("pathlib.Path.write_bytes", missing)
        write_text(tmp_path / ("long" * 60) / "result.json", "")
