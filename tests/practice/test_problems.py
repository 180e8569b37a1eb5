"""Generated problems: right, free of ties, fair to rounding, and the same in every release."""

import json
import re
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np
import pytest

import clusterteach as ct
from clusterteach._publish.variants import draw_variants
from tests.practice.slips import slips
from tests.practice.solvers import cells, solve

every_topic = pytest.mark.parametrize("topic", ct.practice.topics())
RELEASED = json.loads(Path(__file__).with_name("released_seeds.json").read_text("utf-8"))


@cache
def problems(topic):
    return [ct.practice.problem(topic, rng=seed) for seed in range(200)]


def rounded(answer, digits):
    return [each if isinstance(each, str) else np.round(each, digits).tolist() for each in answer]


def fingerprint(some):
    """The numbers given and the answers, but not the wording, which may be improved."""
    text = json.dumps([[cells(each.statement), rounded(each.answer, 7)] for each in some])
    return sha256(text.encode()).hexdigest()[:16]


@every_topic
def test_answers_agree_with_an_independent_solution_of_the_statement(topic):
    for problem in problems(topic):
        expected = solve(topic, problem.statement)
        assert len(expected) == len(problem.answer)
        for ours, theirs in zip(problem.answer, expected):
            assert ours == (theirs if isinstance(theirs, str) else pytest.approx(theirs, abs=1e-9))
        assert problem.check(expected)
    assert len({problem.statement for problem in problems(topic)}) > 180


@every_topic
def test_rounding_is_accepted_and_any_wrong_part_is_not(topic):
    for problem in problems(topic):
        for digits in (2, 3):
            assert problem.check(rounded(problem.answer, digits)), problem.seed
    for problem in problems(topic)[:20]:
        for i, right in enumerate(problem.answer):
            off = right + "L" if isinstance(right, str) else right + np.abs(right) / 50 + 0.1
            feedback = problem.check([*problem.answer[:i], off, *problem.answer[i + 1 :]])
            assert not feedback and f"({'abcd'[i]}) Not yet" in feedback.message


@every_topic
def test_the_working_reaches_every_answer(topic):
    for problem in problems(topic):
        working = problem.solution.split("**Answers")[0].replace("−", "-")
        shown = np.array(re.findall(r"-?\d+\.?\d*", working), dtype=float)
        assert not re.search(r"\b(nan|inf|None)\b|np\.|-0(?![.\d])", problem.solution)
        for answer in problem.answer:
            if isinstance(answer, float | list):
                assert np.abs(shown[:, None] - np.ravel(answer)).min(axis=0).max() < 0.00051


@every_topic
def test_slips_are_named(topic):
    named = 0
    for problem in problems(topic)[:20]:
        for name, part in problem._parts.items():
            for value in filter(np.size, part.key.slips.values()):
                message = problem.check({name: value}).message
                named += any(words in message for words in part.key.slips)
                if f"({name}) Not yet" not in message:  # the slip is the answer, rounded
                    assert np.abs(value - part.key.answer).max() <= 0.005 + 1e-9
    assert named >= 40


def typed_forms(value, right):
    """The slip to two and three decimals, unless the right answer could be written the same."""
    if isinstance(value, str):
        return [value] if value not in ("", right) else []
    forms = [np.round(value, digits) for digits in (2, 3)]
    return [form for form in forms if not could_be_right(form, right)]


def could_be_right(form, right):
    off = np.abs(form - right).max()
    if off <= 0.50001e-3:
        return True
    return off <= 0.50001e-2 and np.abs(form - form.round(2)).max() <= 1e-9


@every_topic
def test_slips_are_refused_and_truly_diagnosed(topic):
    tried = 0
    for problem in problems(topic):
        parts = problem._parts | problem._draft.steps
        for name, value, words in slips(topic, problem.statement, problem.answer):
            key = parts[name].key
            forms = typed_forms(value, key.answer)
            tried += len(forms)
            if len(forms) == 2 and np.array_equal(*forms):  # the third decimal is 0
                del forms[1]
            for typed in forms:
                message = key.judge(typed).message
                context = problem.seed, name, typed, message
                assert message.startswith("Not yet") and "rounded" not in message, context
                too_small_to_know = (
                    not isinstance(value, str) and 1e-9 < np.abs(value).max() < 0.005
                )
                if words is None or too_small_to_know:
                    assert not any(slip in message for slip in key.slips), context
                else:
                    assert words in message, context
    assert tried > 1000


def test_the_widths_show_a_wrong_neighbour_that_the_average_hides():
    hidden = 0
    for problem in problems("silhouette"):
        for name, widths, words in slips("silhouette", problem.statement, problem.answer):
            parts = dict(zip("abc", [*problem.answer[:2], np.mean(widths).round(2)]))
            if name == "widths" and problem.check(parts):
                hidden += 1
                assert words in problem.check(parts | {name: widths.round(3)}).message
    assert hidden > 10


def test_a_squared_distance_is_recognised():
    problem = ct.practice.problem("distances", rng=3)
    manhattan, euclidean, *_ = problem.answer
    feedback = problem.check({"a": manhattan, "b": euclidean**2})
    assert feedback.message.split("\n")[:3] == [
        "(a) Correct.",
        "(b) Not yet. That is the squared distance. Take the root.",
        "(c) Not answered.",
    ]


@pytest.mark.parametrize("answer", [None, ..., 3, "AB", [], [1], {"z": 1}, [[], {}, 5, "x"]])
def test_an_answer_of_the_wrong_form_gets_advice(answer):
    feedback = ct.practice.problem("lloyd", rng=0).check(answer)
    assert not feedback and len(feedback.message) > 30


def test_letters_may_be_written_in_any_way():
    problem = ct.practice.problem("single-linkage", rng=0)
    heights, letters = problem.answer
    for form in [letters[::-1].lower(), set(letters), " and ".join(letters), ", ".join(letters)]:
        assert problem.check([heights, form])


def test_a_problem_can_be_made_again_from_its_seed():
    for rng in [None, np.random.default_rng(1), np.int64(7)]:
        problem = ct.practice.problem("pam", rng=rng)
        assert ct.practice.problem("pam", rng=problem.seed).statement == problem.statement
    with pytest.raises(ValueError, match="Did you mean 'silhouette'"):
        ct.practice.problem("silhouettes")


@every_topic
def test_released_seeds_give_the_same_problems_and_sheets(topic):
    sheets = [problem for [problem] in draw_variants([topic], 5, seed=2026)]
    assert fingerprint(problems(topic) + sheets) == RELEASED[topic]


def test_a_problem_that_nobody_has_seen_judges_nothing():
    seen = ct.practice.problem("lloyd")
    call = f'ct.practice.problem("lloyd", rng={seen.seed}).check('
    assert call in seen._repr_markdown_()
    feedback = ct.practice.problem("lloyd").check(seen.answer)
    assert not feedback and feedback.message.startswith("Not judged") and call in feedback.message
    assert seen.check(seen.answer)


def test_values_on_the_way_are_optional_but_must_be_right():
    problem = ct.practice.problem("lloyd", rng=0)
    parts = dict(zip("abcd", problem.answer))
    squares = problem._draft.steps["squares"].answer
    assert sum(squares) == pytest.approx(parts["d"])
    assert problem.check(parts) and problem.check(parts | {"squares": squares})
    squares[4] += 1
    assert problem.check(parts | {"squares": squares}).message.endswith("the one for E.")
