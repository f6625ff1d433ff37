from scripts.problem_table import PAGE, page


def test_the_table_of_problems_is_current():
    assert PAGE.read_text("utf-8") == page(), "run: python scripts/problem_table.py"
