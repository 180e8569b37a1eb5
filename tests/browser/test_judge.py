"""The browser's judge says what Python's says, and the practice page uses it."""

import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import clusterteach as ct
from clusterteach._judge.stored import as_data, browser_script, from_data, packaged, to_data
from clusterteach._publish import practice_page
from clusterteach._publish.outline import Outline

CASES = json.loads((Path(__file__).parents[1] / "judge/cases.json").read_text("utf-8"))
WORDINGS = json.loads((Path(__file__).parents[1] / "judge/wordings.json").read_text("utf-8"))


def judged(page, pairs):
    page.add_script_tag(content=browser_script())
    script = "(json) => JSON.stringify(JSON.parse(json).map(([key, text]) => ctJudge(key, text)))"
    return json.loads(page.evaluate(script, json.dumps(pairs)))  # Playwright is slow to copy lists


def test_the_table_of_cases(page):
    pairs = [(case["key"], text) for case in CASES for text in case["typed"]]
    messages = [message for case in CASES for message in case["typed"].values()]
    assert [verdict["message"] for verdict in judged(page, pairs)] == messages
    keys = [case["key"] for case in CASES] + [to_data(ct.keys.Function(abs, inputs=[-1]))]
    forms = page.evaluate("(keys) => keys.map(ctJudge.form)", keys)
    assert forms == [case["form"] for case in CASES] + [None]


def attempts(key, rng):
    """The answer and the slips as text: whole, rounded, shuffled and a little off."""
    for value in [key["answer"], *key["slips"].values()]:
        versions = [np.ravel(value), rng.permutation(np.ravel(value))]
        if key["kind"] == "Numbers":
            off = versions[0] + rng.normal(0, 0.004, np.size(value))
            versions += [off.round(3), *(versions[0].round(digits) for digits in (0, 1, 2))]
        yield from (", ".join(map(str, version)) for version in versions)


def mistyped(text, rng):
    place = rng.integers(len(text))
    return text[:place] + rng.choice([*" ,.;:=-+/()%√²e1a", " and ", ""]) + text[place + 1 :]


def test_both_judges_agree_on_every_key_of_the_course(page):
    keys = [key for key in packaged().values() if key["kind"] != "Function"]
    for topic in ct.practice.topics():
        keys += [as_data(part.key) for part in ct.practice.problem(topic, 0)._parts.values()]
    rng = np.random.default_rng(0)
    pairs = [(key, text) for key in keys for text in attempts(key, rng)]
    pairs += [(packaged()[name], text) for name in WORDINGS for text in WORDINGS[name]]
    pairs += [(case["key"], text) for case in CASES for text in case["typed"]]
    pairs += [(key, mistyped(text, rng)) for key, text in pairs[-450:]]
    for (key, text), verdict in zip(pairs, judged(page, pairs), strict=True):
        assert verdict == asdict(from_data(key).judge(text)), (key, text)


@pytest.fixture
def practice(tmp_path, monkeypatch):
    """The address of a practice page with two problems a topic."""
    monkeypatch.setattr(practice_page, "EACH", 2)
    text = practice_page.practice_page(Outline(), [], tmp_path)
    html = "\n".join(text.splitlines()[1:-1])  # without the fence
    (tmp_path / "practice.html").write_text(f'<meta charset="utf-8">{html}', "utf-8")
    return (tmp_path / "practice.html").as_uri()


def test_a_topic_loads_when_it_is_chosen_or_says_why_not(page, practice, tmp_path):
    page.goto(f"{practice}#laplacian")
    page.get_by_label("Number", exact=True).fill("2")
    page.keyboard.press("Enter")
    expect(page.locator("#ct-which")).to_contain_text('"laplacian", rng=1')
    page.get_by_role("button", name="Another problem").click()
    expect(page.locator("#ct-which")).to_contain_text("rng=0")
    assert page.locator("script[src]").count() == 1

    (tmp_path / "practice/bic.js").unlink()
    page.get_by_label("Topic").select_option("bic")
    expect(page.get_by_text("practice/bic.js did not load")).to_be_visible()
    expect(page.get_by_role("button", name="Check")).to_be_hidden()


def test_the_practice_page_locates_a_slip_and_reports_results(page, practice):
    page.goto(f"{practice}#silhouette")
    page.evaluate("heard = []; document.addEventListener('ct-result', (e) => heard.push(e.detail))")
    check = page.get_by_role("button", name="Check")
    check.click()  # nothing is answered, so nothing is reported

    page.locator(".ct-part input").last.fill("0.4 or 0.5")
    check.click()  # nor is what cannot be read
    expect(page.locator(".ct-part output").last).to_contain_text("Not understood.")
    assert page.locator(".ct-wrong").count() == 0

    problem = ct.practice.problem("silhouette", rng=0)
    for box, value in zip(
        page.locator(".ct-part input").all(), np.hstack(problem.answer), strict=True
    ):
        box.fill(f"{value:.2f}".replace(".", ","))
    check.click()
    assert page.locator(".ct-part output").all_text_contents() == ["Correct."] * 3

    widths = problem._draft.steps["widths"].answer
    widths[3] += 0.4
    page.get_by_text("Find a slip").click()
    page.get_by_label("Part widths").fill(" ".join(map(str, widths)))
    check.click()
    assert page.locator(".ct-way output").text_content().endswith("the one for D.")
    results = [{"kind": "practice", "id": "silhouette", "correct": each} for each in (True, False)]
    assert page.evaluate("heard") == results
