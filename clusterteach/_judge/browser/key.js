// ctJudge(key, text) gives the verdict {correct, message, judged} on what was typed into one box;
// what is not judged is neither right nor wrong, and must not be recorded. ctJudge.form(key) is a
// placeholder for that box, or null if only Python can judge the key.
// `key` is what stored.py writes. The files here follow the Python files of the same names, and
// tests/judge/cases.json holds both to the same words.
/* global Unreadable, Numbers, Partition, Words, Letters */

const kindOf = (key) => ({ Numbers, Partition, Words, Letters })[key.kind]?.(key);
const wrong = (message) => ({ correct: false, message: `Not yet. ${message}`, judged: true });
const unjudged = (message) => ({ correct: false, message, judged: false });

window.ctJudge = (key, text) => {
  const kind = kindOf(key);
  if (!kind) return unjudged("This one is checked in the notebook.");
  if (!text.trim()) return unjudged("Not answered.");
  let given;
  try {
    given = kind.read(text);
  } catch (error) {
    if (error instanceof Unreadable) return unjudged(`Not understood. ${error.message}`);
    throw error;
  }
  const misses = Object.values(key.slips).map((value) => kind.miss(given, value));
  const slips = Object.keys(key.slips).filter((_, i) => misses[i] <= 1);
  const right = kind.accepts ? kind.accepts(given, Math.min(...misses)) : kind.miss(given, key.answer) <= 1;
  if (right) return { correct: true, message: "Correct.", judged: true };
  if (slips.length > 1) return wrong(`More than one slip leads there. Perhaps: ${slips.join(" Or: ")}`);
  return wrong(slips[0] ?? kind.hint(given));
};
window.ctJudge.form = (key) => kindOf(key)?.form ?? null;
