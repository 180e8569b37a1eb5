// Shows one problem of the stock at a time, and has ctJudge judge the answers.
(() => {
  const byId = (name) => document.getElementById("ct-" + name);
  const topics = JSON.parse(byId("stock").textContent);
  const at = topics.map(() => 0);
  let shown; // the problem on the page

  // A topic's file is a script that calls this, since a page on disk may fetch nothing else.
  window.ctStock = ({ version, name, problems }) => {
    if (version === 1) topics.find((topic) => topic.name === name).problems = problems;
  };

  function load(topic) {
    return (topic.loading ??= new Promise((done) => {
      document.head.append(Object.assign(document.createElement("script"), { src: topic.file, onload: done, onerror: done }));
    }));
  }

  // Shows the verdict on one part, and returns it; or null if its boxes are empty.
  function judge(box, key) {
    const texts = [...box.querySelectorAll("input")].map((input) => input.value.trim()).filter(Boolean);
    // With a box for each number, a comma between digits can only be a decimal point.
    const several = box.querySelectorAll("input").length > 1;
    const text = several ? texts.join("; ").replace(/(\d),(?=\d)/g, "$1.") : texts.join("");
    const verdict = ctJudge(key, text);
    const className = !verdict.judged ? "" : verdict.correct ? "ct-right" : "ct-wrong";
    Object.assign(box.querySelector("output"), { className, value: verdict.message });
    return text ? verdict : null;
  }

  function check(event) {
    event.preventDefault();
    const verdicts = (list) => shown[list].map(({ key }, i) => judge(byId(list).children[i], key));
    const parts = verdicts("parts"), given = [...parts, ...verdicts("steps")].filter(Boolean);
    if (!parts.some(Boolean) || given.some(({ judged }) => !judged)) return;
    const detail = { kind: "practice", id: byId("topic").value, correct: parts.every(Boolean) && given.every(({ correct }) => correct) };
    document.dispatchEvent(new CustomEvent("ct-result", { detail }));
  }

  function partBox({ name, question, key }, className) {
    const box = Object.assign(document.createElement("div"), { className, innerHTML: question });
    // A step has one box, since the names or the number of its entries could give a part away.
    const several = Array.isArray(key.answer) && className === "ct-part";
    const single = className === "ct-way" && Array.isArray(key.answer) ? "numbers, in order" : ctJudge.form(key);
    for (const words of several ? key.names ?? key.answer.flat().map((_, i) => `number ${i + 1}`) : [single]) {
      const input = Object.assign(document.createElement("input"), { spellcheck: false });
      input.setAttribute("aria-label", `Part ${name}, ${words}`);
      const label = box.appendChild(document.createElement("label"));
      label.append(Object.assign(document.createElement("small"), { textContent: words }), input);
    }
    box.append(document.createElement("output"));
    return box;
  }

  async function show() {
    const t = byId("topic").selectedIndex, topic = topics[t];
    if (!topic.problems) {
      byId("problem").hidden = byId("working").hidden = true;
      byId("waiting").textContent = "Loading the problems…";
      await load(topic);
      topic.loading = null;
      if (t !== byId("topic").selectedIndex) return;
    }
    byId("waiting").textContent = topic.problems ? "" : `The file ${topic.file} did not load. Reload the page, and check that the file came with the book.`;
    if (!topic.problems) return;
    const { name, problems } = topic, problem = (shown = problems[(at[t] %= problems.length)]);
    history.replaceState(null, "", `#${name}${at[t] ? `-${at[t] + 1}` : ""}`); // so that a reload keeps the place
    Object.assign(byId("number"), { value: at[t] + 1, max: problems.length });
    window.MathJax?.typesetClear?.([byId("problem"), byId("working")]);
    byId("which").innerHTML = `Problem ${at[t] + 1} of ${problems.length}: <code>ct.practice.problem("${name}", rng=${at[t]})</code>`;
    byId("given").innerHTML = problem.given;
    byId("parts").replaceChildren(...problem.parts.map((part) => partBox(part, "ct-part")));
    byId("steps").replaceChildren(...problem.steps.map((step) => partBox(step, "ct-way")));
    byId("on-the-way").hidden = !problem.steps.length;
    byId("working").lastElementChild.innerHTML = problem.solution;
    Object.assign(byId("working"), { open: false, hidden: !problem.solution });
    byId("problem").hidden = false;
    window.MathJax?.typesetPromise?.([byId("problem"), byId("working")]); // or else it does so as it starts
  }

  // practice.html#lloyd and practice.html?topic=lloyd open that topic, and #lloyd-7 its seventh problem.
  function follow() {
    const [, hash, number] = location.hash.match(/^#?(.*?)(?:-([1-9]\d{0,3}))?$/);
    const wanted = [hash, new URLSearchParams(location.search).get("topic")];
    const name = wanted.find((each) => topics.some((topic) => topic.name === each));
    if (name) byId("topic").value = name;
    if (name && number) at[byId("topic").selectedIndex] = number - 1;
    return name;
  }

  for (const { name, label } of topics) byId("topic").add(new Option(label, name));
  byId("topic").onchange = show;
  byId("another").onclick = () => {
    at[byId("topic").selectedIndex] += 1;
    show();
  };
  byId("number").onchange = ({ target }) => {
    if (!target.value || !target.reportValidity()) return;
    at[byId("topic").selectedIndex] = target.value - 1;
    show();
  };
  byId("problem").onsubmit = check;
  addEventListener("hashchange", () => follow() && show());
  follow();
  show();
})();
