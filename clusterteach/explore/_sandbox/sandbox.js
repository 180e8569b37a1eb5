// Sends pointers and keys to widget.py, and shows the frames that come back. It knows no method.

const PAGE = `
<div class="ct-player ct-sandbox tex2jax_ignore mathjax_ignore" data-lm-suppress-shortcuts="true">
  <p class="ct-title" data-text="title"></p>
  <p data-text="goal"></p>
  <div class="ct-controls">
    <span class="ct-tools" role="group" aria-label="What the pointer does">
      <button data-tool="move">Move</button>
      <button data-tool="draw">Draw</button>
      <button data-tool="erase">Erase</button>
    </span>
    <label>method <select name="method"></select></label>
    <label>K <input name="k" type="number" min="1" max="10"></label>
    <label>min_points <input name="min_points" type="number" min="1"></label>
    <button data-do="undo">Undo</button>
    <button data-do="reset">Reset</button>
    <button data-do="steps">Step through</button>
  </div>
  <div class="ct-sheet" tabindex="0" role="application"
    aria-label="The picture. N and P choose a thing, and the arrow keys move it.">
    <div></div><div></div>
  </div>
  <div aria-live="polite">
    <p class="ct-message" data-text="message"></p>
    <p class="ct-score" data-text="score"></p>
    <p class="ct-learnt" data-text="learnt"></p>
    <p class="ct-caption" data-text="caption"></p>
    <p class="ct-note" data-text="held"></p>
  </div>
  <details><summary>Hint</summary><p data-text="hint"></p></details>
  <p class="ct-note" data-text="note"></p>
  <p class="ct-note">Keys, in the picture: N and P choose the next or the previous thing, arrows
    move it (with Shift, finely), A adds a point, Delete erases one, U undoes.</p>
</div>
<div class="ct-steps"></div><div class="ct-style"></div>`;

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEYS = {
  n: { do: "choose", by: 1 }, p: { do: "choose", by: -1 }, a: { do: "add" }, u: { do: "undo" },
  delete: { do: "delete" }, backspace: { do: "delete" },
};
const SILENT = "Python has not answered yet. If the kernel was restarted, run this cell again.";

// Replace only the marks that differ: laying out everything afresh is what would slow a drag.
function patch(old, fresh) {
  const olds = [...old.childNodes], news = [...fresh.childNodes];
  news.forEach((node, i) => {
    if (!olds[i]) old.append(node);
    else if (olds[i].isEqualNode(node)) return;
    else if (node.firstChild && olds[i].cloneNode().isEqualNode(node.cloneNode())) patch(olds[i], node);
    else olds[i].replaceWith(node);
  });
  olds.slice(news.length).forEach((node) => node.remove());
}

// At every message JupyterLab swaps the tab's icon for an hourglass. In a drag that flickers, and
// takes a fifth of the time. It finds the hourglass by this class.
function allowHourglass(allowed) {
  document.querySelector("link.busy")?.classList.toggle("favicon", allowed);
}

function render({ model, el }) {
  el.innerHTML = PAGE;
  const one = (selector) => el.querySelector(selector);
  const all = (selector) => [...el.querySelectorAll(selector)];
  const sheet = one(".ct-sheet"), panels = [...sheet.children], first = model.get("frame");
  const queue = [], stamps = `ct${Math.random()}`; // two views of one sandbox must share no id
  let tool, pointer = null, waiting = null;

  // One event is under way at a time. Of the drags that pile up meanwhile, the latest is enough.
  function send(event) {
    if (event.do === "drag" && queue.at(-1)?.do === "drag") queue.pop();
    queue.push(event);
    if (!waiting) sendNext();
  }

  function sendNext() {
    clearTimeout(waiting);
    waiting = queue.length ? setTimeout(() => (one(".ct-message").textContent = SILENT), 5000) : null;
    sheet.setAttribute("aria-busy", Boolean(waiting));
    if (waiting) model.send(queue.shift());
  }

  function show() {
    const frame = model.get("frame");
    frame.panels.forEach((svg, i) => {
      const fresh = document.createElement("div");
      fresh.innerHTML = svg.replaceAll(frame.stamps, stamps);
      patch(panels[i], fresh);
      panels[i].classList.toggle("ct-draggable", frame.draggable[i]);
    });
    for (const p of all("[data-text]")) {
      const text = frame[p.dataset.text] ?? "";
      if (p.textContent !== text) p.textContent = text;
    }
    for (const input of all(".ct-controls input")) {
      input.parentElement.hidden = !(input.name in frame.numbers);
      input.value = frame.numbers[input.name] ?? "";
    }
    one("select").value = frame.method;
    one('[data-do="undo"]').setAttribute("aria-disabled", !frame.undo);
    one('[data-do="steps"]').hidden = !frame.steps;
    // Unlike innerHTML, a fragment runs the player's script.
    one(".ct-steps").replaceChildren(document.createRange().createContextualFragment(frame.player));
    if (frame.player) one(".ct-steps .ct-player").focus();
  }

  function pick(name) {
    tool = sheet.dataset.tool = name;
    for (const b of all("button[data-tool]")) b.setAttribute("aria-pressed", b.dataset.tool === name);
  }

  // The pointer's place in the pixels of the panel's own drawing, and how much that is enlarged.
  function locate(event, panel) {
    const matrix = panel.firstChild.getScreenCTM();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix.inverse());
    return { at: [x, y], zoom: matrix.a };
  }

  panels.forEach((panel, i) => {
    panel.onpointerdown = (event) => {
      if (event.button || pointer !== null || !panel.matches(".ct-draggable")) return;
      pointer = event.pointerId;
      panel.setPointerCapture(pointer);
      allowHourglass(false);
      sheet.focus({ preventScroll: true });
      const { at, zoom } = locate(event, panel);
      send({ do: "press", panel: i, at, tool, reach: (event.pointerType === "touch" ? 24 : 14) / zoom });
    };
    panel.onpointermove = (event) => {
      if (event.pointerId === pointer) send({ do: "drag", at: locate(event, panel).at });
    };
    panel.onlostpointercapture = (event) => {
      if (event.pointerId !== pointer) return;
      pointer = null;
      allowHourglass(true);
      send({ do: "release" });
    };
  });

  // JupyterLab's one-letter shortcuts are off in here, but Ctrl+S and its like still work.
  const root = one(".ct-sandbox");
  root.onkeydown = root.onkeyup = (event) => {
    root.toggleAttribute("data-lm-suppress-shortcuts", !event.ctrlKey && !event.metaKey);
  };

  sheet.onkeydown = (event) => {
    const key = event.key.toLowerCase(), arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) {
      if (key !== "z") return;
      send(KEYS.u);
    } else if (arrow) {
      send({ do: "nudge", by: arrow.map((way) => way * (event.shiftKey ? 1 : 8)) });
    } else if (KEYS[key]) {
      send(KEYS[key]);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };
  sheet.onkeyup = (event) => { if (ARROWS[event.key]) send({ do: "release" }); };

  for (const button of all("button[data-tool]")) {
    button.hidden = first.tools.length < 2 || !first.tools.includes(button.dataset.tool);
    button.onclick = () => pick(button.dataset.tool);
  }
  for (const button of all("[data-do]")) button.onclick = () => send({ do: button.dataset.do });
  for (const input of all(".ct-controls [name]")) {
    const value = () => (input.type === "number" ? Number(input.value) : input.value);
    input.onchange = () => send({ do: "set", values: { [input.name]: value() } });
  }
  one("select").append(...first.methods.map((name) => new Option(name)));
  one("select").parentElement.hidden = first.methods.length < 2;
  one("details").hidden = !first.hint;
  one(".ct-style").innerHTML = first.style;
  pick(first.tools[0]);
  show();

  const answered = () => { sendNext(); show(); };
  model.on("change:frame", answered);
  return () => { clearTimeout(waiting); allowHourglass(true); model.off("change:frame", answered); };
}

export default { render };
