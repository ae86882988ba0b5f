import os

import pytest

from builds import BARE, Project


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """One worker of pytest-xdist takes all the users of `built`, since some of them edit it."""
    if config.pluginmanager.hasplugin("xdist"):
        for item in items:
            if "built" in item.fixturenames:
                item.add_marker(pytest.mark.xdist_group("built"))


@pytest.fixture
def project(tmp_path):
    return Project.new(tmp_path / "a project", BARE)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """One whole build, at low resolution, with awkward names and in an awkward folder."""
    project = Project.new(tmp_path_factory.mktemp("build") / "l'été 2 ")
    project.run(cores=2, is_fresh=True)
    return project


@pytest.fixture
def edit(built):
    """Changes a file of the build, or deletes it, until the test ends."""
    saved = []

    def change(name, how):
        path = built.folder / name
        saved.append((path, path.read_bytes(), path.stat()))
        if how is None:
            path.unlink()
        else:
            path.write_text(how(path.read_text(encoding="utf-8")), encoding="utf-8")

    yield change
    for path, content, before in reversed(saved):
        path.write_bytes(content)
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
