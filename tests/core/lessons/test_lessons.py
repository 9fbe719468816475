import pytest

from fdtwr_core.lessons import BUILT_IN, load_lessons

LESSON = """
title = "Mine"
summary = "A try."
[[steps]]
setup = "The default."
question = "Who wins?"
variants = { light = { total_rate_mbps = 10 } }
choices = [
  { text = "Full", when = "fd-1ts.ee > 1.1 * hd-2ts.ee" },
  { text = "Half", when = "fd-1ts.ee < hd-2ts.ee" },
]
answer = 1
figure = "slots"
explanation = "{fd-1ts.ee} here, and {light.hd-2ts.ee} there."
"""


def test_the_solver_confirms_every_built_in_answer():
    lessons, problems = load_lessons(BUILT_IN)
    assert problems == []
    assert len(lessons) == 11


def test_a_lecturers_lesson_gets_the_solvers_numbers(tmp_path):
    (tmp_path / "7-mine.toml").write_text(LESSON, encoding="utf-16")
    lessons, _ = load_lessons(tmp_path)
    assert lessons["mine"].steps[0].explanation == "52.7 here, and 44.6 there."
    assert lessons["mine"].steps[0].strategies == ("fd-1ts", "fd-2ts", "hd-2ts")


def test_a_steps_strategies_win_over_its_lessons(tmp_path):
    second = LESSON[LESSON.index("[[steps]]") :] + 'strategies = "af-hd, af-fd"'
    (tmp_path / "mine.toml").write_text('strategies = ["hd-3ts"]' + LESSON + second)
    steps = load_lessons(tmp_path)[0]["mine"].steps
    assert [step.strategies for step in steps] == [("hd-3ts",), ("af-hd", "af-fd")]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("answer = 1", "answer = 2", "step 1: the stated answer is 2, but the solver finds 1 true"),
        ("1.1 *", "1.2 *", "finds none true"),
        ("{fd-1ts.ee}", "{fd-1ts.__class__}", "the quantities are ee"),
        ("= 10", "= 500", "has no value here"),
        ("= 10", "= [1, 2]", "single scenario"),
        ('"slots"', '"pie"', "figure: 'pie' is not one of"),
        ('figure = "slots"', 'figure = "slots"\nstrategies = ["af"]', "strategies: 'af' is not accepted"),
        ('figure = "slots"', 'figure = "slots"\nstrategies = []', "the list is empty"),
        ('figure = "slots"', 'figure = "slots"\nstrategy = "af-hd"', "strategy: 'af-hd' is not one of"),
        ("variants", "variant", "did you mean variants"),
        ('title = "Mine"', "", "title must be given"),
        ('title = "Mine"', "title = Mine", "line 2"),
    ],
)
def test_a_faulty_lesson_is_named_and_the_others_load(tmp_path, old, new, words):
    (tmp_path / "bad.toml").write_text(LESSON.replace(old, new))
    (tmp_path / "good.toml").write_text(LESSON)
    lessons, (problem,) = load_lessons(tmp_path)
    assert list(lessons) == ["good"]
    assert problem.startswith("bad.toml: ")
    assert words in problem
