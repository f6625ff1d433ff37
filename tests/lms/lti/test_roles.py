import pytest

from lms.lti.roles import standing
from tests.lms.platform.profiles import INSTITUTION, MEMBERSHIP, TEST_USER

ASSISTS = f"{MEMBERSHIP}/Instructor#TeachingAssistant"


@pytest.mark.parametrize(
    ("roles", "expected"),
    [
        ([f"{MEMBERSHIP}#Instructor"], "instructor"),
        (["Instructor"], "instructor"),
        ([f"{MEMBERSHIP}#Learner", f"{MEMBERSHIP}#Instructor"], "instructor"),
        ([f"{MEMBERSHIP}/Instructor#Lecturer"], "instructor"),
        ([f"{MEMBERSHIP}#Administrator"], "instructor"),
        ([f"{MEMBERSHIP}#Instructor", ASSISTS], "assistant"),
        ([ASSISTS], "assistant"),
        (["Learner"], "student"),
        ([f"{MEMBERSHIP}/Learner#NonCreditLearner"], "student"),
        ([f"{MEMBERSHIP}#Learner", ASSISTS], "student"),
        ([f"{MEMBERSHIP}#Learner", f"{INSTITUTION}#Instructor"], "student"),
        ([f"{MEMBERSHIP}#Learner", TEST_USER], "test student"),
        ([f"{INSTITUTION}#Instructor", f"{INSTITUTION}#Administrator"], "test student"),
        (["https://other.example/membership#Instructor"], "test student"),
        ([], "test student"),
        ([""], "test student"),
        ([f"{MEMBERSHIP}#Mentor"], "observer"),
        ([f"{MEMBERSHIP}#ContentDeveloper"], "observer"),
    ],
)
def test_standing(roles, expected):
    assert standing(roles) == expected
