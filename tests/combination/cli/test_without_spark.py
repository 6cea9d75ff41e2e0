"""`--spark` where the extra is not installed. The back end's own tests are in tests/spark."""

import sys

from tests.support import premises, rif


def test_the_option_says_how_to_install_the_extra(scratch, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyspark", None)
    files = premises(data=":a :p :b .")
    refusal = rif("closure", *files, "--spark", "local", "-o", "out").refusal
    assert "its extra 'spark'" in refusal
    assert not (scratch / "out").exists()
    assert rif("closure", *files).lines == ["ex:a ex:p ex:b ."]
