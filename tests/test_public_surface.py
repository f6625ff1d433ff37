import pytest

from tests import public_surface


@pytest.fixture(scope="module")
def now():
    return public_surface.current()


def test_all_that_was_released_is_still_there(now):
    released = public_surface.released()
    assert released.keys() - now.keys() == set()
    lost = [(subject, word) for subject, words in released.items() for word in words - now[subject]]
    assert [(subject, word) for subject, word in lost if not word.startswith("!")] == []


def test_nothing_released_asks_more_of_its_callers(now):
    released = public_surface.released()
    new = [(each, word) for each in released.keys() & now for word in now[each] - released[each]]
    assert [(subject, word) for subject, word in new if word.startswith("!")] == []
