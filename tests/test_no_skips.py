"""CI sets HEATGRADE_TEST_NO_SKIPS, so that a missing program cannot pass for a green run."""

import subprocess
import sys

import pytest

from tests.support.processes import ROOT, environment


@pytest.mark.parametrize(
    ("strict", "summary"), [(None, "2 skipped"), (1, "1 failed, 1 error")], ids=["off", "on"]
)
def test_a_skipped_test_or_module_fails_only_a_strict_run(tmp_path, strict, summary):
    (tmp_path / "test_a.py").write_text("import pytest\ndef test(): pytest.skip('no Redis')")
    (tmp_path / "test_b.py").write_text("import pytest\npytest.importorskip('not_installed')")
    options = ["-p", "tests.conftest", "--continue-on-collection-errors"]
    run = subprocess.run(
        [sys.executable, "-m", "pytest", *options, tmp_path],
        cwd=ROOT,
        env=environment(test_no_skips=strict) | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert summary in run.stdout
    assert bool(run.returncode) == bool(strict)
