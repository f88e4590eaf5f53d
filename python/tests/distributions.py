"""Comparing distributions, in which a missing result has probability zero."""


def assert_close(found, wanted, within=1e-8):
    assert all(abs(found.get(key, 0) - wanted.get(key, 0)) < within for key in {*found, *wanted}), (found, wanted)
